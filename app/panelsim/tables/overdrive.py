"""Overdrive tables: rows are the previous code, columns the current one."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from panelsim.errors import log
from panelsim.tables.grid import Grid, find_grid
from panelsim.tables.sheet import Row, read_once, read_rows

Codes = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class OverdriveTable:
    previous_nodes: Codes
    current_nodes: Codes
    entries: Codes

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OverdriveTable) and all(
            map(np.array_equal, vars(self).values(), vars(other).values())
        )

    def to_csv(self) -> str:
        rows = [["previous\\current", *self.current_nodes]]
        rows += [[node, *row] for node, row in zip(self.previous_nodes, self.entries, strict=True)]
        return "".join(",".join(map(str, row)) + "\n" for row in rows)


def even_nodes(count: int, bits: int) -> Codes:
    """A node every 2^bits / (count − 1) codes, the last at full scale.

    >>> even_nodes(5, 6).tolist()
    [0, 16, 32, 48, 63]
    """
    index = np.arange(count)
    room_for_the_rest = (1 << bits) - count + index
    spaced = np.floor(index * (1 << bits) / (count - 1) + 0.5) if count < 1 << bits else index
    return np.minimum(spaced, room_for_the_rest).astype(np.int32)


@read_once
def read_overdrive_table(path: Path, bits: int) -> OverdriveTable:
    grid = find_grid(read_rows(path))
    columns = range(grid.first_column, grid.first_column + grid.columns)
    entries = np.array([[_entry(row, column, bits) for column in columns] for row in grid.rows], np.int32)
    table = OverdriveTable(
        _nodes(grid, grid.row_levels, len(grid.rows), bits),
        _nodes(grid, grid.column_levels, grid.columns, bits),
        entries,
    )
    if entries.max() == entries[-1, -1] and entries.max() in (63, 255) and entries.max() < (1 << bits) - 1:
        log.warning("%s ends at %d, so it seems made for fewer than %d bits", path, entries.max(), bits)
    return table


def _entry(row: Row, column: int, bits: int) -> int:
    value = row.number(column)
    if not value.is_integer():
        raise row.error(f"column {column + 1} holds {row.cell(column)}, but codes are whole numbers")
    if not 0 <= value <= 1 << bits:  # vendors write full scale as 2^bits too
        raise row.error(
            f"column {column + 1} holds {value:g}, outside the codes 0 to {(1 << bits) - 1} "
            f"of panel.bits = {bits}"
        )
    return int(value)


def _nodes(grid: Grid, levels: list[float] | None, count: int, bits: int) -> Codes:
    top = (1 << bits) - 1
    if count > top + 1:
        raise grid.top.error(f"{count} nodes are more than the {top + 1} codes of panel.bits = {bits}")
    if levels is None:
        return even_nodes(count, bits)
    spans_the_codes = levels[0] == 0 and levels[-2] < top and levels[-1] in (top, top + 1)
    if not spans_the_codes or not all(level.is_integer() for level in levels):
        raise grid.top.error(
            f"the nodes run from {levels[0]:g} to {levels[-1]:g}, "
            f"but panel.bits = {bits} needs whole numbers from 0 to {top}"
        )
    return np.minimum(levels, top).astype(np.int32)
