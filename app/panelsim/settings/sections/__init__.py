"""The tables of a panel file. Each has its settings, and the conditions under which its stages apply."""
