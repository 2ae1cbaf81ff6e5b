"""Which refresh of a moving source the report pictures."""

from collections.abc import Sequence

from panelsim.analysis.meter import Reading

_CLEARLY = 1.25  # times the best score so far; with no margin, nearly every refresh of a fade would be taken
_NOISE = 1e-3  # dE00
_SHARED_ERROR_WEIGHT = 0.05  # decides for a panel alone, and for panels whose errors are alike
_CUT_WEIGHT = 0.01  # on a cut the gain is still that of the last shot, which is not typical of the panel


class PicturedTick:
    """Where the panels' colour errors differ most; the middle of the source if that is about as good.

    One of these sees every batch of panels that plays a source, so they all end with the same `tick`.
    """

    def __init__(self) -> None:
        self.tick = 0  # counted from 1
        self._score = _NOISE

    def offer(self, tick: int, length: int, readings: Sequence[Reading]) -> bool:
        """Whether this tick, of the `length` expected, is now the one to picture."""
        score = _score(readings) if tick > 1 else 0.0  # the first has neither statistics nor a past
        is_middle = tick == (length + 1) // 2
        needed = self._score / _CLEARLY if is_middle else self._score * _CLEARLY
        if max(score, _NOISE) > needed or not self.tick:
            self.tick, self._score = tick, max(score, self._score)
        return tick == self.tick


def _score(readings: Sequence[Reading]) -> float:
    errors = [reading.light.error.mean for reading in readings]
    is_cut = any(reading.next_control.scene_cut for reading in readings)
    return (max(errors) - min(errors) + _SHARED_ERROR_WEIGHT * max(errors)) * (_CUT_WEIGHT if is_cut else 1)
