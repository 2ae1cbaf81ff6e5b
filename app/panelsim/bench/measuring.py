"""What measuring a clip costs, beside rendering it."""

import io
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path

from panelsim.bench.timing import seconds
from panelsim.cli.measure import measure
from panelsim.cli.render import render

_WARM_UP_REFRESHES = 2  # enough to compile the shaders and load the codecs


def measuring_timings(clip: Path, scratch: Path) -> dict[str, float]:
    """Seconds that each command takes on the default panels, from opening the clip to its last output."""
    commands = {
        "render": partial(render, str(clip), scratch / "rendered.mp4"),
        "measure": partial(measure, [str(clip)]),
    }
    with redirect_stdout(io.StringIO()):
        for command in commands.values():
            command(frames=_WARM_UP_REFRESHES)
        return {name: seconds(command) for name, command in commands.items()}
