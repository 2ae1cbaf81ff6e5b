"""What goes where on the screen, and the figures behind the plots. Needs no imgui."""
