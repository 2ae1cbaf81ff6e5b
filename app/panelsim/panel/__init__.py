"""What physics does with codes and levels: crystal, filters and light sources."""
