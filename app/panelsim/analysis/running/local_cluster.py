"""Workers on this machine, for --jobs."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from panelsim.analysis.conditions import Progress
from panelsim.analysis.running.cluster import NEXT_WORKER_S, Cluster, require_dask
from panelsim.analysis.running.maker import Maker, this_maker
from panelsim.analysis.running.tasks import Outcome, Task
from panelsim.errors import PanelsimError
from panelsim.gl import drivers
from panelsim.gl.gpu import Gpu

MOST_JOBS = 256

_THREADS_VARIABLE = "LP_NUM_THREADS"  # llvmpipe would start one for each core in every worker
_EXCEPTION_STATUS = 1  # Python's; a crash or a kill gives another


class LocalCluster(Cluster):
    """Workers are spawned as programs: a fork loses the driver, and multiprocessing reruns the script."""

    def __init__(self, jobs: int) -> None:
        super().__init__("")
        self._jobs, self._wanted = jobs, 0
        self._processes: dict[int, subprocess.Popen[bytes]] = {}

    def check(self) -> None:
        require_dask()

    def makers(self) -> list[Maker]:
        return list(dict.fromkeys([this_maker(), *self._gpus.values()]))

    def run(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, Outcome]]:
        self._wanted = max(self._wanted, min(self._jobs, len(tasks)))
        return super().run(tasks, progress)

    def _expected_workers(self) -> int:
        return self._jobs

    def _count_workers(self) -> int:
        """Also starts those that are missing."""
        count = super()._count_workers()
        for number in range(self._wanted):
            process = self._processes.get(number)
            if process and process.poll() == _EXCEPTION_STATUS:
                raise self._deserted(number)
            if not process or process.poll() is not None:
                self._start(number)
        return count

    def _patience_s(self) -> float:
        return NEXT_WORKER_S + self._jobs

    def _deserted(self, number: int = 0) -> PanelsimError:
        lines = self._log(number).read_text(errors="replace").strip().splitlines() or ["it gave no reason"]
        return PanelsimError(f"a worker could not start ({lines[-1]}); leave out --jobs")

    def _scheduler_address(self) -> str:
        from panelsim.analysis.running.loopback import scheduler

        self._folder = Path(
            self._cleanup.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        )
        self._address = self._cleanup.enter_context(scheduler())
        return self._address

    def _start(self, number: int) -> None:
        environment = worker_environment(number, self._jobs, list(self._gpus), os.environ)
        environment |= {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "TMPDIR": str(self._folder)}
        command = [sys.executable, "-P", "-m", "panelsim.analysis.running.loopback", self._address]
        with self._log(number).open("wb") as log:
            # In a session of its own Ctrl-C does not reach it. It ends with its input, however we end.
            process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                env=environment,
                start_new_session=True,
            )
        self._processes[number] = self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)

    def _log(self, number: int) -> Path:
        return self._folder / f"worker{number}.log"

    @cached_property
    def _gpus(self) -> dict[int, Maker]:
        """By EGL device. Empty if there is only software, or the user has chosen a device."""
        if sys.platform != "linux" or os.environ.get(drivers.DEVICE_VARIABLE):
            return {}
        with ThreadPoolExecutor(1) as thread:  # leaves this thread's context the current one
            return thread.submit(_find_gpus, this_maker()).result()


def worker_environment(
    number: int, jobs: int, devices: Sequence[int], ours: Mapping[str, str]
) -> dict[str, str]:
    """Workers take the GPUs in turn, and share the cores."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    device = {drivers.DEVICE_VARIABLE: str(devices[number % len(devices)])} if devices else {}
    return {_THREADS_VARIABLE: str(max(1, cores // jobs)), **ours, **device}


def _find_gpus(ours: Maker) -> dict[int, Maker]:
    gpus = {}
    for device, context in drivers.egl_contexts([]):
        if not drivers.is_software(context):
            with suppress(PanelsimError):  # it is too old
                gpu = Gpu(context)
                gpus[device] = ours._replace(driver=gpu.driver, tuning=gpu.tuning)
        context.release()
    return gpus
