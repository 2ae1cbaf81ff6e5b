"""The user's codes in place of the controller's."""

import json
from pathlib import Path

import numpy as np
import pytest

from panelsim import Frame, PanelsimError, preset_names
from panelsim.output import VideoWriter
from pictures import flat, noise, photo, simulator
from reference.panel import Glass
from reference.stages.given_codes import given_codes

SIZE = (24, 14)
FIGURES = ("luminance_nits", "backlight_power", "delta_e_mean", "delta_e_p99", "mean_gain")


@pytest.fixture
def stack(tmp_path):
    np.save(tmp_path / "stack.npy", [photo(scene, SIZE) for scene in (0, 3, 3, 1)])
    return "stack.npy"


def measured(panelsim, *arguments):
    status, output, messages = panelsim("measure", *arguments, "--json")
    assert (status, messages) == (0, "")
    return json.loads(output)["panels"]


def check_round_trip(panelsim, preset, *source):
    assert panelsim("drive", *source, "-p", preset, "-o", "drive.npz")[0] == 0
    own, given = measured(
        panelsim, *source, "-p", preset, "-p", preset, "--set", "2:controller.codes=drive.npz"
    )
    assert [given[key] for key in FIGURES] == pytest.approx([own[key] for key in FIGURES], rel=1e-5)
    assert given["clipped_percent"] is None and own["clipped_percent"] is not None


@pytest.mark.parametrize("preset", preset_names())
def test_drive_s_own_output_gives_the_same_figures(panelsim, no_own_figures, stack, preset):
    check_round_trip(panelsim, preset, stack)


@pytest.mark.parametrize("preset", ["rgbw-eco", "laptop-frc"])
def test_the_same_on_a_still(panelsim, no_own_figures, preset):
    check_round_trip(panelsim, preset, "pattern:hue", "--size", "7x3")


def test_a_still_holds_the_last_refresh(tmp_path):
    codes = np.array([noise(SIZE, seed) for seed in range(3)])
    np.save(tmp_path / "codes.npy", codes)
    frame = Frame(flat(0, SIZE))
    with simulator("slow-lcd", frame.pixels, {"controller.codes": tmp_path / "codes.npy"}) as sim:
        glass = Glass(sim.panel)
        for refresh in range(6):
            sim.step(frame)
            expected = glass.step(given_codes(codes, refresh)[None], 1, [1])
            np.testing.assert_allclose(sim.subframe_light(), expected, atol=5e-5)
        with pytest.raises(PanelsimError, match=r"3 refreshes, but the source has at least 7"):
            sim.step(flat(1, SIZE))


def test_without_gain_in_the_file_it_comes_from_the_settings(panelsim, stack):
    panelsim("drive", stack, "-o", "drive.npz", "--hex", "vectors")
    np.save("codes.npy", np.load("drive.npz")["codes"])
    rows = measured(
        panelsim, stack, "-p", "rgbw", "--sweep", 'controller.codes="",codes.npy,vectors/codes.hex'
    )
    assert len({(row["mean_gain"], row["delta_e_mean"]) for row in rows}) == 1


@pytest.mark.parametrize("length", [1, 5, 7])
def test_codes_of_another_length_than_the_clip_are_refused(panelsim, length):
    with VideoWriter(Path("clip.mp4"), SIZE, 30) as video:
        for _ in range(3):
            video.write(flat(90, SIZE))
    np.save("codes.npy", np.zeros((length, *SIZE[::-1], 3), np.uint8))
    command = ("render", "clip.mp4", "-p", "rgb", "--set", "controller.codes=codes.npy", "-o", "out.png")
    status, _, message = panelsim(*command)
    assert (status, Path("out.png").exists()) == (1, False)
    assert f"the codes of {length} refreshes, but the source has 6 " in message
    assert panelsim(*command, "--frames", 1)[0] == 0


def test_clipping_is_left_empty(panelsim, stack):
    panelsim("drive", stack, "-o", "drive.npz")
    outputs = ("--csv", "all.csv", "--per-refresh", "each.csv", "--html", "report.html")
    status, text, _ = panelsim(
        "measure", stack, "-p", "rgbw", "--set", "controller.codes=drive.npz", *outputs
    )
    assert status == 0 and " - " in text
    for name in outputs[1:4:2]:
        heading, row = (line.split(",") for line in Path(name).read_text().splitlines()[:2])
        assert row[heading.index("clipped_percent")] == ""
    assert "nan%" not in Path("report.html").read_text(encoding="utf-8")


def test_a_step_takes_codes_for_one_refresh():
    frame, codes = Frame(flat(200)), np.full((8, 8, 4), (0, 0, 0, 255))
    with simulator("rgbw", frame.pixels, {"gain.method": "fixed"}) as sim:
        sim.settle(frame)
        own = sim.codes(), sim.control()
        sim.step(frame, codes=codes, gain=1.25, backlight_nits=100)
        np.testing.assert_allclose(sim.light(), 0.75 / 2, atol=1e-5)
        assert (sim.gain, sim.backlight_nits, sim.codes()[0].tolist()) == (1.25, 100, codes.tolist())
        with pytest.raises(PanelsimError, match="given codes"):
            sim.clipped()
        with pytest.raises(PanelsimError, match="256"):
            sim.step(frame, codes=codes + 1)
        for _ in range(2):
            sim.step(frame)
            assert (sim.codes().tolist(), sim.control()) == (own[0].tolist(), own[1])


def test_codes_that_were_made_for_zones_are_refused_without_them(panelsim, stack):
    assert panelsim("drive", stack, "-p", "rgb", "--set", "zones.grid=[3,2]", "-o", "drive.npz")[0] == 0
    status, _, messages = panelsim(
        "render", stack, "-p", "rgb", "--set", "controller.codes=drive.npz", "-o", "a.png"
    )
    assert status and "set zones.grid=[3,2]" in messages
