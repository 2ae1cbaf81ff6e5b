"""Decoding beside rendering: a thread that keeps a few frames ready."""

import sys
from abc import abstractmethod
from collections.abc import Generator
from contextlib import closing, suppress
from itertools import repeat
from queue import Empty, Queue
from threading import Event, Thread, current_thread
from weakref import WeakSet

from panelsim.source.frame import Frame, Source, checked_timing

Run = tuple[Frame, int]  # a frame, and for how many refreshes it stays
_RUNS_AHEAD = 3  # enough to ride out a key frame; each one is 130 MB at 8K


class PrefetchedSource(Source):
    """A source whose frames take work to make. Each call of `refreshes` has a thread of its own."""

    def __init__(self) -> None:
        self._readers: WeakSet[Generator[Frame, None, None]] = WeakSet()

    @abstractmethod
    def _runs(self, refresh_hz: float, start: int) -> Generator[Run, None, None]:
        """What is on show from refresh `start` on. Runs in the background."""

    def refreshes(self, refresh_hz: float, start: int = 0) -> Generator[Frame, None, None]:
        refresh_hz, start = checked_timing(refresh_hz, start)
        reader = _read_ahead(self._runs(refresh_hz, start))
        self._readers.add(reader)
        return reader

    def close(self) -> None:
        for reader in list(self._readers):
            reader.close()


def _read_ahead(runs: Generator[Run, None, None]) -> Generator[Frame, None, None]:
    ready: Queue[Run | Exception | None] = Queue(_RUNS_AHEAD)
    stop = Event()

    def produce() -> None:
        try:
            with closing(runs):
                for run in runs:
                    ready.put(run)
                    if stop.is_set():
                        return
            ready.put(None)
        except Exception as error:
            ready.put(error)

    thread = Thread(target=produce, name="panelsim-decode", daemon=True)
    thread.start()
    try:
        while (item := ready.get()) is not None:
            if isinstance(item, Exception):
                raise item
            yield from repeat(*item)
    finally:
        stop.set()
        with suppress(Empty):  # make room, so that a producer waiting to put gets to see `stop`
            for _ in range(_RUNS_AHEAD):
                ready.get_nowait()
        # The garbage collector may get here on the thread itself, or at exit, when it is frozen.
        if thread is not current_thread() and not sys.is_finalizing():
            thread.join()
