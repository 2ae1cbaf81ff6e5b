"""The cells of a workbook's sheets, within limits that keep a small file from filling the memory."""

import contextlib
import io
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from panelsim.common.text import read_bytes
from panelsim.errors import PanelsimError

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_CELLS = 300_000  # of all sheets, with the empty ones above and to the left of what is filled
MAX_XML_ELEMENTS = 3 * MAX_CELLS  # a cell, its value and its formula

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_TABLE, _OFFICE, _TEXT = (_OPEN_DOCUMENT % part for part in ("table", "office", "text"))

Lines = dict[int, list[str]]  # cells by row number
_Sheets = Iterator[tuple[str, Iterable[Sequence[object]]]]


def is_workbook(path: Path) -> bool:
    """Told by the content, since meters give the name .xls to text."""
    return read_bytes(path).startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(path: Path) -> dict[str, Lines]:
    """Each sheet by its name. Numbers have their full value, however they are shown."""
    data = read_bytes(path)
    sheets: dict[str, Lines] = {}
    cells = 0
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not matter here
            for name, rows in _zipped_sheets(path, data) if data.startswith(_ZIP) else _xls_sheets(data):
                lines = sheets[name] = {}
                for number, row in enumerate(rows, 1):
                    cells += len(row) or 1
                    if cells > MAX_CELLS:
                        raise _too_many_cells(path)
                    lines[number] = [_as_text(value) for value in row]
    except PanelsimError:
        raise
    except Exception:  # the libraries raise almost anything at a damaged file
        raise PanelsimError(
            f"{path} is damaged, has a password, or is no .xlsx, .xls or .ods workbook; "
            "save a spreadsheet as CSV first"
        ) from None
    return sheets


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # all that a spreadsheet keeps
    return "" if value is None else " ".join(str(value).split())


def _past_limit(path: Path, cause: str) -> PanelsimError:
    return PanelsimError(f"{path} {cause}; copy the table to a new workbook, or save it as CSV")


def _too_many_cells(path: Path) -> PanelsimError:
    return _past_limit(path, f"spans more than the {MAX_CELLS:,} cells that a workbook may have")


def _zipped_sheets(path: Path, data: bytes) -> _Sheets:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise _past_limit(path, f"unpacks to more than the {MAX_UNPACKED_BYTES >> 20} MiB limit")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise _past_limit(path, "is packed in a way that no spreadsheet uses")
        # Reading by the stated size holds a member to it.
        parts = {member.filename: archive.open(member).read(member.file_size) for member in members}
    elements = _count_elements(path, parts.values())
    if "content.xml" in parts:
        return _ods_sheets(path, parts["content.xml"])
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return _xlsx_sheets(checked, has_formulas="f" in elements)


def _count_elements(path: Path, parts: Iterable[bytes]) -> Counter[str]:
    """How often each XML element occurs. Too many are refused, and so is any entity."""
    elements: Counter[str] = Counter()
    total = 0

    def count(name: str, _attributes: object) -> None:
        nonlocal total
        total += 1
        elements[name.rpartition(":")[2]] += 1
        if total > MAX_XML_ELEMENTS or elements["c"] > MAX_CELLS:
            raise _too_many_cells(path)

    def refuse(*_declaration: object) -> None:
        raise _past_limit(path, "declares XML entities, which no spreadsheet does")

    for part in parts:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EntityDeclHandler = count, refuse
        with contextlib.suppress(expat.ExpatError):  # a picture, say
            parser.Parse(part, True)
    return elements


def _xlsx_sheets(file: io.BytesIO, has_formulas: bool) -> _Sheets:
    import openpyxl  # slow to import, and seldom needed

    def sheets(data_only: bool) -> Any:
        book = openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # the stated ones are often wrong
        return book.worksheets

    def value(computed: Any, typed: Any) -> object:
        """A formula that was never computed stays a formula, so that it is not taken for a gap."""
        return typed.value if computed.value is None and computed.data_type == "n" else computed.value

    if not has_formulas:
        yield from ((sheet.title, sheet.values) for sheet in sheets(data_only=True))
        return
    for computed, typed in zip(sheets(data_only=True), sheets(data_only=False), strict=True):
        yield computed.title, (list(map(value, *rows)) for rows in zip(computed, typed, strict=True))


def _xls_sheets(data: bytes) -> _Sheets:
    import xlrd

    def value(cell: Any) -> object:
        return {xlrd.XL_CELL_ERROR: "#VALUE!", xlrd.XL_CELL_DATE: "a date"}.get(cell.ctype, cell.value)

    book = xlrd.open_workbook(file_contents=data, on_demand=True, ragged_rows=True, logfile=io.StringIO())
    for sheet in book:
        yield sheet.name, (list(map(value, row)) for row in sheet.get_rows())


def _ods_sheets(path: Path, content: bytes) -> _Sheets:
    for table in ElementTree.fromstring(content).iter(f"{_TABLE}table"):
        rows = ((_ods_row(path, row), _repeats(row, "rows")) for row in table.iter(f"{_TABLE}table-row"))
        yield table.get(f"{_TABLE}name", ""), _unfold(path, rows, [])


def _ods_row(path: Path, row: ElementTree.Element) -> list[str]:
    def value(cell: ElementTree.Element) -> str:
        shown = " ".join("".join(line.itertext()) for line in cell.findall(f"{_TEXT}p"))
        return cell.get(f"{_OFFICE}value") or shown

    return list(_unfold(path, ((value(cell), _repeats(cell, "columns")) for cell in row), ""))


def _repeats(element: ElementTree.Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _unfold(path: Path, runs: Iterable[tuple[Any, int]], empty: object) -> Iterator[Any]:
    """Runs of equal rows or cells, but for the empty ones that pad a sheet to its edge."""
    done = end = 0
    for item, count in runs:
        end += count
        if item:
            if end > MAX_CELLS:
                raise _too_many_cells(path)
            yield from repeat(empty, end - count - done)
            yield from repeat(item, count)
            done = end
