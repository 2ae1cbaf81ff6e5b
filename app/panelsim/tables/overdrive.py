"""Overdrive tables: rows are the previous code, columns the current one."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from panelsim.errors import PanelsimError, log
from panelsim.tables.grid import Grid, find_grids
from panelsim.tables.matrix_file import read_matrix_file
from panelsim.tables.sheet import Row, parse_number, read_once

Codes = NDArray[np.int32]

_DEPTHS = (6, 8, 10, 12)
_DIAGONAL_SLACK = 0.1  # of full scale: how far from its code a vendor's table may drive a pixel that is still


@dataclass(frozen=True, eq=False)
class OverdriveTable:
    previous_nodes: Codes
    current_nodes: Codes
    entries: Codes

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OverdriveTable) and all(
            map(np.array_equal, vars(self).values(), vars(other).values())
        )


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
    return read_matrix_file(path, lambda sheet: _parse(path, sheet, bits))


def _parse(path: Path, sheet: list[Row], bits: int) -> OverdriveTable:
    if any("response time" in cell.lower() for row in sheet if len(row.cells) > 2 for cell in row.cells[2:]):
        raise _holds_times(path, "its heading says so")
    grid, *others = find_grids(sheet)
    if others:
        raise others[0].top.error("a second table begins here; give each a file of its own")
    if _looks_like_times(grid):
        raise _holds_times(path, "its diagonal is empty or zero")
    entries = np.array(
        [[_entry(row, column, bits) for column in grid.columns] for row in grid.rows], np.int32
    )
    table = OverdriveTable(
        _nodes(grid, grid.row_levels, len(grid.rows), bits),
        _nodes(grid, grid.column_levels, len(grid.columns), bits),
        entries,
    )
    if entries.max() == entries[-1, -1] and entries.max() in (63, 255) and entries.max() < (1 << bits) - 1:
        log.warning("%s ends at %d, so it seems made for fewer than %d bits", path, entries.max(), bits)
    else:
        _warn_if_not_overdrive(path, table, (1 << bits) - 1)
    return table


def looks_like_drive_codes(grid: Grid) -> bool:
    """Whether each level leads to itself on the diagonal, as in an overdrive table of any depth."""
    diagonal = _diagonal(grid)
    if len(diagonal) < 2 or None in diagonal.values():
        return False
    levels, entries = np.array(list(diagonal.items()), float).T
    tops = [levels[-1]] if grid.row_levels else [(1 << bits) - 1 for bits in _DEPTHS]
    return levels[-1] > 0 and any(
        abs(entries - levels * top / levels[-1]).max() <= _DIAGONAL_SLACK * top for top in tops
    )


def _looks_like_times(grid: Grid) -> bool:
    """Whether the diagonal holds nothing, and the rest cannot all be codes."""
    diagonal = _diagonal(grid)
    entries = [parse_number(row.cell(column)) for row in grid.rows for column in grid.columns]
    are_codes = all(entry is not None and entry >= 0 and entry.is_integer() for entry in entries)
    return len(diagonal) > 1 and not any(diagonal.values()) and not are_codes


def _holds_times(path: Path, sign: str) -> PanelsimError:
    return PanelsimError(
        f"{path} seems to hold response times or offsets, not drive codes: {sign}; "
        "times belong in response.table, with overdrive.table=auto"
    )


def _diagonal(grid: Grid) -> dict[float, float | None]:
    """The entry that goes from each level to the same one. Without headers, levels are counted from 0."""
    columns = dict(zip(grid.column_levels or range(len(grid.columns)), grid.columns, strict=True))
    return {
        level: parse_number(row.cell(columns[level]))
        for level, row in zip(grid.row_levels or range(len(grid.rows)), grid.rows, strict=True)
        if level in columns
    }


def _warn_if_not_overdrive(path: Path, table: OverdriveTable, top: int) -> None:
    """The code to drive rises with the current code, and is that code where nothing has changed."""
    entries, previous = table.entries, table.previous_nodes
    along, down = np.mean(entries[:, -1] - entries[:, 0]), np.mean(entries[-1] - entries[0])
    still = np.array(
        [np.interp(node, table.current_nodes, row) for node, row in zip(previous, entries, strict=True)]
    )
    worst = abs(still - previous).argmax()
    if abs(still - previous)[worst] > _DIAGONAL_SLACK * top:
        log.warning(
            "%s drives a pixel that stays at code %d with %d, so it seems not to be an overdrive table; "
            "entries must be the codes to drive, not times or offsets",
            path,
            previous[worst],
            round(still[worst]),
        )
    elif down > along:
        log.warning(
            "%s seems transposed; its rows must be the previous code and its columns the current one", path
        )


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
