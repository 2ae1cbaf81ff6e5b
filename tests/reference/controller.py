"""The timing controller, refresh by refresh."""

import numpy as np

from panelsim.stages.overdrive import channel_tables, prediction_table
from reference.optics import Optics
from reference.stages.boost import boost, boost_level
from reference.stages.content import beyond_range, content
from reference.stages.decide import decide
from reference.stages.dimming import dimming
from reference.stages.dither import dither
from reference.stages.encode import encode
from reference.stages.fixed_point import fixed_point, whole_gain, whole_light
from reference.stages.gain import gain
from reference.stages.led_need import led_need, under_dimmed_leds
from reference.stages.letterbox import letterbox
from reference.stages.match import match
from reference.stages.motion_gate import MotionGate
from reference.stages.overdrive import overdrive, remembered
from reference.stages.rgbw import rgbw
from reference.stages.scene_cut import CutDetector
from reference.stages.sequence import sequence
from reference.stages.solve import mixture_openings, solve


class Controller:
    """After `step`, the attributes are those in force during that refresh."""

    def __init__(self, panel, peak=1.0):
        """`peak` is the light of the top code, which only native HDR under zones takes above 1."""
        self.panel, self.optics, self.peak = panel, Optics(panel), peak
        self.gate, self.cuts = MotionGate(panel.backlight), CutDetector(panel.panel.refresh_hz)
        self.refresh, self.memory = 0, None
        self.is_whole = panel.controller.arithmetic == "fixed"
        first_gain = self._gain(None) if panel.gain_method == "fixed" else 1.0
        self.next = first_gain, 1.0, [1.0] + [float(not panel.dims_by_share)] * (panel.subframes - 1)

    def step(self, frame, backlight=None):
        """The codes before overdrive, (S, H, W, C). `backlight` is the light of any zones at each pixel."""
        self.backlight = backlight
        level = frame / np.iinfo(frame.dtype).max
        self.gain, self.level, self.dimming = self.next
        openings = self._openings(level)[..., : self.panel.channels]
        self.unrounded = openings ** (1 / self.panel.panel.gamma) * self.panel.top_code
        self._decide(level)
        self.refresh += 1
        if (method := self.panel.dither.method) != "off":
            return dither(encode(4 * self.unrounded), method, self.refresh - 1)
        return encode(self.unrounded)

    def overdrive(self, codes):
        """Apart from `step`, so that a test can check it exactly on the GPU's own rounding."""
        if not self.panel.has_overdrive:
            return codes
        tables, prediction, driven = channel_tables(self.panel), prediction_table(self.panel), []
        for current in codes:
            previous = current if self.memory is None else self.memory
            driven.append(overdrive(tables, previous, current, self.panel))
            self.memory = remembered(prediction, previous, current, driven[-1], self.panel)
        return np.array(driven)

    def _gain(self, light):
        if self.panel.zones.grid:
            return 1.0
        return (
            whole_gain(self.panel, self.optics, light)
            if self.is_whole
            else gain(self.panel, light, self.optics.alpha)
        )

    def _panel_light(self, level, backlight):
        panel, light = self.panel, level**self.panel.input_gamma
        if panel.boosts:
            light = boost(light, backlight, panel.backlight.dark_below**panel.input_gamma)
        return content(panel, self.optics, light)

    def _colors(self):
        """W, the extra primaries and white, in the white sub-frame's primaries."""
        optics = self.optics
        colored = optics.leds[1:] + optics.glow[1:, None, None] * optics.white
        extra = np.linalg.solve(optics.primaries, colored.sum(axis=2).T)
        return optics.alpha, extra, optics.from_srgb.sum(axis=1)

    def _openings(self, level):
        panel, optics = self.panel, self.optics
        if self.is_whole:
            light, self.clipped = fixed_point(panel, optics, level, self.gain, self.level)
            return sequence(panel, light)
        light = self._panel_light(level, self.level)
        if panel.subframe_data == "solved":
            rest, amounts, self.clipped = solve(self.gain * light, *self._colors())
            if panel.sequence.dim_to_need:
                levels = np.array(self.dimming[1:])
                rest, amounts, lacking = under_dimmed_leds(rest, amounts, levels, *self._colors())
                self.clipped |= lacking
            return mixture_openings(rest, amounts, optics.alpha)

        self.clipped, light = beyond_range(light), self.peak * light.clip(0, 1)
        if self.backlight is not None:
            light = light / (1 - panel.white_area) / np.maximum(self.backlight, 1e-6)
        if not panel.has_white:
            self.clipped, light = self.clipped | beyond_range(light), light.clip(0, 1)
        else:
            light, clipped = rgbw(self.gain * light, optics.alpha, panel.rgbw)
            self.clipped |= clipped
        return sequence(panel, light)

    def _decide(self, level):
        panel = self.panel
        self.gate.see(self.refresh, level)
        if panel.input.ignore_letterbox:
            level = level[letterbox(level)]
        self.cut = self.cuts.see(level)
        source = level**panel.input_gamma
        self.counted = content(panel, self.optics, source).clip(0, 1)
        if self.is_whole:
            self.counted = whole_light(panel, self.optics, level)[0]

        def ease(now, target, smoothing_ms=panel.backlight.smoothing_ms):
            return decide(now, target, smoothing_ms, panel.panel.refresh_hz, self.cut)

        matches = panel.backlight.control == "match"
        gain_ms = max(panel.gain.smoothing_ms, panel.backlight.smoothing_ms * matches)
        next_gain = ease(self.gain, self._gain(self.counted), gain_ms)
        backlight = match(self.optics, next_gain) if matches else 1.0
        if panel.boosts:
            allowed = self.gate.moving or not panel.backlight.motion_gate
            backlight = ease(self.level, boost_level(panel, level) if allowed else 1.0)
        leds = list(self.dimming)
        for s, color in enumerate(panel.extra_colors if panel.dims_by_share else (), 1):
            leds[s] = ease(leds[s], dimming(color, source))
        if panel.subframe_data == "solved" and panel.sequence.dim_to_need:
            _, amounts, _ = solve(next_gain * self._panel_light(level, backlight), *self._colors())
            leds[1:] = map(ease, leds[1:], led_need(amounts))
        self.next = next_gain, backlight, leds
