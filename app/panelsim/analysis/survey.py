"""Measuring every panel on every source."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from panelsim.analysis.datasheet import measure_datasheet
from panelsim.analysis.names import printable
from panelsim.analysis.pictured_tick import PicturedTick
from panelsim.analysis.reference import measure_reference, plain_panel
from panelsim.analysis.results import Result
from panelsim.analysis.station import Station
from panelsim.analysis.sweep import Variant
from panelsim.comparison import Comparison, Exposure
from panelsim.offline.playback import MIXED_RATES_SPEED, Playback, scroll_for
from panelsim.pipeline.feed import Fit
from panelsim.settings import Panel, with_settings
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
    speed: float = MIXED_RATES_SPEED  # pixels a second, of the eye and of a scrolling still
    scroll: bool | None = None
    exposure: Exposure = "shared"
    reference: Panel = field(default_factory=plain_panel)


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
        self._conditions = conditions
        self._progress, self._refresh_log = progress, refresh_log or (lambda *_: None)
        reference = measure_reference(conditions.reference)
        self.results = [
            Result(variant, measure_datasheet(variant.panel), reference)
            for variant in progress(variants, len(variants), "panels")
        ]
        self._illustrated = self.results[:ILLUSTRATED_PANELS] if illustrated else []
        self._references = [] if reference.is_plain else [reference.panel]  # that have to be simulated
        self._fastest_hz = max(variant.panel.panel.refresh_hz for variant in variants)
        self._clock_hz = max([self._fastest_hz, *(panel.panel.refresh_hz for panel in self._references)])

    def measure(self, sources: Sequence[str | Source]) -> list[Result]:
        for number, given in enumerate(sources, 1):
            name = given if isinstance(given, str) else given.name
            with open_source(given, self._conditions.size) if isinstance(given, str) else given as source:
                self._measure_source(source, name, f"{number}/{len(sources)} {printable(Path(name).name)}")
        return self.results

    def _measure_source(self, source: Source, name: str, title: str) -> None:
        width, height = self._conditions.size or source.size
        at_once = max(2, min(PIXELS_AT_ONCE // (width * height) - len(self._references), PANELS_AT_ONCE))
        batches = [self.results[first : first + at_once] for first in range(0, len(self.results), at_once)]
        playback, pictured = self._playback(source), PicturedTick()
        taken = [self._measure_batch(batch, playback, pictured, name, title) for batch in batches]
        for batch, tick in zip(batches, taken, strict=True):
            if tick != pictured.tick:  # a later batch found a better one
                self._photograph_batch(batch, replace(playback, frames=pictured.tick), title)

    def _measure_batch(
        self, batch: list[Result], playback: Playback, pictured: PicturedTick, name: str, title: str
    ) -> int:
        """Adds a run to each result, and returns the tick that was pictured."""
        with self._comparison(batch, playback.source, self._references) as comparison:
            reference = Station(comparison.simulators[len(batch)]) if self._references else None
            tally = reference.tally if reference else None
            stations = {
                result: Station(simulator, self._conditions.speed, self._full_scale(result), tally)
                for result, simulator in zip(batch, comparison.simulators, strict=False)
            }
            illustrated = [station for station in stations.values() if station.full_scale_nits]
            length = playback.length(comparison)
            for due in self._progress(playback.run(comparison), length, title):
                if playback.is_motionless and comparison.ticks < length:
                    continue  # it has not settled yet
                time_s = _time_s(comparison)
                for result, station in [*([(None, reference)] if reference else []), *stations.items()]:
                    if playback.is_motionless or station.simulator in due:
                        for figures in station.read(time_s, whole_cycle=playback.is_motionless):
                            if result:
                                self._refresh_log(result.variant, name, figures)
                if illustrated and (
                    playback.is_motionless
                    or pictured.offer(comparison.ticks, length, [each.meter.read() for each in illustrated])
                ):
                    for station in illustrated:
                        station.photograph(time_s)
            for result, station in stations.items():
                result.runs.append(station.finish(name))
        return pictured.tick

    def _photograph_batch(self, batch: list[Result], playback: Playback, title: str) -> None:
        """Play the source again, and picture its last tick in the runs that were just measured."""
        with self._comparison(batch, playback.source) as comparison:
            for _ in self._progress(playback.run(comparison), playback.length(comparison), title):
                pass
            for result, simulator in zip(batch, comparison.simulators, strict=False):
                if earlier := result.runs[-1].snapshot:
                    station = Station(simulator, self._conditions.speed, earlier.full_scale_nits)
                    station.photograph(_time_s(comparison))
                    result.runs[-1] = replace(result.runs[-1], snapshot=station.snapshot)

    def _playback(self, source: Source) -> Playback:
        conditions, frames = self._conditions, self._conditions.frames
        if frames and source.kind != "stack":  # they are the fastest panel's, though the reference be faster
            frames = math.ceil(frames * self._clock_hz / self._fastest_hz - 1e-6)
        scroll = scroll_for(source, conditions.speed / self._clock_hz, asked=conditions.scroll)
        return Playback(source, frames, scroll)

    def _comparison(self, batch: list[Result], source: Source, others: Sequence[Panel] = ()) -> Comparison:
        # An unmeasured panel costs nothing, and keeps every batch on the clock of the fastest of all.
        clock = with_settings(plain_panel(), {"panel.refresh_hz": self._clock_hz})
        panels = [*(result.variant.panel for result in batch), *others, clock]
        return Comparison(panels, self._conditions.size or source.size, fit=self._conditions.fit)

    def _full_scale(self, result: Result) -> float | None:
        """The nits that the pictures of the coming run are exposed for, or None if it gets none."""
        if (
            result not in self._illustrated
            or (len(result.runs) + 1) * len(self._illustrated) > ILLUSTRATED_RUNS
        ):
            return None
        peers = self._illustrated if self._conditions.exposure == "shared" else [result]
        return max(peer.datasheet.full_scale_nits for peer in peers)


def _time_s(comparison: Comparison) -> float:
    """When the last tick began."""
    return (comparison.ticks - 1) / comparison.refresh_hz
