"""What the window has to tell the user."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, NamedTuple

from panelsim.errors import PanelsimError

Tone = Literal["news", "warning", "error"]
SECONDS_ON_SHOW: dict[Tone, float] = {"news": 4.0, "warning": 8.0, "error": 12.0}


class Notice(NamedTuple):
    text: str
    tone: Tone
    expires: float


class Notices(logging.Handler):
    """Holds the latest notice. As a logging handler, it takes the warnings of the rest of the program."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._latest: Notice | None = None

    @property
    def current(self) -> Notice | None:
        latest = self._latest
        return latest if latest and time.perf_counter() < latest.expires else None

    def say(self, text: str, tone: Tone = "news") -> None:
        self._latest = Notice(text, tone, time.perf_counter() + SECONDS_ON_SHOW[tone])

    def wrote(self, path: Path) -> None:
        """Also on the terminal, where the name can still be found after the window has closed."""
        print(f"Wrote {path}", flush=True)
        self.say(f"Wrote {path}")

    def emit(self, record: logging.LogRecord) -> None:
        self.say(record.getMessage(), "warning")

    @contextmanager
    def showing_errors(self) -> Iterator[None]:
        """A user's mistake ends the block, not the program."""
        try:
            yield
        except PanelsimError as error:
            self.say(str(error), "error")
