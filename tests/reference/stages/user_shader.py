"""What becomes of the openings that a user's shader asks for."""

import numpy as np

from reference.stages.content import TOLERANCE


def user_shader(wanted, has_white):
    """Openings (..., 4), and which pixels clipped."""
    openings = np.clip(np.nan_to_num(wanted), 0, [1, 1, 1, has_white])
    return openings, ~(abs(wanted - openings) <= TOLERANCE).all(axis=-1)
