import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from panelsim import Simulator
from pictures import flat, noise, photo, settled, simulator, trace
from reference.stages.gain import clip_budget

frames = arrays(np.uint8, (9, 11, 3))


def gain(sim):
    return sim.gain


def test_clip_bin_135_gives_a_gain_of_1_875():
    frame = flat((191, 0, 0))  # 255 * (191/255)^2.2 = 135.0
    control = settled("rgbw", frame, read=Simulator.control)
    assert (control.clip_bin, control.gain) == (135, 1.875)


@pytest.mark.parametrize(("saturated", "expected"), [(100, 2), (101, 1)])
@pytest.mark.parametrize("budget", ["1%", 100])
def test_the_budget_must_be_exceeded_not_just_met(budget, saturated, expected):
    frame = flat(128, (100, 100))
    frame.reshape(-1, 3)[:saturated] = (255, 0, 0)
    assert settled("rgbw", frame, {"gain.clip_budget": budget}, gain) == expected


@pytest.mark.parametrize(("value", "expected"), [(0.5, 1), (1.3, 1.3), (9, 2)])
def test_a_fixed_gain_is_clamped_and_applies_at_once(value, expected):
    gains = trace("rgbw", [flat(9)] * 2, gain, {"gain.method": "fixed", "gain.value": value})
    assert gains == pytest.approx([expected] * 2)


def test_an_rgb_panel_ignores_gain_and_gives_back_its_input():
    frame = noise((64, 64))
    image = settled("rgb", frame, {"gain.method": "fixed", "rgbw.white": "mean"}, Simulator.image)
    np.testing.assert_array_equal(image, frame)


def test_white_is_one_and_a_half_and_red_three_quarters():
    np.testing.assert_allclose(settled("rgbw", flat(255))[0, 0], 1.5, atol=1e-5)
    np.testing.assert_allclose(settled("rgbw", flat((255, 0, 0)))[0, 0], (0.75, 0, 0), atol=1e-5)


def test_without_spill_highlights_clip():
    assert not settled("rgbw", flat(230), read=Simulator.clipped).any()
    assert settled("rgbw", flat(230), {"rgbw.spill": False}, Simulator.clipped).all()


@settings(max_examples=40)
@given(frames, st.sampled_from([0, 3, "1%", "10%", "50%"]))
def test_at_most_the_budget_clips(frame, budget):
    with simulator("rgbw", frame, {"gain.clip_budget": budget}) as sim:
        sim.settle(frame)
        assert sim.clipped().sum() <= clip_budget(sim.panel, 99)


@settings(max_examples=40)
@given(frames, st.floats(1, 2))
def test_an_unclipped_pixel_keeps_its_hue(frame, value):
    with simulator("rgbw", frame, {"gain.method": "fixed", "gain.value": value, "panel.bits": 10}) as sim:
        sim.step(frame)
        kept = ~sim.clipped()
        # Every channel is scaled alike, up to half a 10-bit code of its own subpixel and of W.
        np.testing.assert_allclose(
            sim.light()[kept], 0.75 * value * (frame[kept] / 255) ** 2.2, rtol=2e-3, atol=9e-4
        )


@settings(max_examples=40)
@given(frames, frames, st.integers(1, 4))
def test_a_cut_changes_the_gain_exactly_one_refresh_later(before, after, length):
    old, new = settled("rgbw", before, read=gain), settled("rgbw", after, read=gain)
    assert trace("rgbw", [before] * length + [after] * 2, gain).tolist() == [1] + [old] * length + [new]


@pytest.mark.parametrize("preset", ["rgbw", "rgbw-eco"])
@pytest.mark.parametrize("blink", [1, 30])
def test_a_blinking_logo_moves_a_smoothed_gain_slowly(preset, blink):
    pan = [photo(0, refresh=refresh).copy() for refresh in range(90)]
    for refresh, frame in enumerate(pan):
        if refresh // blink % 2:
            frame[:20, :40] = (255, 0, 0)
    assert abs(np.diff(trace("rgbw", pan, gain)[1:])).max() > 0.9
    steps = abs(np.diff(trace(preset, pan, gain, {"gain.smoothing_ms": 300})[1:]))
    assert 0.01 < steps.max() <= 0.02


@pytest.mark.parametrize(("first", "second"), [(0, 1), (1, 0), (1, 3)])
def test_a_smoothed_gain_follows_a_hard_cut_at_once(first, second):
    gains = trace("rgbw-eco", [photo(first)] * 5 + [photo(second)] * 2, gain)
    assert abs(gains[-1] - gains[-2]) > 0.5
    assert gains[-1] == settled("rgbw", photo(second), read=gain)


def test_a_smoothed_gain_arrives_when_a_frame_is_held():
    with_logo = photo(0).copy()
    with_logo[:10, :20] = (255, 0, 0)
    with simulator("rgbw-eco", with_logo) as sim:
        sim.settle(photo(0))
        sim.settle(with_logo)
        assert sim.gain == 1


def test_letterbox_bars_can_be_left_out():
    picture = photo(1)
    boxed = np.pad(picture, ((12, 12), (0, 0), (0, 0)), constant_values=2)
    ignoring = {"input.ignore_letterbox": True}
    assert settled("rgbw-achromatic", boxed, read=gain) > settled("rgbw-achromatic", picture, read=gain) + 0.1
    assert settled("rgbw-achromatic", boxed, ignoring, gain) == settled("rgbw-achromatic", picture, read=gain)
    assert settled("rgbw", flat(0), ignoring, Simulator.histogram).sum() == 64
