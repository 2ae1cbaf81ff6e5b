"""Zones: their light, what a pixel needs of it, and the rules. Levels are (rows, columns, 1 or 3)."""

import numpy as np
from scipy.ndimage import maximum_filter
from scipy.stats import norm

from panelsim.panel.zone_spread import spread_of


def _weights(width, count, places):
    light = np.diff(norm.cdf(np.arange(count + 1), places[:, None], width))
    light[light < 1e-5] = 0
    return light / light.sum(axis=1, keepdims=True)


def _matrices(panel, down, across):
    columns, rows = panel.zones.grid
    return [
        (share, _weights(width, rows, down), _weights(width, columns, across))
        for share, width in spread_of(panel)
    ]


def _spread(matrices, levels):
    return sum(
        share * np.einsum("yr,rck,xc->yxk", down, levels, across, optimize=True)
        for share, down, across in matrices
    )


def zones(panel, levels, shape):
    """The light at each pixel of a panel of this (height, width), interpolated between the nodes."""
    per_zone = 8 if levels[..., 0].size <= 1024 else 4
    nodes = [np.linspace(0, count, per_zone * count + 1) for count in levels.shape[:2]]
    down, across = (
        np.array(
            [
                np.interp((np.arange(side) + 0.5) / side * places[-1], places, unit)
                for unit in np.eye(len(places))
            ]
        ).T
        for side, places in zip(shape, nodes, strict=True)
    )
    return _spread([(1, down, across)], _spread(_matrices(panel, *nodes), levels))


def need(panel, optics, light):
    amplified = light / (1 - panel.white_area)
    if panel.zones.leds == "rgb":
        return amplified
    if not panel.has_white:
        return amplified.max(axis=-1, keepdims=True)
    without_white = amplified - optics.alpha * (amplified / optics.alpha).min(axis=-1, keepdims=True)
    return np.maximum(without_white, amplified / (1 + optics.alpha)).max(axis=-1, keepdims=True)


def _by_part(values, rows, columns):
    return values.reshape(rows, len(values) // rows, columns, -1, values.shape[2])


def simple_rule(panel, needs):
    """Of a frame whose sides are multiples of the grid's."""
    gamma = panel.input_gamma if panel.zones.rule == "corrected" else 1
    parts = _by_part(needs ** (1 / gamma), *panel.zones.grid[::-1])
    most, mean = parts.max(axis=(1, 3)), parts.mean(axis=(1, 3))
    gap = most - mean
    level = {"max": most, "mean": mean, "corrected": mean + (gap + gap**2) / 2}[panel.zones.rule]
    return np.minimum(level**gamma, panel.zones.peak)


def solved(panel, needs, budget):
    """For white LEDs and a budget above 0. The last scaling looks at every pixel, where the GPU samples."""
    counts, peak = panel.zones.grid[::-1], panel.zones.peak
    cells = [count * max(2, -(-least // count)) for count, least in zip(counts, (32, 48), strict=True)]
    points = (
        (2 * np.arange(4 * n) + 1) * side // (8 * n) for n, side in zip(cells, needs.shape, strict=False)
    )
    samples = needs[np.ix_(*points)]
    forth = _matrices(
        panel, *((np.arange(n) + 0.5) * count / n for n, count in zip(cells, counts, strict=True))
    )
    back = [(share * np.prod(counts) / np.prod(cells), down.T, across.T) for share, down, across in forth]

    levels = largest = _by_part(samples, *counts).max(axis=(1, 3))
    reach, least = np.maximum(largest, maximum_filter(largest, 3) / 2), panel.zones.floor * largest
    price, by_cell = np.clip(0.2 / budget, 2, 400), _by_part(samples, *cells)
    for rate in np.geomspace(0.25, 0.03, 10):
        lack = (by_cell - _spread(forth, levels)[:, None, :, None]) / (4 * rate * by_cell + 1e-9)
        shares = lack.clip(0, 1).mean(axis=(1, 3))
        price *= np.clip(shares.mean() / budget, 0.5, 2) ** 0.25
        levels = np.clip(
            levels - rate * reach * np.clip(1 - price * _spread(back, shares), -2, 1), least, peak
        )
    scale = np.quantile(needs / np.maximum(zones(panel, levels, needs.shape[:2]), 1e-6), 1 - budget)
    return np.clip(levels * np.clip(scale, 0.25, 4), least, peak)
