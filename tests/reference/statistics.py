"""From a frame to the control of the next refresh. `level` is (H, W, 3), from 0 to 1; `light` is linear."""

from fractions import Fraction

import numpy as np


def histogram(light, nudge=0):
    bins = np.floor(255 * (light.max(axis=-1) - light.min(axis=-1)) + 0.5 + nudge).astype(int)
    return np.bincount(bins.ravel(), minlength=256)


def clip_budget(panel, pixels):
    budget = panel.gain.clip_budget
    return budget if isinstance(budget, int) else Fraction(budget[:-1]) * pixels / 100


def gain(panel, light, alpha):
    settings = panel.gain
    if panel.gain_method == "histogram":
        counts = histogram(light)
        budget = clip_budget(panel, int(counts.sum()))
        over = [n for n in range(256) if int(counts[n:].sum()) > budget]
        value = 255 / (max(over, default=0) + 1)
    elif panel.gain_method == "achromatic":
        share = np.mean(light.max(axis=-1) <= settings.achromatic_ratio * light.min(axis=-1))
        value = 1 + alpha.min() * share**settings.exponent
    else:
        value = settings.value
    return float(np.clip(value, 1, 1 + alpha.min()))


def boost_level(panel, level):
    settings = panel.backlight
    bright, dark = np.sum(level > settings.bright_above), np.sum(level < settings.dark_below)
    if settings.control == "majority":
        return settings.boost_levels[0] if bright > dark else 1.0
    rows = zip(settings.boost_bright_percent, settings.boost_dark_ratio, settings.boost_levels, strict=True)
    for percent, ratio, boosted in rows:
        if 100 * bright > percent * level.size and dark > ratio * bright:
            return boosted
    return 1.0


def color_share(color, light):
    first, second, lacking = {"cyan": (1, 2, 0), "yellow": (0, 1, 2), "magenta": (0, 2, 1)}[color]
    part = np.maximum(np.minimum(light[..., first], light[..., second]) - light[..., lacking], 0)
    return part.sum() / light.max(axis=-1).sum() if light.any() else 0.0


def without_bars(level):
    """The slices that leave out equal black bars on opposite sides."""
    lit = level.max(axis=-1) > 8.5 / 255
    if not lit.any():
        return slice(None), slice(None)
    lines = lit.any(axis=1), lit.any(axis=0)
    bars = [min(each.argmax(), each[::-1].argmax()) for each in lines]
    return tuple(slice(bar, len(each) - bar) for bar, each in zip(bars, lines, strict=True))


def is_cut(before, after):
    def samples(level):
        rows, columns = ((2 * np.arange(48) + 1) * side // 96 for side in level.shape[:2])
        return np.round(255 * level[np.ix_(rows, columns)]).reshape(-1, 3) / 255

    def colors(points):
        return np.histogramdd(points, bins=6, range=[(0, 1)] * 3)[0] / len(points)

    old, new = samples(before), samples(after)
    changed = np.mean(abs(old - new).max(axis=1) > 0.05)
    return changed > 0.4 and abs(colors(old) - colors(new)).sum() / 2 > 0.25


def ease(now, target, smoothing_ms, refresh_hz):
    if not smoothing_ms or abs(target - now) < 1e-4:
        return target
    time = 1000 / refresh_hz / smoothing_ms
    return now + np.clip((target - now) * (1 - np.exp(-time)), -time / 3, time / 3)


class MotionGate:
    def __init__(self, settings):
        self.settings, self.moving, self.stored, self.verdicts = settings, False, None, []

    def see(self, refresh, level):
        first, every = self.settings.motion_first, self.settings.motion_every
        if refresh and (refresh < first or (refresh - first) % every):
            return
        rows, columns = (
            np.clip(np.array([[1], [3], [5]]) * side // 6 + [-1, 0, 1], 0, side - 1)
            for side in level.shape[:2]
        )
        blocks = np.array([[level[np.ix_(ys, xs)] for xs in columns] for ys in rows])
        if refresh:
            differs = (blocks != self.stored).any(axis=(2, 3, 4))
            if self.settings.motion_probes == 5:
                differs[::2, ::2] = False
            self.verdicts.append(differs[1].all() or differs[:, 1].all() or differs.sum() > 4)
            if len(set(self.verdicts[-2:])) == 1:
                self.moving = self.verdicts[-1]
        self.stored = blocks
