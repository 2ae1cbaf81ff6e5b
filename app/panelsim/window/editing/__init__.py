"""The panels on show, as the user changes, saves and reloads them."""
