"""Playing a source through panels, as fast as they will go."""

import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import islice

from panelsim.comparison import Comparison
from panelsim.observer.view import Mode
from panelsim.simulator import Simulator
from panelsim.source import Source

ENDLESS_SECONDS = 3.0  # how long a source with no end runs, unless told


@dataclass(frozen=True)
class Playback:
    source: Source
    frames: int | None = None  # refreshes to stop after
    scroll: float | None = None  # pixels per refresh at which a still slides to the right

    @property
    def is_motionless(self) -> bool:
        return self.source.kind == "still" and not self.scroll

    def shift(self, tick: int) -> float | None:
        return self.scroll * tick if self.scroll and self.source.kind == "still" else None

    def length(self, comparison: Comparison) -> int:
        """How many ticks to expect. A motionless still is held until it has settled."""
        hz = comparison.refresh_hz
        count = self.source.refresh_count(hz)
        if self.frames:
            return min(self.frames, count or self.frames)
        if count is not None:
            return count
        if not self.is_motionless:
            return round(ENDLESS_SECONDS * hz)
        pipelines = [simulator.pipeline for simulator in comparison.simulators]
        return max(round(each.settling() * hz / each.panel.panel.refresh_hz + 0.49) for each in pipelines)

    def run(self, comparison: Comparison) -> Iterator[list[Simulator]]:
        """Tick until the end, and after each tick yield the panels that refreshed."""
        source, hz = self.source, comparison.refresh_hz
        ends_by_itself = source.kind in ("clip", "stack")
        limit = self.frames if ends_by_itself else self.length(comparison)
        started = time.monotonic()
        with closing(source.refreshes(hz)) as frames:
            for tick, frame in enumerate(islice(frames, limit)):
                yield comparison.step(frame, self.shift(tick), every_panel=source.kind == "stack")
                if source.kind == "live":
                    time.sleep(max(0.0, started + (tick + 1) / hz - time.monotonic()))


def scroll_for(
    source: Source, velocity: float, mode: Mode = "perceived", asked: bool | None = None
) -> float | None:
    """The speed at which a still slides. By default moving patterns do, and any still in pursuit."""
    slides = source.scrolls or mode == "pursuit" if asked is None else asked
    return velocity if slides and source.kind == "still" else None
