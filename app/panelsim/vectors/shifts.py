"""The ways in which right codes come out in the wrong place: a pipeline's delay that was miscounted."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelsim.vectors.layout import CodeLayout


class Shift(NamedTuple):
    unit: str
    offset: int  # in pixels; above 0 the actual codes are late
    period: int  # the units from edge to edge

    def __str__(self) -> str:
        return f"one {self.unit} {'late' if self.offset > 0 else 'early'}"

    def is_inside(self, pixels: NDArray[np.int64]) -> NDArray[np.bool_]:
        """False for the actual pixels that enter at an edge, which may hold anything."""
        edge = 0 if self.offset > 0 else self.period - 1
        return np.asarray(pixels // abs(self.offset) % self.period != edge)


def possible_shifts(layout: CodeLayout, refreshes: int) -> list[Shift]:
    """`refreshes` is the length of the expected codes."""
    units = [
        ("pixel", 1, layout.width),
        ("line", layout.width, layout.height),
        ("sub-frame", layout.width * layout.height, layout.subframes),
    ]
    shifts = [
        Shift(unit, sign * size, period) for unit, size, period in units if period > 1 for sign in (1, -1)
    ]
    return [
        *shifts,
        Shift("refresh", layout.pixels, refreshes + 1),
        Shift("refresh", -layout.pixels, refreshes),
    ]
