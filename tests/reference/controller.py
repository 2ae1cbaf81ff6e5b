"""The timing controller, refresh by refresh."""

import numpy as np

from panelsim.stages.overdrive import channel_tables
from reference import data, statistics
from reference.optics import Optics, to_srgb
from reference.overdrive import overdrive


class Controller:
    """After `step`, the attributes are those in force during that refresh."""

    def __init__(self, panel):
        self.panel, self.optics = panel, Optics(panel)
        self.from_srgb = np.linalg.inv(self.optics.primaries) * self.optics.unit_white
        self.gate = statistics.MotionGate(panel.backlight)
        self.refresh, self.memory, self.last_level = 0, None, None
        gain = statistics.gain(panel, None, self.optics.alpha) if panel.gain_method == "fixed" else 1.0
        self.next = gain, 1.0, [1.0] + [float(not panel.dims_by_share)] * (panel.subframes - 1)

    def step(self, frame):
        """The codes before overdrive, (S, H, W, C)."""
        level = frame / np.iinfo(frame.dtype).max
        self.gain, self.level, self.dimming = self.next
        openings = self._openings(level**self.panel.panel.gamma)[..., : self.panel.channels]
        self.unrounded = openings ** (1 / self.panel.panel.gamma) * self.panel.top_code
        self._decide(level)
        self.refresh += 1
        return np.floor(self.unrounded + 0.5).astype(int)

    def overdrive(self, codes):
        """Apart from `step`, so that a test can check it exactly on the GPU's own rounding."""
        if not self.panel.has_overdrive:
            return codes
        previous = np.array([codes[0] if self.memory is None else self.memory, *codes[:-1]])
        self.memory = codes[-1]
        return overdrive(channel_tables(self.panel), previous, codes, self.panel)

    def _to_panel(self, light):
        if not self.panel.is_spectral and self.panel.input.primaries == "srgb":
            return light
        return light @ (self.from_srgb @ to_srgb(self.panel.input.primaries)).T

    def _openings(self, light):
        panel, optics = self.panel, self.optics
        if panel.boosts:
            light = data.tone_curve(light, self.level, panel.backlight.dark_below**panel.panel.gamma)
        light = self._to_panel(light)
        if panel.subframe_data == "solved":
            colored = optics.leds[1:] + optics.glow[1:, None, None] * optics.white
            extra = np.linalg.solve(optics.primaries, colored.sum(axis=2).T)
            openings, self.clipped = data.solve(
                self.gain * light, optics.alpha, extra, self.from_srgb.sum(axis=1)
            )
            return openings

        self.clipped, light = data.beyond_range(light), light.clip(0, 1)
        if panel.is_filterless:
            return np.array([light[..., [field] * 3] for field in range(3)])
        if panel.has_white:
            light, clipped = data.rgbw(self.gain * light, optics.alpha, panel.rgbw)
            self.clipped |= clipped
        later = light * [0, 0, 0, 1][: panel.channels] if panel.subframe_data == "split" else light
        return np.array([light] + [later] * (panel.subframes - 1))

    def _decide(self, level):
        panel = self.panel
        self.gate.see(self.refresh, level)
        if panel.input.ignore_letterbox:
            level = level[statistics.without_bars(level)]
        cut = self.last_level is None or statistics.is_cut(self.last_level, level)
        self.last_level = level
        source = level**panel.panel.gamma
        light = self.counted = self._to_panel(source).clip(0, 1)

        def ease(now, target, smoothing_ms=panel.backlight.smoothing_ms):
            return target if cut else statistics.ease(now, target, smoothing_ms, panel.panel.refresh_hz)

        matches = panel.backlight.control == "match"
        gain_ms = max(panel.gain.smoothing_ms, panel.backlight.smoothing_ms * matches)
        gain = ease(self.gain, statistics.gain(panel, light, self.optics.alpha), gain_ms)
        backlight = 1 / (self.optics.unit_white * gain) if matches else 1.0
        if panel.boosts:
            allowed = self.gate.moving or not panel.backlight.motion_gate
            backlight = ease(self.level, statistics.boost_level(panel, level) if allowed else 1.0)
        dimming = list(self.dimming)
        for s, color in enumerate(panel.extra_colors if panel.dims_by_share else (), 1):
            dimming[s] = ease(dimming[s], statistics.color_share(color, source))
        self.next = gain, backlight, dimming
