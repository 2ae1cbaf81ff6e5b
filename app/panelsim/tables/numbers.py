"""Numbers as spreadsheets show them, with a decimal point or comma and with separators of thousands."""

import math
import re
from collections import defaultdict
from pathlib import Path

from panelsim.errors import log

_DECIMAL = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,8}")
# India groups in twos above the thousands.
_GROUPED = re.compile(
    r"[+−-]?[1-9][0-9]{0,2}(?P<mark>[,.' \u2019\u2009\u202f])(?:[0-9]{2,3}(?P=mark))*[0-9]{3}"
    r"(?:(?!(?P=mark))[.,][0-9]*)?"
)
_EITHER_WAY = re.compile(r"[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}")  # 12,345 may be twelve or twelve thousand
_TO_ASCII = {ord("−"): ord("-")} | {code + 0xFEE0: code for code in b"0123456789+-."}  # full-width forms
_OTHER_MARK = {".": ",", ",": "."}
_THOUSANDS_MARK_OF_DELIMITER = {",": ",", ";": "."}


def parse_number(cell: str) -> float | None:
    """The cell's value, with a decimal point or comma; None if it holds no finite number."""
    if not cell.isascii():
        cell = cell.translate(_TO_ASCII)
    if _HEXADECIMAL.fullmatch(cell):
        return float(int(cell, 16))
    if _DECIMAL.fullmatch(cell) and math.isfinite(value := float(cell.replace(",", "."))):
        return value
    return None


def without_thousands(path: Path, rows: list[list[str]], delimiter: str) -> list[list[str]]:
    """The rows with no separators of thousands. What `12,345` means is decided once for the whole file."""
    unclear = {cell[-4]: cell for row in rows for cell in row if _EITHER_WAY.fullmatch(cell)}
    groups = {mark: _marks_thousands(path, cell, rows, delimiter) for mark, cell in unclear.items()}

    def plain(cell: str) -> str:
        grouped = _GROUPED.fullmatch(cell)
        if not grouped or (_EITHER_WAY.fullmatch(cell) and not groups[grouped["mark"]]):
            return cell
        return cell.replace(grouped["mark"], "")

    return [[plain(cell) for cell in row] for row in rows]


def _marks_thousands(path: Path, example: str, rows: list[list[str]], delimiter: str) -> bool:
    mark = example[-4]
    # A lone number, such as a version in a title, says nothing of the table.
    data = [row for row in rows if sum(map(_is_number, row)) > 1]
    data = data if any(example in row for row in data) else rows
    shown = {_decimal_mark(cell) for row in data for cell in row} - {None}
    if len(shown) == 1:
        return mark not in shown

    neighbours = _whole_neighbours(data, mark)
    if any(len(cell) > 3 for column in neighbours for cell in column):
        return False  # thousands are not separated here
    # Few columns mix whole numbers with ones of three decimals. One whole number may be a heading.
    by_columns = not shown and any(len(column) > 1 for column in neighbours)
    by_delimiter = _THOUSANDS_MARK_OF_DELIMITER.get(delimiter, ",") == mark
    if (mark, delimiter) == (".", ","):
        return False  # where points separate thousands, commas do not separate cells
    if shown or by_columns != by_delimiter:
        log.warning(
            "%s does not show whether '%s' marks decimals or thousands, so %s was read as %s; "
            "if that is wrong, save it with decimal points and no separators of thousands",
            path,
            mark,
            example,
            example.replace(mark, "") if by_columns else "a decimal",
        )
    return by_columns


def _is_number(cell: str) -> bool:
    return bool(_GROUPED.fullmatch(cell)) or parse_number(cell) is not None


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark that this cell proves its file to have, if any."""
    if _EITHER_WAY.fullmatch(cell) or not _is_number(cell):
        return None
    if (grouped := _GROUPED.fullmatch(cell)) and grouped["mark"] in _OTHER_MARK:
        return _OTHER_MARK[grouped["mark"]]
    return next((mark for mark in _OTHER_MARK if mark in cell), None)


def _whole_neighbours(rows: list[list[str]], mark: str) -> list[set[str]]:
    """For each column that has an unclear number, its whole numbers above zero."""
    whole: defaultdict[int, set[str]] = defaultdict(set)
    unclear = set()
    for row in rows:
        for column, cell in enumerate(row):
            if cell.isdecimal() and cell.strip("0"):
                whole[column].add(cell)
            elif mark in cell and _EITHER_WAY.fullmatch(cell):
                unclear.add(column)
    return [whole[column] for column in unclear]
