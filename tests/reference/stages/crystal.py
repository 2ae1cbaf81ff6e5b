"""The liquid crystal. Time is in sub-frames."""

from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from panelsim.tables.response import read_response_table


def crystal(panel, start, target, time):
    """The opening after this long."""
    return target + (start - target) * np.exp(-time / _tau(panel, start, target))


def mean_opening(panel, start, target):
    return target + (start - crystal(panel, start, target, 1)) * _tau(panel, start, target)


def _tau(panel, start, target):
    response, gamma = panel.response, panel.panel.gamma
    if response.table:
        table = read_response_table(Path(response.table))
        levels = np.round(255 * np.stack([start, target], axis=-1) ** (1 / gamma))
        interpolate = RegularGridInterpolator((table.levels, table.levels), table.tau_ms)
        tau_ms = interpolate(levels.clip(table.levels[0], table.levels[-1]))
    else:
        tau_ms = np.where(target > start, response.rise_ms, response.fall_ms) / np.log(9)
    return np.maximum(tau_ms / panel.subframe_ms, 1e-12)
