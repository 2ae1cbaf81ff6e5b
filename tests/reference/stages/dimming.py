"""An extra LED's share of the frame."""

import numpy as np


def dimming(color, light):
    first, second, lacking = {"cyan": (1, 2, 0), "yellow": (0, 1, 2), "magenta": (0, 2, 1)}[color]
    part = np.maximum(np.minimum(light[..., first], light[..., second]) - light[..., lacking], 0)
    return part.sum() / light.max(axis=-1).sum() if light.any() else 0.0
