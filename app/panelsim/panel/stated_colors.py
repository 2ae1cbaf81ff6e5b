"""The colours of a finished panel, from its datasheet or from a spectrometer."""

from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import D65_XY, PRIMARIES_XY, Floats, xy_to_xyz
from panelsim.errors import PanelsimError
from panelsim.panel.measured_primaries import read_primaries
from panelsim.panel.spectra import standard_observer
from panelsim.settings import Panel


def stated_colors(panel: Panel) -> Floats:
    """Full red, green and blue as columns of XYZ, which add up to the panel's white at Y = 1."""
    white_point, measured = panel.panel.white_point, panel.spectra.primaries
    if measured:
        paths = tuple(map(Path, [measured] if isinstance(measured, str) else measured))
        colors = standard_observer() @ read_primaries(paths, balanced=bool(white_point)).T
        if not white_point:
            return np.asarray(colors / colors[1].sum())
    else:
        colors = np.column_stack([xy_to_xyz(*xy) for xy in panel.panel.primaries or PRIMARIES_XY["srgb"]])

    amounts = np.linalg.solve(colors, xy_to_xyz(*(white_point or D65_XY)))
    if amounts.min() <= 0:
        primaries = "spectra.primaries" if measured else "panel.primaries"
        raise PanelsimError(
            f"{panel.name}: panel.white_point {list(white_point or D65_XY)} lies outside the triangle of "
            f"{primaries}; check both"
        )
    return np.asarray(colors * amounts)
