"""panelsim measure"""

import shlex
import shutil
import sys
from collections.abc import Iterable, Mapping
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from panelsim.cli import options
from panelsim.cli.progress import progress
from panelsim.errors import PanelsimError, log
from panelsim.offline.playback import resolve_speed
from panelsim.output import check_target, write_text
from panelsim.output.atomic import placing_together, real_target
from panelsim.panel.idle_settings import warn_of_idle_settings
from panelsim.settings import load_panels
from panelsim.source import expand_sources
from panelsim.source.opening import expand_wildcards, wildcard_frames

_CSV, _HTML = {".csv"}, {".html", ".htm"}
_SHELL_EXPANDS_WILDCARDS = sys.platform != "win32"  # nor does typer, when it is handed the arguments


def measure(
    sources: Annotated[
        list[str], Argument(metavar="SOURCE...", help=f"{options.SOURCE_HELP} A folder stands for its files.")
    ],
    panel: options.PanelsOption = None,
    assignments: options.SetOption = None,
    sweeps: Annotated[
        list[str] | None,
        Option("--sweep", metavar="KEY=A,B,C", help="Try each value. Repeat for every combination."),
    ] = None,
    reference: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE",
            help="What luminance and power are relative to; --set applies to it too. "
            "By default the rgb preset, unchanged.",
        ),
    ] = None,
    size: options.SizeOption = None,
    fit: options.FitOption = "fit",
    frames: options.FramesOption = None,
    speed: options.SpeedOption = None,
    velocity: options.VelocityOption = None,
    scroll: options.ScrollOption = None,
    exposure: options.ExposureOption = "shared",
    as_json: Annotated[bool, Option("--json", help="Print JSON instead of tables.")] = False,
    csv: Annotated[Path | None, Option(metavar="FILE.csv", help="Write a row per panel and source.")] = None,
    per_refresh: Annotated[Path | None, Option(metavar="FILE.csv", help="Write a row per refresh.")] = None,
    html: Annotated[Path | None, Option(metavar="FILE.html", help="Write a self-contained report.")] = None,
) -> None:
    """Measure brightness, power, colour error and more. Needs no display."""
    from panelsim.analysis import export, terminal  # Pillow is slow to import
    from panelsim.analysis.reference import load_reference
    from panelsim.analysis.survey import Conditions, Survey
    from panelsim.analysis.sweep import sweep_panels

    names = panel or options.DEFAULT_PANELS
    variants = sweep_panels(load_panels(names, assignments or ()), sweeps or ())
    panels = [variant.panel for variant in variants]
    reference_panel = load_reference(reference, assignments or ())
    numbered = [(variant.number, variant.panel) for variant in variants] + [(0, reference_panel)] * bool(
        reference
    )
    warn_of_idle_settings(numbered, [*(assignments or ()), *(sweeps or ())])
    speed = resolve_speed(panels, speed, velocity)
    conditions = Conditions(options.parse_size(size), fit, frames, speed, scroll, exposure, reference_panel)
    sources = _with_wildcards_settled(sources)
    files = expand_sources(sources)
    inputs = options.input_files(files, filter(None, [*names, reference]), [*panels, reference_panel])
    _check_outputs([(csv, _CSV), (per_refresh, _CSV), (html, _HTML)], inputs)

    with placing_together() as placing:
        sheet = export.figure_sheet(per_refresh, variants) if per_refresh else nullcontext()
        with placing(per_refresh), sheet as refresh_log:
            survey = Survey(
                variants, conditions, illustrated=bool(html), progress=progress, refresh_log=refresh_log
            )
            results = survey.measure(files)
        if csv:
            with placing(csv):
                export.write_summary_csv(csv, results)
        if html:
            from panelsim.analysis.report.page import report_page  # and matplotlib slower still

            repeated = {"--panel": names, "--set": assignments, "--sweep": sweeps}
            single = {
                "--reference": reference,
                "--size": size,
                "--fit": fit,
                "--frames": frames,
                "--speed": speed,
                "--exposure": exposure,
            }
            command = _command(sources, repeated, single, scroll)
            with placing(html):
                write_text(html, report_page(results, conditions, command))

        if as_json:
            _print(export.to_json(results, speed))
        else:
            _print(terminal.to_text(results, speed, shutil.get_terminal_size().columns))
    for path in filter(None, (csv, per_refresh, html)):
        print(f"Wrote {path}", file=sys.stderr)


def _with_wildcards_settled(sources: list[str]) -> list[str]:
    """Photos that are taken for one clip give very different figures, so that never happens unsaid."""
    if not _SHELL_EXPANDS_WILDCARDS:
        return expand_wildcards(sources)
    for source in sources:
        if (count := len(wildcard_frames(source))) > 1:
            log.warning(
                "'%s' is measured as one sequence of %d frames; leave out the quotes to measure each image",
                source,
                count,
            )
    return sources


def _check_outputs(outputs: Iterable[tuple[Path | None, set[str]]], inputs: list[Path]) -> None:
    taken = set()
    for path, suffixes in outputs:
        if path:
            check_target(path, inputs, suffixes)
            if real_target(path) in taken:
                raise PanelsimError(f"'{path}' is named for two outputs; give each a file of its own")
            taken.add(real_target(path))


def _command(
    sources: list[str],
    repeated: Mapping[str, Iterable[str] | None],
    single: Mapping[str, object],
    scroll: bool | None,
) -> str:
    """A command line that measures the same again, with the defaults spelled out."""
    words = ["panelsim", "measure", *sources]
    words += [word for flag, values in repeated.items() for value in values or () for word in (flag, value)]
    words += [word for flag, value in single.items() if value is not None for word in (flag, str(value))]
    return shlex.join(words + {None: [], True: ["--scroll"], False: ["--no-scroll"]}[scroll])


def _print(text: str) -> None:
    # A name must not fail a finished measurement because the console's code page lacks a letter.
    encoding = sys.stdout.encoding or "utf-8"
    try:
        print(text.encode(encoding, errors="replace").decode(encoding), flush=True)
    except BrokenPipeError:
        raise  # the reader has had enough, and typer ends quietly
    except OSError as error:
        with suppress(OSError):
            sys.stdout.close()  # or Python would try again at exit, and complain
        raise PanelsimError(f"cannot print the figures: {error.strerror}; send them elsewhere") from error
