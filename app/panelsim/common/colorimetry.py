"""The RGB colour spaces that content arrives in."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Primaries = Literal["srgb", "p3", "bt2020"]

MONITOR_GAMMA = 2.2  # of the user's monitor, and of content unless panel.gamma says otherwise
D65_XY = (0.3127, 0.3290)
PRIMARIES_XY: dict[Primaries, tuple[tuple[float, float], ...]] = {
    "srgb": ((0.640, 0.330), (0.300, 0.600), (0.150, 0.060)),
    "p3": ((0.680, 0.320), (0.265, 0.690), (0.150, 0.060)),
    "bt2020": ((0.708, 0.292), (0.170, 0.797), (0.131, 0.046)),
}


def xy_to_xyz(x: float, y: float) -> Floats:
    """The colour of luminance 1 with this chromaticity."""
    return np.array([x / y, 1.0, (1 - x - y) / y])


def rgb_to_xyz(primaries: Primaries) -> Floats:
    """The matrix from linear RGB to CIE XYZ, with D65 white at Y = 1."""
    columns = np.column_stack([xy_to_xyz(*xy) for xy in PRIMARIES_XY[primaries]])
    return columns * np.linalg.solve(columns, xy_to_xyz(*D65_XY))


def convert_primaries(source: Primaries, target: Primaries) -> Floats:
    """The matrix from one linear RGB space to another."""
    return np.linalg.inv(rgb_to_xyz(target)) @ rgb_to_xyz(source)
