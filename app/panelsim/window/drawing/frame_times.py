"""How fast the window runs: frames, dropped refreshes and the time of each pass."""

import time
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

import moderngl

from panelsim.gl.gpu import Gpu

AVERAGING_SECONDS = 2.0
SAMPLING_SECONDS = 0.5


class FrameRate:
    """Over the last moments of unbroken playback."""

    def __init__(self) -> None:
        self._frames: deque[tuple[float, int, int]] = deque()

    def count(self, now: float, passed: int, dropped: int) -> None:
        """A frame was shown, with the player's totals at these values."""
        if self._frames and passed < self._frames[-1][1]:
            self.reset()
        self._frames.append((now, passed, dropped))
        while len(self._frames) > 2 and self._frames[1][0] < now - AVERAGING_SECONDS:
            self._frames.popleft()

    def reset(self) -> None:
        self._frames.clear()

    @property
    def seconds(self) -> float:
        return self._growth(0)

    @property
    def frames_per_second(self) -> float:
        return (len(self._frames) - 1) / self.seconds if self.seconds else 0.0

    @property
    def refreshes_per_second(self) -> float:
        return self._growth(1) / self.seconds if self.seconds else 0.0

    @property
    def dropped_share(self) -> float:
        return self._growth(2) / max(self._growth(1), 1)

    def _growth(self, column: int) -> float:
        return self._frames[-1][column] - self._frames[0][column] if self._frames else 0.0


class PassTimes:
    """Times the passes of one frame now and then, as the GPU's `timer`.

    A GPU's timer queries are read at the next sample, long after they have finished. A software renderer's
    leave out compute shaders and uploads, so there each pass is waited for and timed by the clock.
    """

    def __init__(self, gpu: Gpu, by_query: bool | None = None) -> None:
        # By pass, summed over the panels. A repeated frame skips passes, which then keep their last figure.
        self.milliseconds: dict[str, float] = {}
        self._context = gpu.context
        self._by_query = not gpu.is_software if by_query is None else by_query
        self._spare_queries: list[moderngl.Query] = []
        self._sample: list[tuple[str, moderngl.Query | float]] = []
        self._is_sampling = False
        self._next_sample = 0.0
        self._work: object = None

    def __call__(self, name: str) -> AbstractContextManager[object]:
        return self._timed(name) if self._is_sampling else nullcontext()

    def end_frame(self, now: float, work: object, is_playing: bool) -> None:
        """When `work` changes, other passes are at work and the figures start afresh."""
        if work != self._work:
            self._work, self.milliseconds = work, {}
            self._next_sample = now + SAMPLING_SECONDS / 4  # by when the new shaders have been compiled
            self._clear_sample()
        self._is_sampling = is_playing and now >= self._next_sample
        if self._is_sampling:
            self._next_sample = now + SAMPLING_SECONDS
            self._publish()

    def _publish(self) -> None:
        totals: defaultdict[str, float] = defaultdict(float)
        for name, timing in self._sample:
            totals[name] += timing * 1e3 if isinstance(timing, float) else timing.elapsed / 1e6
        self.milliseconds |= totals
        self._clear_sample()

    def _clear_sample(self) -> None:
        self._spare_queries += [timing for _, timing in self._sample if not isinstance(timing, float)]
        self._sample = []

    @contextmanager
    def _timed(self, name: str) -> Iterator[None]:
        if self._by_query:
            query = self._spare_queries.pop() if self._spare_queries else self._context.query(time=True)
            with query:
                yield
            self._sample.append((name, query))
        else:
            self._context.finish()
            started = time.perf_counter()
            yield
            self._context.finish()
            self._sample.append((name, time.perf_counter() - started))
