"""What measuring a clip costs, beside rendering it."""

from functools import partial
from pathlib import Path

from panelsim.analysis.conditions import Conditions
from panelsim.analysis.survey import Survey
from panelsim.analysis.sweep import sweep_panels
from panelsim.analysis.terminal import to_text
from panelsim.bench.timing import seconds
from panelsim.comparison import Comparison
from panelsim.offline.playback import Playback
from panelsim.offline.render import Composition, render_video
from panelsim.settings import load_panels
from panelsim.source import open_source

_PANELS = ("rgb", "rgbw")
_WARM_UP_REFRESHES = 2  # enough to compile the shaders and load the codecs


def measuring_timings(clip: Path, scratch: Path) -> dict[str, float]:
    """Seconds for each command's work on the default panels, from opening the clip to its last output."""
    jobs = {"render": partial(_render, clip, scratch / "rendered.mp4"), "measure": partial(_measure, clip)}
    for job in jobs.values():
        job(frames=_WARM_UP_REFRESHES)
    return {name: seconds(job) for name, job in jobs.items()}


def _render(clip: Path, output: Path, frames: int | None = None) -> None:
    with open_source(clip) as source, Comparison(load_panels(_PANELS), source.size) as panels:
        render_video(Playback(source, frames), panels, Composition(), output, lambda ticks, _: ticks)


def _measure(clip: Path, frames: int | None = None) -> None:
    conditions = Conditions(frames=frames)
    results = Survey(sweep_panels(load_panels(_PANELS)), conditions).measure([str(clip)])
    to_text(results, conditions.speed)
