"""Which cameras there are, and how FFmpeg reaches them on each system."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from panelsim.errors import PanelsimError

_V4L2_DEVICES = Path("/sys/class/video4linux")


class Device(NamedTuple):
    description: str
    driver: str  # an FFmpeg input device
    address: str
    attempts: tuple[dict[str, str], ...] = ({},)  # driver options, tried in turn


def list_cameras() -> list[tuple[str, str]]:
    """Each camera's source name and description. Never raises."""
    return [(f"camera:{number}", device.description) for number, device in _devices().items()]


def find_camera(number: str) -> tuple[str, Device]:
    """The source name and the device of camera `number`, or of the first one if that is empty."""
    if number and not (number.isdecimal() and len(number) < 10):
        raise PanelsimError(f"'camera:{number}' is not a camera; use 'camera' or a number, as in 'camera:0'")
    devices = _devices()
    if not devices:
        raise PanelsimError("no camera was found; plug one in, or try 'demo' as the source")
    index = int(number) if number else min(devices)
    if index not in devices:
        choices = ", ".join(f"camera:{other} ({device.description})" for other, device in devices.items())
        raise PanelsimError(f"there is no camera:{index}; choose from {choices}")
    return f"camera:{index}", devices[index]


def _devices() -> dict[int, Device]:
    find = {"win32": _directshow, "darwin": _avfoundation}.get(sys.platform, _video4linux)
    try:
        return find()
    except Exception:  # drivers fail in many ways, and all of them mean that there is none to use
        return {}


def _video4linux() -> dict[int, Device]:
    """Number N is /dev/videoN. Listed from sysfs, which also shows cameras that we may not open."""
    devices = {}
    for entry in _V4L2_DEVICES.glob("video*"):
        with suppress(OSError, ValueError):
            name = (entry / "name").read_text(errors="replace").strip()
            devices[int(entry.name.removeprefix("video"))] = Device(name, "v4l2", f"/dev/{entry.name}")
    return dict(sorted(devices.items()))


def _directshow() -> dict[int, Device]:
    """No frame rate is asked for, since some cameras then refuse to start."""
    return {
        number: Device(description, "dshow", f"video={name}")
        for number, (name, description) in enumerate(_enumerate("dshow"))
    }


def _avfoundation() -> dict[int, Device]:
    """The driver insists on a rate that the camera has, and its own default of 29.97 is rarely one."""
    attempts = tuple({"framerate": rate} for rate in ("30", "60", "25", "29.97", "15"))
    return {
        int(name): Device(description, "avfoundation", f"{name}:none", attempts)
        for name, description in _enumerate("avfoundation")
        if not description.startswith("Capture screen")
    }


def _enumerate(driver: str) -> list[tuple[str, str]]:
    import av

    devices = av.enumerate_input_devices(driver)
    return [(device.name, device.description) for device in devices if "video" in device.media_types]
