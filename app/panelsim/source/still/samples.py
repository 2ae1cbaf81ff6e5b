"""What every image reader delivers: the numbers in the file, and what the file says of them."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from panelsim.common.colorimetry import Primaries
from panelsim.source.hdr import NOMINAL_PEAK_NITS
from panelsim.source.pixel_arrays import Orientation

EXIF_ORIENTATIONS = {
    2: Orientation(flip_x=True),
    3: Orientation(flip_x=True, flip_y=True),
    4: Orientation(flip_y=True),
    5: Orientation(transpose=True),
    6: Orientation(transpose=True, flip_x=True),
    7: Orientation(transpose=True, flip_x=True, flip_y=True),
    8: Orientation(transpose=True, flip_y=True),
}


class UnknownLayoutError(Exception):
    """A sound file whose samples are not understood. The argument names what it holds."""


@dataclass(frozen=True)
class Samples:
    colour: NDArray[Any]  # (H, W, channels): grey (1), RGB (3) or CMYK (4). Floats are linear light
    alpha: NDArray[Any] | None = None  # (H, W)
    depth: int | None = None  # of whole numbers that do not span their type
    is_inverted: bool = False  # 0 is white
    is_premultiplied: bool = False
    profile: bytes | None = None  # ICC
    primaries: Primaries | None = None
    transfer: int = 0  # as ITU-T H.273 numbers them
    peak_nits: float = NOMINAL_PEAK_NITS  # of PQ
    orientation: Orientation = field(default_factory=Orientation)


def split_alpha(channels: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any] | None]:
    """Grey or RGB, and the alpha that follows it, if any does."""
    return (channels[..., :-1], channels[..., -1]) if channels.shape[2] in (2, 4) else (channels, None)
