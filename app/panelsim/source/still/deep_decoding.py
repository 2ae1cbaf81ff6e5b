"""Colour images of more than 8 bits, which Pillow would silently cut to 8."""

import re
from contextlib import suppress
from pathlib import Path
from typing import cast

import numpy as np
from PIL import Image, TiffImagePlugin

from panelsim.errors import PanelsimError
from panelsim.source.frame import Pixels
from panelsim.source.warn_once import WarnOnce

_HEADER_BYTES = 1 << 14
_PNG_DEPTH_OFFSET = 24
_AV1_DEPTH_OFFSET, _AV1_HIGH_DEPTH = 6, 0x40  # in the av1C box


def read_deep_colour(image: Image.Image, path: Path, warn: WarnOnce) -> Pixels | None:
    """16-bit samples, with alpha last if there is any. None if Pillow's are as good as we can get."""
    if not _is_deep(image, path):
        return None
    read = {"AVIF": _read_avif, "HEIF": _read_heif}.get(str(image.format), _read_lossless)
    samples = read(image, path)
    if samples is None:
        warn("could be read at 8 bits only; save it as a 16-bit PNG to keep its depth")
    return samples


def _is_deep(image: Image.Image, path: Path) -> bool:
    if image.mode not in ("RGB", "RGBA"):
        return False
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return 16 in image.tag_v2.get(TiffImagePlugin.BITSPERSAMPLE, ())
    if image.format == "HEIF":
        return bool(image.info.get("bit_depth", 8) > 8)
    if image.format not in ("PNG", "PPM", "AVIF") or getattr(image, "is_animated", False):
        return False
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
    if image.format == "PNG":
        return header[_PNG_DEPTH_OFFSET] == 16
    if image.format == "PPM":
        _magic, _width, _height, largest, *_ = re.sub(rb"#.*", b"", header).split()
        return int(largest) > 255
    return b"av1C" in header and bool(header[header.index(b"av1C") + _AV1_DEPTH_OFFSET] & _AV1_HIGH_DEPTH)


def _read_lossless(image: Image.Image, path: Path) -> Pixels | None:
    """PNG, TIFF or PPM through FFmpeg, which lacks only some rare TIFF compressions."""
    import av

    try:
        decoder = cast(av.VideoCodecContext, av.CodecContext.create(str(image.format).lower(), "r"))
        frame = decoder.decode(av.Packet(path.read_bytes()))[0]
    except (av.FFmpegError, IndexError):
        image.load()  # if the file is damaged, this says how
        return None
    if frame.format.name.startswith("ya16"):  # grey with alpha, which swscale would not copy exactly
        values = np.frombuffer(memoryview(frame.planes[0]), ">u2" if frame.format.is_big_endian else "<u2")
        return values.reshape(frame.height, -1, 2)[:, : frame.width].astype(np.uint16)
    return cast(Pixels, frame.to_ndarray(format="rgba64le" if image.has_transparency_data else "rgb48le"))


def _read_avif(image: Image.Image, path: Path) -> Pixels | None:
    """To FFmpeg it is a video of one frame, unless it is tiled or has alpha: those are further tracks."""
    from panelsim.source.video.track import Track
    from panelsim.source.video.yuv_to_rgb import to_rgba

    with suppress(PanelsimError), Track(path) as track:
        first = next(track.pictures(), None)
        if first and (first.frame.width, first.frame.height) == image.size and image.mode == "RGB":
            return to_rgba(first.frame, image.width, deep=True)[..., :3]
    return None


def _read_heif(image: Image.Image, path: Path) -> Pixels:
    import pillow_heif

    samples = np.array(pillow_heif.open_heif(path, convert_hdr_to_8bit=False), np.uint16)
    return cast(Pixels, samples | samples >> image.info["bit_depth"])  # they come shifted, not scaled
