"""Measuring every panel on every source."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from panelsim.analysis.datasheet import measure_datasheet
from panelsim.analysis.meter import Meter, reference_panel
from panelsim.analysis.names import printable
from panelsim.analysis.results import Result, Run
from panelsim.analysis.snapshot import Snapshot, take_snapshot
from panelsim.analysis.source_figures import Tally
from panelsim.analysis.sweep import Variant
from panelsim.analysis.timeline import Timeline
from panelsim.comparison import Comparison, Exposure
from panelsim.observer.view import DEFAULT_VELOCITY, View
from panelsim.offline.playback import Playback, scroll_for
from panelsim.pipeline.feed import Fit
from panelsim.settings import with_settings
from panelsim.simulator import Simulator
from panelsim.source import Size, Source, open_source

# Panels run together to share the decoding, but no more of them than a small GPU has memory for.
PIXELS_AT_ONCE = 2**24
PANELS_AT_ONCE = 32

# Beyond these a report would be too large to read or to send.
ILLUSTRATED_PANELS = 16
ILLUSTRATED_RUNS = 48

Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]  # wraps items, given how many and of what
RefreshLog = Callable[[Variant, str, Mapping[str, float | None]], None]  # takes a source's name and figures


@dataclass(frozen=True)
class Conditions:
    """How the sources are played and watched."""

    size: Size | None = None
    fit: Fit = "fit"
    frames: int | None = None
    velocity: float = DEFAULT_VELOCITY
    scroll: bool | None = None
    exposure: Exposure = "shared"


class Survey:
    """With `illustrated`, the first panels keep pictures and timelines of the first sources."""

    def __init__(
        self,
        variants: Sequence[Variant],
        conditions: Conditions,
        *,
        illustrated: bool = False,
        progress: Progress = lambda items, *_: items,
        refresh_log: RefreshLog | None = None,
    ) -> None:
        self._conditions, self._view = conditions, View(velocity=conditions.velocity)
        self._progress, self._refresh_log = progress, refresh_log or (lambda *_: None)
        self.results = [
            Result(variant, measure_datasheet(variant.panel))
            for variant in progress(variants, len(variants), "panels")
        ]
        self._illustrated = self.results[:ILLUSTRATED_PANELS] if illustrated else []
        # An unmeasured panel costs nothing, and keeps every batch on the clock of the fastest of all.
        fastest = max(variant.panel.panel.refresh_hz for variant in variants)
        self._clock = with_settings(reference_panel(), {"panel.refresh_hz": fastest})

    def measure(self, sources: Sequence[str]) -> list[Result]:
        for number, name in enumerate(sources, 1):
            with open_source(name, self._conditions.size) as source:
                width, height = size = self._conditions.size or source.size
                at_once = max(2, min(PIXELS_AT_ONCE // (width * height), PANELS_AT_ONCE))
                for first in range(0, len(self.results), at_once):
                    title = f"{number}/{len(sources)} {printable(Path(name).name)}"
                    self._measure_batch(self.results[first : first + at_once], source, name, size, title)
        return self.results

    def _measure_batch(self, batch: list[Result], source: Source, name: str, size: Size, title: str) -> None:
        conditions = self._conditions
        scroll = scroll_for(source, conditions.velocity, asked=conditions.scroll)
        playback = Playback(source, conditions.frames, scroll)
        panels = [*(result.variant.panel for result in batch), self._clock]
        with Comparison(panels, size, fit=conditions.fit) as comparison:
            views = comparison.views(self._view)
            stations = [
                _Station(result, simulator, view.velocity, self._pictured_white(result))
                for result, simulator, view in zip(batch, comparison.simulators, views, strict=False)
            ]
            length = playback.length(comparison)
            pictured_tick = length if playback.is_motionless else (length + 1) // 2
            time_s = 0.0
            for due in self._progress(playback.run(comparison), length, title):
                if playback.is_motionless and comparison.ticks < length:
                    continue  # it has not settled yet
                time_s = (comparison.ticks - 1) / comparison.refresh_hz
                for station in stations:
                    if playback.is_motionless or station.simulator in due:
                        self._refresh_log(station.result.variant, name, station.read(time_s))
                    if comparison.ticks == pictured_tick:
                        station.photograph(time_s)
            for station in stations:
                station.photograph(time_s)  # in case the clip was shorter than its header said
                station.finish(name)

    def _pictured_white(self, result: Result) -> float | None:
        """The nits of white in the pictures of the coming run, or None if it gets none."""
        if (
            result not in self._illustrated
            or (len(result.runs) + 1) * len(self._illustrated) > ILLUSTRATED_RUNS
        ):
            return None
        peers = self._illustrated if self._conditions.exposure == "shared" else [result]
        return max(peer.datasheet.exposure_nits for peer in peers)


class _Station:
    """The instruments around one panel while one source plays."""

    def __init__(
        self, result: Result, simulator: Simulator, velocity: float, white_nits: float | None
    ) -> None:
        self.result, self.simulator, self._white_nits = result, simulator, white_nits
        self._meter, self._tally = Meter(simulator, velocity), Tally()
        self._timeline = Timeline() if white_nits else None
        self._snapshot: Snapshot | None = None

    def read(self, time_s: float) -> dict[str, float | None]:
        when = {"refresh": self.simulator.pipeline.refreshes - 1, "time_s": time_s}
        figures = {**when, **self._tally.add(self._meter.read())}
        if self._timeline:
            self._timeline.add(figures)
        return figures

    def photograph(self, time_s: float) -> None:
        """Once, and only if the run is illustrated."""
        if self._white_nits and not self._snapshot:
            self._snapshot = take_snapshot(self.simulator, self._meter.read(), time_s, self._white_nits)

    def finish(self, source: str) -> None:
        tally, size = self._tally, self.simulator.size
        self.result.runs.append(
            Run(source, size, tally.refreshes, tally.summary(), self._snapshot, self._timeline)
        )
