"""Openings whose sub-frames sum to the target."""

from itertools import combinations

import numpy as np

from reference.stages.content import TOLERANCE


def least_colored_light(target, extra):
    """By trying every triangle of primaries. Infinite where none holds the colour."""
    primaries = np.column_stack([np.eye(3), extra])
    best = np.full((*target.shape[:-1], extra.shape[1]), np.inf)
    for corners in map(list, combinations(range(primaries.shape[1]), 3)):
        amounts = np.zeros((*target.shape[:-1], primaries.shape[1]))
        amounts[..., corners] = target @ np.linalg.inv(primaries[:, corners]).T
        better = (amounts.min(axis=-1) > -1e-12) & (amounts[..., 3:].sum(axis=-1) < best.sum(axis=-1))
        best[better] = amounts[better][:, 3:]
    return np.maximum(best, 0)


def solve(target, alpha, extra, white):
    """Openings (S, ..., 4), and which pixels clipped."""

    def split(color):
        common = (
            np.minimum((color / alpha).min(axis=-1, keepdims=True), 1) if alpha.any() else 0 * color[..., :1]
        )
        return np.concatenate([color - alpha * common, common], axis=-1)

    def reachable(color):
        return np.isfinite(least_colored_light(color, extra)).all(axis=-1, keepdims=True)

    too_little, enough = np.zeros_like(target[..., :1]), 2.0 * ~reachable(target)
    for _ in range(30):
        middle = (too_little + enough) / 2
        works = reachable(target + middle * white)
        too_little, enough = np.where(works, too_little, middle), np.where(works, middle, enough)
    target = target + enough * white

    amounts = least_colored_light(target, extra)
    rgb = split(target - amounts @ extra.T)[..., :3]
    for led, primary in enumerate(extra.T):
        wanted = ((rgb - 1) / primary)[..., primary >= 0.05].max(axis=-1)
        room = (rgb / primary)[..., primary > 0].min(axis=-1)
        more = np.maximum(np.minimum.reduce([wanted, room, 1 - amounts[..., led]]), 0)
        amounts[..., led] += more
        rgb = rgb - more[..., None] * primary

    rest = np.maximum(target - amounts @ extra.T, 0)
    common = (rest / alpha).min(axis=-1, keepdims=True) if alpha.any() else 0
    demands = np.concatenate([rest - alpha * common, rest / (1 + alpha), amounts], axis=-1)
    excess = np.maximum(demands.max(axis=-1, keepdims=True), 1)
    colored = [np.repeat(amounts[..., [led]] / excess, 4, axis=-1) for led in range(extra.shape[1])]
    clipped = (enough[..., 0] > TOLERANCE) | (excess[..., 0] > 1 + TOLERANCE)
    return np.clip([split(rest / excess), *colored], 0, 1), clipped
