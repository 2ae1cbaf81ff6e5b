"""The patterns and the demo."""

from itertools import islice

import numpy as np
import pytest

from panelsim.common.resources import ASSETS
from panelsim.errors import PanelsimError
from panelsim.source import PATTERNS, open_source

MOVING = {"box", "ghosting", "breakup", "text", "night"}


def picture(spec, size=None, refresh=0):
    with open_source(spec, size) as source:
        return next(source.refreshes(60, refresh)).pixels[..., :3]


def histogram_gain(pixels):
    bins = np.floor(255 * np.ptp((pixels / 255) ** 2.2, axis=2) + 0.5)
    return np.clip(255 / (np.quantile(bins, 0.99) + 1), 1, 2)


def meets_the_top_boost_row_only(pixels):
    bright, dark = np.mean(pixels / 255 > 45 / 64), np.mean(pixels / 255 < 32 / 64)
    return 0.033 < bright < 0.05 and dark / bright > 20


def probes(pixels):
    height, width = pixels.shape[:2]
    places = [(height * y // 6, width * x // 6) for y in (1, 3, 5) for x in (1, 3, 5)]
    return np.array([pixels[y - 1 : y + 2, x - 1 : x + 2].ravel() for y, x in places])


@pytest.mark.parametrize("name", PATTERNS)
def test_every_pattern_is_a_still_at_any_size(name):
    source = open_source(f"pattern:{name}")
    assert (source.kind, source.size, source.scrolls) == ("still", (1280, 720), name in MOVING)
    for width, height in [(1, 1), (33, 7), (5, 300)]:
        assert picture(f"pattern:{name}", (width, height)).shape == (height, width, 3)


@pytest.mark.parametrize("name", sorted(MOVING - {"night"}))
def test_moving_patterns_have_no_seam(name):
    pixels = picture(f"pattern:{name}")
    np.testing.assert_array_equal(pixels[:, 0], pixels[:, -1])
    assert np.ptp(pixels, axis=1).max() >= 128


def test_bars_ramps_and_hues():
    bars = picture("pattern:bars", (8, 1))[0]
    assert bars[[0, 1, 5, 7]].tolist() == [[255, 255, 255], [255, 255, 0], [255, 0, 0], [0, 0, 0]]
    ramps = picture("pattern:ramps", (256, 4))
    assert ramps[0, :, 0].tolist() == list(range(256))
    assert ramps[:, 100].tolist() == [[100, 100, 100], [100, 0, 0], [0, 100, 0], [0, 0, 100]]
    hues = picture("pattern:hue", (6, 2))
    assert hues[0, ::2].tolist() == [[255, 0, 0], [0, 255, 0], [0, 0, 255]]
    assert (hues[1] == 255).all()


@pytest.mark.parametrize("size", [(96, 54), (333, 201), (1280, 720)])
def test_night_boosts_and_any_scroll_changes_every_probe(size):
    night = picture("pattern:night", size)
    assert meets_the_top_boost_row_only(night)
    for shift in (1, 6, 48, 80):
        assert (probes(night) != probes(np.roll(night, shift, axis=1))).any(axis=1).all()


def test_a_size_past_the_limits_is_refused():
    with pytest.raises(PanelsimError, match="20000x20, past the limit"):
        open_source("pattern:bars", (20000, 20))


def test_the_demo_is_twelve_seconds_and_small():
    demo = open_source("demo")
    assert (demo.kind, demo.size, demo.refresh_count(60)) == ("clip", (960, 540), 720)
    assert sum(1 for _ in open_source("demo", (32, 18)).refreshes(50)) == 600
    assert sum(path.stat().st_size for path in (ASSETS / "demo").iterdir()) < 3_000_000


@pytest.mark.parametrize("size", [(1, 1), (101, 333), (700, 20)])
def test_the_demo_fills_any_size(size):
    for refresh in (0, 179, 180, 359, 539, 719):
        assert picture("demo", size, refresh).shape == (size[1], size[0], 3)


def test_the_demo_pans_by_whole_pixels():
    first, second = islice(open_source("demo").refreshes(60), 2)
    np.testing.assert_array_equal(first.pixels[:, 1:], second.pixels[:, :-1])


def test_the_demo_shows_both_sides_of_rgbw():
    gains = [histogram_gain(picture("demo", None, refresh)) for refresh in (0, 179, 180, 359, 360, 539)]
    assert gains == pytest.approx([2, 2, 1, 1, 2, 1.33], abs=0.04)


@pytest.mark.parametrize("refresh", [540, 600, 660, 713])
def test_the_demo_ends_with_a_moving_night_scene(refresh):
    now, later = picture("demo", None, refresh), picture("demo", None, refresh + 6)
    assert meets_the_top_boost_row_only(now)
    assert (probes(now) != probes(later)).any(axis=1).all()
