"""The sums and percentiles that the GPU takes, and the timeline."""

import numpy as np
import pytest

from panelsim.analysis.pixel_sums import add_up
from panelsim.analysis.timeline import KEYS, Timeline
from panelsim.gl.gpu import headless_gpu
from panelsim.gl.target import new_texture


def totals(readings):
    gpu = headless_gpu()
    gpu.activate()
    texture = new_texture(gpu.context, readings.shape[1::-1], 4, "f4")
    texture.write(readings.astype("f4"))
    result = add_up(gpu, texture)
    texture.release()
    return result


def spread(size, seed=0):
    return np.random.default_rng(seed).lognormal(-1, 1, (size[1], size[0], 4))


@pytest.mark.parametrize("size", [(1, 1), (1, 300), (65, 129), (331, 257)])
def test_every_pixel_counts_once(size):
    readings = spread(size)
    differences, means = totals(readings)
    assert differences.histogram.sum() == differences.pixels == size[0] * size[1]
    assert [differences.mean, *means] == pytest.approx(readings.mean(axis=(0, 1)), rel=1e-5)
    assert differences.largest == pytest.approx(readings[..., 0].max())
    for percent in (50, 99, 100):
        exact = np.percentile(readings[..., 0], percent, method="inverted_cdf")
        assert differences.percentile(percent) == pytest.approx(exact, rel=2**-7)


@pytest.mark.parametrize(("wrong", "expected"), [(100, 0), (101, 5)])
def test_the_99th_percentile_ignores_exactly_one_pixel_in_a_hundred(wrong, expected):
    readings = np.zeros((100, 100, 4))
    readings.reshape(-1, 4)[:wrong, 0] = 5
    assert totals(readings)[0].percentile(99) == pytest.approx(expected, rel=2**-7)


def test_distributions_add_as_their_pixels_would():
    parts = [spread((50, 40)), 9 * spread((50, 7), seed=1)]
    added, whole = totals(parts[0])[0] + totals(parts[1])[0], totals(np.vstack(parts))[0]
    assert (added.percentile(99), added.largest) == (whole.percentile(99), whole.largest)
    assert added.mean == pytest.approx(whole.mean)


def test_a_timeline_stays_small_and_keeps_every_spike_in_its_place():
    timeline, spikes = Timeline(half_capacity=8), {123: 9.0, 700: -4.0}
    for refresh in range(1000):
        timeline.add(dict.fromkeys(KEYS, spikes.get(refresh, 1.0)) | {"time_s": refresh})
    (starts, ends), (low, high) = timeline.envelope("time_s"), timeline.envelope("gain")
    assert len(low) <= 16
    assert [*starts, 1000] == [0, *(ends + 1)]
    assert high.tolist() == np.where((starts <= 123) & (ends >= 123), 9, 1).tolist()
    assert low.tolist() == np.where((starts <= 700) & (ends >= 700), -4, 1).tolist()
