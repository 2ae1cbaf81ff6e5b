"""The curves of light sources and filters, which are told apart by their titles."""

import re
from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.errors import PanelsimError, log, suggest
from panelsim.tables.sheet import read_once
from panelsim.tables.spectra.curve import WAVELENGTHS, Curve
from panelsim.tables.spectra.formats import read_curves

_PERCENT_ABOVE = 1.5
_METER_NOISE = 1.05  # a clear filter may read this much
_DARKEST_FILTER = 0.05  # peak transmittance

# Where an LED has most of its power, in nm.
_LED_BANDS = {
    "red": (580, 780),
    "green": (480, 600),
    "blue": (380, 510),
    "cyan": (460, 560),
    "yellow": (530, 650),
}


@read_once
def read_spectra(path: Path, names: tuple[str, ...], hold_ends: bool = False) -> dict[str, Floats]:
    """The file's curves at WAVELENGTHS. Outside its range they are zero, or keep their end values.

    Where "lamp" is among the names, it is that of a file's only curve, unless that has another.
    """
    curves = read_curves(path)
    spectra: dict[str, Floats] = {}
    for curve, title in zip(curves, _titles(curves, names), strict=True):
        values = np.maximum(curve.resampled(hold_ends), 0)
        is_alone = len(curves) == 1 and "lamp" in names
        name = _only_source(title, values, names) if is_alone else _named(title, names)
        if not name:
            raise curve.error(_why_unnamed(title, names, len(curves)))
        if name in spectra:
            raise curve.error(f"there are two columns for {name}")
        if values.max() < 1e-30:
            raise curve.error(f"the {name} curve is zero between 380 and 780 nm")
        spectra[name] = values
    return spectra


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


def _titles(curves: tuple[Curve, ...], names: tuple[str, ...]) -> list[str]:
    """The row of the heading that names most curves, since another may hold units."""
    rows = [["".join(curve.titles[row : row + 1]) for curve in curves] for row in range(2)]
    return max(rows, key=lambda titles: len({_named(title, names) for title in titles} - {None}))


def _words(title: str) -> list[str]:
    return re.findall(r"[a-z]+", title.lower())


def _named(title: str, names: tuple[str, ...]) -> str | None:
    words = _words(title)
    spelt_out = [name for name in names if name in words]
    return next(iter(spelt_out or [name for name in names if words[:1] == [name[0]]]), None)


def _only_source(title: str, values: Floats, names: tuple[str, ...]) -> str:
    """A lone letter may be an axis or a quantity, so it names an LED only if the light has that colour."""
    name, words = _named(title, names), _words(title)
    if not name or "white" in words:
        return "lamp"
    if name in words:
        return name
    shortest, longest = _LED_BANDS.get(name, (0, 0))
    inside = values[(shortest <= WAVELENGTHS) & (longest >= WAVELENGTHS)]
    return name if inside.sum() > 0.8 * values.sum() else "lamp"


def _why_unnamed(title: str, names: tuple[str, ...], curves: int) -> str:
    if _words(title):
        return f"unknown curve {title!r:.40}; {suggest(title, names)}"
    hint = "; or give a finished panel's colours as spectra.primaries" if curves >= 3 else ""
    return f"expected a heading that names each curve, such as 'wavelength,{names[0]}'{hint}"
