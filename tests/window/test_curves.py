import numpy as np
import pytest

from panelsim.window.drawing.curves import first_clipped_bin


@pytest.mark.parametrize(("gain", "first"), [(1, 256), (1.5, 171), (2, 128)])
def test_only_bins_that_the_gain_takes_past_1_are_clipped(gain, first):
    assert first_clipped_bin(gain) == first


def test_a_gain_that_just_fills_a_bin_does_not_clip_it():
    for full in range(1, 256):
        assert first_clipped_bin(float(np.float32(255 / full))) == full + 1
