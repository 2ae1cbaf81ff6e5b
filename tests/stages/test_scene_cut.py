import numpy as np
import pytest

from pictures import flat, photo, settled, trace
from reference.stages.scene_cut import CutDetector

STEPS = {
    "codes": lambda share: share,
    "light": lambda share: 1 - (1 - share) ** (1 / 2.2),
    "eased": lambda share: share * share * (3 - 2 * share),
}


def cuts(frames):
    """The refreshes at which one is found, the first apart. The reference must find the same."""
    found = trace("rgbw-eco", frames, lambda sim: sim.next_control().scene_cut)
    detector = CutDetector(60)
    assert found.tolist() == [detector.see(frame / 255) for frame in frames]
    return np.flatnonzero(found)[1:].tolist()


def fade(scene, color, length, curve="codes", hold=1):
    """Of a panning photo. Each frame stays for `hold` refreshes."""
    shares = [0, 0, *STEPS[curve](np.linspace(0, 1, length // hold + 1)), 1]
    frames = [
        photo(scene, refresh=60 + 3 * n) * (1.0 - share) + color * share for n, share in enumerate(shares)
    ]
    return [np.rint(frame).astype(np.uint8) for frame in frames for _ in range(hold)]


@pytest.mark.parametrize("curve", STEPS)
@pytest.mark.parametrize(("length", "hold"), [(6, 1), (9, 1), (15, 1), (6, 2), (18, 3)])
@pytest.mark.parametrize(("scene", "color"), [(0, 0), (1, 255), (2, 0), (3, 255)])
def test_a_fade_out_or_in_is_at_most_one_cut(scene, color, length, hold, curve):
    frames = fade(scene, color, length, curve, hold)
    assert len(cuts(frames)) <= 1
    assert len(cuts(frames[::-1])) <= 1


def test_a_fade_of_a_flat_colour_is_at_most_one_cut():
    assert len(cuts([flat((255, 16 * step, 16 * step)) for step in range(16)])) <= 1


def test_real_cuts_are_found_in_a_row_and_in_a_fade():
    assert cuts([photo(scene) for scene in (0, 0, 1, 3, 0, 1)]) == [2, 3, 4, 5]
    assert cuts([flat(grey) for grey in (0, 120, 240) for _ in range(5)]) == [5, 10]
    frames = [*fade(0, 0, 12)[:6], photo(3), photo(3)]
    assert cuts(frames)[-1] == 6
    assert trace("rgbw-eco", frames, lambda sim: sim.gain)[-1] == settled(
        "rgbw", photo(3), read=lambda sim: sim.gain
    )
