"""Still or moving."""

import numpy as np


def motion_gate(settings, before, now):
    """Whether one comparison of the nine blocks finds motion."""
    differs = (now != before).any(axis=(2, 3, 4))
    if settings.motion_probes == 5:
        differs[::2, ::2] = False
    return differs[1].all() or differs[:, 1].all() or differs.sum() > 4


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
            self.verdicts.append(motion_gate(self.settings, self.stored, blocks))
            if len(set(self.verdicts[-2:])) == 1:
                self.moving = self.verdicts[-1]
        self.stored = blocks
