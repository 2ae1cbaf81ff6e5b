"""Spectra of the light sources and filters, and the observer that weighs them."""

import functools
from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.common.resources import ASSETS
from panelsim.settings import Panel
from panelsim.tables.spectra import WAVELENGTHS, read_filters, read_spectra

SOURCE_NAMES = ("red", "green", "blue", "cyan", "yellow", "magenta", "lamp")
FILTER_NAMES = ("red", "green", "blue", "white")

FILTER_PEAK = 0.9  # transmittance in the pass band
FILTER_EDGE_NM = 8.0  # scale of the logistic edges: 10% to 90% takes 35 nm

# A triphosphor lamp as (peak nm, width nm, share of the phosphor's power), with the mercury lines.
LAMP_PHOSPHORS = (
    ((611, 6, 0.72), (588, 10, 0.10), (628, 12, 0.13), (707, 8, 0.05)),  # yttrium oxide, europium
    ((544, 10, 0.62), (489, 14, 0.16), (585, 14, 0.13), (621, 10, 0.09)),  # lanthanum phosphate, terbium
    ((450, 50, 0.85), (436, 4, 0.11), (405, 4, 0.04)),  # barium magnesium aluminate, and mercury
)


@functools.cache
def standard_observer() -> Floats:
    """The CIE 1931 2° colour-matching functions, (3, wavelengths)."""
    return np.loadtxt(ASSETS / "spectra" / "cie1931.csv", delimiter=",", skiprows=2)[:, 1:].T


def white_emitters(panel: Panel) -> Floats:
    """The spectra that are mixed to make white, each of radiant power 1: three, or one measured lamp."""
    measured = _measured_sources(panel)
    if not panel.has_lamp:
        return np.array([led_spectrum(panel, color) for color in ("red", "green", "blue")])
    if "lamp" in measured:
        return measured["lamp"][None]
    return np.array([sum(share * _line(*line) for *line, share in lines) for lines in LAMP_PHOSPHORS])


def led_spectrum(panel: Panel, color: str) -> Floats:
    """An LED of radiant power 1."""
    measured, leds = _measured_sources(panel), panel.leds
    if color in measured:
        return measured[color]
    if color == "magenta":
        peaks = (leds.magenta_blue_nm, leds.magenta_red_nm)
        return np.asarray(np.mean([_line(peak, leds.magenta_width_nm) for peak in peaks], axis=0))
    return _line(getattr(leds, f"{color}_nm"), getattr(leds, f"{color}_width_nm"))


def filter_spectra(panel: Panel) -> Floats:
    """Transmittance of R, G, B and W, (4, wavelengths)."""
    edges = panel.filters
    curves = {
        "red": FILTER_PEAK * _opens_at(edges.red_from_nm),
        "green": FILTER_PEAK * _opens_at(edges.green_from_nm) * (1 - _opens_at(edges.green_to_nm)),
        "blue": FILTER_PEAK * (1 - _opens_at(edges.blue_to_nm)),
        "white": np.ones_like(WAVELENGTHS),
    }
    if panel.spectra.filters:
        curves |= read_filters(Path(panel.spectra.filters), FILTER_NAMES)
    return np.array([curves[name] for name in FILTER_NAMES])


def unused_curves(panel: Panel) -> dict[tuple[str, str], str]:
    """The curves in the panel's files that do nothing, by setting and name, each with what would use it."""
    filters = read_filters(Path(panel.spectra.filters), FILTER_NAMES) if panel.spectra.filters else {}
    switches = {("spectra.sources", name): _source_switch(panel, name) for name in _measured_sources(panel)}
    # The colour filters count even on a filterless panel: they make the RGB panel that light is relative to.
    if "white" in filters and not (panel.has_white or panel.is_filterless):
        switches["spectra.filters", "white"] = "panel.layout=rgbw-stripe"
    return {curve: switch for curve, switch in switches.items() if switch}


def _source_switch(panel: Panel, name: str) -> str | None:
    if name in panel.led_colors or (name == "lamp" and panel.has_lamp):
        return None
    if name in ("red", "green", "blue"):
        return "backlight.white=rgb-led"
    if name == "lamp":
        needs = {"backlight.white=lamp": panel.backlight.white != "lamp"}
    else:
        colors = (
            (*panel.sequence.colors[:2], name) if panel.sequence.colors else ("cyan", "yellow", "magenta")
        )
        needs = {f"sequence.colors={','.join(colors)}": name not in panel.sequence.colors}
    needs["panel.layout=rgb"] = panel.is_filterless
    return " and ".join(assignment for assignment, is_needed in needs.items() if is_needed)


def _measured_sources(panel: Panel) -> dict[str, Floats]:
    if not panel.spectra.sources:
        return {}
    curves = read_spectra(Path(panel.spectra.sources), SOURCE_NAMES)
    return {name: curve / curve.sum() for name, curve in curves.items()}


def _line(peak_nm: float, width_nm: float) -> Floats:
    gaussian: Floats = 0.5 ** ((2 * (WAVELENGTHS - peak_nm) / width_nm) ** 2)
    return gaussian / float(gaussian.sum())


def _opens_at(edge_nm: float) -> Floats:
    return np.asarray(1 / (1 + np.exp((edge_nm - WAVELENGTHS) / FILTER_EDGE_NM)))
