"""The frame's totals: its histogram, and what else the stages that steer want counted."""

import math

from panelsim.gl.passes import Passes
from panelsim.settings.sections.backlight import FEEDBACK
from panelsim.stages.content import quad_defines
from panelsim.stages.stage import Moment, Stage

BINS = 256
HISTOGRAM_BYTES = 4 * BINS  # at the start of the totals
_TOTALS_BYTES = HISTOGRAM_BYTES + 3 * 16  # see count/totals.glsl

# One work group's part of the frame. An invocation takes 4 × 56 pixels, the most whole batches that its bins
# hold, so that summing them is little of the work.
_GROUP = {"GROUP_QUADS": 32, "GROUP_HEIGHT": 56}


class Count(Stage):
    needs = FEEDBACK

    def upload(self, passes: Passes) -> None:
        passes.inputs["totals_block"] = passes.targets.buffer("totals", _TOTALS_BYTES)

    def run(self, passes: Passes, moment: Moment) -> None:
        if moment.is_new:
            passes.inputs["totals_block"].write(bytes(_TOTALS_BYTES))
            width, height = self.size
            groups = (
                math.ceil(width / 4 / _GROUP["GROUP_QUADS"]),
                math.ceil(height / _GROUP["GROUP_HEIGHT"]),
            )
            passes.dispatch("stages/count/count.comp", groups, None, **_GROUP, **quad_defines(passes))
