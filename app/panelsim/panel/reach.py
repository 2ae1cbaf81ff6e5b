"""The luminance that a panel reaches in the middle of a white window, which HDR is rolled off to."""

import math

import numpy as np

from panelsim.panel.optics import Optics
from panelsim.panel.zone_spread import spread_of, weights
from panelsim.settings import Panel
from panelsim.settings.sections.backlight import MATCHES
from panelsim.settings.sections.zones import ZONES
from panelsim.source.frame import Size

WINDOW_SHARE = 0.08  # of the screen: a centred square, as in DisplayHDR


def nominal_nits(panel: Panel, optics: Optics) -> float:
    """The luminance that a content light of 1 is aimed at: that of SDR's white, in a white window."""
    if MATCHES(panel):
        return panel.backlight.nits
    if ZONES(panel):
        gain = 1 / (1 - panel.white_area)
    elif panel.has_white and panel.gain.method == "fixed":
        gain = min(max(panel.gain.value, 1.0), optics.max_gain)
    else:
        gain = optics.max_gain
    return panel.backlight.nits * optics.white * gain


def reach_nits(panel: Panel, optics: Optics, size: Size) -> float:
    if not ZONES(panel):
        return nominal_nits(panel, optics)
    return panel.backlight.nits * optics.white * optics.max_gain * _window_backlight(panel, size)


def _window_backlight(panel: Panel, size: Size) -> float:
    """With the window's zones as high as peak and power allow. The solver adds a ring, for its edges."""
    zones, spread = panel.zones, spread_of(panel)
    side = math.sqrt(WINDOW_SHARE * math.prod(size))
    lit_share, light = 1.0, np.array([blur.share for blur in spread])
    for count, pixels in zip(zones.grid, size, strict=True):
        from_middle = abs(np.arange(count) + 0.5 - count / 2)
        is_lit = from_middle < (side / pixels * count + 1) / 2 + (zones.rule == "solved")
        lit_share *= is_lit.mean()
        light = light * (weights(spread, count, np.array([count / 2]))[:, 0] @ is_lit)
    return float(min(zones.peak, zones.power_limit / lit_share) * light.sum())
