"""panelsim presets"""

import sys
from typing import Annotated

from typer import Argument

from panelsim.settings import load_panel, preset_names, to_toml


def presets(name: Annotated[str | None, Argument(help="The preset to print.")] = None) -> None:
    """List the presets, or print one as TOML to edit."""
    if name is not None:
        sys.stdout.flush()
        sys.stdout.buffer.write(to_toml(load_panel(name)).encode())  # TOML is UTF-8, whatever the console is
        return
    width = max(map(len, preset_names()))
    for preset in preset_names():
        print(f"{preset:{width}}  {load_panel(preset).description}")
