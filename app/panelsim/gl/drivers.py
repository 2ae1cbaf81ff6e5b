"""Which OpenGL driver to use, and which family of shaders suits it."""

import ctypes
import os
import sys
from collections.abc import Iterator
from typing import Any, Literal, get_args

import moderngl

from panelsim.common.arguments import choice
from panelsim.errors import PanelsimError

Tuning = Literal["hardware", "software"]

OLDEST_VERSION = 410  # where macOS stops
COMPUTE_VERSION = 430
DEVICE_VARIABLE = "GLCONTEXT_DEVICE_INDEX"  # with this, glcontext opens that EGL device whatever we ask for

_VERSIONS = (COMPUTE_VERSION, OLDEST_VERSION, 330)  # the last only so that the message can name the driver
_SOFTWARE = ("llvmpipe", "softpipe", "SwiftShader", "Basic Render", "Software Renderer")
_MOST_DEVICES = 64
_LIBGL = {"libgl": "libGL.so.1"}  # the unversioned names come only with -dev packages


def is_software(context: moderngl.Context) -> bool:
    return any(name in context.info["GL_RENDERER"] for name in _SOFTWARE)


def tuning_for(context: moderngl.Context) -> Tuning:
    if asked := os.environ.get("PANELSIM_TUNING"):
        tuning: Tuning = choice(asked, get_args(Tuning), "PANELSIM_TUNING")
        return tuning
    return "software" if is_software(context) else "hardware"


def headless_context() -> moderngl.Context:
    """On the first GPU that will do, or else in software."""
    failures: list[str] = []
    best = None
    for _, context in egl_contexts(failures) if sys.platform == "linux" else ():
        if best is None or _rank(context) > _rank(best):
            best, context = context, best
        if context:
            context.release()
        if _rank(best) == (True, True):
            break
    if best is None and (sys.platform != "linux" or _x_answers()):
        best = _create(failures, **(_LIBGL if sys.platform == "linux" else {}))
    if best is None:
        raise missing_opengl(f"no usable driver ({failures[0]})")
    best.__enter__()  # type: ignore[no-untyped-call]
    return best


def missing_opengl(found: str) -> PanelsimError:
    remedies = {"darwin": "update macOS", "win32": "install the driver from your GPU's maker"}
    linux = "install your GPU's driver, or Mesa (Debian, Ubuntu: apt install libegl1 libgl1 libgl1-mesa-dri)"
    return PanelsimError(f"panelsim needs OpenGL 4.1 but found {found}; {remedies.get(sys.platform, linux)}")


def _rank(context: moderngl.Context) -> tuple[bool, bool]:
    return context.version_code >= OLDEST_VERSION, not is_software(context)


def egl_contexts(failures: list[str]) -> Iterator[tuple[int, moderngl.Context]]:
    """One for each device that gives one, with the device's number."""
    for index in range(1 if os.environ.get(DEVICE_VARIABLE) else _MOST_DEVICES):
        if context := _create(failures, backend="egl", libegl="libEGL.so.1", device_index=index, **_LIBGL):
            _rank(context)  # its strings are read once, and only while it is the current one
            yield index, context
        elif "but found" in failures[-1]:  # "requested device index 2, but found 2 devices"
            return


def _create(failures: list[str], **options: Any) -> moderngl.Context | None:
    for version in _VERSIONS:
        try:
            return moderngl.create_context(require=version, standalone=True, **options)
        except Exception as error:  # glcontext raises nothing more specific
            failures.append(" ".join(str(error).split()))
    return None


def _x_answers() -> bool:
    """If DISPLAY does not, glcontext would go on to :0.0, which nobody asked for."""
    if not os.environ.get("DISPLAY"):
        return False
    try:
        x11 = ctypes.CDLL(os.environ.get("GLCONTEXT_LINUX_LIBX11", "libX11.so.6"))
    except OSError:
        return False
    x11.XOpenDisplay.restype = ctypes.c_void_p
    if display := x11.XOpenDisplay(None):
        x11.XCloseDisplay(ctypes.c_void_p(display))
    return bool(display)
