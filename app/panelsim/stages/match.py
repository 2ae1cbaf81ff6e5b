"""The backlight level at which the picture is as bright as on an RGB panel."""

from panelsim.gl.program import Inputs
from panelsim.settings.sections.backlight import MATCHES
from panelsim.stages.stage import Stage


class Match(Stage):
    needs = MATCHES

    def inputs(self) -> Inputs:
        return {"matched_level": 1 / self.optics.white}

    def headroom(self) -> float:
        return 1 / (self.optics.white * self.optics.max_gain)
