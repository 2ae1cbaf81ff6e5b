"""Where the subpixels lie within a pixel."""

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.settings import Panel

MATRIX_SHARE = 1 / 6  # of a subpixel, each way, is black matrix; drawn only, since light is relative


def apertures(panel: Panel) -> Floats:
    """Left, top, right and bottom of each channel's aperture, in pixels."""
    white = panel.white_area
    color = (1 - white) / 3
    if panel.is_filterless:
        cells = [(0.0, 0.0, 1.0, 1.0)] * 3
    elif panel.panel.layout == "rgbw-quad":
        seam, blue = 2 * color, color / (color + white)
        cells = [(0, 0, 0.5, seam), (0.5, 0, 1, seam), (0, seam, blue, 1), (blue, seam, 1, 1)]
    else:
        edges = [0, color, 2 * color, 3 * color, 1]
        cells = [(edges[channel], 0, edges[channel + 1], 1) for channel in range(panel.channels)]

    low, high = np.hsplit(np.array(cells, float), 2)
    margin = (high - low) * MATRIX_SHARE / 2
    return np.hstack([low + margin, high - margin])
