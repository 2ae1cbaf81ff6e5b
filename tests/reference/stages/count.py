"""The histogram of saturation."""

import numpy as np


def count(light, nudge=0):
    bins = np.floor(255 * (light.max(axis=-1) - light.min(axis=-1)) + 0.5 + nudge).astype(int)
    return np.bincount(bins.ravel(), minlength=256)
