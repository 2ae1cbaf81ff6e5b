"""Four channels from three."""

from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.settings import SETTINGS
from panelsim.settings.sections.rgbw import RGBW_RULES
from panelsim.stages.stage import Stage


class Rgbw(Stage):
    needs = RGBW_RULES

    def defines(self) -> Defines:
        rules = self.panel.rgbw
        return {
            "WHITE_RULE": SETTINGS["rgbw.white"].choices.index(rules.white),
            "SPILL": rules.spill,
            "OVERFLOW_TO_WHITE": rules.overflow == "to-white",
        }

    def inputs(self) -> Inputs:
        return {"alpha": self.optics.alpha, "overflow_weights": self.panel.rgbw.overflow_weights}
