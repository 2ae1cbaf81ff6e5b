"""Figures over time, thinned so that any length fits and no spike is lost."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from panelsim.common.colorimetry import Floats

KEYS = ("time_s", "gain", "backlight_level", "backlight_power", "delta_e_mean", "scene_cut")


@dataclass(init=False, eq=False)
class Timeline:
    """The least and the most of each figure in each stretch of refreshes. When full, neighbours merge."""

    _low: Floats
    _high: Floats
    _refreshes: int
    _stretch: int

    def __init__(self, half_capacity: int = 400) -> None:
        self._low, self._high = np.zeros((2, 2 * half_capacity, len(KEYS)))
        self._refreshes = 0
        self._stretch = 1

    def add(self, figures: Mapping[str, float | None]) -> None:
        if self._refreshes == self._stretch * len(self._low):
            half = len(self._low) // 2
            self._low[:half] = np.minimum(self._low[::2], self._low[1::2])
            self._high[:half] = np.maximum(self._high[::2], self._high[1::2])
            self._stretch *= 2

        values = np.array([figures[key] for key in KEYS], float)
        index, place = divmod(self._refreshes, self._stretch)
        self._low[index] = np.minimum(self._low[index], values) if place else values
        self._high[index] = np.maximum(self._high[index], values) if place else values
        self._refreshes += 1

    def envelope(self, key: str) -> tuple[Floats, Floats]:
        used, column = -(-self._refreshes // self._stretch), KEYS.index(key)
        return self._low[:used, column], self._high[:used, column]
