"""panelsim drive"""

from pathlib import Path
from typing import Annotated

from typer import Option

from panelsim.cli import options
from panelsim.cli.progress import progress
from panelsim.comparison import Comparison
from panelsim.offline.playback import Playback, resolve_speed, scroll_for, tick_velocity
from panelsim.output import DriveWriter, check_target
from panelsim.settings import to_toml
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
    check_target(output, options.input_files([source], names, panels), {".npz"})

    with (
        open_source(source, resolution) as opened,
        Comparison(panels, resolution or opened.size, fit=fit) as comparison,
        DriveWriter(output, driven.panel.bits, hex_folder, settings=to_toml(driven, output.parent)) as writer,
    ):
        opened.converts_on_cpu = True  # golden vectors must not depend on the driver
        playback = Playback(opened, frames, scroll_for(opened, velocity, asked=scroll))
        for [sim] in progress(playback.run(comparison), playback.length(comparison)):
            stimulus = sim.content() if hex_folder else None
            control = sim.control()
            nits = control.level * driven.backlight.nits
            writer.write(sim.codes(), control.gain, nits, control.dimming, sim.histogram(), stimulus)
    print(f"Wrote {output}" + (f" and the vectors in {hex_folder}" if hex_folder else ""))
