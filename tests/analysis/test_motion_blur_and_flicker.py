"""MPRT and flicker, read off the simulated light, against values worked out in closed form."""

import math

import numpy as np
import pytest

from panelsim import Simulator, load_panel
from panelsim.analysis.datasheet.flicker import Flicker, low_risk_percent, measure_flicker
from panelsim.analysis.datasheet.grey_steps import record_grey_steps
from panelsim.analysis.datasheet.motion_blur import RISE_KEYS, read_motion_blur
from panelsim.analysis.datasheet.transitions import measure_transitions
from reference.optics import to_xyz

RISES_MS = (0, 2, 5, 10, 20)
MPRT_MS = {  # by refresh rate and duty
    (60, 100): (13.33, 13.39, 13.93, 16.58, 24.41),
    (120, 100): (6.67, 6.83, 8.29, 12.20, 21.25),
    (240, 100): (3.33, 3.83, 6.10, 10.62, 20.22),
    (120, 25): (1.67, 1.67, 1.74, 9.20, 17.75),
}


def timed(hz, rise_ms=0, **timing):
    settings = {"panel.refresh_hz": hz, "response.rise_ms": rise_ms, "response.fall_ms": rise_ms}
    return load_panel("rgb", settings | {f"timing.{key}": value for key, value in timing.items()})


def blur(panel):
    return read_motion_blur(record_grey_steps(panel)).figures()


def rises(panel):
    return list(map(blur(panel).get, RISE_KEYS))


@pytest.mark.parametrize(("hz", "duty"), MPRT_MS)
def test_mprt(hz, duty):
    for rise_ms, expected in zip(RISES_MS, MPRT_MS[hz, duty], strict=True):
        # With one time constant, all 72 steps have the shape of that from black to white.
        found = blur(timed(hz, rise_ms, duty_percent=duty))
        assert found == pytest.approx(dict.fromkeys(found, expected), rel=0.005)


def test_a_scan_blurs_the_late_rows_and_segments_that_follow_it_sharpen_them():
    strobed = {"duty_percent": 25, "scan_percent": 70}
    assert rises(timed(120, 5, **strobed)) == pytest.approx([1.74, 8.60, 9.20], rel=0.005)
    assert blur(timed(120, 5, **strobed))["mprt_ms"] == pytest.approx(8.60, rel=0.005)
    assert rises(timed(120, 5, **strobed, segments=64)) == pytest.approx([1.74] * 3, rel=0.02)


def test_mprt_is_the_mean_of_rising_and_falling_steps():
    found = blur(load_panel("rgb", {"response.rise_ms": 20, "response.fall_ms": 5}))
    assert (found["mprt_ms"], found[RISE_KEYS[1]]) == pytest.approx(((24.41 + 13.93) / 2, 24.41), rel=0.005)


@pytest.mark.parametrize("pwm_hz", [960, 48000])
def test_pwm_blurs_nearly_as_a_steady_light_does(pwm_hz):
    assert blur(timed(120, 5, duty_percent=50, pwm_hz=pwm_hz))["mprt_ms"] == pytest.approx(8.29, rel=0.03)


def test_grey_to_grey_is_the_crystals_whatever_the_timing():
    steady, strobed = (
        measure_transitions(timed(120, 5, **timing)).time_ms
        for timing in ({}, {"duty_percent": 25, "scan_percent": 70})
    )
    np.testing.assert_allclose(strobed, steady, rtol=0.002)
    assert np.nanmean(strobed) == pytest.approx(5, rel=0.002)


@pytest.mark.parametrize(
    ("timing", "hz", "svm", "ratio"),
    [
        ({"duty_percent": 25}, 120, 6.64, 100 / 9.6),
        ({"duty_percent": 25, "scan_percent": 70}, 120, 6.64, 100 / 9.6),
        ({"duty_percent": 99.9}, 120, 0.008, 100 / 9.6),
        ({"duty_percent": 50, "pwm_hz": 240}, 240, 3.07, 100 / 19.2),
        ({"duty_percent": 50, "pwm_hz": 960}, 960, 1.32, 100 / 76.8),
        ({"duty_percent": 50, "pwm_hz": 2400}, 2400, 0, 0),
    ],
)
def test_flicker_of_pulses(timing, hz, svm, ratio):
    expected = {"flicker_percent": 100, "flicker_hz": hz, "svm": svm, "ieee_1789_ratio": ratio}
    assert measure_flicker(timed(120, 5, **timing)).figures() == pytest.approx(expected, rel=0.005, abs=0.003)


def test_a_sine_at_the_threshold_has_an_svm_of_one():
    times = np.linspace(0, 10, 1001)
    found = Flicker(times, 1 + 0.25628 * np.sin(0.2 * np.pi * times[1:])).figures()
    expected = {"flicker_percent": 25.628, "flicker_hz": 100, "svm": 1, "ieee_1789_ratio": 25.628 / 8}
    assert found == pytest.approx(expected, rel=0.001)


def test_the_limits_of_low_risk():
    assert low_risk_percent(np.array([60, 90, 1250, 1251])).tolist() == pytest.approx(
        [1.5, 7.2, 100, math.inf]
    )


@pytest.mark.parametrize("timing", [{}, {"scan_percent": 70}])
def test_a_steady_light_does_not_flicker(timing):
    found = measure_flicker(timed(60, **timing)).figures()
    assert found["flicker_percent"] == found["svm"] == found["ieee_1789_ratio"] == 0


def test_sequential_colour_flickers_as_its_fields_differ_in_luminance():
    panel = load_panel("field-sequential")
    with Simulator(panel, (1, 1)) as simulator:
        simulator.settle(np.ones((1, 1, 3)))
        fields = simulator.subframe_light()[:, 0, 0] @ to_xyz("srgb")[1]
    percent = 100 * np.ptp(fields) / (fields.max() + fields.min())
    for each in (panel, load_panel("field-sequential", {"timing.scan_percent": 50})):
        found = measure_flicker(each).figures()
        assert (found["flicker_percent"], found["flicker_hz"]) == pytest.approx((percent, 60), rel=0.002)


def test_afterglow_fills_the_dark_between_a_lamps_pulses():
    settings = {"backlight.white": "lamp", "backlight.afterglow_ms": 10, "timing.duty_percent": 50}
    left = 10 ** (-1000 / 120 / 10)  # after half a refresh
    found = measure_flicker(load_panel("rgb", settings)).figures()
    assert found["flicker_percent"] == pytest.approx(100 * (1 - left) / (1 + left), rel=0.005)


def test_an_instant_panels_edge_lasts_one_refresh():
    assert read_motion_blur(record_grey_steps(timed(60))).edge_lasts_ms() == pytest.approx(1000 / 60)
