"""The one gate for every sudden change of the picture, so that nothing can make slow motion flash."""

import math
from collections.abc import Callable

Change = Callable[[], object]


class FlashGuard:
    """While it is shut, changes wait. All that have waited are then made at once, and so show as one."""

    def __init__(self, changes_per_second: float) -> None:
        self.changes_per_second = changes_per_second
        self._waiting: list[Change] = []
        self._opens_at = -math.inf
        self._is_unseen = False

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    def request(self, change: Change) -> None:
        self._waiting.append(change)

    def seconds_to_open(self, now: float) -> float:
        return max(self._opens_at - now, 0.0)

    def is_free(self, now: float) -> bool:
        """Whether a change requested now would be the next to show, without delay."""
        return not self._waiting and now >= self._opens_at

    def release(self, now: float) -> list[Change]:
        """The changes to make now."""
        if now < self._opens_at:
            return []
        changes, self._waiting = self._waiting, []
        return changes

    def shut(self, now: float) -> None:
        """A change has been made that counts as a flash."""
        self._opens_at, self._is_unseen = now + 1 / self.changes_per_second, True

    def presented(self, now: float) -> None:
        """Count from when a change reached the screen: a slow frame must not shorten the next wait."""
        if self._is_unseen:
            self._opens_at, self._is_unseen = now + 1 / self.changes_per_second, False
