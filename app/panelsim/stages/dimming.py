"""Each coloured sub-frame's LEDs, dimmed by that colour's share of the frame (CN101017260A)."""

from dataclasses import replace

from panelsim.gl.program import Inputs
from panelsim.settings import SETTINGS
from panelsim.settings.sections.sequence import DIMS_BY_SHARE
from panelsim.stages.control import Control, easing, easing_refreshes
from panelsim.stages.stage import Stage


class Dimming(Stage):
    needs = DIMS_BY_SHARE

    def inputs(self) -> Inputs:
        colors = [SETTINGS["sequence.colors"].choices.index(color) for color in self.panel.extra_colors]
        return {
            "led_colors": (*colors, 0)[:3],
            "dimming_easing": easing(self.panel, self.panel.backlight.smoothing_ms),
        }

    def first_control(self, control: Control) -> Control:
        return replace(control, dimming=(1.0,) + (0.0,) * (self.panel.subframes - 1))

    def settling(self, from_reset: bool) -> int:
        return 0 if from_reset else easing_refreshes(self.panel, self.panel.backlight.smoothing_ms, 1)
