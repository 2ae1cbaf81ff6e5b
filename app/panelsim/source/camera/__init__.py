"""Cameras: which there are, and capturing from one."""
