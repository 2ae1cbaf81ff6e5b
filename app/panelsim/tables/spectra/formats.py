"""Which kind of file holds the spectra. Its content tells, since meters name their files as they like."""

import contextlib
from dataclasses import replace
from pathlib import Path

from panelsim.common.text import read_text
from panelsim.errors import PanelsimError
from panelsim.tables.sheet import read_from_any_sheet, read_once, read_sheets
from panelsim.tables.spectra.argyll import argyll_curves, is_argyll
from panelsim.tables.spectra.curve import Curve, check_count
from panelsim.tables.spectra.spreadsheet import sheet_curves
from panelsim.tables.spectra.tm27 import is_xml, tm27_curve
from panelsim.tables.workbook import is_workbook

MAX_SPECTRA_BYTES = 4 * 2**20  # about a thousand spectra at 1 nm


@read_once
def read_curves(path: Path) -> tuple[Curve, ...]:
    """Every spectrum in the file: one at least."""
    with contextlib.suppress(OSError, ValueError):  # read_text explains what is wrong
        if path.stat().st_size > MAX_SPECTRA_BYTES:
            raise PanelsimError(f"{path} is larger than the {MAX_SPECTRA_BYTES >> 20} MiB limit for spectra")
    if is_workbook(path):
        if len(curves := _one_to_a_sheet(path)) >= 3:
            return tuple(curves)
    elif is_xml(text := read_text(path)):
        return (tm27_curve(path, text),)
    elif is_argyll(text):
        return tuple(argyll_curves(path, text))
    return tuple(read_from_any_sheet(path, sheet_curves))


def _one_to_a_sheet(path: Path) -> list[Curve]:
    """The curves of a workbook that gives each reading a sheet, whose name is then a title."""
    found = []
    for sheet in read_sheets(path):
        try:
            curve, *others = sheet_curves(sheet)
        except PanelsimError:  # a sheet of notes
            continue
        if others:
            return []
        found.append(replace(curve, titles=(sheet[0].sheet, *curve.titles)))
    check_count(path, len(found))
    return found
