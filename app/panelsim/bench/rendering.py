"""What rendering a clip costs, beside its three parts."""

from collections import deque
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from panelsim.bench.timing import Job, take_turns
from panelsim.comparison import Comparison
from panelsim.offline.playback import Playback
from panelsim.offline.render import Composition, render_video
from panelsim.output import VideoWriter
from panelsim.settings import load_panels
from panelsim.source import Size, open_source

CLIP_FRAMES = 30
_HZ = 60
_DEMO_START = 400  # in the scene that has both neutral and saturated colours


def write_clip(path: Path, size: Size, frames: int = CLIP_FRAMES) -> Path:
    """A stretch of the demo as H.264, with a new frame for every refresh."""
    with open_source("demo", size) as demo, VideoWriter(path, size, _HZ) as video:
        for frame in islice(demo.refreshes(_HZ, _DEMO_START), frames):
            video.write(frame.pixels.astype(np.uint8, copy=False))
    return path


def rendering_timings(clip: Path, scratch: Path, rounds: int) -> dict[str, float]:
    """Seconds for the whole clip on the default panels. Each part alone starts from memory."""
    composition, output = Composition(), scratch / "rendered.mp4"
    with open_source(clip) as source, Comparison(load_panels(["rgb", "rgbw"]), source.size) as panels:
        frames = list(source.refreshes(_HZ))

        def simulate(keep: int = 0) -> list[NDArray[np.uint8]]:
            pictures = (composition.side_by_side(panels) for _ in map(panels.step, frames))
            return list(deque(pictures, keep))

        pictures = simulate(keep=len(frames))

        def encode() -> None:
            with VideoWriter(output, (pictures[0].shape[1], pictures[0].shape[0]), _HZ) as video:
                for picture in pictures:
                    video.write(picture)

        jobs: dict[str, Job] = {
            "decoding": lambda: deque(source.refreshes(_HZ), 0),
            "simulating": simulate,
            "encoding": encode,
            "all three": lambda: render_video(
                Playback(source), panels, composition, output, lambda ticks, _: ticks
            ),
        }
        times = take_turns(jobs, rounds, warm_up=0)
    return times | {"sum of the three": times["decoding"] + times["simulating"] + times["encoding"]}
