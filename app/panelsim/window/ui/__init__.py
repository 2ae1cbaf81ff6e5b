"""The controls, in Dear ImGui. Each part is a function of a `Scene`, and `interface` calls them in turn."""
