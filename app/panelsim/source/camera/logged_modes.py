"""The modes of cameras on Windows and macOS, which FFmpeg gives only as lines of its log."""

import re
from contextlib import suppress
from threading import Lock

from panelsim.source.camera.modes import Mode, rates_within, sizes_within

_RATE = r"(\d+(?:\.\d+)?)"
_DIRECTSHOW = re.compile(
    rf"(?:vcodec|pixel_format)=\w+\s+min s=(\d+)x(\d+) fps={_RATE} max s=(\d+)x(\d+) fps={_RATE}"
)
_AVFOUNDATION = re.compile(rf"(\d+)x(\d+)@\[{_RATE} {_RATE}\]fps")
_log_settings = Lock()


def directshow_modes(address: str, wish: Mode) -> list[Mode]:
    """They have no encoding: the driver takes one that has the size and the rate, compressed or not."""
    modes = []
    for entry in _DIRECTSHOW.findall(_log_of_opening("dshow", address, {"list_options": "true"})):
        narrowest, lowest, slowest, widest, highest, fastest = entry
        widths, heights = range(int(narrowest), int(widest) + 1), range(int(lowest), int(highest) + 1)
        if widths and heights:
            rates = rates_within(float(slowest), float(fastest), wish)
            modes += [Mode(size, rate) for size in sizes_within(widths, heights, wish) for rate in rates]
    return modes


def avfoundation_modes(address: str, wish: Mode) -> list[Mode]:
    """The driver lists them when asked for one that there is not. It takes only the top of a range."""
    entries = _AVFOUNDATION.findall(_log_of_opening("avfoundation", address, {"video_size": "1x1"}))
    return [Mode((int(width), int(height)), float(fastest)) for width, height, _, fastest in entries]


def _log_of_opening(driver: str, address: str, options: dict[str, str]) -> str:
    import av
    from av import logging

    # The outer capture keeps other threads' lines off the terminal meanwhile.
    with _log_settings, logging.Capture(local=False), logging.Capture() as lines:
        level = logging.get_level()
        logging.set_level(logging.INFO)
        try:
            with suppress(av.FFmpegError, OSError):
                av.open(address, "r", driver, container_options=options).close()
        finally:
            logging.set_level(level)
    return "".join(text for _, _, text in lines)
