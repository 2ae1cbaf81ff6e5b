"""A smoothed value on its way to the target."""

import numpy as np


def decide(now, target, smoothing_ms, refresh_hz, cut):
    if cut or not smoothing_ms or abs(target - now) < 1e-4:
        return target
    time = 1000 / refresh_hz / smoothing_ms
    return now + np.clip((target - now) * (1 - np.exp(-time)), -time / 3, time / 3)
