"""The instruments around one panel while one source plays."""

from collections.abc import Iterator

from panelsim.analysis.meter import Meter
from panelsim.analysis.results import Run
from panelsim.analysis.snapshot import Snapshot, take_snapshot
from panelsim.analysis.source_figures import Tally
from panelsim.analysis.timeline import Timeline
from panelsim.simulator import Simulator


class Station:
    """`speed` is the eye's, in pixels a second. Only with `full_scale_nits` is the run illustrated.

    `reference` is the tally of a simulated reference, which must have been read first in each tick.
    """

    def __init__(
        self,
        simulator: Simulator,
        speed: float = 0.0,
        full_scale_nits: float | None = None,
        reference: Tally | None = None,
    ) -> None:
        refresh_hz = simulator.panel.panel.refresh_hz
        self.simulator, self.full_scale_nits = simulator, full_scale_nits
        self.meter, self.tally = Meter(simulator, speed / refresh_hz), Tally(refresh_hz, reference)
        self.snapshot: Snapshot | None = None
        self._timeline = Timeline() if full_scale_nits else None

    def read(self, time_s: float, whole_cycle: bool) -> Iterator[dict[str, float | None]]:
        """The figures of this refresh. A still that never comes to rest can go on through its whole cycle."""
        pipeline = self.simulator.pipeline
        for later in range(pipeline.settling.cycle if whole_cycle else 1):
            if later:
                pipeline.step(pipeline.shown())
            when = {
                "refresh": pipeline.refreshes - 1,
                "time_s": time_s + later / pipeline.panel.panel.refresh_hz,
            }
            figures = {**when, **self.tally.add(self.meter.read())}
            if self._timeline:
                self._timeline.add(figures)
            yield figures

    def photograph(self, time_s: float) -> None:
        """In place of any earlier picture."""
        if self.full_scale_nits:
            self.snapshot = take_snapshot(self.simulator, self.meter.read(), time_s, self.full_scale_nits)

    def finish(self, source: str) -> Run:
        tally = self.tally
        return Run(
            source, self.simulator.size, tally.refreshes, tally.summary(), self.snapshot, self._timeline
        )
