"""The RGB colour spaces that content arrives in."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Primaries = Literal["srgb", "p3", "bt2020"]

MONITOR_GAMMA = 2.2  # of the user's monitor, and of content unless input.gamma says otherwise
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


SRGB_LUMINANCE = rgb_to_xyz("srgb")[1]  # of linear R, G and B


def convert_primaries(source: Primaries, target: Primaries) -> Floats:
    """The matrix from one linear RGB space to another."""
    return np.linalg.inv(rgb_to_xyz(target)) @ rgb_to_xyz(source)


def adaptation(from_white: Floats, to_white: Floats) -> Floats:
    """The Bradford matrix, from XYZ under one white to XYZ that looks the same under another."""
    cones = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
    return np.asarray(np.linalg.inv(cones) @ np.diag((cones @ to_white) / (cones @ from_white)) @ cones)
