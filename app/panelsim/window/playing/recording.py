"""Files that the window makes: their names, and videos of the panels."""

import itertools
import os
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from panelsim.comparison import Comparison, Exposure
from panelsim.errors import PanelsimError, log
from panelsim.observer.view import View
from panelsim.output import VideoWriter
from panelsim.window.drawing.layout import Point
from panelsim.window.notices import Notices


def new_file(suffix: str) -> Path:
    """A name in the working folder that nothing has yet."""
    stem = time.strftime("panelsim-%Y%m%d-%H%M%S")
    names = (f"{stem}{f'-{number}' if number > 1 else ''}{suffix}" for number in itertools.count(1))
    return Path(next(name for name in names if not os.path.lexists(name)))


class VideoFormat(NamedTuple):
    """What cannot change within one video."""

    comparison: Comparison
    panel_count: int
    view: View
    exposure: Exposure
    rate: float


class Recording:
    """The panels side by side at their own resolution, as `render` writes them, from what is on show."""

    def __init__(self, video_format: VideoFormat, center: Point, phase: float) -> None:
        from panelsim.offline.render import Composition  # Pillow is slow to import

        self.format = comparison, _, view, exposure, rate = video_format
        composition = Composition(view, exposure, center=center)
        self.path = new_file(".mp4")
        self.seconds = 0.0
        self._comparison, self._composition, self._rate = comparison, composition, rate
        height, width = composition.side_by_side(comparison, phase).shape[:2]
        self._stack = ExitStack()
        self._video = self._stack.enter_context(VideoWriter(self.path, (width, height), rate))
        self.add(phase=phase)

    def add(self, times: int = 1, phase: float = 0.0) -> None:
        """On an error, the unfinished file is cleared away."""
        pixels = self._composition.side_by_side(self._comparison, phase)
        try:
            for _ in range(times):
                self._video.write(pixels)
        except Exception:
            with self._stack:
                raise
        self.seconds += times / self._rate

    def finish(self) -> None:
        self._stack.close()


class Recorder:
    """Starts and ends recordings, and tells the user. `format_now` gives the format of what is on show."""

    def __init__(self, notices: Notices, format_now: Callable[[], VideoFormat]) -> None:
        self.recording: Recording | None = None
        self._notices, self._format_now = notices, format_now

    @property
    def is_outdated(self) -> bool:
        """Whether what is on show no longer fits the video."""
        return self.recording is not None and self.recording.format != self._format_now()

    def toggle(self, center: Point, phase: float) -> None:
        with self._notices.showing_errors():
            if self.recording:
                self.finish()
            else:
                self.recording = Recording(self._format_now(), center, phase)

    def add(self, times: int, phase: float) -> None:
        if self.recording and not self.is_outdated:
            try:
                self.recording.add(times, phase)
            except PanelsimError as error:
                self.recording = None
                log.warning("%s", error)

    def finish(self) -> None:
        recording, self.recording = self.recording, None
        if recording:
            recording.finish()
            self._notices.wrote(recording.path)
