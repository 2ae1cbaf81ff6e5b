"""Each sub-frame's openings, from those of the white one."""

import numpy as np


def sequence(panel, opening):
    if panel.is_filterless:
        return np.array([opening[..., [field] * 3] for field in range(3)])
    later = opening * [0, 0, 0, 1][: panel.channels] if panel.subframe_data == "split" else opening
    return np.array([opening] + [later] * (panel.subframes - 1))
