"""A source's refreshes without waiting for them, so that slow decoding never holds up the window."""

from contextlib import closing, suppress
from queue import Empty, Queue
from threading import Event, Thread

from panelsim.source import Frame, Source

SECONDS_AHEAD = 0.4  # what one slow frame of the window can drop without playback falling behind
PIXELS_AHEAD = 48_000_000


class Reel:
    """The frames of a source from refresh `start` on."""

    def __init__(self, source: Source, refresh_hz: float, start: int) -> None:
        self.refresh_hz = refresh_hz
        self.position = start - 1  # of the last frame taken
        self.has_ended = False
        self._frames = source.refreshes(refresh_hz, start)
        ahead = min(round(SECONDS_AHEAD * refresh_hz), PIXELS_AHEAD // (source.size[0] * source.size[1]))
        self._ready: Queue[Frame | Exception | None] = Queue(max(ahead, 2))
        self._stop = Event()
        self._thread: Thread | None = None
        if source.kind in ("clip", "stack"):  # the others answer at once, and a camera must not lag
            self._thread = Thread(target=self._read, name="panelsim-reel", daemon=True)
            self._thread.start()

    def take(self, count: int, wait: bool = False) -> list[Frame]:
        """The next frames: `count` of them, or as many as are ready."""
        if not self._thread:
            self.position += count
            return [next(self._frames)] * count
        frames: list[Frame] = []
        with suppress(Empty):
            while len(frames) < count and not self.has_ended:
                item = self._ready.get(wait)
                if isinstance(item, Frame):
                    frames.append(item)
                    self.position += 1
                    continue
                self.has_ended = True
                if item:
                    raise item
        return frames

    @property
    def is_reading(self) -> bool:
        return bool(self._thread and self._thread.is_alive())

    def stop(self, wait: bool = False) -> None:
        self._stop.set()
        with suppress(Empty):  # make room, so that the thread gets to see that it is to stop
            while True:
                self._ready.get_nowait()
        if wait and self._thread:
            self._thread.join()

    def _read(self) -> None:
        try:
            with closing(self._frames):
                for frame in self._frames:
                    self._ready.put(frame)
                    if self._stop.is_set():
                        return
            self._ready.put(None)
        except Exception as error:
            self._ready.put(error)
