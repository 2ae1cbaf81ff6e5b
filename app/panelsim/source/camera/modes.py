"""A camera's modes: which one is asked for, which is best, and how they are listed."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from panelsim.source.frame import Size

_USEFUL_PIXELS = (640 * 480, 1920 * 1080)
_AMPLE_RATE = 60  # a higher one is not worth a smaller picture
_RATE_TOLERANCE = 0.005  # 30 stands for 29.97 too
_COMMON_SIZES = ((640, 480), (1280, 720), (1920, 1080), (3840, 2160))
_COMMON_RATES = (15.0, 30.0, 60.0)


class Mode(NamedTuple):
    """What is None is left open: by the user, or by a driver that does not tell."""

    size: Size | None = None
    rate: float | None = None  # frames a second
    encoding: str | None = None  # FFmpeg's name for the codec or the pixel format

    def __str__(self) -> str:
        size = f"{self.size[0]}x{self.size[1]}" if self.size else ""
        return size + (f"@{_rate_text(self.rate)}" if self.rate else "")


def best_mode(modes: Iterable[Mode], wish: Mode) -> Mode | None:
    """The best of those that grant the wish. Of equals it is the first."""

    def merit(mode: Mode) -> tuple[float, ...]:
        (width, height), rate = mode.size or (0, 0), mode.rate or 0
        pixels, (fewest, most) = width * height, _USEFUL_PIXELS
        from_useful = max(fewest - pixels, pixels - most, 0)
        exactness = -abs(rate - wish.rate) if wish.rate else rate
        return -from_useful, min(round(rate), _AMPLE_RATE), pixels, width, exactness

    return max((mode for mode in modes if grants(mode, wish)), key=merit, default=None)


def grants(mode: Mode, wish: Mode) -> bool:
    has_rate = wish.rate is None or math.isclose(mode.rate or 0, wish.rate, rel_tol=_RATE_TOLERANCE)
    return has_rate and wish.size in (None, mode.size)


def describe_modes(modes: Sequence[Mode]) -> str:
    """Each size once, the largest first, with its rates.

    >>> describe_modes([Mode((64, 48), 15), Mode((64, 48), 30000 / 1001), Mode((128, 96), 5)])
    '128x96@5, 64x48@29.97/15'
    """
    sizes = {mode.size for mode in modes if mode.size}
    entries = []
    for size in sorted(sizes, key=lambda size: (math.prod(size), size), reverse=True):
        rates = sorted((mode.rate for mode in modes if mode.size == size and mode.rate), reverse=True)
        texts = "/".join(dict.fromkeys(map(_rate_text, rates)))
        entries.append(f"{Mode(size)}@{texts}" if texts else str(Mode(size)))
    return ", ".join(entries)


def sizes_within(widths: range, heights: range, wish: Mode) -> list[Size]:
    """What stands for a range of sizes: its largest, the common ones, and the one wished for."""
    sizes = [(widths[-1], heights[-1]), *_COMMON_SIZES, *filter(None, [wish.size])]
    return [size for size in dict.fromkeys(sizes) if size[0] in widths and size[1] in heights]


def rates_within(lowest: float, highest: float, wish: Mode) -> list[float]:
    """Likewise for a range of rates."""
    rates = [highest, lowest, *_COMMON_RATES, *filter(None, [wish.rate])]
    return [rate for rate in dict.fromkeys(rates) if lowest <= rate <= highest]


def _rate_text(rate: float) -> str:
    return f"{rate:.4g}"
