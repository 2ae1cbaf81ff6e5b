"""A source's refreshes without waiting for them, so that slow decoding never holds up the window."""

from contextlib import closing, suppress
from queue import Empty, Queue
from threading import Event, Thread

from panelsim.source import Frame, Source

SECONDS_AHEAD = 0.4  # what one slow frame of the window can drop without playback falling behind
PIXELS_AHEAD = 48_000_000


class FrameQueue:
    """The frames of a source from refresh `start` on.

    It reads no further than the `urgent` first ones until more are asked for. Reading ahead would only take
    the processor from the first picture, or from the next of a run of seeks.
    """

    def __init__(self, source: Source, refresh_hz: float, start: int, urgent: int = 0) -> None:
        self.refresh_hz = refresh_hz
        self.position = start - 1  # of the last frame taken
        self.has_ended = False
        self.source, self._start, self._urgent = source, start, urgent
        ahead = min(round(SECONDS_AHEAD * refresh_hz), PIXELS_AHEAD // (source.size[0] * source.size[1]))
        self._ready: Queue[Frame | Exception | None] = Queue(max(ahead, 2))
        self._stop, self._read_on = Event(), Event()
        self._thread: Thread | None = None
        if source.kind in ("clip", "stack"):  # the others answer at once, and a camera must not lag
            self._thread = Thread(target=self._read, name="panelsim-frames", daemon=True)
            self._thread.start()

    def take(self, count: int, wait: bool = False) -> list[Frame]:
        """The next frames: `count` of them, or as many as are ready."""
        if not self._thread:
            # Asked anew each time, since a camera that has failed may have come back.
            frame = next(self.source.refreshes(self.refresh_hz, self.position + 1))
            self.position += count
            return [frame] * count
        if self.position + count >= self._start + self._urgent:
            self._read_on.set()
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

    @property
    def is_ready(self) -> bool:
        """Whether there is something to take."""
        return not (self._thread and self._ready.empty())

    def close(self) -> None:
        """The source too."""
        self.stop(wait=True)
        self.source.close()

    def stop(self, wait: bool = False) -> None:
        self._stop.set()
        self._read_on.set()
        with suppress(Empty):  # make room, so that the thread gets to see that it is to stop
            while True:
                self._ready.get_nowait()
        if wait and self._thread:
            self._thread.join()

    def _read(self) -> None:
        try:
            with closing(self.source.refreshes(self.refresh_hz, self._start)) as frames:
                for count, frame in enumerate(frames, 1):
                    self._ready.put(frame)
                    if count == self._urgent:
                        self._read_on.wait()
                    if self._stop.is_set():
                        return
            self._ready.put(None)
        except Exception as error:
            self._ready.put(error)
