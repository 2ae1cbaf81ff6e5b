"""Two more bits, by a threshold matrix."""

import numpy as np

MATRIX = np.array([[0, 2], [3, 1]])
PHASES = (0, 2, 1, 3)


def dither(fine_codes, method, refresh):
    """(S, H, W, C) in quarters of a code, to whole codes."""
    rows, columns = np.indices(fine_codes.shape[1:3])
    thresholds = MATRIX[rows % 2, columns % 2] ^ (PHASES[refresh % 4] if method == "frc" else 0)
    return (fine_codes + thresholds[..., None]) // 4
