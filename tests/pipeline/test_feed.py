import numpy as np
import pytest

from panelsim import Comparison, Frame, Simulator, load_panel
from pictures import flat, noise


def fitted(frame, size, fit="fit"):
    with Simulator(load_panel("rgb"), size, fit=fit) as sim:
        sim.step(frame)
        return sim.image()


def test_scaling_happens_in_linear_light():
    checks = (np.indices((8, 8, 3))[:2].sum(axis=0) % 2 * 255).astype(np.uint8)
    assert (fitted(checks, (4, 4)) == 186).all()


def test_a_frame_of_another_shape_gets_bars_or_is_cropped_or_stretched():
    frame = flat(200, (8, 4))
    frame[:, :2] = 50
    assert fitted(frame, (4, 4))[:, 0, 0].tolist() == [0, 50, 50, 0]
    assert (fitted(frame, (4, 4), "fill") == 200).all()
    assert fitted(frame, (4, 4), "stretch")[:, 0, 0].tolist() == [50] * 4


@pytest.mark.parametrize("shift", [0, 3, -5, 40])
def test_scrolling_wraps_and_keeps_every_code(shift):
    frame = noise((16, 4))
    with Comparison([load_panel("rgb")], (16, 4)) as comparison:
        [sim] = comparison.step(Frame(frame), shift)
        np.testing.assert_array_equal(sim.codes()[0], np.roll(frame, shift, axis=1))


def test_a_tag_on_the_frame_overrides_input_primaries():
    pixels = flat((200, 120, 90))
    with Simulator(load_panel("rgb", {"input.primaries": "p3"}), (8, 8)) as sim:
        sim.step(pixels)
        assert sim.codes()[0, 0, 0, 0] > 205
        sim.step(Frame(pixels, primaries="srgb"))
        np.testing.assert_array_equal(sim.codes()[0], pixels)


def test_a_panel_s_frames_are_scaled_in_its_own_gamma_whatever_is_beside_it():
    checks = (np.indices((8, 8, 3))[:2].sum(axis=0) % 2 * 255).astype(np.uint8)
    with Comparison([load_panel("rgb"), load_panel("rgb", {"input.gamma": 1})], (4, 4)) as comparison:
        assert [sim.image().mean() for sim in comparison.step(checks)] == [186, 186]
