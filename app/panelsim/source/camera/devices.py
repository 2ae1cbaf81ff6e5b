"""Which cameras there are, and how FFmpeg reaches them on each system."""

import re
import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from panelsim.errors import PanelsimError
from panelsim.source.camera import video4linux
from panelsim.source.camera.logged_modes import avfoundation_modes, directshow_modes
from panelsim.source.camera.modes import Mode, best_mode, describe_modes
from panelsim.source.limits import check_size

Options = dict[str, str]

_NUMBER_AND_MODE = re.compile(
    r"(?:(?P<number>[0-9]{1,9})(?::|$|(?=@)))?"
    r"(?:(?P<width>[0-9]{1,9})[xX×](?P<height>[0-9]{1,9}))?"
    r"(?:@(?P<rate>[0-9]{1,4}(?:\.[0-9]{1,9})?))?"
)
_DIRECTSHOW_TICKS = 10_000_000  # in a second


class Device(NamedTuple):
    description: str
    driver: str  # an FFmpeg input device
    address: str
    attempts: tuple[Options, ...] = ({},)  # driver options, tried in turn
    modes: Callable[[Mode], list[Mode]] = lambda wish: []  # a wish is among them if it lies in a range


def list_cameras() -> list[tuple[str, str]]:
    """Each camera's source name, and a description that ends with its modes. Never raises."""
    return [(f"camera:{number}", _with_modes(device)) for number, device in _devices().items()]


def find_camera(argument: str) -> tuple[str, Device, Mode]:
    """For what follows `camera:`, the source's name, its device set to a mode, and the user's wish."""
    number, wish = _parse(argument)
    devices = _devices()
    if not devices:
        raise PanelsimError("no camera was found; plug one in, or try 'demo' as the source")
    number = min(devices) if number is None else number
    if number not in devices:
        choices = ", ".join(f"camera:{other} ({device.description})" for other, device in devices.items())
        raise PanelsimError(f"there is no camera:{number}; choose from {choices}")
    name, device = f"camera:{number}", devices[number]
    modes = device.modes(wish)
    mode = best_mode(modes, wish) if modes else wish
    if mode is None:
        raise PanelsimError(f"{name} has no mode {wish}; choose from {describe_modes(modes)}")
    if wish != Mode():
        return f"{name}:{wish}", device._replace(attempts=_asking_for(mode, device)), wish
    # A camera may refuse a mode that it lists, on a crowded USB bus for one.
    first = _asking_for(mode, device) if modes else ()
    return name, device._replace(attempts=first + device.attempts), wish


def _parse(argument: str) -> tuple[int | None, Mode]:
    parts = _NUMBER_AND_MODE.fullmatch(argument)
    if not parts or float(parts["rate"] or 1) == 0:
        raise PanelsimError(
            f"{'camera:' + argument!r} is not a camera; give a number, a mode or both, "
            "as in 'camera:0', 'camera:1280x720' or 'camera:0:1280x720@30'"
        )
    size = (int(parts["width"]), int(parts["height"])) if parts["width"] else None
    if size:
        check_size(size, "the camera's size")
    rate = float(parts["rate"]) if parts["rate"] else None
    return int(parts["number"]) if parts["number"] else None, Mode(size, rate)


def _asking_for(mode: Mode, device: Device) -> tuple[Options, ...]:
    options = {"video_size": str(Mode(mode.size))} if mode.size else {}
    if mode.encoding:
        options["input_format"] = mode.encoding
    if not mode.rate:
        return tuple(attempt | options for attempt in device.attempts)
    rates = [mode.rate]
    if device.driver == "dshow":  # it compares whole ticks, which the six digits of its list leave in doubt
        rates += [_DIRECTSHOW_TICKS / (_DIRECTSHOW_TICKS / mode.rate + ticks) for ticks in (1, -1)]
    return tuple(options | {"framerate": f"{rate:.12g}"} for rate in rates)


def _with_modes(device: Device) -> str:
    modes = describe_modes(device.modes(Mode()))
    return f"{device.description}: {modes}" if modes else device.description


def _devices() -> dict[int, Device]:
    find = {"win32": _directshow, "darwin": _avfoundation}.get(sys.platform, _video4linux)
    try:
        return find()
    except Exception:  # drivers fail in many ways, and all of them mean that there is none to use
        return {}


def _video4linux() -> dict[int, Device]:
    return {
        number: Device(name, "v4l2", str(node), modes=partial(video4linux.modes, node))
        for number, name, node in video4linux.cameras()
    }


def _directshow() -> dict[int, Device]:
    devices = {}
    for number, (name, description) in enumerate(_enumerate("dshow")):
        address = f"video={name}"
        devices[number] = Device(description, "dshow", address, modes=partial(directshow_modes, address))
    return devices


def _avfoundation() -> dict[int, Device]:
    """The driver insists on a rate that the camera has, and its own default of 29.97 is rarely one."""
    attempts = tuple({"framerate": rate} for rate in ("30", "60", "25", "29.97", "15"))
    devices = {}
    for name, description in _enumerate("avfoundation"):
        if not description.startswith("Capture screen"):
            address = f"{name}:none"
            modes = partial(avfoundation_modes, address)
            devices[int(name)] = Device(description, "avfoundation", address, attempts, modes)
    return devices


def _enumerate(driver: str) -> list[tuple[str, str]]:
    import av

    devices = av.enumerate_input_devices(driver)
    return [(device.name, device.description) for device in devices if "video" in device.media_types]
