"""The span of each setting's slider.

Within its span a setting is only a uniform. Values that switch a stage off, and so need other shaders, lie
outside it.
"""

import math
from typing import NamedTuple

from panelsim.panel.optics import Optics
from panelsim.settings import Panel, Setting
from panelsim.settings.catalog import ParameterSetting

RESPONSE_TIMES = ("response.rise_ms", "response.fall_ms")
SHORTEST_RESPONSE_MS = 0.1
HIGHEST_CONTRAST = 100_000.0
TYPED = ("panel.gamma",)  # 2.2 has a faster shader of its own, so a slider would recompile on its way past


class Span(NamedTuple):
    low: float
    high: float
    is_logarithmic: bool

    @property
    def decimals(self) -> int:
        """A logarithmic slider from 0 starts at this decimal place."""
        return 2 if self.high <= 100 else 1

    def share(self, value: float) -> float:
        """How far along the slider a value lies."""
        if not self.is_logarithmic:
            return (value - self.low) / (self.high - self.low or 1)
        low = self.low or 10**-self.decimals
        return math.log(max(value, low) / low) / math.log(self.high / low)


def has_row(setting: Setting, panel: Panel) -> bool:
    """An instant crystal has a switch in place of its two times."""
    return panel.has_response or setting.key not in RESPONSE_TIMES


def nearest_step(setting: ParameterSetting, value: float) -> float:
    """Steps count from the minimum."""
    low, high = setting.limits or (0, 1)
    if setting.step and value < high:
        value = low + round((value - low) / setting.step) * setting.step
    return min(max(float(f"{value:.7g}"), low), high)


def slider_span(setting: Setting, optics: Optics) -> Span:
    low, high = setting.limits or (0, 1)
    if isinstance(setting, ParameterSetting):
        return Span(low, high, is_logarithmic=False)
    if setting.key == "gain.value":  # the rest of its range is clamped away
        low, high = 1, round(optics.max_gain, 2)
    elif setting.key in RESPONSE_TIMES:
        low = SHORTEST_RESPONSE_MS
    elif setting.key == "zones.power_limit":
        high = 2
    elif math.isinf(high):
        high = HIGHEST_CONTRAST
    return Span(low, high, high >= 25 * low if low else high > 20)
