"""Moving picture response time: how long an edge is blurred for an eye that follows it."""

import math
from dataclasses import dataclass

import numpy as np

from panelsim.analysis.datasheet.grey_steps import GreySteps, progress_of, time_from_10_to_90
from panelsim.common.colorimetry import Floats

ROWS = ("top", "middle", "bottom")
RISE_KEYS = tuple(f"mprt_rise_{row}_ms" for row in ROWS)

_ARRIVED = 0.02  # of the step


@dataclass(frozen=True, eq=False)
class MotionBlur:
    time_ms: Floats  # [row, from, to] over ROWS and LEVELS; NaN where the light does not make the step
    edge_ms: Floats  # [row, moment], since that row got white
    edge: Floats  # [row, moment]: the edge from black to white, from 0 to 1

    def figures(self) -> dict[str, float]:
        middle = self.time_ms[1][np.isfinite(self.time_ms[1])]
        return {
            "mprt_ms": float(middle.mean()) if middle.size else math.nan,
            **dict(zip(RISE_KEYS, self.time_ms[:, 0, -1].tolist(), strict=True)),
        }

    def edge_lasts_ms(self) -> float:
        """Until it has as good as arrived in every row."""
        return float(self.edge_ms[:, 1:][abs(self.edge[:, :-1] - 1) > _ARRIVED].max(initial=0))


def read_motion_blur(steps: GreySteps) -> MotionBlur:
    times, progress = steps.time_ms.T, [progress_of(row) for row in steps.pursued.swapaxes(0, 1)]
    found = (list(map(time_from_10_to_90, times, progress)), times, [row[:, 0, -1] for row in progress])
    return MotionBlur(*(np.repeat(each, len(ROWS) // len(times), axis=0) for each in found))
