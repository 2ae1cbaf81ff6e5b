"""10,000 refreshes with resizes and panel switches. Memory and the number of GL objects must stay flat.

Each lap visits every preset, size and view. The first fills the shader cache, so the rest are compared with
it. Needs Linux, for /proc.
"""

import os
import sys
from collections.abc import Callable
from itertools import cycle
from pathlib import Path
from typing import Any

import moderngl

from panelsim import Comparison, Frame, load_panel, preset_names
from panelsim.bench.workloads import demo_frames
from panelsim.gl.gpu import headless_gpu
from panelsim.observer.view import MODES, Loupe, View

LAPS, LAP_REFRESHES = 10, 1000
PANEL_SIZES = [(320, 180), (333, 201), (160, 120), (480, 270)]
WINDOW_SIZES = [(320, 200), (201, 157), (400, 240)]
SWITCH_EVERY, RESIZE_EVERY = 16, 7  # refreshes
MOST_GROWTH = 1.05


class LiveObjects:
    """Counts what a context has made and nobody has released."""

    def __init__(self, context: moderngl.Context) -> None:
        self._made: list[Any] = []
        for kind in ("texture", "buffer", "framebuffer", "program", "compute_shader", "vertex_array"):
            setattr(context, kind, self._noting(getattr(context, kind)))

    def count(self) -> int:
        self._made = [each for each in self._made if not isinstance(each.mglo, moderngl.InvalidObject)]
        return len(self._made)

    def _noting(self, make: Callable[..., Any]) -> Callable[..., Any]:
        def noted(*arguments: Any, **options: Any) -> Any:
            self._made.append(make(*arguments, **options))
            return self._made[-1]

        return noted


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def lap() -> None:
    frames = cycle(demo_frames(PANEL_SIZES[0]))
    presets, modes, windows = cycle(preset_names()), cycle(MODES), cycle(WINDOW_SIZES)
    for size in PANEL_SIZES:
        with Comparison([load_panel("rgb"), load_panel("rgbw")], size) as comparison:
            for refresh in range(LAP_REFRESHES // len(PANEL_SIZES)):
                if refresh % SWITCH_EVERY == 0:
                    comparison.simulators[1].pipeline.configure(load_panel(next(presets)))
                if refresh % RESIZE_EVERY == 0:
                    view, window = View(next(modes)), next(windows)
                for simulator in comparison.step(Frame(next(frames))):
                    loupe = Loupe(8 if view.mode == "subpixels" else 0.8, (80, 60))
                    simulator.observer.magnified(view, 300, loupe, window)
                comparison.gpu.context.finish()


def main() -> int:
    objects = LiveObjects(headless_gpu().context)
    readings = []
    print("refreshes  GL objects  resident MB")
    for number in range(1, LAPS + 1):
        lap()
        readings.append((objects.count(), resident_megabytes()))
        print(f"{number * LAP_REFRESHES:9}  {readings[-1][0]:10}  {readings[-1][1]:11.0f}", flush=True)
    (first_objects, first_memory), (last_objects, last_memory) = readings[0], readings[-1]
    objects_grew, memory_grew = last_objects / first_objects, last_memory / first_memory
    print(f"last lap / first: objects {objects_grew:.3f}, memory {memory_grew:.3f}")
    return int(objects_grew > 1 or memory_grew > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
