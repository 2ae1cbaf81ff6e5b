"""A function for each stage, of its name. `level` is (H, W, 3) from 0 to 1, and `light` is linear."""
