"""The first error in what a driver says of a shader."""

import re
from typing import NamedTuple

_WITH_A_LINE = re.compile(
    r"""^\s*(?:
        \d+:(\d+)\(\d+\):\ (?:preprocessor\ )?error:  # Mesa
      | \d+\((\d+)\)\ ?:\ (?:fatal\ )?error\ \w+:     # NVIDIA
      | ERROR:\ \d+:(\d+):(?:\ error\(\#\d+\))?       # AMD, Intel and Apple
    )(.*)""",
    re.MULTILINE | re.VERBOSE,
)
_WITHOUT = re.compile(r"\berror(?: C\d+|\(#\d+\))?:?(.+)", re.IGNORECASE)


class CompilerError(NamedTuple):
    line: int | None  # from 1; a linker gives none
    message: str


def first_error(log: str) -> CompilerError:
    if found := _WITH_A_LINE.search(log):
        return CompilerError(int(found[1] or found[2] or found[3]), found[4].strip())
    found = _WITHOUT.search(log)
    return CompilerError(None, " ".join((found[1] if found else log).split()))
