"""Captions as pixels, for files."""

import functools

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from panelsim.observer.short_names import short_names

_BACKGROUND, _TITLE, _FIGURES = (24, 24, 27, 255), (240, 240, 240), (175, 178, 185)
_SMALLEST_TEXT = 7  # pixels
_FIGURES_WIDTH, _LEAST_TITLE_WIDTH = 160, 56  # pixels, in the smallest text


@functools.lru_cache(maxsize=8)
def titles(names: tuple[str, ...], width: int) -> list[str]:
    """Short enough to leave the figures their room or, on a strip too narrow for both, to fit alone."""
    room = max(width - _FIGURES_WIDTH, min(width - _SMALLEST_TEXT, _LEAST_TITLE_WIDTH))
    return short_names(names, lambda name: _font(_SMALLEST_TEXT).getlength(name) <= room)


@functools.lru_cache(maxsize=64)
def label(title: str, figures: str, width: int) -> NDArray[np.uint8]:
    """An RGBA strip whose height depends only on its width, and is even."""
    size = int(np.clip(width / 48, 12, 64))
    strip = Image.new("RGBA", (width, 2 * size), _BACKGROUND)
    draw = ImageDraw.Draw(strip)
    margin, gap = size // 2, "    "
    needed = _font(size).getlength(title + gap + figures)
    font = _font(int(np.clip(size * (width - 2 * margin) / needed, _SMALLEST_TEXT, size)))
    draw.text((margin, size), title, _TITLE, font, anchor="lm")
    draw.text((margin + font.getlength(title + gap), size), figures, _FIGURES, font, anchor="lm")
    return np.asarray(strip)


@functools.cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(size)
