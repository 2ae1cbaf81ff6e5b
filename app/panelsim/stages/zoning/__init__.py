"""The parts of the zones stage: its geometry, its passes and its solver."""
