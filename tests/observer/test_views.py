import numpy as np
import pytest

from panelsim.gl.target import read_texture
from panelsim.observer.view import Loupe, View
from pictures import flat, photo, settled, simulator


def magnified(preset, frame, zoom, settings=None, view=None):
    """The middle of the panel under the loupe, 96 pixels square, in linear light."""
    with simulator(preset, frame, settings) as sim:
        sim.settle(frame)
        loupe = Loupe(zoom, np.array(sim.size) / 2)
        texture = sim.observer.magnified(view or View("subpixels"), 300, loupe, (96, 96), "16-bit")
        return (read_texture(texture, 3) / 65535) ** 2.2


@pytest.mark.parametrize("layout", ["rgb", "rgbw-stripe", "rgbw-quad"])
def test_subpixels_add_up_to_the_perceived_colour(layout):
    frame, settings = flat((150, 110, 70), (16, 16)), {"panel.layout": layout}
    picture = magnified("rgbw", frame, 24, settings)
    share = picture.mean(axis=(0, 1)) / settled("rgbw", frame, settings)[0, 0]
    assert share == pytest.approx([200 / 300 * (5 / 6) ** 2 / 3] * 3, rel=0.01)
    assert 0.15 < np.mean(picture.max(axis=-1) < 1e-6) < 0.6  # the black matrix, and the shut blue of RGBW


@pytest.mark.parametrize(
    ("layout", "places"),
    [
        ("rgb", [(12, 4), (12, 12), (12, 20)]),
        ("rgbw-stripe", [(12, 3), (12, 9), (12, 15), (12, 21)]),
        ("rgbw-quad", [(6, 6), (6, 18), (18, 6), (18, 18)]),
    ],
)
def test_subpixels_lie_in_the_order_of_the_layout(layout, places):
    picture = magnified("rgbw", flat(255), 24, {"panel.layout": layout})
    lit = [(picture[place] > 0.05).tolist() for place in places]
    assert lit == [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]][: len(places)]


@pytest.mark.parametrize("zoom", [0.7, 1.3, 2.1, 2.9, 3.1, 4.1, 5.9])
def test_a_flat_field_has_no_moire(zoom):
    """The grid's own frequency may show. Anything slower is a beat against the monitor's pixels."""
    row = magnified("rgb", flat(200, (160, 160)), zoom).mean(axis=0)[:, 1]
    window = np.blackman(96) / np.blackman(96).sum()
    spectrum = abs(np.fft.rfft((row / (row @ window) - 1) * window))
    assert spectrum[np.fft.rfftfreq(96) < min(0.7 / zoom, 0.25)].max() < 0.01


def test_zooming_out_averages_in_linear_light():
    stripes = flat(0, (192, 192))
    stripes[:, ::2] = 255
    np.testing.assert_allclose(magnified("rgb", stripes, 0.5, view=View()), 0.5 * 200 / 300, rtol=0.002)


def test_clipping_marks_exactly_the_clipped_pixels():
    with simulator("rgbw", photo(1), {"gain.method": "fixed", "gain.value": 2}) as sim:
        sim.step(photo(1))
        assert 0.05 < sim.clipped().mean() < 0.95
        np.testing.assert_array_equal((sim.image("clipping") == (255, 0, 255)).all(axis=-1), sim.clipped())


def test_difference_is_black_where_the_colour_is_right():
    frame = flat(255)
    frame[0] = (255, 0, 0)
    heat = settled(
        "rgbw", frame, {"gain.method": "fixed", "gain.value": 2}, lambda sim: sim.image("difference")
    )
    assert not heat[1:].any()
    assert heat[0, :, 0].min() > 250


@pytest.mark.parametrize(("primaries", "marked"), [("srgb", False), ("bt2020", True)])
def test_colours_beyond_the_monitor_are_striped_on_request(primaries, marked):
    frame, settings = flat((0, 200, 200), (96, 96)), {"input.primaries": primaries}
    plain, striped = (
        magnified("led6-solved", frame, 1, settings, View(mark_gamut=on)) for on in (False, True)
    )
    assert (plain != striped).any(axis=-1).mean() == 0.25 * marked


def test_the_subframes_add_up_to_the_perceived_picture():
    with simulator("field-sequential", photo(0)) as sim:
        sim.settle(photo(0))
        parts = np.array([sim.image("subframes", subframe=s, white_nits=400) for s in range(3)])
        expected = (sim.subframe_light() / 3 * 200 / 400).clip(0, 1)
        assert abs(parts - 255 * expected ** (1 / 2.2)).max() < 0.6


def test_the_probe_agrees_with_the_whole_picture():
    with simulator("everything", photo(1)) as sim:
        sim.settle(photo(1))
        probe = sim.probe(50, 20)
        np.testing.assert_array_equal(probe.codes, sim.codes()[:, 20, 50])
        assert 255 * probe.level == pytest.approx(photo(1)[20, 50])
        assert probe.nits == pytest.approx(200 * sim.light()[20, 50] @ (0.2126, 0.7152, 0.0722), rel=1e-3)


@pytest.mark.parametrize(
    ("preset", "color", "nits"),
    [
        ("rgbw", (255, 0, 0), 150),
        ("rgbw", 90, 300),
        ("rgbw-eco", 90, 200),
        ("led6", 255, 200),
        ("overdrive", 0, 200),
    ],
)
def test_white_now_is_that_of_the_picture_on_show(preset, color, nits):
    assert settled(preset, flat(color), read=lambda sim: sim.white_nits()) == pytest.approx(nits, abs=0.6)


@pytest.mark.parametrize("settings", [{}, {"sequence.data": "split"}, {"sequence.data": "solved"}], ids=str)
def test_white_now_is_what_a_white_pixel_in_that_picture_has(settings):
    frame = photo(1).copy()
    frame[0, 0] = 255
    label, probed = settled(
        "everything", frame, settings, lambda sim: (sim.white_nits(), sim.probe(0, 0).nits)
    )
    assert label == pytest.approx(probed, rel=1e-4)
