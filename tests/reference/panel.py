"""The physical panel: codes and levels in, light out."""

from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from panelsim.tables.response import read_response_table
from reference.optics import Optics


class Glass:
    def __init__(self, panel):
        self.panel, self.optics, self.opening = panel, Optics(panel), None

    def step(self, codes, level, dimming):
        """The light while each sub-frame lasts, (S, H, W, 3)."""
        panel = self.panel
        targets = (codes / panel.top_code) ** panel.panel.gamma
        if self.opening is None:
            self.opening = targets[0]
        self.history = []
        for target in targets:
            self.history.append((self.opening, target))
            self.opening = target + (self.opening - target) * self._decay(self.opening, target, 1)
        self.level, self.dimming = level, dimming
        return np.array([self.light(s, self._mean(*self.history[s])) for s in range(len(targets))])

    def light_at(self, time):
        """The light at one moment of the last refresh, from 0 to 1."""
        s, within = divmod(time * self.panel.subframes, 1)
        start, target = self.history[int(s)]
        return self.light(int(s), target + (start - target) * self._decay(start, target, within))

    def light(self, s, opening):
        panel, optics = self.panel, self.optics
        passed = opening + (1 - opening) / panel.panel.contrast
        lamp, leds = self._evenness(*opening.shape[:2])
        white = optics.glow[s] * lamp * (passed @ optics.white[:, : panel.channels].T)
        colored = self.dimming[s] * leds * (passed @ optics.leds[s, :, : panel.channels].T)
        return panel.subframes * self.level * (white + colored)

    def _tau(self, start, target):
        """In sub-frames."""
        response, gamma = self.panel.response, self.panel.panel.gamma
        if response.table:
            table = read_response_table(Path(response.table))
            levels = np.round(255 * np.stack([start, target], axis=-1) ** (1 / gamma))
            interpolate = RegularGridInterpolator((table.levels, table.levels), table.tau_ms)
            tau_ms = interpolate(levels.clip(table.levels[0], table.levels[-1]))
        else:
            tau_ms = np.where(target > start, response.rise_ms, response.fall_ms) / np.log(9)
        return np.maximum(tau_ms / self.panel.subframe_ms, 1e-12)

    def _decay(self, start, target, time):
        return np.exp(-time / self._tau(start, target))

    def _mean(self, start, target):
        return target + (start - target) * self._tau(start, target) * (1 - self._decay(start, target, 1))

    def _evenness(self, height, width):
        if not self.panel.has_lamp:
            return 1, 1
        y, x = (np.indices((height, width))[..., None] + 0.5) / np.reshape([height, width], (2, 1, 1, 1))
        if self.panel.backlight.geometry == "edge":
            shapes = 2 * y - 1, 1 - 2 * y
        else:
            shapes = -np.cos(12 * np.pi * y), -(np.cos(16 * np.pi * x) + np.cos(8 * np.pi * y)) / 2
        return tuple(1 + self.panel.backlight.unevenness / 2 * shape for shape in shapes)
