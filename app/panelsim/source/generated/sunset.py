"""A scene in HDR, from shadows of a hundredth of a nit to a sun of thousands."""

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.source.frame import Frame, Size
from panelsim.source.hdr_frames import hdr_frame

_PEAK_NITS = 4000.0
_HORIZON, _SUN, _SUN_RADIUS = 0.58, (0.64, 0.42), 0.055  # of the picture, and of its height

# Colours are nits of BT.2020's red, green and blue.
_HIGH_SKY, _LOW_SKY = np.array([(4, 9, 30), (190, 85, 30)])
_GLOW, _DISC = np.array([(1100, 620, 190), (_PEAK_NITS, 3400, 2300)])
_WATER, _LAND, _LAMP = np.array([(0.8, 1.6, 4), (0.010, 0.012, 0.016), (900, 700, 350)])


def sunset(size: Size) -> Frame:
    width, height = size
    x, y = np.meshgrid((np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height, sparse=True)
    across = (x - _SUN[0]) * width / height
    nits = np.where((y < _HORIZON)[..., None], _sky(across, y), _sea(across, y))

    ridge = _HORIZON - 0.3 * np.clip(1 - x / 0.42, 0, 1) ** 0.7 * (1 + 0.08 * np.sin(45 * x))
    is_land = (y > ridge) & (x < 0.42 - 0.5 * np.maximum(y - _HORIZON, 0))
    nits[is_land] = _LAND
    lamp_side = max(round(0.012 * height), 1)
    lamps = np.random.default_rng(1).uniform((0.03, 0.52), (0.24, 0.9), (9, 2))
    for column, row in (lamps * size).astype(int):
        nits[row : row + lamp_side, column : column + lamp_side] = _LAMP
    return hdr_frame(nits, peak_nits=_PEAK_NITS)


def _sky(across: Floats, y: Floats) -> Floats:
    radii = np.hypot(across, y - _SUN[1])[..., None] / _SUN_RADIUS
    lowness = np.minimum(y / _HORIZON, 1)[..., None] ** 3
    sky = _HIGH_SKY + lowness * (_LOW_SKY - _HIGH_SKY) + _GLOW / (1 + radii**2 / 2)
    return np.asarray(sky + (_DISC - sky) * np.clip(12 * (1 - radii), 0, 1))


def _sea(across: Floats, y: Floats) -> Floats:
    nearness = np.maximum(y - _HORIZON, 0) / (1 - _HORIZON)
    phase = 60 * np.sqrt(nearness) + 1.2 * np.sin(across / (0.015 + 0.05 * nearness) + 40 * nearness)
    crests = (0.5 + 0.5 * np.sin(phase)) ** 4
    path = np.exp(-((across / (0.05 + 0.12 * nearness)) ** 2))
    mirrored = 0.2 * np.exp(-5 * nearness) * (0.6 + crests)
    return np.asarray(_WATER + mirrored[..., None] * _LOW_SKY + (path * (0.05 + crests))[..., None] * _GLOW)
