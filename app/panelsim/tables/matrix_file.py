"""The kinds of file that may hold a matrix."""

from collections.abc import Callable
from pathlib import Path

from panelsim.common.text import read_text
from panelsim.tables.c_array import c_rows, is_c_source
from panelsim.tables.memory_file import is_memory_file, memory_rows
from panelsim.tables.sheet import Row, Table, read_from_any_sheet
from panelsim.tables.workbook import is_workbook


def read_matrix_file(path: Path, parse: Callable[[list[Row]], Table]) -> Table:
    """What `parse` makes of the rows of C source, a $readmemh file, a CSV file or a workbook."""
    if not is_workbook(path):
        text = read_text(path)
        if is_c_source(text):
            return parse(c_rows(path, text))
        if is_memory_file(path, text):
            return parse(memory_rows(path, text))
    return read_from_any_sheet(path, parse)
