"""Measured spectra: a column of wavelengths, then one named column for each curve."""

import re
from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.errors import PanelsimError, log, suggest
from panelsim.tables.sheet import parse_number, read_once, read_rows

WAVELENGTHS = np.arange(380.0, 781.0)  # nm

_PERCENT_ABOVE = 1.5
_METER_NOISE = 1.05  # a clear filter may read this much
_DARKEST_FILTER = 0.05  # peak transmittance


@read_once
def read_spectra(path: Path, names: tuple[str, ...], hold_ends: bool = False) -> dict[str, Floats]:
    """The file's curves at WAVELENGTHS. Outside its range they are zero, or keep their end values."""
    sheet = read_rows(path)
    numeric = [index for index, row in enumerate(sheet) if row.is_numeric]
    if len(numeric) < 2 or numeric[0] == 0:
        raise sheet[0].error(f"expected a heading such as 'wavelength,{names[0]}', then rows of numbers")
    above, rows = sheet[: numeric[0]], sheet[numeric[0] : numeric[-1] + 1]
    # A row of units may follow the heading.
    heading = next(
        (row for row in above[:-3:-1] if any(_named(cell, names) for cell in row.cells)), above[-1]
    )
    if len(heading.cells) < 2:
        raise heading.error(f"the heading names no curve; choose from {', '.join(names)}")
    axis = next((index for index, cell in enumerate(heading.cells) if "wavelength" in cell.lower()), 0)
    for row in rows:
        if len(row.cells) > len(heading.cells):
            raise row.error(f"it has {len(row.cells)} cells, where the heading has {len(heading.cells)}")
        if not 100 <= row.number(axis) <= 3000:
            raise row.error(f"the wavelength {row.number(axis):g} is not in nanometres")

    rows.sort(key=lambda row: row.number(axis))
    wavelengths = [row.number(axis) for row in rows]
    outside = None if hold_ends else 0.0
    curves: dict[str, Floats] = {}
    for column, title in enumerate(heading.cells):
        name = _named(title, names)
        is_remarks = not name and all(parse_number(row.cell(column)) is None for row in rows)
        if column == axis or is_remarks:
            continue
        if not name:
            raise heading.error(f"unknown curve {title!r:.40}; {suggest(title, names)}")
        if name in curves:
            raise heading.error(f"there are two columns for {name}")
        values = np.clip([row.number(column) for row in rows], 0, 1e30)  # meters read below 0 in the dark
        curves[name] = np.interp(WAVELENGTHS, wavelengths, values, left=outside, right=outside)
        if curves[name].max() < 1e-30:
            raise heading.error(f"the {name} curve is zero between 380 and 780 nm")
    return curves


@read_once
def read_filters(path: Path, names: tuple[str, ...]) -> dict[str, Floats]:
    """Transmittances from 0 to 1, from a file that has those or percentages."""
    curves = read_spectra(path, names, hold_ends=True)
    clear = 100 if max(curve.max() for curve in curves.values()) > _PERCENT_ABOVE else 1
    for name, curve in curves.items():
        peak = curve.max() / clear
        if peak > _PERCENT_ABOVE:
            raise PanelsimError(
                f"{path}: the {name} curve reaches {curve.max():g}, which cannot be a transmittance; "
                "give 0 to 1 or percent, or give a light's spectrum as spectra.sources"
            )
        if not _DARKEST_FILTER <= peak <= _METER_NOISE:
            log.warning(
                "%s: the %s filter passes %.3g%% of the light at its peak, which no panel's does; "
                "give every curve as a transmittance, all from 0 to 1 or all in percent",
                path,
                name,
                100 * peak,
            )
    return {name: curve / clear for name, curve in curves.items()}


def _named(title: str, names: tuple[str, ...]) -> str | None:
    words = re.findall(r"[a-z]+", title.lower())
    return next((name for name in names if name in words or words[:1] == [name[0]]), None)
