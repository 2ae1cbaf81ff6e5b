"""Stopwatches."""

import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from panelsim.gl.gpu import Gpu

Job = Callable[[], object]

WARM_UP_ROUNDS = 3  # shaders compile on first use, and both sides of the state must have been drawn


def seconds(job: Job) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def take_turns(jobs: Mapping[str, Job], rounds: int, warm_up: int = WARM_UP_ROUNDS) -> dict[str, float]:
    """The median time of each job. They alternate, so that a slow spell of the machine hits all alike."""
    times = [{name: seconds(job) for name, job in jobs.items()} for _ in range(warm_up + rounds)]
    return {name: statistics.median(each[name] for each in times[warm_up:]) for name in jobs}


def pass_times(gpu: Gpu, job: Job, rounds: int) -> dict[str, float]:
    """The median time of each pass of a job, with the GPU drained around it."""
    times: list[defaultdict[str, float]] = []

    @contextmanager
    def stopwatch(name: str) -> Iterator[None]:
        gpu.context.finish()
        start = time.perf_counter()
        yield
        gpu.context.finish()
        times[-1][name] += time.perf_counter() - start

    untimed, gpu.timer = gpu.timer, stopwatch
    try:
        for _ in range(rounds):
            times.append(defaultdict(float))
            job()
    finally:
        gpu.timer = untimed
    return {name: statistics.median(each[name] for each in times) for name in times[0]}
