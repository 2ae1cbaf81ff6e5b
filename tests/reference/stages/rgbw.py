"""Four channels from three."""

import numpy as np

from reference.stages.content import beyond_range


def rgbw(amplified, alpha, settings):
    """Openings (..., 4), and which pixels clipped."""
    white = {
        "min": (amplified / alpha).min(axis=-1, keepdims=True),
        "range": np.ptp(amplified, axis=-1, keepdims=True),
        "mean": amplified.mean(axis=-1, keepdims=True),
    }[settings.white]
    if settings.spill:
        white = np.minimum(white, 1)
    rgb = amplified - alpha * white
    clipped = beyond_range(rgb) | beyond_range(white)
    rgb = np.maximum(rgb, 0)
    if settings.overflow == "to-white":
        largest = rgb.max(axis=-1, keepdims=True)
        surplus = np.where(largest > 1, rgb * (largest - 1) / np.maximum(largest, 1), 0)
        rgb, white = rgb - surplus, white + (surplus @ settings.overflow_weights)[..., None]
    return np.minimum(np.concatenate([rgb, white], axis=-1), 1), clipped
