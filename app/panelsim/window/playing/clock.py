"""Wall time as a count of refreshes. Vsync cannot do this job: it may be off, or at another rate."""

LONGEST_DEBT = 1.0  # seconds; after a longer stall, playback carries on from where it was


class Clock:
    def __init__(self) -> None:
        self._owed = 0.0  # refreshes
        self._read_at: float | None = None

    def due(self, now: float, refresh_hz: float) -> int:
        """How many refreshes should have happened by now, and have not been spent."""
        if self._read_at is not None:
            self._owed = min(self._owed + (now - self._read_at) * refresh_hz, LONGEST_DEBT * refresh_hz)
        self._read_at = now
        return int(self._owed)

    def spend(self, refreshes: int) -> None:
        self._owed = max(self._owed - refreshes, 0.0)

    def hold(self) -> None:
        """Time does not count until the next reading."""
        self._owed, self._read_at = 0.0, None

    def seconds_to_next(self, now: float, refresh_hz: float) -> float:
        if self._read_at is None:
            return 0.0
        return max((1 - self._owed) / refresh_hz - (now - self._read_at), 0.0)
