"""The window. `workbench` holds what is on show, `ui` the controls for it, and `app` the loop around both."""
