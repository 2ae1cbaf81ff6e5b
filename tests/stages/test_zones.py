import numpy as np
import pytest

from panelsim import PanelsimError, load_panel
from panelsim.panel.zone_spread import spread_of
from pictures import flat, noise, photo, settled, simulator, trace, write_csv
from reference.optics import Optics
from reference.stages import zones as reference

SIZE = (192, 128)
GRID = {"zones.grid": [12, 8]}
NO_BUDGET = GRID | {"zones.clip_budget": 0}


def levels(sim):
    return sim.zones()


def needs(panel, frame):
    return reference.need(panel, Optics(panel), (frame / 255) ** 2.2)


def light_of_one_zone(settings):
    """Along the row through the middle of a zone in the middle, at 9 pixels to a zone."""
    given = np.zeros((8, 12, 1))
    given[4, 5] = 1
    with simulator("rgb", flat(0, (108, 72)), GRID | settings) as sim:
        sim.step(flat(255, sim.size), zones=given)
        return sim.light()[40, 49:, 1]


def test_the_modelled_spread_has_its_worked_values():
    assert light_of_one_zone({})[:19:9] == pytest.approx([0.34, 0.086, 0.0085], rel=0.03)


def test_a_measured_spread_is_followed(tmp_path):
    distances = np.arange(0, 6, 1 / 3)
    profile = 1 / (1 + (distances / 1.2) ** 2) ** 1.5
    settings = {
        "zones.spread": write_csv(
            tmp_path / "led.csv", [("pitches", "nits"), *zip(distances, 90 * profile, strict=True)]
        )
    }
    light = light_of_one_zone(settings)[:30:3]
    assert light / light[0] == pytest.approx(profile[:10], abs=0.03)
    assert len(spread_of(load_panel("mini-led", settings))) == 3


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(0, 1), (1, 0.5)], "at least four"),
        ([(n, n) for n in range(5)], "brightest"),
        ([(50 * n, 9 - n) for n in range(5)], "pitches"),
    ],
)
def test_what_cannot_be_a_spread_is_refused(tmp_path, rows, message):
    with pytest.raises(PanelsimError, match=message):
        simulator("mini-led", flat(0), {"zones.spread": write_csv(tmp_path / "led.csv", rows)})


@pytest.mark.parametrize("grid", [[1, 1], [12, 8], [96, 54]])
def test_all_zones_at_1_light_the_panel_evenly_and_the_first_refresh_has_that(grid):
    with simulator("rgb", flat(0, (31, 17)), {"zones.grid": grid}) as sim:
        sim.step(flat(255, sim.size))
        assert sim.zones().shape == (*grid[::-1], 1) and (sim.zones() == 1).all()
        np.testing.assert_allclose(sim.light(), 1, atol=1e-5)


@pytest.mark.parametrize("rule", ["max", "mean", "corrected"])
@pytest.mark.parametrize(("preset", "leds"), [("rgbw", "white"), ("rgb", "rgb")])
def test_the_simple_rules(preset, leds, rule):
    settings, frame = GRID | {"zones.rule": rule, "zones.leds": leds}, photo(2, SIZE)
    panel = load_panel(preset, settings)
    np.testing.assert_allclose(
        settled(preset, frame, settings, levels), reference.simple_rule(panel, needs(panel, frame)), atol=1e-4
    )


@pytest.mark.parametrize(("preset", "grid"), [("rgb", [12, 8]), ("rgbw", [12, 8]), ("rgb", [1, 1])])
@pytest.mark.parametrize("scene", range(3))
def test_the_solver_keeps_its_budget_and_agrees_with_the_reference(preset, grid, scene):
    frame = photo(scene, SIZE)
    with simulator(preset, frame, {"zones.grid": grid}) as sim:
        sim.settle(frame)
        assert sim.clipped().mean() <= 0.012
        expected = reference.solved(sim.panel, needs(sim.panel, frame), 0.01)
        assert sim.control().zone_mean == pytest.approx(sim.zones().mean(), rel=1e-5)
        assert sim.zones().mean() == pytest.approx(expected.mean(), rel=0.01)
        assert abs(sim.zones() - expected).mean() < 0.01
        assert sim.light().mean() == pytest.approx(((frame / 255) ** 2.2).mean(), rel=0.02)


@pytest.mark.parametrize(("preset", "leds"), [("rgb", "white"), ("rgbw", "white"), ("rgbw", "rgb")])
def test_with_no_budget_nothing_clips_not_even_a_star(preset, leds):
    stars = flat(0, (389, 211))
    stars[0, 0], stars[105, 162], stars[150, 300] = 255, (255, 0, 0), 40
    for frame in (stars, photo(1, (389, 211)), noise((389, 211))):
        with simulator(preset, frame, NO_BUDGET | {"zones.leds": leds}) as sim:
            sim.settle(frame)
            assert not sim.clipped().any()
            assert frame is not stars or sim.zones().mean() < 0.25


def test_a_pixel_that_the_peak_cannot_light_raises_only_the_zones_around_it():
    frame = flat(0, SIZE)
    frame[64, 96] = 255
    with simulator("rgb", frame, NO_BUDGET | {"zones.peak": 1, "panel.layout": "rgbw-stripe"}) as sim:
        sim.settle(frame * np.uint8([1, 0, 0]))
        assert sim.zones().max() == 1
        assert sim.zones().mean() < 0.3


