"""Dask's scheduler and worker, on loopback and with no HTTP server. As a program, this is one worker."""

import asyncio
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import distributed

_HOST = "127.0.0.1"


class _WithoutHttp:
    """Dask serves HTTP even with no dashboard, and has no setting against it."""

    def start_http_server(self, *arguments: Any, **options: Any) -> None:
        pass


class _Scheduler(_WithoutHttp, distributed.Scheduler):  # type: ignore[misc]
    pass


class _Worker(_WithoutHttp, distributed.Worker):  # type: ignore[misc]
    pass


@contextmanager
def scheduler() -> Iterator[str]:
    """The address of one that runs in a thread of this process."""
    options = {"host": _HOST, "port": 0, "protocol": "tcp", "dashboard": False, "allowed_failures": 1}
    with distributed.SpecCluster(scheduler={"cls": _Scheduler, "options": options}) as cluster:
        yield cluster.scheduler_address


async def _work(address: str) -> None:
    async with _Worker(address, host=_HOST, nthreads=1, memory_limit=0, dashboard=False) as worker:
        await worker.finished()


def _end_with_the_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_end_with_the_input, daemon=True).start()
    asyncio.run(_work(sys.argv[1]))
