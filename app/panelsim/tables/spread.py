"""The measured light of one zone: a column of distances in zone pitches, and one of luminance."""

from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.tables.sheet import Row, parse_number, read_from_any_sheet

FARTHEST_PITCHES = 64


def read_spread(path: Path) -> tuple[Floats, Floats]:
    """Rising distances, and the luminance there over the highest. A profile may run through the centre."""
    return read_from_any_sheet(path, _profile)


def _profile(sheet: list[Row]) -> tuple[Floats, Floats]:
    if sum(row.is_numeric for row in sheet) < 4:
        raise sheet[-1].error("a spread needs at least four rows of a distance and a luminance")
    # One number makes a row data, or a damaged first or last row would pass for a heading or a note.
    data = [
        index for index, row in enumerate(sheet) if any(parse_number(cell) is not None for cell in row.cells)
    ]
    rows = sheet[data[0] : data[-1] + 1]
    for row in rows:
        if len(row.cells) != 2:
            raise row.error(f"it has {len(row.cells)} cells; a spread has a distance and a luminance")
        if abs(row.number(0)) > FARTHEST_PITCHES:
            raise row.error(f"the distance {row.number(0):g} is not in zone pitches; divide it by the pitch")
    distances, luminance = np.array(sorted((abs(row.number(0)), row.number(1)) for row in rows)).T
    if distances[0] > 0.5 or luminance[0] <= max(luminance.max() / 2, luminance[-1], 0):
        raise rows[0].error("the light must be brightest near the distance 0, and fall from there")
    return distances, luminance.clip(min=0) / luminance.max()
