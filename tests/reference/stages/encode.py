"""From codes with fractions to whole ones."""

import numpy as np


def encode(unrounded):
    return np.floor(unrounded + 0.5).astype(int)
