"""Black bars around the picture, which the statistics leave out."""

from panelsim.gl.passes import Passes
from panelsim.settings.sections.input import IGNORES_LETTERBOX
from panelsim.stages.stage import Moment, Stage


class Letterbox(Stage):
    needs = IGNORES_LETTERBOX

    def run(self, passes: Passes, moment: Moment) -> None:
        if moment.is_new:
            passes.draw_input("lit_lines", "stages/letterbox/lines.frag", (max(self.size), 2))
            passes.draw_input("bars", "stages/letterbox/bars.frag", (1, 1))
