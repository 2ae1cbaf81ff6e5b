"""Rows of cells from a CSV file, however a spreadsheet saved it."""

import csv
import functools
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from panelsim.common.text import read_text
from panelsim.errors import PanelsimError

_DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,8}")
# Comments, but not a spreadsheet's #DIV/0! or #N/A; Excel's hint; OSRTT's closing JSON.
_NOT_DATA = re.compile(r"""\s*"?(#(?![A-Z/0]+[!?]|N/A)|//|sep=|\{\s*["'])""")

Arguments = ParamSpec("Arguments")
Table = TypeVar("Table")


def parse_number(cell: str) -> float | None:
    """The cell's value, with a decimal point or comma; None if it holds no finite number."""
    cell = cell.replace("−", "-")
    if _HEXADECIMAL.fullmatch(cell):
        return float(int(cell, 16))
    if _DECIMAL.fullmatch(cell) and math.isfinite(value := float(cell.replace(",", "."))):
        return value
    return None


@dataclass(frozen=True)
class Row:
    path: Path
    line: int  # as an editor or a spreadsheet counts
    cells: tuple[str, ...]

    @property
    def is_numeric(self) -> bool:
        """Whether this is data, not a title, a heading or a footnote."""
        return sum(parse_number(cell) is not None for cell in self.cells) >= 2

    def error(self, cause: str) -> PanelsimError:
        return PanelsimError(f"{self.path}, row {self.line}: {cause}")

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def number(self, column: int) -> float:
        value = parse_number(self.cell(column))
        if value is None:
            found = f"holds {self.cell(column)!r:.40}" if self.cell(column) else "is empty"
            raise self.error(f"column {column + 1} {found}, where a number belongs")
        return value


def read_rows(path: Path) -> list[Row]:
    """The rows that hold anything, trimmed, and without empty columns to either side."""
    lines = {
        number: line
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if line.strip() and not _NOT_DATA.match(line)
    }
    delimiter = _find_delimiter(list(lines.values()))
    split = {number: _split(line, delimiter, Row(path, number, ())) for number, line in lines.items()}
    filled = {number: cells for number, cells in split.items() if cells}
    if not filled:
        raise PanelsimError(f"{path} is empty")
    margin = min(next(i for i, cell in enumerate(cells) if cell) for cells in filled.values())
    return [Row(path, number, tuple(cells[margin:])) for number, cells in filled.items()]


def _find_delimiter(lines: list[str]) -> str:
    # The comma comes last, because beside any other delimiter it is a decimal comma.
    for delimiter in ";\t|,":
        if 2 * sum(delimiter in line.strip() for line in lines) >= len(lines):
            return delimiter
    return " "


def _split(line: str, delimiter: str, row: Row) -> list[str]:
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise row.error(str(error)) from None
    cells = [cell.strip(" \t{};\u200b") for cell in cells]  # braces: pasted from a driver's C source
    while cells and not cells[-1]:
        cells.pop()
    return cells


def read_once(
    reader: Callable[Concatenate[Path, Arguments], Table],
) -> Callable[Concatenate[Path, Arguments], Table]:
    """Keep a reader's result until the file changes, so that a slider neither rereads nor warns again."""

    @functools.lru_cache(maxsize=16)
    def cached(path: Path, _version: tuple[int, int], /, *args: object, **kwargs: object) -> Table:
        return reader(path, *args, **kwargs)  # type: ignore[arg-type]

    @functools.wraps(reader)
    def read(path: Path, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Table:
        try:
            status = path.stat()
        except (OSError, ValueError):
            return reader(path, *args, **kwargs)  # which explains what is wrong
        return cached(path, (status.st_mtime_ns, status.st_size), *args, **kwargs)  # type: ignore[arg-type]

    return read
