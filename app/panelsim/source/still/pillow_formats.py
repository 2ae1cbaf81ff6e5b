"""The samples of an image that Pillow has opened. What it would cut to 8 bits, other libraries decode."""

import logging
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image

from panelsim.errors import PanelsimError
from panelsim.source.colour import tags
from panelsim.source.hdr import stated_peak
from panelsim.source.pixel_arrays import Orientation
from panelsim.source.still.samples import EXIF_ORIENTATIONS, Samples, split_alpha
from panelsim.source.warn_once import WarnOnce

_PNG_DEPTH_OFFSET = 24
_AV1_DEPTH_OFFSET, _AV1_HIGH_DEPTH = 6, 0x40  # in the av1C box

logging.getLogger("imagecodecs").setLevel(logging.CRITICAL)  # libpng remarks on harmless metadata


def read_samples(image: Image.Image, path: Path, header: bytes, warn: WarnOnce) -> Samples:
    if image.mode == "CMYK":
        colour, alpha = np.asarray(image), None
    else:
        exact = _read_exactly(image, path, header, warn)
        colour, alpha = split_alpha(np.atleast_3d(_read_8_bits(image) if exact is None else exact))
    primaries, transfer = _colour_tags(header)
    gamma = image.info.get("gamma")
    if (
        gamma
        and abs(gamma - 0.45) > 0.06
        and not (transfer or "srgb" in image.info or image.info.get("icc_profile"))
    ):
        warn(f"states a gamma of {1 / gamma:.2g}, which is ignored; set input.gamma to follow it")
    return Samples(
        colour,
        alpha,
        profile=image.info.get("icc_profile"),
        primaries=tags.PRIMARIES.get(primaries, "srgb" if "srgb" in image.info else None),
        transfer=transfer,
        peak_nits=_peak_nits(header),
        orientation=_orientation(image),
    )


def _read_8_bits(image: Image.Image) -> NDArray[Any]:
    mode = ("L" if image.mode in ("1", "L", "LA") else "RGB") + "A" * image.has_transparency_data
    return np.asarray(image if image.mode == mode else image.convert(mode))


def _read_exactly(image: Image.Image, path: Path, header: bytes, warn: WarnOnce) -> NDArray[Any] | None:
    """All channels at their full depth. None if Pillow's 8 bits are as good as we can get."""
    is_still = image.format is not None and not getattr(image, "is_animated", False)
    has_key = "transparency" in image.info
    if is_still and image.format == "PNG" and header[_PNG_DEPTH_OFFSET] == 16:
        import imagecodecs

        return imagecodecs.png_decode(path.read_bytes())
    if image.mode.startswith("I") or (has_key and image.mode == "L" and header.startswith(b"\x89PNG")):
        return _read_grey(image, header)
    if image.format == "HEIF" and image.info.get("bit_depth", 8) > 8:
        return _read_heif(image, path)
    if image.format == "PPM" and image.mode == "RGB" and int(re.sub(rb"#.*", b"", header).split()[3]) > 255:
        from panelsim.source.still.ffmpeg_formats import decode

        return decode("ppm", path.read_bytes()).to_ndarray(format="rgb48le")
    if is_still and image.format == "AVIF" and _is_deep_av1(header):
        return _read_avif(image, path, warn)
    return None


def _read_grey(image: Image.Image, header: bytes) -> NDArray[Any]:
    """Pillow's own conversion clips deep grey at 255, and misses the transparent one at 2 and 4 bits."""
    grey = np.asarray(image).astype(np.uint8 if image.mode == "L" else np.uint16)
    if "transparency" not in image.info:
        return grey
    top = 256**grey.itemsize - 1
    key = image.info["transparency"] * (top // ((1 << header[_PNG_DEPTH_OFFSET]) - 1))
    return np.dstack([grey, np.where(grey == key, 0, top).astype(grey.dtype)])


def _is_deep_av1(header: bytes) -> bool:
    return b"av1C" in header and bool(header[header.index(b"av1C") + _AV1_DEPTH_OFFSET] & _AV1_HIGH_DEPTH)


def _read_avif(image: Image.Image, path: Path, warn: WarnOnce) -> NDArray[Any] | None:
    """To FFmpeg it is a video of one frame, unless it is tiled or has alpha: those are further tracks."""
    from panelsim.source.video.track import Track
    from panelsim.source.video.yuv_to_rgb import to_rgba

    with suppress(PanelsimError), Track(path) as track:
        first = track.first_picture()
        if first and (first.frame.width, first.frame.height) == image.size and image.mode == "RGB":
            return to_rgba(first.frame, image.width, deep=True)[..., :3]
    warn("could be read at 8 bits only; save it as a 16-bit PNG to keep its depth")
    return None


def _read_heif(image: Image.Image, path: Path) -> NDArray[Any]:
    import pillow_heif

    samples = np.array(pillow_heif.open_heif(path, convert_hdr_to_8bit=False), np.uint16)
    return np.asarray(samples | samples >> image.info["bit_depth"])  # they come shifted, not scaled


def _colour_tags(header: bytes) -> tuple[int, int]:
    """The H.273 numbers of the primaries and the transfer, or zeros. Pillow does not read them."""
    if header.startswith(b"\x89PNG") and (chunk := re.search(rb"\0\0\0\x04cICP(.)(.)", header, re.DOTALL)):
        return ord(chunk[1]), ord(chunk[2])
    if header[4:8] == b"ftyp" and (box := re.search(rb"colrnclx\0(.)\0(.)", header, re.DOTALL)):  # AVIF, HEIC
        return ord(box[1]), ord(box[2])
    return 0, 0


def _peak_nits(header: bytes) -> float:
    """From the chunks of a PNG, or the boxes of AVIF and HEIC. Each is found by its length and its name."""

    def stated(pattern: bytes, per_nit: int) -> float:
        found = re.search(rb"\0\0\0" + pattern, header, re.DOTALL)
        return int.from_bytes(found[1]) / per_nit if found else 0.0

    if header.startswith(b"\x89PNG"):
        return stated_peak(stated(rb"\x08cLL[Ii](....)", 10000), stated(rb"\x18mDC[Vv].{16}(....)", 10000))
    return stated_peak(stated(rb"\x0cclli(..)", 1), stated(rb"\x20mdcv.{16}(....)", 10000))


def _orientation(image: Image.Image) -> Orientation:
    """To be asked after decoding: where Pillow turns a picture itself (TIFF), it then drops the tag."""
    with suppress(Exception):  # damaged EXIF data is no reason to refuse the picture
        return EXIF_ORIENTATIONS[image.getexif()[ExifTags.Base.Orientation]]
    return Orientation()
