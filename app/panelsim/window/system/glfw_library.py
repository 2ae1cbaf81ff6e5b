"""glfw, from the very library that imgui uses. A second copy would know nothing of the window."""

import ctypes
import importlib
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

_NAMES = ("libglfw.so.3", "glfw3.dll", "libglfw.3.dylib")


def crashes_on_wayland() -> bool:
    """glfw 3.4 does so on a compositor that has no seat, so another process tries it first."""
    if not (glfw.platform_supported(glfw.PLATFORM_WAYLAND) and "PYGLFW_LIBRARY" in os.environ):
        return False
    script = "import ctypes, sys; ctypes.CDLL(sys.argv[1]).glfwInit()"
    command = [sys.executable, "-I", "-S", "-c", script, os.environ["PYGLFW_LIBRARY"]]
    return subprocess.run(command, capture_output=True).returncode < 0


def _choose_library() -> None:
    """Importing imgui_bundle does much the same, but takes as long as making the window."""
    if library := _file_of("imgui_bundle", *_NAMES):
        os.environ["PYGLFW_LIBRARY"] = _for_wayland(library) or library  # whatever the user has set
    else:
        importlib.import_module("imgui_bundle")


def _for_wayland(bundled: str) -> str | None:
    """imgui's glfw knows only X11. If no X server answers, the glfw package's build for Wayland stands in."""
    if sys.platform != "linux" or not os.environ.get("WAYLAND_DISPLAY") or ctypes.CDLL(bundled).glfwInit():
        return None
    if native := _file_of("glfw", "wayland/libglfw.so"):
        # imgui takes each function from the first that has it. It links to two for X11, and calls neither.
        for library in (native, bundled):
            ctypes.CDLL(library, ctypes.RTLD_GLOBAL)
    return native


def _file_of(package: str, *names: str) -> str | None:
    spec = find_spec(package)
    folders = spec.submodule_search_locations if spec else None
    paths = (Path(folder, name) for folder in folders or () for name in names)
    return next((str(path) for path in paths if path.is_file()), None)


_choose_library()

import glfw  # noqa: E402

__all__ = ["crashes_on_wayland", "glfw"]
