"""A from-and-to matrix in a sheet, with or without a row and a column of levels."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from panelsim.errors import PanelsimError, log
from panelsim.tables.sheet import Row, parse_number

MAX_NODES = 1024


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # the body
    first_column: int  # where a row's entries begin
    columns: int
    row_levels: list[float] | None
    column_levels: list[float] | None
    top: Row  # the first row, for messages about the whole


def find_grid(sheet: list[Row]) -> Grid:
    """The matrix between any title rows and footnotes."""
    numeric = [index for index, row in enumerate(sheet) if row.is_numeric]
    if len(numeric) < 2:
        raise sheet[-1].error("a table needs at least two rows of two numbers")
    top, *rest = rows = sheet[numeric[0] : numeric[-1] + 1]
    width = Counter(len(row.cells) for row in rest).most_common(1)[0][0]
    if max(width, len(rows)) > MAX_NODES + 1:
        raise top.error(f"the table has more than the {MAX_NODES} rows or columns that 10 bits can use")

    if len(top.cells) == width - 1 and _rising(top.cells) == _rising(_first_cells(rest)) is not None:
        top = replace(top, cells=("", *top.cells))  # the corner was left out
    for row in [top, *rest]:
        # The last row of a response matrix may end on its empty diagonal.
        if len(row.cells) != width and not (row is rest[-1] and len(row.cells) == width - 1):
            raise row.error(f"it has {len(row.cells)} cells, where the other rows have {width}")

    across, down = _rising(top.cells[1:]), _rising(_first_cells(rest))
    has_corner = parse_number(top.cells[0]) is None
    if across and down and (has_corner or across == down):
        return Grid(rest, 1, width - 1, down, across, top)
    if has_corner and down:
        for column in range(1, width):
            top.number(column)
        raise top.error("the levels in this row must rise")
    if has_corner and top.cells[0] and across and len(rows) == width:
        raise _level_error(rest)
    if len(rows) == width:
        return Grid(rows, 0, width, None, None, top)
    if len(rows) == width + 1 and (levels := _rising(top.cells)):
        return Grid(rest, 0, width, levels, _lone_header(levels, top, "row"), top)
    if len(rows) == width - 1 and (levels := _rising(_first_cells(rows))):
        return Grid(rows, 1, width - 1, levels, _lone_header(levels, top, "column"), top)
    raise rest[-1].error(f"the table ends with {len(rows)} rows of {width} cells; it must be square")


def _first_cells(rows: list[Row]) -> tuple[str, ...]:
    return tuple(row.cells[0] for row in rows)


def _rising(cells: tuple[str, ...]) -> list[float] | None:
    """The cells as levels, if they can be."""
    levels = [level for cell in cells if (level := parse_number(cell)) is not None]
    return levels if len(levels) == len(cells) > 1 and all(a < b for a, b in pairwise(levels)) else None


def _lone_header(levels: list[float], top: Row, line: str) -> list[float]:
    """A table that has lost a row or a column looks the same, but its entries are seldom evenly spaced."""
    steps = [high - low for low, high in pairwise(levels)]
    if max(steps) - min(steps) > 1:
        log.warning("%s is not square, so its first %s was taken for the levels; check that", top.path, line)
    return levels


def _level_error(rows: list[Row]) -> PanelsimError:
    culprit = next((row for above, row in pairwise(rows) if row.number(0) <= above.number(0)), rows[0])
    return culprit.error("the levels in the first column must rise")
