import numpy as np
import pytest

from panelsim import load_panel, open_source
from pictures import flat, photo, settled, simulator, trace
from reference.stages.motion_gate import MotionGate

UNGATED = {"backlight.motion_gate": False}


def nits(sim):
    return sim.backlight_nits


def counted(bright, dark):
    """3000 samples, each just on its side of the limits."""
    samples = np.repeat([180, 127, 128, 179], [bright, dark, 1, 2999 - bright - dark])
    return samples.astype(np.uint8).reshape(25, 40, 3)


def night():
    with open_source("pattern:night", (192, 108)) as source:
        return next(source.refreshes(60)).pixels[..., :3]


@pytest.mark.parametrize(
    ("bright", "dark", "expected"),
    [
        (241, 1206, 300),
        (240, 1206, 200),
        (241, 1205, 200),
        (151, 1511, 450),
        (150, 1511, 200),
        (151, 1510, 200),
        (91, 1821, 600),
        (90, 1821, 200),
        (91, 1820, 200),
        (241, 2700, 300),  # meets the second row too, but the first wins
        (0, 2999, 200),
    ],
)
def test_each_boost_row_is_hit_and_just_missed(bright, dark, expected):
    assert trace("boost", [counted(bright, dark)] * 2, nits, UNGATED).tolist() == [200, expected]


@pytest.mark.parametrize(("bright", "expected"), [(1000, 200), (1001, 300)])
def test_majority(bright, expected):
    assert (
        settled("boost", counted(bright, 1000), UNGATED | {"backlight.control": "majority"}, nits) == expected
    )


@pytest.mark.parametrize("level", [1.5, 2.25, 3])
def test_dark_tones_hold_and_the_curve_rises_to_the_peak(level):
    frame = flat(0, (256, 10))
    frame[0] = np.arange(256)[:, None]
    settings = UNGATED | {"backlight.boost_levels": [level] * 3, "backlight.boost_bright_percent": [1] * 3}
    light = settled("boost", frame, settings)[0, :, 1]
    assert abs(255 * light[:129] ** (1 / 2.2) - np.arange(129)).max() <= 1
    assert light[255] == pytest.approx(level, rel=1e-5)
    steps = np.diff(255 * (light / level) ** (1 / 2.2))
    assert steps.min() >= 0
    assert steps.max() < 2.01


def test_a_still_and_a_blinking_cursor_never_boost():
    frames = [night().copy() for _ in range(2)]
    assert settled("boost", frames[0], UNGATED, nits) == 600
    frames[1][48:60, 92:100] = 255  # over the middle probe
    assert set(trace("boost", [frames[0]] * 50, nits)) == {200}
    assert set(trace("boost", [frames[(refresh + 6) // 12 % 2] for refresh in range(70)], nits)) == {200}


@pytest.mark.parametrize("probes", [5, 9])
def test_a_pan_boosts_after_the_first_comparison_and_stops_after_two_still_ones(probes):
    scene = night()
    frames = [np.roll(scene, 2 * min(refresh, 18), axis=1) for refresh in range(50)]
    boosted = trace("boost", frames, nits, {"backlight.motion_probes": probes}) > 200
    assert np.flatnonzero(boosted).tolist() == list(range(7, 43))


@pytest.mark.parametrize("probes", [5, 9])
def test_the_gate_agrees_with_the_reference_on_random_blocks(probes):
    settings = {"backlight.motion_first": 1, "backlight.motion_every": 1, "backlight.motion_probes": probes}
    gate, scene = MotionGate(load_panel("boost", settings).backlight), night()
    frames, expected = [], []
    for refresh, blocks in enumerate(np.random.default_rng(1).integers(0, 2, (150, 3, 3), np.uint8)):
        frames.append(scene ^ np.kron(blocks, np.ones((36, 64), np.uint8))[..., None])
        expected.append(gate.moving)
        gate.see(refresh, frames[-1])
    assert 20 < sum(expected) < 130
    assert (trace("boost", frames, nits, settings) > 200).tolist() == expected


def test_smoothing_eases_the_level():
    frames = [counted(90, 2000)] * 2 + [counted(91, 2000)] * 10
    steps = np.diff(trace("boost", frames, nits, UNGATED | {"backlight.smoothing_ms": 300}))
    assert steps[2:] == pytest.approx(200 / 54, rel=1e-3)


@pytest.mark.parametrize("scene", [0, 1])
def test_match_is_as_bright_as_the_rgb_panel(scene):
    with simulator("rgbw-eco", photo(scene)) as sim:
        sim.settle(photo(scene))
        assert sim.light().mean() == pytest.approx(settled("rgb", photo(scene)).mean(), rel=0.005)
        assert sim.backlight_nits == pytest.approx(200 / 0.75 / sim.gain)
        assert (sim.backlight_nits > 200) == (scene == 1)  # saturated pictures cost power
