"""Panels that watch one playing of a source. What is found of one never depends on the others."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, NamedTuple

from panelsim.analysis.conditions import Playing, Progress
from panelsim.analysis.datasheet import FullScale
from panelsim.analysis.pictured_tick import AT_REST, PicturedTick
from panelsim.analysis.reference import plain_panel
from panelsim.analysis.refresh_rows import RowWriter
from panelsim.analysis.station import Station
from panelsim.comparison import Comparison
from panelsim.errors import PanelsimError
from panelsim.offline.playback import Playback, settling_ticks
from panelsim.settings import Panel, with_settings
from panelsim.simulator import Simulator
from panelsim.source import Source

# Panels run together to share the decoding, but no more of them than a small GPU has memory for.
PIXELS_AT_ONCE = 2**24
PANELS_AT_ONCE = 32

# The parts of what is found of one panel on one source. A picture is one too.
FIGURES, ROWS, TRACE, TIMELINE = "figures", "rows", "trace", "timeline"

Found = dict[tuple[int, str], Any]  # by a panel's place in the survey, and the part


def picture_part(tick: int, full_scale_nits: FullScale) -> str:
    return f"picture of tick {tick} for {full_scale_nits!r} nits"


class Seat(NamedTuple):
    place: int  # in the survey
    panel: Panel
    full_scale_nits: FullScale | None = None  # what it is pictured for, if at all


@dataclass(frozen=True)
class Showing:
    """What is asked of each batch."""

    playing: Playing
    title: str = ""  # of the progress bar
    keeps_rows: bool = False
    only_picture: int | None = None  # of this tick; otherwise a batch pictures the one that suits itself


def watch(
    source: Source, seats: Sequence[Seat], reference: Panel | None, showing: Showing, progress: Progress
) -> Iterator[Found]:
    """Batch by batch. `reference` is one that has to be simulated."""
    playing, references = showing.playing, [reference] if reference else []
    width, height = size = playing.size or source.size
    at_once = max(2, min(PIXELS_AT_ONCE // (width * height) - len(references), PANELS_AT_ONCE))
    # An unmeasured panel costs nothing, and keeps every batch on the clock of the fastest of all.
    clock = with_settings(plain_panel(), {"panel.refresh_hz": playing.clock_hz})
    for first in range(0, len(seats), at_once):
        seated = seats[first : first + at_once]
        panels = [*(seat.panel for seat in seated), *references, clock]
        with Comparison(panels, size, fit=playing.fit) as comparison, ExitStack() as cleanup:
            batch = _Batch(comparison, playing.playback(source), seated, showing, cleanup)
            batch.play(progress)
            found = batch.found()
        yield found


class _Batch:
    def __init__(
        self,
        comparison: Comparison,
        playback: Playback,
        seats: Sequence[Seat],
        showing: Showing,
        cleanup: ExitStack,
    ) -> None:
        self._comparison, self._playback, self._seats, self._showing = comparison, playback, seats, showing
        self._references = [Station(simulator) for simulator in comparison.simulators[len(seats) : -1]]
        tally = self._references[0].tally if self._references else None
        self._stations = [
            Station(simulator, showing.playing.speed, seat.full_scale_nits, tally)
            for seat, simulator in zip(seats, comparison.simulators, strict=False)
        ]
        self._writers = {
            station: cleanup.enter_context(closing(RowWriter()))
            for station in self._stations
            if showing.keeps_rows
        }
        self._length = playback.length(comparison)
        self._pictured = PicturedTick(self._length)
        self._resting_ticks = {each: self._resting_tick(each) for each in self._references + self._stations}

    def play(self, progress: Progress) -> None:
        last = self._showing.only_picture
        for due in progress(self._playback.run(self._comparison), last or self._length, self._showing.title):
            if self._playback.is_motionless:
                self._read_at_rest()
            else:
                self._read_in_motion(due)
            if self._comparison.ticks == last:
                return
        if last:
            raise PanelsimError(f"'{self._playback.source.name}' ended sooner when it was played again")

    def found(self) -> Found:
        found: Found = {}
        only_picture = self._showing.only_picture
        for (place, _, nits), station in zip(self._seats, self._stations, strict=True):
            if nits and station.snapshot:
                found[place, picture_part(only_picture or self._pictured.tick, nits)] = station.snapshot
            if only_picture is None:
                found[place, FIGURES] = station.finish()
                if nits:
                    found[place, TRACE] = station.trace(self._length)
                    found[place, TIMELINE] = station.timeline
                if self._writers:
                    found[place, ROWS] = self._writers[station].rows()
        return found

    def _resting_tick(self, station: Station) -> int:
        """When a motionless still is read: once this panel and the reference have settled."""
        awaited = (each.simulator for each in (station, *self._references))
        clock_hz = self._comparison.refresh_hz
        return self._playback.frames or max(settling_ticks(simulator, clock_hz) for simulator in awaited)

    def _read_at_rest(self) -> None:
        for station, tick in self._resting_ticks.items():
            if tick == self._comparison.ticks:
                self._read(station, AT_REST)
                station.photograph(self._time_s())

    def _read_in_motion(self, due: Sequence[Simulator]) -> None:
        tick, only_picture = self._comparison.ticks, self._showing.only_picture
        for station in self._references + self._stations:
            if station.simulator in due:
                self._read(station, tick)
        if illustrated := [station for station in self._stations if station.full_scale_nits]:
            errors, cuts = zip(*(station.note_error() for station in illustrated), strict=True)
            if tick == only_picture if only_picture else self._pictured.offer(tick, errors, any(cuts)):
                for station in illustrated:
                    station.photograph(self._time_s())

    def _read(self, station: Station, tick: int) -> None:
        for figures in station.read(self._time_s(), whole_cycle=tick == AT_REST):
            if station in self._writers:
                self._writers[station].add(tick, figures)

    def _time_s(self) -> float:
        """When the last tick began."""
        return (self._comparison.ticks - 1) / self._comparison.refresh_hz
