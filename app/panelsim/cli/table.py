"""panelsim table"""

from pathlib import Path
from typing import Annotated

from typer import Option

from panelsim.cli import options
from panelsim.errors import log
from panelsim.output import check_target, write_text
from panelsim.panel.idle_settings import warn_of_idle_settings
from panelsim.settings import load_panels, with_settings
from panelsim.stages.overdrive import automatic_table


def table(
    panel: options.OnePanelOption = None,
    assignments: options.SetOption = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE.csv", help="Where it goes, if not printed.")
    ] = None,
    nodes: Annotated[int | None, Option(help="Nodes along each side, if not overdrive.nodes.")] = None,
    refresh_hz: Annotated[float | None, Option(help="Refresh rate, if not panel.refresh_hz.")] = None,
) -> None:
    """Compute a panel's overdrive table, as CSV. The default panel is slow-lcd."""
    names = options.one_panel(panel, "slow-lcd")
    [chosen] = load_panels(names, assignments or ())
    shorthands = {"overdrive.nodes": nodes, "panel.refresh_hz": refresh_hz}
    chosen = with_settings(chosen, {key: value for key, value in shorthands.items() if value is not None})
    warn_of_idle_settings([(1, with_settings(chosen, {"overdrive.table": "auto"}))], assignments or ())
    if not chosen.has_response:
        log.warning("%s responds instantly, so its table changes nothing; set response.rise_ms", chosen.name)

    if output is None:
        print(automatic_table(chosen).to_csv(), end="")
        return
    reads = with_settings(chosen, {"overdrive.table": "off"})  # the panel's own table may well be the output
    check_target(output, options.input_files([], names, [reads]))
    write_text(output, automatic_table(chosen).to_csv())
    print(f"Wrote {output}")
