import numpy as np
import pytest

from panelsim import Comparison, Frame, PanelsimError, Simulator, load_panel, preset_names
from pictures import flat, noise, photo, simulator


@pytest.mark.parametrize("preset", preset_names())
def test_a_settled_still_is_what_endless_refreshes_come_to(preset):
    with simulator(preset, photo(1)) as held, simulator(preset, photo(1)) as stepped:
        held.settle(photo(1))
        for _ in range(held.pipeline.refreshes + 40):  # to the same place in a cycle of dither
            stepped.step(photo(1))
        assert abs(held.image().astype(int) - stepped.image()).max() <= 1


def test_a_held_frame_is_not_drawn_again():
    frame = Frame(photo(0))
    with simulator("everything", photo(0)) as sim:
        sim.settle(frame)
        revision = sim.pipeline.revision
        sim.step(frame)
        assert sim.pipeline.revision == revision


def test_a_crystal_that_starts_at_rest_moves_from_its_first_frame():
    first = Frame(flat(200))
    with simulator("slow-lcd", first.pixels) as held, simulator("slow-lcd", first.pixels) as brief:
        for frame in (first, first, first, flat(0)):
            held.step(frame)
        for frame in (first, flat(0)):
            brief.step(frame)
        assert held.light().min() > 0.2
        np.testing.assert_allclose(held.light(), brief.light(), atol=1e-5)


def test_an_array_that_is_changed_in_place_is_shown_anew():
    frame = flat(10)
    with simulator("rgb", frame) as sim:
        sim.step(frame)
        frame[:] = 99
        sim.step(frame)
        assert (sim.image() == 99).all()


def test_any_memory_layout_and_byte_depth():
    frame = noise((7, 5))
    for variant in (np.asfortranarray(frame), frame[::-1, ::-1].copy()[::-1, ::-1], frame * np.uint16(257)):
        with simulator("rgb", frame) as sim:
            sim.step(variant)
            np.testing.assert_array_equal(sim.codes()[0], frame)


def test_mistakes_are_our_own_error():
    with simulator("rgb", flat(0)) as sim:
        with pytest.raises(PanelsimError, match="step"):
            sim.codes()
        with pytest.raises(PanelsimError, match="uint8 or uint16"):
            sim.step(np.zeros((8, 8, 3), int))
        with pytest.raises(PanelsimError, match="did you mean 'pursuit'"):
            sim.image("persuit")
    with pytest.raises(PanelsimError, match="closed"):
        sim.step(flat(0))
    with pytest.raises(PanelsimError, match="the panel"):
        Simulator(load_panel("rgb"), (10**6, 10**6))


def test_a_slower_panel_skips_ticks_and_keeps_its_own_frame():
    panels = [load_panel("rgb", {"panel.refresh_hz": hz}) for hz in (30, 120)]
    with Comparison(panels, (8, 8)) as comparison:
        shown = []
        for tick in range(9):
            comparison.step(Frame(flat(tick)))
            shown.append([int(sim.codes()[0, 0, 0, 0]) for sim in comparison.simulators])
    assert np.transpose(shown).tolist() == [[0, 0, 0, 0, 4, 4, 4, 4, 8], list(range(9))]


@pytest.mark.parametrize(
    "call",
    [
        lambda: load_panel(None),
        lambda: load_panel("rgb", ["panel.bits=6"]),
        lambda: load_panel("rgb", {6: 6}),
        lambda: Comparison([], (8, 8)),
        lambda: Comparison(["rgb"], (8, 8)),
        lambda: Comparison([load_panel("rgb")], (8, 8)).step("frame.png"),
        lambda: Comparison([load_panel("rgb")], (8, 8)).white_nits("both"),
    ],
)
def test_panels_and_comparisons_refuse_wrong_types(call):
    with pytest.raises(PanelsimError):
        call()
