"""One panel on the GPU: its frames, its schedule and its passes. It runs the stages, and names none."""
