"""Whether a frame begins a new shot, at which smoothed values jump."""

from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.settings.sections.backlight import FEEDBACK
from panelsim.stages.stage import Moment, Stage

_GRID = 48  # samples a side
_PARTS = (16, 24)  # of the comparison: see scene_cut/grid.glsl


class SceneCut(Stage):
    needs = FEEDBACK

    def inputs(self) -> Inputs:
        return {"refresh_ms": 1000 / self.panel.panel.refresh_hz}

    def run(self, passes: Passes, moment: Moment) -> None:
        passes.inputs["frame_is_new"] = moment.is_new
        if moment.is_new:
            passes.draw_pair("samples", "stages/scene_cut/samples.frag", (_GRID, _GRID))
            passes.draw_input("comparison_parts", "stages/scene_cut/compare.frag", _PARTS, "u4")
