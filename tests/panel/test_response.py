import numpy as np
import pytest

from panelsim import Simulator
from pictures import flat, settled, simulator, trace


@pytest.mark.parametrize(("start", "end", "expected_ms"), [(0, 255, 25), (255, 0, 40), (60, 120, 25)])
def test_a_step_takes_the_set_time_from_10_to_90_percent(start, end, expected_ms):
    settings = {"response.rise_ms": 25, "response.fall_ms": 40, "panel.refresh_hz": 1000}
    light = trace("rgb", [flat(start, (1, 1))] + [flat(end, (1, 1))] * 70, Simulator.light, settings)[
        :, 0, 0, 0
    ]
    progress = (light - light[0]) / ((end / 255) ** 2.2 - light[0])
    first, last = np.interp([0.1, 0.9], progress, np.arange(len(light)))
    assert last - first == pytest.approx(expected_ms, rel=0.02)


def test_the_crystal_moves_on_whether_or_not_anyone_looks():
    frames = [flat(255), flat(0), flat(90), flat(30)]
    watched = trace("overdrive", frames, lambda sim: (sim.image("clipping"), sim.image())[1])[-1]
    with simulator("overdrive", frames[0]) as unwatched:
        for frame in frames:
            unwatched.step(frame)
        np.testing.assert_array_equal(unwatched.image(), watched)


def test_a_slow_crystal_leaks_one_field_into_the_next():
    red = flat((255, 0, 0))
    instant = settled("field-sequential", red)[0, 0]
    slow = settled("field-sequential", red, {"response.rise_ms": 4, "response.fall_ms": 4})[0, 0]
    assert abs(instant[1]) < 0.005
    assert slow[1] > 0.2
    assert slow[0] < 0.8 * instant[0]
