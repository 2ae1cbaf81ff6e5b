"""Extra LEDs that are dimmed to the frame's need."""

import numpy as np

from reference.stages.content import TOLERANCE
from reference.stages.solve import excess


def led_need(amounts):
    """Each LED's level, from what the pixels (H, W, LEDs) ask of it."""
    return np.ceil(256 * np.maximum(amounts.max(axis=(0, 1)) - TOLERANCE / 2, 0)) / 256


def under_dimmed_leds(rest, amounts, levels, alpha, extra, white):
    """The white sub-frame's colour, the others' openings, and which pixels lack light."""
    lacking = np.maximum(amounts - levels, 0)
    rest = rest + lacking @ extra.T
    rest = rest + white * np.maximum(-rest / white, 0).max(axis=-1, keepdims=True)
    openings = np.divide(amounts - lacking, levels, out=np.zeros_like(amounts), where=levels > 0)
    too_bright = np.maximum(excess(rest, alpha), 1)
    return rest / too_bright, openings / too_bright, (lacking > TOLERANCE).any(axis=-1)
