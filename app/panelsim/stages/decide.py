"""From one refresh's statistics to the next one's control. The loop never leaves the GPU."""

from panelsim.gl.passes import Passes
from panelsim.settings.sections.backlight import FEEDBACK
from panelsim.stages.stage import Moment, Stage


class Decide(Stage):
    needs = FEEDBACK
    steers = True

    def run(self, passes: Passes, moment: Moment) -> None:
        passes.inputs["span"] = moment.span
        passes.fill("stages/decide.vert", passes.inputs["next_control"])

    def settling(self, from_reset: bool) -> int:
        return 1
