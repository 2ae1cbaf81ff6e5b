"""Whether a window can be opened."""

import os
import sys


def display_problem() -> str | None:
    """Why there is no display, or None if there is one."""
    names = [name for name in ("WAYLAND_DISPLAY", "DISPLAY") if os.environ.get(name)]
    if sys.platform == "linux" and not names:
        return "neither DISPLAY nor WAYLAND_DISPLAY is set"
    from panelsim.window.system.surface import start_glfw  # slow to import

    if not (reason := start_glfw()):
        return None
    addresses = " or ".join(f"{name}={os.environ[name]}" for name in names)
    return f"{addresses or 'the desktop'} cannot be used: {reason}"
