"""What a panel can do whatever it shows, found by showing it test pictures."""

import math
from dataclasses import dataclass

import numpy as np

from panelsim.analysis.datasheet.gamut import CHART_SIZE, Gamut, measure_gamut
from panelsim.analysis.datasheet.grey_levels import count_grey_levels
from panelsim.analysis.datasheet.transitions import Transitions, measure_transitions
from panelsim.common.colorimetry import Floats, rgb_to_xyz
from panelsim.settings import Panel, with_settings
from panelsim.simulator import Simulator
from panelsim.source import Frame
from panelsim.stages.boost import highest_level


@dataclass(frozen=True, eq=False)
class Datasheet:
    figures: dict[str, float]
    gamut: Gamut
    transitions: Transitions
    full_scale_nits: float  # what pictures of this panel alone are exposed for


def measure_datasheet(panel: Panel) -> Datasheet:
    even = _for_test_pictures(panel)
    with Simulator(even, CHART_SIZE) as simulator:
        levels, gamut = _levels(simulator), measure_gamut(simulator)
        full_scale_nits = simulator.pipeline.full_scale_nits
    transitions = measure_transitions(even)
    figures = levels | {"grey_levels": count_grey_levels(even)} | gamut.figures() | transitions.figures()
    return Datasheet(figures, gamut, transitions, full_scale_nits)


def measure_white(panel: Panel) -> float:
    """`white_nits` alone."""
    with Simulator(_for_test_pictures(panel), CHART_SIZE) as simulator:
        return float(_nits(simulator, white_columns=CHART_SIZE[0]).mean())


def _for_test_pictures(panel: Panel) -> Panel:
    """An even backlight is the mean of an uneven one. Given codes are for other pictures."""
    return with_settings(panel, {"backlight.unevenness": 0, "controller.codes": ""})


def _levels(simulator: Simulator) -> dict[str, float]:
    width = simulator.size[0]
    black = float(_nits(simulator, white_columns=0).mean())
    halves = _nits(simulator, white_columns=width // 2)
    white = peak = float(_nits(simulator, white_columns=width).mean())
    if simulator.panel.boosts:  # only for small highlights; white has the same codes at every level
        peak *= highest_level(simulator.panel) / simulator.control().level
    return {
        "white_nits": white,
        "peak_nits": peak,
        "black_nits": black,
        "static_contrast": _contrast(halves[0], halves[-1]),
        "dynamic_contrast": _contrast(peak, black),
    }


def _nits(simulator: Simulator, white_columns: int) -> Floats:
    """Along a row of a settled picture that is white on the left and black on the right."""
    width, height = simulator.size
    pixels = np.zeros((height, width, 3), np.uint8)
    pixels[:, :white_columns] = 255
    simulator.pipeline.reset()
    simulator.settle(Frame(pixels, 0, "bt2020"))  # as the gamut chart is, so that both use the same shaders
    return np.asarray(simulator.light()[0] @ rgb_to_xyz("srgb")[1] * simulator.panel.backlight.nits)


def _contrast(white: float, black: float) -> float:
    return float(white / black) if black > 0 else math.inf
