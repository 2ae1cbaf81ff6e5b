"""What the samples of an image mean: by its colour tags, else by its ICC profile, else nothing known."""

import struct
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image

from panelsim.source import tags
from panelsim.source.frame import Frame, Pixels
from panelsim.source.hdr import ToneMapper, Transfer
from panelsim.source.notices import Notices

_HEADER_BYTES = 1 << 16
_SRGB_PRIMARIES = 1


def interpret_colour(samples: Pixels, image: Image.Image, path: Path, warn: Notices) -> Frame:
    """Grey, RGB or CMYK samples as an RGB frame."""
    primaries, transfer = _colour_tags(image, path)
    if hdr := tags.HDR_TRANSFERS.get(transfer):
        signal = _as_rgb(samples).astype(np.uint16) * np.uint16(257 if samples.dtype == np.uint8 else 1)
        warn(tags.tone_mapping_notice(hdr))
        return Frame(_tone_mapper(hdr)(signal), primaries=tags.PRIMARIES.get(primaries, "bt2020"))
    if profile := image.info.get("icc_profile"):
        from panelsim.source.icc import apply_profile

        try:
            return apply_profile(samples, profile)
        except ValueError:
            warn("has an ICC profile that cannot be used; it is read as untagged")
    return Frame(_as_rgb(samples), primaries=tags.PRIMARIES.get(primaries))


def _as_rgb(samples: Pixels) -> Pixels:
    height, width, channels = samples.shape
    if channels == 4:
        return np.asarray(Image.frombytes("CMYK", (width, height), samples.tobytes()).convert("RGB"))
    return samples.repeat(3, axis=2) if channels == 1 else samples


def _colour_tags(image: Image.Image, path: Path) -> tuple[int, int]:
    """The H.273 numbers of the primaries and the transfer, 0 where there is none. Pillow skips them."""
    if image.format in ("PNG", "AVIF", "HEIF"):
        with path.open("rb") as file:
            header = file.read(_HEADER_BYTES)
        marker, layout = (b"\0\0\0\4cICP", "BB") if image.format == "PNG" else (b"colrnclx", ">HH")
        if (found := header.find(marker, 0, -4)) >= 0:
            primaries, transfer = struct.unpack_from(layout, header, found + len(marker))
            return primaries, transfer
    return (_SRGB_PRIMARIES if "srgb" in image.info else 0), 0


@cache
def _tone_mapper(transfer: Transfer) -> ToneMapper:
    return ToneMapper(transfer)
