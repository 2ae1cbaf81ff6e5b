"""The zones, the cells and nodes within them, and the weights that lead from one to another."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.panel.zone_spread import Blur, weights
from panelsim.source.frame import Size

_LEAST_CELLS = (48, 32)


@dataclass(frozen=True)
class Grid:
    zones: Size
    spread: tuple[Blur, ...]

    @cached_property
    def cells_per_zone(self) -> Size:
        across, down = (
            max(2, math.ceil(least / zones)) for least, zones in zip(_LEAST_CELLS, self.zones, strict=True)
        )
        return across, down

    @cached_property
    def cells(self) -> Size:
        """At whose middles the solver finds the light."""
        return self.zones[0] * self.cells_per_zone[0], self.zones[1] * self.cells_per_zone[1]

    @cached_property
    def nodes(self) -> Size:
        """Between which a pixel's light is interpolated. Many zones are small, and need fewer each."""
        per_zone = 8 if math.prod(self.zones) <= 1024 else 4
        return per_zone * self.zones[0] + 1, per_zone * self.zones[1] + 1

    def tables(self) -> dict[str, Floats]:
        spread = self.spread
        tables: dict[str, Floats] = {}
        shares = np.array([blur.share for blur in spread])[:, None, None]
        for axis, zones, cells, nodes in zip(
            ("across", "down"), self.zones, self.cells, self.nodes, strict=True
        ):
            share = shares if axis == "down" else 1
            to_cells = share * weights(spread, zones, (np.arange(cells) + 0.5) * zones / cells)
            tables |= {
                f"to_nodes {axis}": _banded(share * weights(spread, zones, np.linspace(0, zones, nodes))),
                f"to_cells {axis}": _banded(to_cells),
                f"from_cells {axis}": _banded(to_cells.swapaxes(1, 2) * zones / cells),
            }
        return tables


def _banded(matrices: Floats) -> Floats:
    """For each row of each matrix: the first column that is not zero, how many follow, and their values."""
    rows = matrices.reshape(-1, matrices.shape[2])
    first, end = (rows > 0).argmax(axis=1), rows.shape[1] - (rows[:, ::-1] > 0).argmax(axis=1)
    columns = np.minimum(first[:, None] + np.arange((end - first).max()), rows.shape[1] - 1)
    return np.column_stack([first, end - first, np.take_along_axis(rows, columns, axis=1)])
