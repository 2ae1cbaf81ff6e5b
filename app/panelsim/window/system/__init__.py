"""The system's window, through glfw."""
