"""The boosted level, and its tone curve."""

import numpy as np


def boost(light, level, knee):
    lifted = light + (level - 1) * (np.maximum(light - knee, 0) / (1 - knee)) ** 2
    return lifted / level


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
