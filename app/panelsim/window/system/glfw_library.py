"""glfw, from the very library that imgui uses. A second copy would know nothing of the window."""

import importlib
import os
from importlib.util import find_spec
from pathlib import Path

_NAMES = ("libglfw.so.3", "glfw3.dll", "libglfw.3.dylib")


def _choose_library() -> None:
    """Importing imgui_bundle does the same, but takes as long as making the window."""
    spec = find_spec("imgui_bundle")
    folders = spec.submodule_search_locations if spec else None
    bundled = (Path(folder, name) for folder in folders or () for name in _NAMES)
    if library := next(filter(Path.is_file, bundled), None):
        os.environ.setdefault("PYGLFW_LIBRARY", str(library))
    else:
        importlib.import_module("imgui_bundle")


_choose_library()

import glfw  # noqa: E402

__all__ = ["glfw"]
