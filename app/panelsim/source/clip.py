"""Sampling frames that have timestamps at the panel's refresh rate."""

import math
from abc import abstractmethod
from collections.abc import Callable, Generator
from contextlib import closing
from typing import NamedTuple

from panelsim.common.arguments import positive
from panelsim.source.frame import Frame
from panelsim.source.read_ahead import PrefetchedSource, Run

# Containers round timestamps, Matroska to milliseconds. A frame this late still makes its refresh.
_ROUNDING_SECONDS = 0.001


class Cue(NamedTuple):
    """A frame's place in time. Its pixels are only made if a refresh shows it."""

    time: float
    duration: float  # matters for the last frame only: the others stay until the next one is due
    frame: Callable[[], Frame]


class Clip(PrefetchedSource):
    kind = "clip"

    @property
    @abstractmethod
    def duration(self) -> float | None:
        """In seconds, if known."""

    @abstractmethod
    def _cues(self, time: float) -> Generator[Cue, None, None]:
        """The frames in order, from the one on show at `time` or from any earlier one."""

    def refresh_count(self, refresh_hz: float) -> int | None:
        refresh_hz = positive(refresh_hz, "refresh_hz")
        return None if self.duration is None else max(1, _first_refresh(self.duration, refresh_hz))

    def runs(self, refresh_hz: float, start: int) -> Generator[Run, None, None]:
        position = start
        with closing(self._cues(start / refresh_hz)) as cues:
            shown = next(cues, None)
            while shown is not None:
                following = next(cues, None)
                if following is not None:
                    end = _first_refresh(following.time, refresh_hz)
                else:
                    end = max(1, _first_refresh(shown.time + shown.duration, refresh_hz))
                if end > position:
                    yield shown.frame(), end - position
                    position = end
                shown = following


def _first_refresh(time: float, refresh_hz: float) -> int:
    """The number of the first refresh at or after `time`."""
    slack = min(_ROUNDING_SECONDS * refresh_hz, 0.5)
    return math.ceil(time * refresh_hz - slack)
