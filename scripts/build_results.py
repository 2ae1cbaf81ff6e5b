"""Run the commands in docs/results.md again, and put what they print in their place.

    python scripts/build_results.py FOLDER    FOLDER holds kodak/, bigbuckbunny.mp4 and cockatoo.mp4
    python scripts/build_results.py patches   only print the one table that `measure` cannot give

A block keeps just the tables whose titles it already has. The text around the blocks is not touched.
"""

import io
import os
import re
import shlex
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path

import numpy as np

from panelsim import Simulator, load_panel
from panelsim.cli import run
from panelsim.common.colorimetry import Primaries, rgb_to_xyz
from panelsim.source import Frame

PAGE = Path(__file__).resolve().parent.parent / "docs" / "results.md"
BLOCK = re.compile(r"(?<=```console\n)\$ ((?:.*\\\n)*.*)\n([^`]*)(?=```)")

Color = tuple[int, int, int]
GREY, CYAN = (128, 128, 128), (0, 255, 255)
PATCHES: dict[str, tuple[Color, Color, Primaries]] = {  # the patch, and the field around it
    "grey in a grey field": (GREY, GREY, "srgb"),
    "grey in a cyan field": (GREY, CYAN, "srgb"),
    "sRGB cyan, full screen": (CYAN, CYAN, "srgb"),
    "BT.2020 cyan, full screen": (CYAN, CYAN, "bt2020"),
}
DATA_MODES = ("repeat", "split", "solved")


def patch_table() -> str:
    lines = ["dE00 of a patch on led6, and in brackets its luminance over the intended one"]
    lines.append(" " * 28 + "".join(f"{mode:>15}" for mode in DATA_MODES))
    for name, picture in PATCHES.items():
        cells = ("{:.1f} ({:.2f})".format(*read_patch(mode, *picture)) for mode in DATA_MODES)
        lines.append(f"  {name:26}" + "".join(f"{cell:>15}" for cell in cells))
    return "\n".join(lines)


def read_patch(mode: str, patch: Color, field: Color, primaries: Primaries) -> tuple[float, float]:
    """The patch takes a sixteenth of the picture."""
    import colour

    pixels = np.full((64, 64, 3), field, np.uint8)
    pixels[24:40, 24:40] = patch
    with Simulator(load_panel("led6", {"sequence.data": mode}), (64, 64)) as simulator:
        simulator.settle(Frame(pixels, 0, primaries))
        light = simulator.light()[32, 32] / (simulator.pipeline.optics.white * simulator.gain)
        wanted = rgb_to_xyz(primaries) @ (np.array(patch) / 255) ** simulator.panel.panel.gamma
    shown = rgb_to_xyz("srgb") @ light
    return float(colour.delta_E(colour.XYZ_to_Lab(wanted), colour.XYZ_to_Lab(shown))), shown[1] / wanted[1]


def output_of(command: str) -> str:
    program, *arguments = shlex.split(command.replace("\\\n", " "))
    if program != "panelsim":
        return patch_table()
    with redirect_stdout(io.StringIO()) as printed:
        if status := run(arguments):
            sys.exit(status)
    return printed.getvalue().rstrip()


def refreshed(block: re.Match[str]) -> str:
    command, titles = block[1], [line for line in block[2].splitlines() if line[:1].strip()]
    tables = {table.partition("\n")[0]: table for table in output_of(command).split("\n\n")}
    return f"$ {command}\n" + "\n\n".join(tables[title] for title in titles) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if sys.argv[1] == "patches":
        print(patch_table())
    else:
        os.environ["COLUMNS"] = "110"
        with chdir(sys.argv[1]):
            PAGE.write_text(BLOCK.sub(refreshed, PAGE.read_text(encoding="utf-8")), encoding="utf-8")
