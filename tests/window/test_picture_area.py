from itertools import combinations, product

import pytest

from panelsim.window.drawing.layout import Rect, lay_out
from panelsim.window.drawing.picture_area import ARRANGEMENTS, Stage

WINDOWS = [((1280, 720), 1), ((480, 320), 1), ((900, 1400), 1), ((1920, 1080), 1.5), ((3840, 2160), 2)]


def overlap(one, other):
    across = min(one.right, other.right) - max(one.left, other.left)
    return max(across, 0) * max(min(one.bottom, other.bottom) - max(one.top, other.top), 0)


def assert_apart_and_within(parts, whole):
    assert all(overlap(part, whole) == part.width * part.height > 0 for part in parts)
    assert not any(overlap(*pair) for pair in combinations(parts, 2))


def staged(arrangement="side-by-side", panels=2):
    stage = Stage(arrangement)
    stage.fit(Rect(0, 40, 960, 500), 1.0, (1920, 1080), panels)
    return stage


@pytest.mark.parametrize(("size", "scale"), WINDOWS)
def test_the_parts_of_the_window_tile_it(size, scale):
    for controls, plots in product([True, False], repeat=2):
        parts = list(filter(None, lay_out(size, scale, controls, plots)))
        assert_apart_and_within(parts, Rect(0, 0, *size))
        assert sum(part.width * part.height for part in parts) == size[0] * size[1]


@pytest.mark.parametrize(("size", "scale"), WINDOWS)
def test_pictures_keep_their_shape_and_nothing_overlaps(size, scale):
    area = lay_out(size, scale, True, True).stage
    shapes = [(1920, 1080), (720, 1280), (1, 1)]
    for arrangement, panels, (width, height) in product(ARRANGEMENTS, range(1, 5), shapes):
        stage = Stage(arrangement)
        stage.fit(area, scale, (width, height), panels)
        tiles = stage.tiles()
        assert len(tiles) == (1 if arrangement == "a-b" else panels)
        assert_apart_and_within([stage.legend, *(part for tile in tiles for part in tile[2:])], area)
        assert tiles[0].frame[2:] == pytest.approx((width * stage.zoom, height * stage.zoom), abs=1)


def test_the_wheel_keeps_the_pixel_under_the_cursor_and_comes_back_to_fit():
    stage, cursor = staged(), (700, 300)
    stage.turn_wheel(6, cursor)
    pixel = stage.panel_point(cursor)
    for _ in range(40):
        stage.turn_wheel(1, cursor)
        assert stage.panel_point(cursor) == pytest.approx(pixel)
        assert stage.zoom < 4 or stage.zoom.is_integer()
    assert stage.zoom == 256
    for _ in range(40):
        stage.turn_wheel(-1, cursor)
    assert stage.chosen_zoom is None


def test_the_pan_stops_at_the_edge():
    stage = staged()
    stage.chosen_zoom = 4.0
    stage.drag((0, 0), (1e6, 1e6))
    assert [stage.panel_point(tile.frame[:2]) for tile in stage.tiles()] == [(0, 0), (0, 0)]


def test_wipes_cannot_pass_each_other():
    stage = staged("wipe", 3)
    stage.move_wipe(0, 5000)
    stage.move_wipe(1, -5000)
    assert stage.wipes == [2 / 3, 2 / 3]
