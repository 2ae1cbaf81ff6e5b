"""Writing one picture."""

import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from panelsim.errors import PanelsimError
from panelsim.output.atomic import atomic_path
from panelsim.output.target import check_target
from panelsim.source.codes import as_pixels
from panelsim.source.frame import Pixels

# Chroma is never subsampled, since that would smear the subpixels that the picture is meant to show.
_JPEG = {"format": "JPEG", "quality": 95, "subsampling": 0}
_TIFF = {"format": "TIFF"}
_PILLOW_OPTIONS: dict[str, dict[str, Any]] = {
    ".png": {"format": "PNG", "compress_level": 3},
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".webp": {"format": "WEBP", "lossless": True, "quality": 25},
    ".tif": _TIFF,
    ".tiff": _TIFF,
    ".bmp": {"format": "BMP"},
}
_LONGEST_SIDES = {".webp": 16383, ".jpg": 65500, ".jpeg": 65500}
IMAGE_SUFFIXES = frozenset(_PILLOW_OPTIONS)


def write_image(path: str | Path, pixels: ArrayLike) -> None:
    """Save (H, W, 3) codes in the format that the extension names. Only PNG takes 16 bits, and floats."""
    check_target(path, suffixes=IMAGE_SUFFIXES)
    suffix = Path(path).suffix.lower()
    pixels = as_pixels(pixels, what="the picture", takes_bits=False)
    deep = pixels.dtype == np.uint16
    if deep and suffix != ".png":
        raise PanelsimError(f"'{path}' cannot be written with 16 bits; end its name with .png")
    if suffix in _LONGEST_SIDES and max(pixels.shape[:2]) > _LONGEST_SIDES[suffix]:
        raise PanelsimError(f"the picture is too large for a {suffix} file; end its name with .png")
    with atomic_path(path) as temporary:
        if deep:
            temporary.write_bytes(_png_16(pixels[..., :3]))
        else:
            import imageio.v3 as iio

            with temporary.open("wb") as file:
                iio.imwrite(
                    file, pixels[..., :3], plugin="pillow", extension=suffix, **_PILLOW_OPTIONS[suffix]
                )


def _png_16(pixels: Pixels) -> bytes:
    """Pillow cannot write 16-bit colour, and the format is simple enough."""
    height, width = pixels.shape[:2]
    rows = pixels.astype(">u2", order="C").reshape(height, -1).view(np.uint8)
    filtered = np.full((height, 1 + rows.shape[1]), 2, np.uint8)  # filter 2: each row less the one above
    filtered[:, 1:] = rows
    filtered[1:, 1:] -= rows[:-1]
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 16, 2, 0, 0, 0),
        b"IDAT" + zlib.compress(filtered.data, 3),
        b"IEND",
    ]
    framed = [
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    ]
    return b"".join([b"\x89PNG\r\n\x1a\n", *framed])
