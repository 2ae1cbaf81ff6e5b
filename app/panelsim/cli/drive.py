"""panelsim drive"""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from panelsim.cli import options
from panelsim.cli.progress import progress
from panelsim.comparison import Comparison
from panelsim.offline.drive import record_codes, record_vectors
from panelsim.offline.inputs import input_files
from panelsim.offline.playback import Playback, resolve_speed, scroll_for, tick_velocity
from panelsim.offline.stimulus import stimulus_changes
from panelsim.output import check_target
from panelsim.source import open_source


def drive(
    source: options.SourceArgument,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE.npz", help="Where the arrays go.")],
    panel: options.OnePanelOption = None,
    assignments: options.SetOption = None,
    size: options.SizeOption = None,
    fit: options.FitOption = "fit",
    frames: options.FramesOption = None,
    speed: options.SpeedOption = None,
    velocity: options.VelocityOption = None,
    scroll: options.ScrollOption = None,
    hex_folder: Annotated[
        Path | None, Option("--hex", metavar="DIR", help="Also write golden vectors for $readmemh here.")
    ] = None,
) -> None:
    """Write one panel's drive codes and controller state."""
    names = options.one_panel(panel, "rgbw")
    [driven] = panels = options.load(names, assignments)
    velocity = tick_velocity(panels, resolve_speed(panels, speed, velocity))
    resolution = options.parse_size(size)
    inputs = input_files([source], names, panels)
    check_target(output, inputs, {".npz"})

    with (
        open_source(source, resolution) as opened,
        Comparison(panels, resolution or opened.size, fit=fit) as comparison,
    ):
        opened.converts_on_cpu = True  # golden vectors must not depend on the driver
        playback = Playback(opened, frames, scroll_for(opened, velocity, asked=scroll))
        refreshes = (sim for [sim] in progress(playback.run(comparison), playback.length(comparison)))
        with closing(refreshes):
            if hex_folder:
                changes_in = partial(stimulus_changes, source, playback)
                record_vectors(refreshes, driven, output, hex_folder, changes_in, inputs)
            else:
                record_codes(refreshes, driven, output)
    print(f"Wrote {output}" + (f" and the vectors in {hex_folder}" if hex_folder else ""))
