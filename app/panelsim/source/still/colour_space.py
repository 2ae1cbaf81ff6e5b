"""What the samples of an image mean: by its colour tags, else by its ICC profile, else nothing known."""

import re
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image

from panelsim.source.colour import tags
from panelsim.source.colour.tone_mapping import ToneMapper, Transfer
from panelsim.source.frame import Frame, Pixels
from panelsim.source.warn_once import WarnOnce

_HEADER_BYTES = 1 << 16


def interpret_colour(samples: Pixels, image: Image.Image, path: Path, warn: WarnOnce) -> Frame:
    """Grey, RGB or CMYK samples as an RGB frame."""
    primaries, transfer = _colour_tags(path)
    if hdr := tags.HDR_TRANSFERS.get(transfer):
        signal = _as_rgb(samples).astype(np.uint16) * np.uint16(257 if samples.dtype == np.uint8 else 1)
        warn(tags.tone_mapping_notice(hdr))
        return Frame.decoded(_tone_mapper(hdr)(signal), primaries=tags.PRIMARIES.get(primaries, "bt2020"))
    if profile := image.info.get("icc_profile"):
        from panelsim.source.colour.icc import apply_profile

        try:
            return apply_profile(samples, profile)
        except ValueError:
            warn("has an ICC profile that cannot be used; it is read as untagged")
    return Frame.decoded(
        _as_rgb(samples), primaries=tags.PRIMARIES.get(primaries, "srgb" if "srgb" in image.info else None)
    )


def _as_rgb(samples: Pixels) -> Pixels:
    height, width, channels = samples.shape
    if channels == 4:
        return np.asarray(Image.frombytes("CMYK", (width, height), samples.tobytes()).convert("RGB"))
    return samples.repeat(3, axis=2) if channels == 1 else samples


def _colour_tags(path: Path) -> tuple[int, int]:
    """The H.273 numbers of the primaries and the transfer, or zeros. Pillow does not read them."""
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES)
    if header.startswith(b"\x89PNG") and (chunk := re.search(rb"\0\0\0\x04cICP(.)(.)", header, re.DOTALL)):
        return ord(chunk[1]), ord(chunk[2])
    if header[4:8] == b"ftyp" and (box := re.search(rb"colrnclx\0(.)\0(.)", header, re.DOTALL)):  # AVIF, HEIC
        return ord(box[1]), ord(box[2])
    return 0, 0


@cache
def _tone_mapper(transfer: Transfer) -> ToneMapper:
    return ToneMapper(transfer)
