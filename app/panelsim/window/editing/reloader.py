"""Loads a panel's files again when they change on disk."""

import math
from functools import partial
from pathlib import Path

from panelsim.window.editing.panel_list import PanelList
from panelsim.window.notices import Notices
from panelsim.window.playing.flash_guard import FlashGuard

FILE_CHECK_SECONDS = 0.4


class Reloader:
    def __init__(self, panel_list: PanelList, guard: FlashGuard, notices: Notices) -> None:
        self._panel_list, self._guard, self._notices = panel_list, guard, notices
        self._checked_at = -math.inf

    def look(self, now: float) -> None:
        if now - self._checked_at >= FILE_CHECK_SECONDS:
            self._checked_at = now
            for file in self._panel_list.changed_files():
                self._guard.request(partial(self._reload, file))

    def _reload(self, file: Path) -> None:
        self._notices.say(f"Reloaded {file}")  # first, so that an error or word of lost changes replaces it
        self._panel_list.reload(file)
