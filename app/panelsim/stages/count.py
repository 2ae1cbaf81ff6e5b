"""The loop from one refresh's statistics to the next one's control. It never leaves the GPU."""

import math

from panelsim.gl.gpu import Gpu
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.source.frame import Size
from panelsim.stages.control import CONTROL_BYTES, Control

BINS = 256
HISTOGRAM_BYTES = 4 * BINS  # at the start of the totals

# One work group's part of the frame. An invocation takes 4 × 56 pixels, the most whole batches that its bins
# hold, so that summing them is little of the work. A 1080p frame has 300 groups to spread over a GPU.
GROUP = {"GROUP_QUADS": 32, "GROUP_HEIGHT": 56}

# Sizes of the blocks in shaders/controller/statistics.
_TOTALS_BYTES = HISTOGRAM_BYTES + 4 * 16
_MOTION_BYTES = 16 * 82
_SHOT_BYTES = 4 * 48 * 48


class Statistics:
    def __init__(self, gpu: Gpu, size: Size) -> None:
        self._gpu, self._size = gpu, size
        sizes = (CONTROL_BYTES, CONTROL_BYTES, _TOTALS_BYTES, _MOTION_BYTES, _SHOT_BYTES)
        self._buffers = [gpu.context.buffer(bytes(length), dynamic=True) for length in sizes]
        self.control, self.next_control, self.totals, self._motion, self._shot = self._buffers

    def force(self, control: Control) -> None:
        """Put this in force now, and on the next refresh unless a decision replaces it."""
        self.control.write(control.to_bytes())
        self.next_control.write(control.to_bytes())

    def begin_refresh(self) -> None:
        self.control, self.next_control = self.next_control, self.control

    def count(self, defines: Defines, inputs: Inputs) -> None:
        """Fill the totals from the content."""
        self.totals.write(bytes(_TOTALS_BYTES))
        inputs = {**inputs, "totals_block": self.totals}
        if defines["LETTERBOX"]:
            lines = (math.ceil(max(self._size) / 64), 1)
            self._gpu.dispatch("stages/letterbox/letterbox.comp", defines, inputs, lines)
        width, height = self._size
        groups = (math.ceil(width / 4 / GROUP["GROUP_QUADS"]), math.ceil(height / GROUP["GROUP_HEIGHT"]))
        self._gpu.dispatch("stages/count/count.comp", {**defines, **GROUP}, inputs, groups)

    def decide(self, defines: Defines, inputs: Inputs) -> None:
        """Fill the next control from the totals."""
        blocks = {
            "control_block": self.control,
            "next_control_block": self.next_control,
            "totals_block": self.totals,
            "motion_block": self._motion,
            "shot_block": self._shot,
        }
        self._gpu.dispatch("stages/decide/decide.comp", defines, {**inputs, **blocks})

    def release(self) -> None:
        for buffer in self._buffers:
            buffer.release()
