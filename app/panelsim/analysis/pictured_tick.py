"""Which refresh of a moving source the report pictures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

AT_REST = 0  # stands for the tick of a motionless still, which each panel has its own of

_CLEARLY = 1.25  # times the best score so far; with no margin, nearly every refresh of a fade would be taken
_NOISE = 1e-3  # dE00
_SHARED_ERROR_WEIGHT = 0.05  # decides for a panel alone, and for panels whose errors are alike
_CUT_WEIGHT = 0.01  # on a cut the gain is still that of the last shot, which is not typical of the panel


@dataclass(frozen=True, eq=False)
class Trace:
    """What the choice needs of one panel, tick by tick. Empty for a motionless still."""

    length: int  # the ticks that were expected
    errors: NDArray[np.float64]  # mean dE00
    cuts: NDArray[np.bool_]


class PicturedTick:
    """Where the panels' colour errors differ most; the middle of the source if that is about as good."""

    def __init__(self, length: int) -> None:
        self.tick = AT_REST  # or else counted from 1
        self._middle, self._score = (length + 1) // 2, _NOISE

    def offer(self, tick: int, errors: Sequence[float], is_cut: bool) -> bool:
        """Whether this tick is now the one to picture."""
        score = _score(errors, is_cut) if tick > 1 else 0.0  # the first has neither statistics nor a past
        needed = self._score / _CLEARLY if tick == self._middle else self._score * _CLEARLY
        if max(score, _NOISE) > needed or self.tick == AT_REST:
            self.tick, self._score = tick, max(score, self._score)
        return tick == self.tick


def pictured_tick(traces: Sequence[Trace]) -> int:
    """The one that these panels would arrive at if they played the source together."""
    pictured = PicturedTick(traces[0].length)
    errors = zip(*(trace.errors for trace in traces), strict=False)
    cuts = zip(*(trace.cuts for trace in traces), strict=False)
    for tick, (of_panels, are_cuts) in enumerate(zip(errors, cuts, strict=True), 1):
        pictured.offer(tick, of_panels, any(are_cuts))
    return pictured.tick


def _score(errors: Sequence[float], is_cut: bool) -> float:
    return (max(errors) - min(errors) + _SHARED_ERROR_WEIGHT * max(errors)) * (_CUT_WEIGHT if is_cut else 1)
