"""The liquid crystal, where it is slow."""

import math

from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.response import measured_tau, rise_and_fall_tau, slowest_tau
from panelsim.settings import Panel
from panelsim.settings.sections.response import SLOW_CRYSTAL
from panelsim.stages.stage import Stage

# A crystal that closes from full scale is this many time constants from half a 10-bit code above black.
SETTLING_TIME_CONSTANTS = 17


class Crystal(Stage):
    needs = SLOW_CRYSTAL
    state_layers = 1

    def defines(self) -> Defines:
        return {"MEASURED_RESPONSE": bool(self.panel.response.table)}

    def inputs(self) -> Inputs:
        panel = self.panel
        if panel.response.table:
            return {"rate_table": panel.subframe_ms / measured_tau(panel)}
        return {"rise_fall_rates": panel.subframe_ms / rise_and_fall_tau(panel)}

    def upload(self, passes: Passes) -> None:
        if self.panel.response.table:
            passes.inputs["measured_rates"] = passes.targets.table(
                "measured rates", passes.inputs["rate_table"]
            )

    def settling(self, from_reset: bool) -> int:
        return settling_refreshes(self.panel)


def settling_refreshes(panel: Panel) -> int:
    return math.ceil(SETTLING_TIME_CONSTANTS * slowest_tau(panel) * panel.panel.refresh_hz / 1000)
