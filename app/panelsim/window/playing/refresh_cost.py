"""What simulating a refresh costs, and so how many of those that are due can be afforded.

The time between two frames cannot tell: with vsync, it is mostly spent waiting for the monitor.
"""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from statistics import median_low

import moderngl

from panelsim.gl.gpu import Gpu

SAMPLE_EVERY = 7  # batches; by the next sample, a GPU has long finished the last
LONGEST_BATCH = 1 / 20  # seconds of simulating between two frames, on a machine that keeps up
BATCH_WHEN_SLOW = 1 / 80  # and on one that does not, where the frame rate comes first
LONGEST_LAG = 1 / 10  # no monitor is this slow, so the machine is, whatever the last samples say
ASSUMED_LOAD = 0.9  # until the first sample


class RefreshCost:
    """A batch is the refreshes that are simulated between two frames of the window."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._samples: deque[float] = deque(maxlen=3)  # enough to pass over one that compiled a shader
        self._batches = 0
        self._query: moderngl.Query | None = None
        self._unread: tuple[float, int] | None = None  # the CPU's seconds and the refreshes, for the query

    @property
    def seconds(self) -> float | None:
        """For each refresh, on the CPU or the GPU, whichever takes longer."""
        return median_low(self._samples) if self._samples else None

    def affordable(self, due: int, refresh_hz: float) -> int:
        """How many of the refreshes to simulate."""
        if due > LONGEST_LAG * refresh_hz:
            return min(due, 1)
        cost = self.seconds or ASSUMED_LOAD / refresh_hz
        if cost * refresh_hz < 1 and due * cost <= LONGEST_BATCH:
            return due
        return min(due, max(1, int(BATCH_WHEN_SLOW / cost)))

    @contextmanager
    def batch(self, refreshes: int) -> Iterator[None]:
        """Goes around the simulating, and now and then times it."""
        sample = self._by_clock if self._gpu.is_software else self._by_query
        with nullcontext() if self._batches % SAMPLE_EVERY else sample(refreshes):
            yield
        self._batches += 1

    @contextmanager
    def _by_clock(self, refreshes: int) -> Iterator[None]:
        """A software renderer's timer queries leave out much of its work."""
        self._gpu.context.finish()
        started = time.perf_counter()
        yield
        self._gpu.context.finish()
        self._samples.append((time.perf_counter() - started) / refreshes)

    @contextmanager
    def _by_query(self, refreshes: int) -> Iterator[None]:
        query = self._query = self._query or self._gpu.context.query(time=True)
        if self._unread:
            cpu_seconds, count = self._unread
            self._samples.append(max(cpu_seconds, query.elapsed / 1e9) / count)
            self._unread = None
        timer, self._gpu.timer = self._gpu.timer, nullcontext  # timer queries cannot be nested
        started = time.perf_counter()
        try:
            with query:
                yield
        finally:
            self._gpu.timer = timer
        self._unread = time.perf_counter() - started, refreshes