def test_a_floor_keeps_the_budget_from_putting_a_cursor_out():
    frame = flat(0, SIZE)
    frame[60:64, 70:73] = 255
    assert (
        settled("rgb", frame, GRID)[61, 71, 1]
        < 0.01
        < 0.1
        < settled("rgb", frame, GRID | {"zones.floor": 0.5})[61, 71, 1]
    )


def test_leds_of_three_colours_light_a_red_picture_in_red_alone():
    found = settled("rgb", flat((255, 0, 0), SIZE), GRID | {"zones.leds": "rgb"}, levels)
    assert found.mean(axis=(0, 1)) == pytest.approx([1, 0, 0], abs=0.03)


@pytest.mark.parametrize("smoothing_ms", [0, 300])
def test_a_cut_is_answered_in_full_one_refresh_later(smoothing_ms):
    settings = GRID | {"backlight.smoothing_ms": smoothing_ms}
    before, after = (settled("rgb", photo(scene, SIZE), settings, levels) for scene in (3, 0))
    found = trace("rgb", [photo(3, SIZE)] * 3 + [photo(0, SIZE)] * 2, levels, settings)
    np.testing.assert_array_equal(found[-2:], [before, after])


def test_smoothing_keeps_a_slow_pan_from_flickering():
    pan = [photo(0, SIZE, refresh) for refresh in range(40)]
    plain, smoothed = (
        abs(np.diff(trace("rgb", pan, levels, GRID | {"backlight.smoothing_ms": ms})[1:], axis=0)).max()
        for ms in (0, 300)
    )
    assert smoothed < 0.019 and plain > 0.1


def test_smoothing_leaves_no_moving_highlight_in_the_dark():
    frames = [flat(20, SIZE) for _ in range(40)]
    for number, frame in enumerate(frames):
        frame[50:80, 3 * number : 3 * number + 30] = 255
    lights = trace("rgb", frames, lambda sim: sim.light()[..., 1], GRID | {"backlight.smoothing_ms": 300})
    assert min(light[frame[..., 1] == 255].mean() for light, frame in zip(lights, frames, strict=True)) > 0.8


def test_the_power_limit_dims_a_white_screen_and_spares_a_window():
    window, settings = flat(0, SIZE), GRID | {"zones.power_limit": 0.5}
    window[48:80, 80:112] = 255
    assert settled("rgb", flat(255, SIZE), settings).mean() == pytest.approx(0.5, abs=0.005)
    assert settled("rgb", window, settings)[64, 96, 1] == pytest.approx(1, abs=0.01)


def test_a_closed_subpixel_leaks_its_share_of_the_local_light():
    frame = flat(0, SIZE)
    frame[48:80, 80:112] = 255
    with simulator("rgb", frame, GRID | {"panel.contrast": 1000}) as sim:
        sim.settle(frame)
        backlight = reference.zones(sim.panel, sim.zones(), SIZE[::-1])
        np.testing.assert_allclose(sim.light()[:40, :, 1], backlight[:40, :, 0] / 1000, atol=1e-6)


def test_the_grid_can_change_between_refreshes():
    with simulator("rgb", photo(0), GRID) as sim:
        sim.settle(photo(0))
        sim.pipeline.configure(load_panel("rgb", {"zones.grid": [3, 2]}))
        sim.settle(photo(0))
        np.testing.assert_array_equal(sim.zones(), settled("rgb", photo(0), {"zones.grid": [3, 2]}, levels))


@pytest.mark.parametrize(
    ("preset", "more", "named"),
    [
        ("boost", {}, "backlight.control"),
        ("lamp5", {}, "backlight.white=lamp"),
        ("led6-solved", {}, "sequence.data=solved"),
        ("rgb-led", {"zones.leds": "rgb"}, "backlight.white"),
        ("rgb", {"controller.arithmetic": "fixed"}, "controller.arithmetic=fixed"),
    ],
)
def test_what_is_not_modelled_is_refused_by_name(preset, more, named):
    with pytest.raises(PanelsimError, match=f"zones.* cannot go with {named}"):
        load_panel(preset, GRID | more)


@pytest.mark.parametrize("grid", [[1, 1], [12, 8], [24, 16]])
@pytest.mark.parametrize("code", [255, 100])
def test_a_flat_field_costs_no_more_than_it_needs(grid, code):
    assert settled("rgb", flat(code, SIZE), {"zones.grid": grid}, levels).mean() == pytest.approx(
        (code / 255) ** 2.2, rel=0.01
    )


@pytest.mark.parametrize("damaged", [0, -1])
def test_a_damaged_end_of_a_spread_does_not_pass_for_a_heading_or_a_note(tmp_path, damaged):
    rows = [[0, 100], [0.5, 62], [1, 24], [2, 5], [4, 0.8]]
    rows[damaged][0] = "n/a"
    with pytest.raises(PanelsimError, match="'n/a', where a number belongs"):
        spread_of(load_panel("mini-led", {"zones.spread": write_csv(tmp_path / "spread.csv", rows)}))
