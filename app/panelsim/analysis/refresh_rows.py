"""The figures of every refresh, for --per-refresh. They wait on disk, as there may be millions."""

import heapq
import json
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelsim.output.atomic import reporting_failure

Figures = Mapping[str, float | None]
Rows = NDArray[np.uint8]  # lines of JSON: the columns' names, and then a tick and its figures in each

_READ_AT_ONCE = 2**14  # bytes


class _Scratch:
    def __init__(self) -> None:
        with _reporting_failure():
            self._file = tempfile.TemporaryFile()  # noqa: SIM115

    def close(self) -> None:
        with suppress(OSError):  # what is left to write is not wanted
            self._file.close()


class RowWriter(_Scratch):
    """Of one panel on one source."""

    def add(self, tick: int, figures: Figures) -> None:
        lines: list[list[object]] = [] if self._file.tell() else [[*figures]]
        with _reporting_failure():
            for line in [*lines, [tick, *figures.values()]]:
                self._file.write(json.dumps(line, separators=(",", ":"), default=float).encode() + b"\n")

    def rows(self) -> Rows:
        with _reporting_failure():
            self._file.flush()
            return np.memmap(self._file, np.uint8, "r")


class Span(NamedTuple):
    start: int
    end: int


class RowStore(_Scratch):
    """Of all panels on all sources, in whatever order they arrive."""

    def put(self, rows: Rows) -> Span:
        with _reporting_failure():
            start = self._file.seek(0, 2)
            self._file.write(rows.data)
            self._file.flush()
        return Span(start, start + len(rows))

    def merged(self, spans: Sequence[Span]) -> Iterator[tuple[int, Figures]]:
        """Tick by tick, and within a tick panel by panel. Each comes with the place of its span."""
        panels = (self._rows(place, span) for place, span in enumerate(spans))
        for _, place, figures in heapq.merge(*panels, key=lambda row: row[0]):
            yield place, figures

    def _rows(self, place: int, span: Span) -> Iterator[tuple[int, int, Figures]]:
        lines = map(json.loads, self._lines(span))
        columns = next(lines)
        for tick, *values in lines:
            yield tick, place, dict(zip(columns, values, strict=True))

    def _lines(self, span: Span) -> Iterator[bytes]:
        begun = b""
        for start in range(*span, _READ_AT_ONCE):
            self._file.seek(start)
            *lines, begun = (begun + self._file.read(min(_READ_AT_ONCE, span.end - start))).split(b"\n")
            yield from lines


def _reporting_failure() -> AbstractContextManager[None]:
    return reporting_failure(tempfile.gettempdir())
