"""How large a picture may be. Sizes are checked from headers, before anything is allocated."""

from panelsim.common.arguments import width_and_height
from panelsim.errors import PanelsimError
from panelsim.source.frame import Size

MAX_SIDE = 16384  # the largest texture that OpenGL 4.3 guarantees
MAX_PIXELS = 8192 * 8192  # twice an 8K frame, and more than a 61-megapixel photo
_MAX_BYTES = 16 * MAX_PIXELS  # RGBA in 32-bit floats
LIMITS = f"{MAX_SIDE} pixels a side and {MAX_PIXELS // 10**6} megapixels"


def check_size(size: Size, what: str) -> None:
    """Refuse a size that is empty or past the limits. `what` is the subject of the message."""
    width, height = size = width_and_height(size)
    if min(size) < 1:
        raise PanelsimError(f"{what} is {width}x{height}; it must be at least 1x1")
    if max(size) > MAX_SIDE or width * height > MAX_PIXELS:
        raise PanelsimError(f"{what} is {width}x{height}, past the limit of {LIMITS}; make it smaller")


def check_bytes(count: int, what: str) -> None:
    """For formats in which a pixel may have any number of samples."""
    if count > _MAX_BYTES:
        raise PanelsimError(
            f"{what} unpacks to {count >> 20} MiB, past the limit of {_MAX_BYTES >> 20}; make it smaller"
        )
