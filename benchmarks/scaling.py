"""What ten times the frames, or ten times the pixels, costs each command in time and memory. Needs Linux."""

import subprocess
import sys
import tempfile
from itertools import cycle, islice
from pathlib import Path

from panelsim.bench.workloads import demo_frames
from panelsim.output import VideoWriter
from panelsim.source import Size

SMALL, LARGE, FRAMES = (608, 342), (1920, 1080), 60
COMMANDS = {"render": ["-o", "out.mp4"], "drive": ["-o", "out.npz"], "measure": []}

# Run once to load libraries and shaders, so that the time is that of the work alone.
_TIMED = """
import pathlib, re, sys, time
from panelsim.cli import run
assert run([*sys.argv[1:], "--frames", "2"]) == 0
start = time.perf_counter()
assert run(sys.argv[1:]) == 0
status = pathlib.Path("/proc/self/status").read_text()
print(time.perf_counter() - start, re.search(r"VmHWM:\\s*(\\d+)", status)[1])
"""


def write_clip(path: Path, size: Size, frames: int) -> Path:
    with VideoWriter(path, size, 60) as video:
        for frame in islice(cycle(demo_frames(size)), frames):
            video.write(frame)
    return path


def seconds_and_peak_memory(command: str, clip: Path) -> tuple[float, float]:
    arguments = [sys.executable, "-c", _TIMED, command, clip.name, *COMMANDS[command]]
    output = subprocess.run(arguments, cwd=clip.parent, capture_output=True, text=True, check=True).stdout
    seconds, kilobytes = output.split()[-2:]
    return float(seconds), float(kilobytes)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        base = write_clip(Path(folder, "base.mp4"), SMALL, FRAMES)
        longer = write_clip(Path(folder, "longer.mp4"), SMALL, 10 * FRAMES)
        larger = write_clip(Path(folder, "larger.mp4"), LARGE, FRAMES)
        print("         10x frames: time  memory   10x pixels: time")
        for command in COMMANDS:
            (time, memory), (long_time, long_memory), (large_time, _) = (
                seconds_and_peak_memory(command, clip) for clip in (base, longer, larger)
            )
            print(
                f"{command:8} {long_time / time:16.1f} {long_memory / memory:7.2f} {large_time / time:18.1f}"
            )


if __name__ == "__main__":
    main()
