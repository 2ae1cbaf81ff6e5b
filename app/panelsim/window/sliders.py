"""The span of each setting's slider.

Within its span a setting is only a uniform. Values that switch a stage off, and so need other shaders, lie
outside it.
"""

import math
from typing import NamedTuple

from panelsim.controller.policy import max_gain
from panelsim.panel.optics import Optics
from panelsim.settings import Setting

RESPONSE_TIMES = ("response.rise_ms", "response.fall_ms")
SHORTEST_RESPONSE_MS = 0.1
HIGHEST_CONTRAST = 100_000.0


class Span(NamedTuple):
    low: float
    high: float
    is_logarithmic: bool


def slider_span(setting: Setting, optics: Optics) -> Span:
    low, high = setting.limits or (0, 1)
    if setting.key == "gain.value":  # the rest of its range is clamped away
        low, high = 1, round(max_gain(optics), 2)
    elif setting.key in RESPONSE_TIMES:
        low = SHORTEST_RESPONSE_MS
    elif math.isinf(high):
        high = HIGHEST_CONTRAST
    return Span(low, high, high >= 25 * low if low else high > 20)
