"""The samples of an image file at their full depth, before any colour management."""

from pathlib import Path

import numpy as np
from PIL import Image

from panelsim.source.frame import Pixels
from panelsim.source.still.deep_decoding import read_deep_colour
from panelsim.source.warn_once import WarnOnce


def read_samples(image: Image.Image, path: Path, warn: WarnOnce) -> tuple[Pixels, Pixels | None]:
    """The colour, with 1 (grey), 3 (RGB) or 4 (CMYK) channels, and the alpha if there is one."""
    if image.mode == "CMYK":
        return np.asarray(image), None
    if image.mode.startswith(("I", "F")):
        return _deep_grey(image)
    samples = read_deep_colour(image, path, warn)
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
