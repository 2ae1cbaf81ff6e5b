import json

import numpy as np
import pytest

from panelsim import Frame
from pictures import flat, simulator, trace

RAMP = np.tile(np.arange(256, dtype=np.uint8).repeat(8)[None, :, None], (8, 1, 3))
WANTED = np.round(np.arange(256) / 255 * 252) / 4
SIX_BITS = {"panel.bits": 6}


def codes(method, frames, preset="rgb", settings=None):
    return trace(
        preset,
        frames,
        lambda sim: sim.codes()[0, ..., 0],
        SIX_BITS | {"dither.method": method} | (settings or {}),
    )


@pytest.mark.parametrize("method", ["ordered", "frc"])
def test_any_patch_has_the_wanted_mean_in_every_refresh(method):
    patches = codes(method, [RAMP] * 4).reshape(4, 8, 256, 8)
    assert (patches.mean(axis=(1, 3)) == WANTED).all()
    assert (patches[:, 1:7, :, 3:7].mean(axis=(1, 3)) == WANTED).all()
    assert np.ptp(patches, axis=(0, 1, 3)).max() == 1


def test_under_frc_each_pixel_has_the_wanted_mean_over_the_cycle():
    assert (codes("frc", [RAMP] * 6)[2:].mean(axis=0) == WANTED.repeat(8)).all()


@pytest.mark.parametrize(("method", "moves"), [("ordered", False), ("frc", True)])
def test_only_frc_keeps_a_held_frame_moving(method, moves):
    frame = Frame(flat(127))
    with simulator("slow-lcd", frame.pixels, SIX_BITS | {"dither.method": method}) as sim:
        sim.settle(frame)
        lights = [sim.step(frame) or sim.light() for _ in range(5)]
    assert (abs(lights[1] - lights[0]).max() > 1e-3) == moves
    np.testing.assert_allclose(lights[4], lights[0], atol=1e-6)


@pytest.mark.parametrize(("threshold", "is_amplified"), [(0, True), (1, False)])
def test_overdrive_amplifies_frc_unless_it_has_a_threshold(threshold, is_amplified):
    settings = {"overdrive.threshold": threshold, "panel.refresh_hz": 240}
    assert (np.ptp(codes("frc", [flat(127)] * 4, "overdrive", settings)) > 1) == is_amplified


def figures(panelsim, *arguments):
    status, output, messages = panelsim(
        "measure", "pattern:ramps", "--size", "64x8", "--json", "-p", "rgb", *arguments
    )
    assert (status, messages) == (0, "")
    return json.loads(output)["panels"]


def test_measure_counts_the_grey_levels(panelsim):
    rows = figures(panelsim, "--sweep", "panel.bits=6,8,10", "--sweep", "dither.method=off,frc")
    assert [row["grey_levels"] for row in rows] == [64, 253, 256, 1021, 1024, 4093]


def test_the_figures_of_a_still_are_the_mean_over_one_cycle(panelsim):
    frc = ("--set", "panel.bits=6", "--set", "dither.method=frc", "--size", "3x1")
    rows = [figures(panelsim, *frc, "--frames", frames)[0] for frames in (4, 5, 6)]
    assert [row["sources"][0]["refreshes"] for row in rows] == [4] * 3
    assert [row["luminance_nits"] for row in rows] == pytest.approx([rows[0]["luminance_nits"]] * 3, rel=1e-6)
