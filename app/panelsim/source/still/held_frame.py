"""A source that shows one frame for ever."""

from collections.abc import Generator

from panelsim.source.frame import Frame, Source, checked_timing


class Still(Source):
    kind = "still"

    def __init__(self, name: str, frame: Frame, scrolls: bool = False) -> None:
        self.name, self.size, self.scrolls = name, frame.size, scrolls
        self._frame = frame

    def refreshes(self, refresh_hz: float, start: int = 0) -> Generator[Frame, None, None]:
        checked_timing(refresh_hz, start)
        while True:
            yield self._frame

    def refresh_count(self, refresh_hz: float) -> None:
        return None
