"""The gain that a frame calls for."""

from fractions import Fraction

import numpy as np

from reference.stages.count import count


def clip_budget(panel, pixels):
    budget = panel.gain.clip_budget
    return budget if isinstance(budget, int) else Fraction(budget[:-1]) * pixels / 100


def gain(panel, light, alpha):
    settings = panel.gain
    if panel.gain_method == "histogram":
        counts = count(light)
        budget = clip_budget(panel, int(counts.sum()))
        over = [n for n in range(256) if int(counts[n:].sum()) > budget]
        value = 255 / (max(over, default=0) + 1)
    elif panel.gain_method == "achromatic":
        share = np.mean(light.max(axis=-1) <= settings.achromatic_ratio * light.min(axis=-1))
        value = 1 + alpha.min() * share**settings.exponent
    else:
        value = settings.value
    return float(np.clip(value, 1, 1 + alpha.min()))
