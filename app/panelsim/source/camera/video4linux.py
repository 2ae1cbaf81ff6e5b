"""Asking a Video4Linux device what it is and which modes it has. FFmpeg would not tell the rates."""

import os
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from panelsim.source.camera.modes import Mode, rates_within, sizes_within
from panelsim.source.frame import Size

NODES = Path("/dev")
SYSFS = Path("/sys/class/video4linux")

# From linux/videodev2.h: each request with the layout of its argument.
_Request = tuple[int, struct.Struct]
_QUERYCAP = 0x80685600, struct.Struct("16x 32s 36x 2I 12x")  # card, capabilities, those of this node
_ENUM_FMT = 0xC0405602, struct.Struct("2I 36x 4s 16x")  # index, buffer type, format
_ENUM_FRAMESIZES = 0xC02C564A, struct.Struct("I 4s 7I 8x")  # index, format, kind, sizes
_ENUM_FRAMEINTERVALS = 0xC034564B, struct.Struct("I 4s 9I 8x")  # index, format, size, kind, fractions
_BUFFER_TYPES = {0x1: 1, 0x1000: 9}  # by capability: capture into one plane, and into several
_IS_A_CODEC, _HAS_NODE_CAPABILITIES = 0xC000, 0x80000000
_DISCRETE, _STEPWISE = 1, 3

# In order of preference: uncompressed colour has no artefacts, and H.264 lags.
_ENCODINGS = {
    b"YUYV": "yuyv422",
    b"UYVY": "uyvy422",
    b"422P": "yuv422p",
    b"NV12": "nv12",
    b"YU12": "yuv420p",
    b"YV12": "yuv420p",
    b"RGB3": "rgb24",
    b"BGR3": "bgr24",
    b"MJPG": "mjpeg",
    b"JPEG": "mjpeg",
    b"H264": "h264",
    b"GREY": "gray",
}


def cameras() -> Iterator[tuple[int, str, Path]]:
    """The number, name and node of each device that captures pictures."""
    names = {entry.name for folder in (NODES, SYSFS) for entry in folder.glob("video*")}
    digits = [name.removeprefix("video") for name in names]
    for number in sorted(map(int, filter(str.isdecimal, digits))):
        node = NODES / f"video{number}"
        try:
            with _opened(node) as device:
                name, buffer_type = _identify(device)
            if buffer_type:
                yield number, name, node
        except OSError:  # still listed, so that using it says what is wrong
            with suppress(OSError):
                if (SYSFS / node.name / "index").read_text().strip() == "0":  # not its node for metadata
                    yield number, (SYSFS / node.name / "name").read_text(errors="replace").strip(), node


def modes(node: Path, wish: Mode) -> list[Mode]:
    with suppress(OSError), _opened(node) as device:
        offered = {code for *_, code in _entries(device, _ENUM_FMT, _identify(device)[1])}
        untold: list[float | None] = [wish.rate]
        return [
            Mode(size, rate, encoding)
            for code, encoding in _ENCODINGS.items()
            if code in offered
            for size in _sizes(device, code, wish)
            for rate in [*_rates(device, code, size, wish)] or untold
        ]
    return []


def _identify(device: int) -> tuple[str, int]:
    """Its name, and its type of buffer, which is 0 unless it is a camera."""
    card, of_device, of_node = _ask(device, _QUERYCAP)
    able = of_node if of_device & _HAS_NODE_CAPABILITIES else of_device
    types = (each for flag, each in _BUFFER_TYPES.items() if able & flag and not able & _IS_A_CODEC)
    return card.partition(b"\0")[0].decode(errors="replace").strip(), next(types, 0)


def _sizes(device: int, code: bytes, wish: Mode) -> Iterator[Size]:
    for _, _, kind, *values in _entries(device, _ENUM_FRAMESIZES, code):
        if kind == _DISCRETE:
            yield values[0], values[1]
            continue
        widths, heights = (range(low, high + 1, step or 1) for low, high, step in (values[:3], values[3:]))
        if widths and heights:
            yield from sizes_within(widths, heights, wish)


def _rates(device: int, code: bytes, size: Size, wish: Mode) -> Iterator[float]:
    for _, _, _, _, kind, *values in _entries(device, _ENUM_FRAMEINTERVALS, code, *size):
        fractions = zip(values[::2], values[1::2], strict=True)
        shortest, longest, step = (above / below if below else 0 for above, below in fractions)
        if not shortest:
            continue
        if kind == _DISCRETE or longest <= shortest:
            yield 1 / shortest
            continue
        for rate in rates_within(1 / longest, 1 / shortest, wish):
            is_stepwise = kind == _STEPWISE and step
            yield 1 / (shortest + round((1 / rate - shortest) / step) * step) if is_stepwise else rate


def _entries(device: int, request: _Request, *question: int | bytes) -> Iterator[tuple[Any, ...]]:
    """A driver ends a list by refusing the next index."""
    with suppress(OSError):
        for index in count():
            yield _ask(device, request, index, *question)


def _ask(device: int, request: _Request, *question: int | bytes) -> tuple[Any, ...]:
    """`question` fills the first fields of the argument, and all of them come back."""
    assert sys.platform != "win32"
    import fcntl

    number, layout = request
    blank = layout.unpack(bytes(layout.size))
    return layout.unpack(fcntl.ioctl(device, number, layout.pack(*question, *blank[len(question) :])))


@contextmanager
def _opened(node: Path) -> Iterator[int]:
    device = os.open(node, os.O_RDWR | os.O_NONBLOCK)
    try:
        yield device
    finally:
        os.close(device)
