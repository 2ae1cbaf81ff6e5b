"""From openings to light."""

import numpy as np


def light(panel, optics, s, opening, level, dimming):
    """While sub-frame `s` lasts, if the light is steady within it."""
    passed = opening + (1 - opening) / panel.panel.contrast
    lamp, leds = evenness(panel, *opening.shape[:2])
    white = optics.glow[s] * lamp * (passed @ optics.white[:, : panel.channels].T)
    colored = dimming[s] * leds * (passed @ optics.leds[s, :, : panel.channels].T)
    return panel.subframes * level * (white + colored)


def evenness(panel, height, width):
    if not panel.has_lamp:
        return 1, 1
    y, x = (np.indices((height, width))[..., None] + 0.5) / np.reshape([height, width], (2, 1, 1, 1))
    if panel.backlight.geometry == "edge":
        shapes = 2 * y - 1, 1 - 2 * y
    else:
        shapes = -np.cos(12 * np.pi * y), -(np.cos(16 * np.pi * x) + np.cos(8 * np.pi * y)) / 2
    return tuple(1 + panel.backlight.unevenness / 2 * shape for shape in shapes)
