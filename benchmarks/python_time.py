"""The time that a panel's refresh takes in Python, which is what limits a real GPU.

    python benchmarks/python_time.py [ANOTHER_CHECKOUT]

With another checkout, such as that of a release, the two take turns and the ratio is printed. Each figure
is that of the quickest round, since whatever else the machine does can only add.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

PRESETS = ("rgb", "rgbw", "overdrive", "led6", "everything")
SIZE = (32, 16)  # so small that pixels cost nothing
ROUNDS, REFRESHES = 31, 50
WAYS = ("Python", "with driver")


def refreshes_of(preset: str) -> Callable[[], float]:
    """Gives this thread's CPU seconds for a refresh of a new frame, and its picture."""
    import numpy as np

    from panelsim import Comparison, Frame, load_panel
    from panelsim.observer.view import View

    comparison, view = Comparison([load_panel(preset)], SIZE), View()
    pixels = np.random.default_rng(0).integers(0, 256, (*SIZE[::-1], 4), np.uint8)

    def refreshes() -> float:
        frames = [Frame(pixels) for _ in range(REFRESHES)]
        start = time.thread_time()
        for frame in frames:
            comparison.step(frame)[0].observer.picture(view, 300.0)
        comparison.gpu.context.finish()
        return (time.thread_time() - start) / REFRESHES

    refreshes()
    return refreshes


def serve() -> None:
    """Answer each line of input, which names a preset and a way, with a time."""
    import moderngl

    drawing = [(moderngl.VertexArray, "render"), (moderngl.VertexArray, "transform")]
    drawing += [(moderngl.ComputeShader, "run"), (moderngl.Texture, "write")]
    jobs = {preset: refreshes_of(preset) for preset in PRESETS}
    for line in sys.stdin:
        preset, way = line.strip().split(",")
        with ExitStack() as patches:
            for kind, method in drawing if way == "Python" else ():
                patches.enter_context(patch.object(kind, method, lambda *_, **__: None))
            print(jobs[preset](), flush=True)


def start_server(checkout: Path) -> subprocess.Popen[str]:
    environment = {**os.environ, "PYTHONPATH": str(checkout / "app")}
    command = [sys.executable, __file__, "--serve"]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    )


def ask(server: subprocess.Popen[str], preset: str, way: str) -> float:
    assert server.stdin and server.stdout
    print(f"{preset},{way}", file=server.stdin, flush=True)
    return float(server.stdout.readline())


def main(others: list[str]) -> None:
    checkouts = [Path(__file__).resolve().parent.parent, *map(Path, others[:1])]
    with ExitStack() as cleanup:
        servers = [cleanup.enter_context(start_server(checkout)) for checkout in checkouts]
        print(f"{'ms':24}{'this':>8}" + f"{'other':>8}{'ratio':>8}" * bool(others))
        for way in WAYS:
            for preset in PRESETS:
                rounds = [[ask(server, preset, way) for server in servers] for _ in range(ROUNDS)]
                times = [1000 * min(each) for each in zip(*rounds, strict=True)]
                ratio = f"{times[0] / times[-1]:8.2f}" * bool(others)
                print(f"{way:12}{preset:12}" + "".join(f"{each:8.3f}" for each in times) + ratio)


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main(sys.argv[1:])
