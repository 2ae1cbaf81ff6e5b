"""Every preset on this driver, against the results that are stored in assets/self_test.npz."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelsim.common.resources import ASSETS
from panelsim.settings import load_panel
from panelsim.simulator import Simulator

STORED = ASSETS / "self_test.npz"

_SIZE = (68, 20)  # wider than a work group's tile
_MOVING_REFRESHES = 8  # enough for the motion gate to open

Arrays = Mapping[str, NDArray[Any]]


class Limit(NamedTuple):
    difference: float
    share: float  # of the values that may differ by more


# A code that rounds the other way is amplified by overdrive, and shows as several in a dark channel.
_LIMITS = {
    "control": Limit(1e-3, 0),
    "histogram": Limit(2, 0),
    "codes": Limit(1, 0.002),
    "picture": Limit(1, 0.005),
}


def run_preset(name: str) -> Arrays:
    """The control of every refresh, and all else of the last."""
    with Simulator(load_panel(name), _SIZE) as simulator:
        controls = []
        for frame in _frames():
            simulator.step(frame)
            control = simulator.next_control()
            controls.append((control.gain, control.level, control.scene_cut, *control.dimming))
        found = {
            "control": np.array(controls, np.float32),
            "codes": simulator.codes(),
            "picture": simulator.image(),
        }
        histogram = simulator.histogram()
        return found if histogram is None else found | {"histogram": histogram}


def check_preset(name: str, stored: Arrays) -> tuple[bool, str]:
    """Whether it passes, and the differences in words."""
    passes, notes = True, []
    for kind, found in run_preset(name).items():
        differences, limit = abs(found.astype(float) - stored[f"{name}/{kind}"]), _LIMITS[kind]
        passes &= bool(np.mean(~(differences <= limit.difference)) <= limit.share)
        if not (differences <= 1e-5).all():
            notes.append(f"{kind} off by up to {differences.max():.3g} in {np.mean(differences != 0):.1%}")
    return passes, ", ".join(notes) or "identical"


def _frames() -> list[NDArray[np.uint8]]:
    """A dark scene with highlights that moves, then a cut to a colourful one. All in exact whole numbers."""
    rows, columns, channels = np.indices((_SIZE[1], _SIZE[0], 3))
    grain = (columns * columns * (channels + 3) + rows * 37 + channels * rows * columns) % 61
    night = np.where((columns + 3 * rows) % 23 == 0, 190 + grain, grain)
    day = 40 + columns * channels + rows * (2 - channels) + grain
    frames = [np.roll(night, 3 * refresh, axis=1) for refresh in range(_MOVING_REFRESHES)]
    return [frame.astype(np.uint8) for frame in (*frames, day, np.roll(day, 5, axis=1))]
