"""Sources that need no file of the user's: test patterns and the demo."""
