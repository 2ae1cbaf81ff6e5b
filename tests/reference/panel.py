"""The physical panel: codes and levels in, light out."""

import numpy as np

from reference.optics import Optics
from reference.stages.crystal import crystal, mean_opening
from reference.stages.light import light


class Glass:
    def __init__(self, panel):
        self.panel, self.optics, self.opening = panel, Optics(panel), None

    def step(self, codes, level, dimming, backlight=None):
        """The light while each sub-frame lasts, (S, H, W, 3). `backlight` is any zones' at each pixel."""
        self.backlight = 1 if backlight is None else backlight
        panel = self.panel
        targets = (codes / panel.top_code) ** panel.panel.gamma
        if self.opening is None:
            self.opening = targets[0]
        self.history = []
        for target in targets:
            self.history.append((self.opening, target))
            self.opening = crystal(panel, self.opening, target, 1)
        self.level, self.dimming = level, dimming
        return np.array([self.light(s, mean_opening(panel, *self.history[s])) for s in range(len(targets))])

    def light_at(self, time):
        """The light at one moment of the last refresh, from 0 to 1."""
        s, within = divmod(time * self.panel.subframes, 1)
        start, target = self.history[int(s)]
        return self.light(int(s), crystal(self.panel, start, target, within))

    def light(self, s, opening):
        nominal, primaries = (
            light(self.panel, self.optics, s, opening, self.level, self.dimming),
            self.optics.primaries,
        )
        return (nominal @ np.linalg.inv(primaries).T * self.backlight) @ primaries.T
