"""The samples of an image file at their full depth, before any colour management."""

import re
from pathlib import Path
from typing import cast

import numpy as np
from PIL import Image, TiffImagePlugin

from panelsim.source.frame import Pixels
from panelsim.source.notices import Notices

_PNG_DEPTH_OFFSET = 24


def read_samples(image: Image.Image, path: Path, warn: Notices) -> tuple[Pixels, Pixels | None]:
    """The colour, with 1 (grey), 3 (RGB) or 4 (CMYK) channels, and the alpha if there is one."""
    if image.mode == "CMYK":
        return np.asarray(image), None
    if image.mode.startswith(("I", "F")):
        return _deep_grey(image)
    samples = _deep_colour(image, path, warn) if _is_deep_colour(image, path) else None
    if samples is None:
        mode = "L" if image.mode in ("1", "L", "LA") else "RGB"
        mode += "A" if image.has_transparency_data else ""
        samples = np.atleast_3d(np.asarray(image if image.mode == mode else image.convert(mode)))
    return (samples[..., :-1], samples[..., -1]) if samples.shape[2] in (2, 4) else (samples, None)


def _deep_grey(image: Image.Image) -> tuple[Pixels, Pixels | None]:
    """Pillow's own conversion clips everything above 255 to white."""
    values = np.asarray(image)
    if image.mode == "F":
        values = np.rint(np.nan_to_num(values).clip(0, 1) * 65535)
    grey = values.clip(0, 65535).astype(np.uint16)
    key = image.info.get("transparency")
    return grey[..., None], None if key is None else np.where(grey == key, 0, 255).astype(np.uint8)


def _is_deep_colour(image: Image.Image, path: Path) -> bool:
    """Whether the file has more than the 8 bits that Pillow would deliver."""
    if image.mode not in ("RGB", "RGBA") or (image.format == "PNG" and getattr(image, "is_animated", False)):
        return False
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return 16 in image.tag_v2.get(TiffImagePlugin.BITSPERSAMPLE, ())
    with path.open("rb") as file:
        header = file.read(256)
    if image.format == "PPM":
        magic, *fields = re.sub(rb"#.*", b"", header).split()
        return magic == b"P6" and len(fields) > 2 and int(fields[2]) > 255
    return image.format == "PNG" and header[_PNG_DEPTH_OFFSET] == 16


def _deep_colour(image: Image.Image, path: Path, warn: Notices) -> Pixels | None:
    """FFmpeg keeps all 16 bits. None for the rare TIFF compressions that only Pillow reads."""
    import av

    try:
        decoder = cast(av.VideoCodecContext, av.CodecContext.create(str(image.format).lower(), "r"))
        frame = decoder.decode(av.Packet(path.read_bytes()))[0]
    except (av.FFmpegError, IndexError):
        warn("could be read at 8 bits only; save it as a 16-bit PNG to keep all 16")
        return None
    if frame.format.name.startswith("ya16"):  # grey with alpha, which swscale would not copy exactly
        plane = frame.planes[0]
        rows = np.frombuffer(memoryview(plane), ">u2" if frame.format.is_big_endian else "<u2")
        pairs = rows.reshape(frame.height, -1, 2)[:, : frame.width]
        return pairs.astype(np.uint16)
    return cast(Pixels, frame.to_ndarray(format="rgba64le" if image.has_transparency_data else "rgb48le"))
