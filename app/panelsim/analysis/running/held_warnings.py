"""Warnings as part of a result, so that they reach the user from a worker and from the cache."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from panelsim.errors import log


class _Holder(logging.Filter):
    """Takes those of this thread and of new ones, such as a decoder's."""

    def __init__(self) -> None:
        super().__init__()
        self.messages: list[str] = []
        self._strangers = set(threading.enumerate()) - {threading.current_thread()}

    def filter(self, record: logging.LogRecord) -> bool:
        is_on_trial = not isinstance(log.filters[-1], _Holder)  # as the sheets of a workbook are
        if threading.current_thread() in self._strangers or is_on_trial:
            return True
        self.messages.append(record.getMessage())
        return False


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Even those that this program does not listen to: the next to use the cache may."""
    holder, level, is_muted = _Holder(), log.level, not log.isEnabledFor(logging.WARNING)
    log.addFilter(holder)
    if is_muted:
        log.setLevel(logging.WARNING)
    try:
        yield holder.messages
    finally:
        log.removeFilter(holder)
        if is_muted:
            log.setLevel(level)
