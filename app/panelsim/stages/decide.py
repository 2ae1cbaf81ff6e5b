"""The settings as the statistics shaders take them, and what follows from them for timing."""

import math

import numpy as np

from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.optics import Optics
from panelsim.settings import SETTINGS, Panel
from panelsim.stages.control import Control

MILLION = 1_000_000
SLEW_TIME_CONSTANTS = 3  # a smoothed gain or level takes at least this long to move by 1
ARRIVAL_TIME_CONSTANTS = 9  # and from there on, this long to come within decide.comp's ARRIVED


def policy_defines(panel: Panel) -> Defines:
    return {
        "GAIN_METHOD": SETTINGS["gain.method"].choices.index(panel.gain_method),
        "COLOR_SHARES": panel.dims_by_share,
        "MOTION_GATE": panel.gates_motion,
        "LETTERBOX": panel.input.ignore_letterbox,
    }


def policy_inputs(panel: Panel, optics: Optics) -> Inputs:
    gain, backlight = panel.gain, panel.backlight
    budget = gain.clip_budget
    colors = [SETTINGS["sequence.colors"].choices.index(color) for color in panel.extra_colors]
    return {
        "max_gain": max_gain(optics),
        "fixed_gain": gain.value,
        "gain_exponent": gain.exponent,
        "achromatic_ratio": gain.achromatic_ratio,
        "clip_budget": (budget, 0) if isinstance(budget, int) else (0, _millionths(float(budget[:-1]) / 100)),
        "majority": backlight.control == "majority",
        "bright_above": backlight.bright_above,
        "dark_below": backlight.dark_below,
        "bright_shares": tuple(_millionths(percent / 100) for percent in backlight.boost_bright_percent),
        "dark_ratios": tuple(map(_millionths, backlight.boost_dark_ratio)),
        "boost_levels": backlight.boost_levels,
        "cross_only": backlight.motion_probes == 5,
        "matched_level": 1 / optics.white if backlight.control == "match" else 0,
        "led_colors": (*colors, 0, 0, 0)[:3],
        "gain_easing": _easing(panel, _gain_smoothing_ms(panel)),
        "backlight_easing": _easing(panel, backlight.smoothing_ms),
    }


def max_gain(optics: Optics) -> float:
    return 1 + float(optics.alpha.min())


def initial_control(panel: Panel, optics: Optics) -> Control:
    """What is in force on the first refresh, before there are any statistics."""
    gain = float(np.clip(panel.gain.value, 1, max_gain(optics))) if panel.gain_method == "fixed" else 1.0
    colored = 0.0 if panel.dims_by_share else 1.0
    return Control(gain, 1.0, (1.0,) + (colored,) * (panel.subframes - 1))


def motion_schedule(panel: Panel, refresh: int) -> Inputs:
    """Whether the motion gate looks at this refresh, and how often it has compared by then."""
    later, wait = divmod(refresh - panel.backlight.motion_first, panel.backlight.motion_every)
    return {"stores_probes": refresh == 0 or (later >= 0 and wait == 0), "comparison": max(later + 1, 0)}


def control_settling(panel: Panel, optics: Optics, from_reset: bool) -> int:
    """After how many refreshes of one frame the control has stopped changing."""
    if not panel.has_feedback:
        return 0
    if from_reset:  # the first frame counts as a cut, and the gate starts at still
        return 1
    backlight = panel.backlight
    gate = backlight.motion_first + 3 * backlight.motion_every if panel.gates_motion else 0
    span = max(max_gain(optics), *backlight.boost_levels)
    smoothing_ms = max(panel.gain.smoothing_ms, backlight.smoothing_ms)
    easing_ms = smoothing_ms * (SLEW_TIME_CONSTANTS * span + ARRIVAL_TIME_CONSTANTS)
    return 1 + gate + math.ceil(easing_ms * panel.panel.refresh_hz / 1000)


def _gain_smoothing_ms(panel: Panel) -> float:
    # A matched level mirrors the gain, so the two must move as one or the picture would pump.
    matched_ms = panel.backlight.smoothing_ms if panel.backlight.control == "match" else 0
    return max(panel.gain.smoothing_ms, matched_ms) if panel.gain_method != "fixed" else 0


def _easing(panel: Panel, smoothing_ms: float) -> tuple[float, float]:
    if smoothing_ms < 1e-3:
        return 1, 0
    refresh_in_time_constants = 1000 / panel.panel.refresh_hz / smoothing_ms
    return -math.expm1(-refresh_in_time_constants), refresh_in_time_constants / SLEW_TIME_CONSTANTS


def _millionths(ratio: float) -> int:
    return round(ratio * MILLION)
