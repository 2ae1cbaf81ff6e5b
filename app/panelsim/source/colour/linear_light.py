"""Linear light, in which 1 is white, as 16-bit codes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from panelsim.common.colorimetry import MONITOR_GAMMA, Floats
from panelsim.source.pixel_arrays import bands, fractions
from panelsim.source.warn_once import WarnOnce

_TOP = 65535
_ROUNDING = 1e-4  # how far above 1 white may stray by arithmetic alone
_INFINITE = 1e30


def encode_light(
    light: NDArray[Any], alpha: NDArray[Any] | None, warn: WarnOnce, matrix: Floats | None = None
) -> NDArray[np.uint16]:
    """Grey or RGB light over black, as RGB codes. `matrix` takes it to other primaries.

    A pixel above white is scaled down as a whole, which keeps its hue. Negative light and NaN are black.
    """
    height, width = light.shape[:2]
    codes = np.empty((height, width, 3), np.uint16)
    for rows in bands(height, width):
        band = np.minimum(fractions(light[rows]), _INFINITE)
        if np.isnan(band).any():
            warn("holds NaN, which is shown as black")
        band = np.broadcast_to(np.fmax(band, 0), codes[rows].shape)
        if alpha is not None:
            band = band * np.fmax(fractions(alpha[rows]), 0).clip(max=1)[..., None]
        peak = np.maximum(np.maximum(band[..., :1], band[..., 1:2]), band[..., 2:])
        if peak.max() > 1 + _ROUNDING:
            warn("is linear light with pixels above 1, which is white; each is scaled down as a whole")
        band = band / np.maximum(peak, 1)
        if matrix is not None:
            band = (band @ matrix.T).clip(0, 1)
        codes[rows] = np.rint(_TOP * band ** (1 / MONITOR_GAMMA))
    return codes
