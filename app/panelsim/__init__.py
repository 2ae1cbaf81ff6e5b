"""A real-time GPU simulator of how an LCD is driven."""
