"""Image files, alone or in a series, and NumPy stacks."""
