"""From openings to light: backlight, filters and leakage."""

import numpy as np

from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.stages.stage import Stage


class Light(Stage):
    def defines(self) -> Defines:
        return {"LAMP": self.panel.has_lamp}

    def inputs(self) -> Inputs:
        panel, optics = self.panel, self.optics
        return {
            "source_light": np.array([optics.lamp_light + optics.led_light[0], *optics.led_light[1:]]),
            "lamp_share": np.pad(optics.lamp_share, (0, 4 - panel.subframes)),
            "leakage": 1 / panel.panel.contrast,
            "unevenness": panel.backlight.unevenness,
            "direct_lit": panel.backlight.geometry == "direct",
            "unit_white": optics.white,
            "panel_size": self.size,
        }

    def headroom(self) -> float:
        return self.optics.white
