"""Sources played through panels with no window and no clock, and the pictures of that in files."""
