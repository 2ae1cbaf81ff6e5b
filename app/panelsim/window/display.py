"""Whether a window can be opened."""

import os
import sys


def display_problem() -> str | None:
    """Why there is no display, or None if there is one."""
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return "neither DISPLAY nor WAYLAND_DISPLAY is set"
    return None
