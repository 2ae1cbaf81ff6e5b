"""Which state texture is current, and whether anything is left to do."""

from typing import NamedTuple


class Settling(NamedTuple):
    """How many refreshes of one frame it takes until more would bring nothing new."""

    from_reset: int = 1
    from_another_frame: int = 1
    cycle: int = 1  # refreshes that repeat from then on


class Schedule:
    def __init__(self) -> None:
        self.settling, self.has_memory = Settling(), False
        self.refreshes = 0  # since the reset
        self.revision = 0  # changes whenever the pixels may have
        self.side = 0  # of the two state textures, the one that this refresh reads
        self.owes_state = False  # no pass has yet written what this refresh leaves for the next
        self._repeats = 0  # refreshes of the present frame and settings
        self._last = -1  # the number of the last refresh
        self._skipped = 0  # refreshes that have passed unseen since

    @property
    def is_settled(self) -> bool:
        from_reset = self._repeats == self.refreshes
        return self._repeats >= (self.settling.from_reset if from_reset else self.settling.from_another_frame)

    @property
    def is_at_rest(self) -> bool:
        return self.is_settled and self.settling.cycle == 1

    def reset(self) -> None:
        self.refreshes = self._repeats = 0
        self._last, self._skipped = -1, 0
        self.owes_state = False
        self.revision += 1

    def unsettle(self) -> None:
        """The frame or the settings have changed."""
        self._repeats = 0
        self.revision += 1

    def skip(self) -> None:
        """A refresh passes that there is no time to simulate."""
        self._skipped += bool(self.refreshes)

    def begin_refresh(self) -> tuple[int, int, bool]:
        """Gives the first three fields of its Moment."""
        span = 1 + self._skipped
        self._last, self._skipped = self._last + span, 0
        is_new = not self._repeats
        # A first refresh can be at rest already, but it read no state, so the second must still take its.
        if is_new or not self.is_at_rest or (self.refreshes == 1 and self.has_memory):
            self.side ^= 1
            self.owes_state = self.has_memory
            self.revision += 1
        self._repeats += 1
        self.refreshes += 1
        return self._last, span, is_new
