"""One pixel of a panel with timing, through the refresh."""

from dataclasses import dataclass
from typing import Self

import moderngl
import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.pipeline.pipeline import Pipeline
from panelsim.settings import Panel

SLICES = 240
_ROWS = 4  # that observer/course.frag writes
COURSE_BYTES = _ROWS * SLICES * 16


@dataclass(frozen=True, eq=False)
class Course:
    """In N equal slices, from when the top row gets its data. Lights and luminances are means over each."""

    ms: Floats  # (N,): the middle of each
    opening: Floats  # (N, C): 0 to 1
    lights: Floats  # (N, S): how far each sub-frame's light is on behind the row, 0 to 1, before dimming
    nits: Floats  # (N,)
    open_nits: Floats  # (N,): if every subpixel were open

    @classmethod
    def from_bytes(cls, data: bytes, panel: Panel) -> Self:
        rows = np.frombuffer(data, np.float32).reshape(_ROWS, SLICES, 4).astype(float)
        ms = (np.arange(SLICES) + 0.5) / SLICES * 1000 / panel.panel.refresh_hz
        nits, open_nits = rows[2:, :, 0] * panel.backlight.nits
        return cls(ms, rows[0, :, : panel.channels], rows[1, :, : panel.subframes], nits, open_nits)


def draw_course(pipeline: Pipeline, x: int, y: int) -> moderngl.Texture:
    """The texture whose bytes Course.from_bytes takes."""
    texture = pipeline.targets.texture("course", (SLICES, _ROWS), "f4")
    pipeline.draw("observer/course.frag", [texture], {"probed": (x, y), "slices": SLICES})
    return texture
