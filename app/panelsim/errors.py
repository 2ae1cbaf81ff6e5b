"""The one exception that stands for a user's mistake, and the logger that carries warnings."""

import difflib
import logging
from collections.abc import Iterable
from typing import Any

log = logging.getLogger("panelsim")


class PanelsimError(Exception):
    """Something the user can put right. The message is one line: the cause, then the way out."""


class MismatchError(PanelsimError, ValueError):
    """An array that does not fit the file it is for. Programs may catch it as either kind."""


class IncompleteError(PanelsimError):
    """Some sources could not be measured. The files hold the figures of the others, and so does this."""

    figures: dict[str, Any]


def suggest(word: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or else all of them."""
    names = list(valid)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    return f"did you mean '{nearest[0]}'?" if nearest else f"choose from {', '.join(names)}"
