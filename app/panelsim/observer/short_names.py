"""Panels' names cut down to the room that there is, so that they still tell the panels apart."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

Fits = Callable[[str], bool]

# The parts that `distinct_names` adds to a name.
_SECTION = re.compile(r"(?<= )\w+\.(?=[\w.]+=)")
_KEY = re.compile(r"(?<= )[\w.]+=")
_COUNT_OF_OTHERS = re.compile(r" \(\+\d+\)")
_ADDITION = re.compile(r" ([\w.]+=|#\d)")


def short_names(names: Sequence[str], fits: Fits) -> list[str]:
    """The fullest form of the names in which each fits and no two are alike.

    >>> short_names(["rgb", "rgbw panel.bits=8", "rgbw panel.bits=6"], lambda name: len(name) <= 8)
    ['rgb', '…bits=8', '…bits=6']
    """
    for form in _forms(names, fits):
        if all(map(fits, form)) and len(set(form)) == len(form):
            return form
    return [_start_of(f"#{number} {name}", fits, at_least=2) for number, name in enumerate(names, 1)]


def _forms(names: Sequence[str], fits: Fits) -> Iterator[list[str]]:
    yield list(names)
    brief = [_SECTION.sub("", name) for name in names]
    yield brief
    brief = [_COUNT_OF_OTHERS.sub("", name) for name in brief]
    values = [_KEY.sub("", name) for name in brief]
    cuts = [_end_of if _ADDITION.search(name) else _start_of for name in names]
    for form in (brief, values):
        yield [cut(name, fits) for cut, name in zip(cuts, form, strict=True)]
    yield [_end_of(name, fits) for name in values]


def _start_of(name: str, fits: Fits, at_least: int = 1) -> str:
    if fits(name):
        return name
    too_long = bisect_left(range(len(name)), True, key=lambda length: not fits(f"{name[:length]}…"))
    return f"{name[: max(too_long - 1, at_least)].rstrip()}…"


def _end_of(name: str, fits: Fits) -> str:
    """Never from within a value, whose end alone would read as another number."""
    starts = [match.end() for match in re.finditer(r"[ _=]|(?<=[a-z]{2})-", name)]
    return next(filter(fits, [name, *(f"…{name[start:]}" for start in starts)]), name)
