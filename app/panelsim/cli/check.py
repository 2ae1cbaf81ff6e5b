"""panelsim check"""

import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from panelsim.output import IMAGE_SUFFIXES, check_target, write_image
from panelsim.vectors.layout import CHANNEL_NAMES
from panelsim.vectors.mismatches import CodePair, Findings
from panelsim.vectors.pairing import inputs_at, shared_layout
from panelsim.vectors.stored_codes import open_stored

DIFFERENT, NOT_COMPARABLE = 1, 2  # exit statuses, as of cmp and diff

_FORMS = "a .npz, a .npy, $writememh text or a --hex folder"


def check(
    expected: Annotated[Path, Argument(metavar="EXPECTED", help=f"The golden codes: {_FORMS}.")],
    actual: Annotated[Path, Argument(metavar="ACTUAL", help="The codes to judge, in any of those forms.")],
    tolerance: Annotated[
        int, Option(min=0, max=65535, metavar="CODES", help="Allow each code to be off by this much.")
    ] = 0,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE.png", help="Draw where the mismatches are.")
    ] = None,
) -> None:
    """Compare two sets of drive codes. Status 0: they agree; 1: they differ; 2: they cannot be compared."""
    if output:
        check_target(output, [expected, actual], IMAGE_SUFFIXES)
    with ExitStack() as cleanup:
        sides = open_stored(expected, cleanup), open_stored(actual, cleanup)
        layout = shared_layout(sides)
        pair = CodePair(*sides, layout, tolerance)
        found = pair.compare()
        inputs = inputs_at(sides, layout, [mismatch.pixel for mismatch in found.first])
        print(*_summary(found, tolerance), *_listing(found, inputs), sep="\n")
        if output:
            write_image(output, pair.picture(found))
            print(f"Wrote {output}", file=sys.stderr)
    if found.count:
        raise Exit(DIFFERENT)


def _summary(found: Findings, tolerance: int) -> Iterator[str]:
    beyond = f" beyond a tolerance of {tolerance}" if tolerance else ""
    count = _counted(found.count, "mismatch", "es")
    yield f"{count}{beyond} in {found.compared_codes} codes; largest error {found.largest_error}"
    if found.unknown:
        yield f"Unknown (x, z or no word): {found.unknown} of them."
    if found.shift:
        yield f"The actual codes are only shifted: they come {found.shift}, and otherwise agree."
    if excess := found.actual_pixels - found.expected_pixels:
        yield f"They are {_counted(abs(excess), 'pixel')} {'longer' if excess > 0 else 'shorter'}."


def _listing(found: Findings, inputs: Mapping[int, list[int]]) -> Iterator[str]:
    for pixel, channel, *codes in found.first:
        expected, actual = ("x" if code is None else code for code in codes)
        given = f", input {tuple(inputs[pixel])}" if pixel in inputs else ""
        place = f"{found.layout.place(pixel)}, channel {channel} ({CHANNEL_NAMES[channel]})"
        yield f"  {place}: expected {expected}, actual {actual}{given}"
    if found.count > len(found.first):
        yield f"  and {found.count - len(found.first)} more, in {_counted(found.pixels, 'pixel')} in all"


def _counted(count: int, noun: str, plural_ending: str = "s") -> str:
    return f"{count} {noun}{plural_ending * (count != 1)}"
