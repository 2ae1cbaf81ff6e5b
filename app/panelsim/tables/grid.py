"""A from-and-to matrix in a sheet, with or without a row and a column of levels."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from panelsim.errors import PanelsimError, log
from panelsim.tables.numbers import parse_number
from panelsim.tables.sheet import Row

MAX_NODES = 1024
GAPS = ("", "-", "--", "–", "—", "x", "n/a", "na", "nan")  # what stands for no measurement
SUMMARY = re.compile(
    r"\b(av(era)?ge?|mean|median|total|sum|min(imum)?|max(imum)?|best|worst|std|stdev)\b", re.I
)

_BRIGHT_LEVEL = 128  # a header reaches this, and few times in ms do
_START = r"(from|start|previous)"
_END = r"(to|end|target|current)"


@dataclass(frozen=True)
class Grid:
    rows: list[Row]  # the body, by rising level
    columns: Sequence[int]  # where a row's entries are, by rising level
    row_levels: list[float] | None
    column_levels: list[float] | None
    top: Row  # the first row, for messages about the whole
    starts_across: bool = False  # its labels put the start level along the top


def find_grids(sheet: list[Row]) -> list[Grid]:
    """Each matrix among any titles, labels, summaries and footnotes. There is at least one."""
    numeric = [index for index, row in enumerate(sheet) if row.is_numeric]
    if len(numeric) < 2:
        raise sheet[-1].error("a table needs at least two rows of two numbers")
    if max(len(numeric), *(len(sheet[index].cells) for index in numeric)) > MAX_NODES + 64:  # with summaries
        raise sheet[numeric[0]].error(
            f"the table has more than the {MAX_NODES} rows or columns that 10 bits can use"
        )
    return list(islice(_headed_grids(sheet), 2)) or [_plain_grid(sheet[numeric[0] : numeric[-1] + 1])]


def _headed_grids(sheet: list[Row]) -> Iterator[Grid]:
    """Matrices that are known by a row and a column of levels with the same ends, which meet in a corner."""
    for index, (top, below) in enumerate(pairwise(sheet)):
        for corner, (label, first) in enumerate(pairwise(top.cells)):
            # A corner that holds a number is believed only where the sheet begins.
            if parse_number(first) is None or (corner and parse_number(label) is not None):
                continue
            has_levels = parse_number(below.cell(corner)) is not None or not below.is_numeric
            if has_levels and (grid := _grid_at(sheet, index, corner)):
                yield grid


def _grid_at(sheet: list[Row], index: int, corner: int) -> Grid | None:
    top = sheet[index]
    if parse_number(top.cell(corner)) is not None and any(row.is_numeric for row in sheet[:index]):
        return None
    first = (
        index + 1 + (not sheet[index + 1].is_numeric and parse_number(sheet[index + 1].cell(corner)) is None)
    )
    across = _leading_numbers(top.cells[corner + 1 :])
    down = _leading_numbers(row.cell(corner) for row in islice(sheet, first, None))
    if not (_is_ordered(across) and _is_ordered(down)) or {across[0], across[-1]} != {down[0], down[-1]}:
        return None
    rows, after = sheet[first : first + len(down)], sheet[first + len(down) :]
    columns = range(corner + 1, corner + 1 + len(across))
    if not _are_levels(top.cell(corner), across, down):
        return None
    beyond = top.cell(columns.stop)
    if beyond and after and beyond == after[0].cell(corner) and not _is_summary(beyond, rows, columns):
        raise top.error(f"column {columns.stop + 1} holds {beyond!r:.40}, where a level belongs")
    is_titled = any(row.cell(columns.stop) for row in sheet[max(0, index - 1) : first])
    for row in rows:
        overflows = not is_titled and parse_number(row.cell(columns.stop)) is not None
        if overflows or _falls_short(row, columns.stop, is_last=row is rows[-1]):
            raise row.error(f"it has {len(row.cells)} cells, where the row of levels has {columns.stop}")
    return Grid(
        rows if down[0] < down[-1] else rows[::-1],
        columns if across[0] < across[-1] else columns[::-1],
        sorted(down),
        sorted(across),
        top,
        _starts_across(sheet[max(0, index - 1) : first], [top, *rows], columns),
    )


def _are_levels(corner: str, across: list[float], down: list[float]) -> bool:
    """Whether these are headers. The first row and column of a bare matrix of times may rise alike."""
    if parse_number(corner) is not None and sorted(across) != sorted(down):
        return False
    return _is_label(corner) or min(across) == 0 or max(across) >= _BRIGHT_LEVEL or len(across) != len(down)


def _is_summary(title: str, rows: list[Row], columns: range) -> bool:
    """Whether a last row and column of this title are a summary, not a level with a name such as White."""
    if SUMMARY.search(title):
        return True
    times = [time for column in columns if (time := parse_number(rows[0].cell(column)))]
    mean = parse_number(rows[0].cell(columns.stop))
    return bool(times) and mean is not None and abs(sum(times) / len(times) - mean) <= 0.05


def _starts_across(above: list[Row], beside: list[Row], columns: range) -> bool:
    if re.match(rf"{_END}\b[^/\\]*[/\\]\s*{_START}\b", beside[0].cell(columns.start - 1), re.I):
        return True
    over = [cell for row in above for cell in row.cells[columns.start : columns.stop]]
    left = [cell for row in beside for cell in row.cells[: columns.start]]
    return all(
        any(re.match(rf"{word}\b", cell, re.I) for cell in cells)
        for word, cells in ((_START, over), (_END, left))
    )


def _plain_grid(rows: list[Row]) -> Grid:
    """A matrix that has its rows to itself, and may lack either header."""
    while len(rows) > 2 and SUMMARY.search(rows[-1].cell(0)):
        rows = rows[:-1]
    while len(rows) > 2 and _is_remark(rows[0]):
        rows = rows[1:]
    while len(rows) > 2 and not (rows[0].is_numeric and rows[-1].is_numeric):
        rows = rows[:-1] if rows[0].is_numeric else rows[1:]
    top, *rest = rows
    width = Counter(len(row.cells) for row in rest).most_common(1)[0][0]

    if len(top.cells) == width - 1 and _rising(top.cells) == _rising(_first_cells(rest)) is not None:
        top = replace(top, cells=("", *top.cells))  # the corner was left out
    for row in [top, *rest]:
        if len(row.cells) > width or _falls_short(row, width, is_last=row is rest[-1]):
            raise row.error(f"it has {len(row.cells)} cells, where the other rows have {width}")

    corner, across, down = top.cells[0], _rising(top.cells[1:]), _rising(_first_cells(rest))
    has_corner = parse_number(corner) is None
    if across and down and (has_corner or across == down) and _are_levels(corner, across, down):
        return Grid(rest, range(1, width), down, across, top)
    # No transition takes no time, so a zero beside an empty corner is a level.
    edges = [parse_number(cell) for cell in (*top.cells[1:], *_first_cells(rest))]
    if _is_label(corner) or (has_corner and 0 in edges):
        if not down:
            raise _level_error(rest)
        for column in range(1, width):
            top.number(column)
        raise top.error("the levels in this row must rise")
    if len(rows) == width:
        return Grid(rows, range(width), None, None, top)
    if len(rows) == width + 1 and (levels := _rising(top.cells)):
        return Grid(rest, range(width), levels, _lone_header(levels, top, "row"), top)
    if len(rows) == width - 1 and (levels := _rising(_first_cells(rows))):
        return Grid(rows, range(1, width), levels, _lone_header(levels, top, "column"), top)
    raise rest[-1].error(f"the table ends with {len(rows)} rows of {width} cells; it must be square")


def _is_label(cell: str) -> bool:
    return cell.lower() not in GAPS and parse_number(cell) is None


def _is_remark(row: Row) -> bool:
    """Whether it is of names and values in turn, as in `Hz, 60, °C, 25`."""
    return all(map(_is_label, row.cells[::2]))


def _falls_short(row: Row, width: int, is_last: bool) -> bool:
    """Whether cells are lost, not just empty. The last row of a response matrix may end on its diagonal."""
    return len(row.cells) + row.padding + is_last < width


def _first_cells(rows: list[Row]) -> tuple[str, ...]:
    return tuple(row.cells[0] for row in rows)


def _leading_numbers(cells: Iterable[str]) -> list[float]:
    numbers = []
    for cell in cells:
        if (number := parse_number(cell)) is None:
            break
        numbers.append(number)
    return numbers


def _is_ordered(levels: list[float]) -> bool:
    return len(levels) > 1 and sorted(set(levels)) in (levels, levels[::-1])


def _rising(cells: tuple[str, ...]) -> list[float] | None:
    """The cells as levels, if they can be."""
    levels = _leading_numbers(cells)
    return levels if len(levels) == len(cells) > 1 and sorted(set(levels)) == levels else None


def _lone_header(levels: list[float], top: Row, line: str) -> list[float]:
    """A table that has lost a row or a column looks the same, but its entries are seldom evenly spaced."""
    steps = [high - low for low, high in pairwise(levels)]
    if max(steps) - min(steps) > 1:
        log.warning("%s is not square, so its first %s was taken for the levels; check that", top.path, line)
    return levels


def _level_error(rows: list[Row]) -> PanelsimError:
    culprit = next((row for above, row in pairwise(rows) if row.number(0) <= above.number(0)), rows[0])
    return culprit.error("the levels in the first column must rise")
