"""A panel from a datasheet, and one from a spectrometer."""

import json

import numpy as np
import pytest

from panelsim import Frame, PanelsimError, load_panel
from panelsim.panel.spectra import WAVELENGTHS
from panelsim.settings import load_panels, to_toml
from pictures import flat, noise, settled, simulator, write_csv
from reference.optics import colour, integrate, to_xyz

WIDE = [[0.68, 0.31], [0.24, 0.70], [0.145, 0.05]]
COOL = [0.283, 0.297]


def probed(preset, color, settings, primaries=None):
    with simulator(preset, flat(color), settings) as sim:
        sim.settle(Frame(flat(color), 0, primaries))
        return sim.probe(0, 0)


@pytest.mark.parametrize(("preset", "nits"), [("rgb", 300), ("rgbw", 450)])
def test_white_has_the_datasheet_s_chromaticity_and_luminance(preset, nits):
    white = probed(preset, 255, {"panel.primaries": WIDE, "panel.white_point": COOL, "backlight.nits": 300})
    assert (*white.chromaticity, white.nits) == pytest.approx((*COOL, nits), rel=1e-4)


@pytest.mark.parametrize("channel", range(3))
def test_a_lone_subpixel_has_its_primary(channel):
    inside_bt2020 = [[0.68, 0.31], [0.24, 0.70], [0.16, 0.07]]
    lone = probed("rgb", 255 * np.eye(3)[channel], {"panel.primaries": inside_bt2020}, "bt2020")
    assert np.count_nonzero(lone.codes) == 1
    assert lone.chromaticity == pytest.approx(inside_bt2020[channel], abs=1e-4)


@pytest.mark.parametrize("preset", ["rgb", "rgbw"])
def test_srgb_is_shown_unexaggerated(preset):
    settings = {"panel.bits": 10, "gain.clip_budget": 0}
    wide, plain = (
        settled(preset, noise((16, 16)), settings | more, lambda sim: sim.light() / sim.gain)
        for more in ({"panel.primaries": WIDE}, {})
    )
    np.testing.assert_allclose(wide, plain, atol=3e-3)


def test_a_white_other_than_d65_counts_as_colour_error(panelsim):
    np.save("white.npy", flat(255))
    output = panelsim("measure", "white.npy", "-p", "rgb", "--set", f"panel.white_point={COOL}", "--json")[1]
    expected = colour.delta_E([100, 0, 0], colour.XYZ_to_Lab(colour.xy_to_XYZ(COOL)))
    assert json.loads(output)["panels"][0]["delta_e_mean"] == pytest.approx(expected, rel=1e-3)
    assert round(expected) == 13  # as the manual says


def test_content_keeps_its_own_gamma():
    light = settled("rgb", flat(128), {"input.gamma": 2.4, "panel.gamma": 2.0, "panel.bits": 10})
    np.testing.assert_allclose(light, (128 / 255) ** 2.4, rtol=3e-3)


def test_measured_primaries_give_the_colours_and_the_white(tmp_path):
    curves = [
        np.exp(-(((WAVELENGTHS - peak) / 20) ** 2)) * power
        for peak, power in ((620, 1), (535, 0.8), (450, 0.8))
    ]
    path = write_csv(
        tmp_path / "panel.csv", [["nm", "1", "2", "3"], *zip(WAVELENGTHS, *curves[::-1], strict=True)]
    )
    expected = colour.XYZ_to_xy(to_xyz("srgb") @ integrate(sum(curves)))
    assert probed("rgb", 255, {"spectra.primaries": path}).chromaticity == pytest.approx(expected, abs=1e-4)
    balanced = probed("rgbw", 255, {"spectra.primaries": path, "panel.white_point": COOL})
    assert balanced.chromaticity == pytest.approx(COOL, abs=1e-4)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (f"panel.primaries={WIDE}", "spectra.primaries=panel.ccss"),
        (f"panel.primaries={WIDE}", "backlight.white=lamp"),
        (f"panel.primaries={WIDE}", "panel.white_point=0.6,0.39"),
        ("panel.white_point=0.3,0.3", "sequence.colors=cyan,yellow"),
        ("spectra.primaries=panel.ccss", "spectra.filters=filters.csv"),
        ("spectra.primaries=panel.ccss", "panel.layout=filterless"),
    ],
)
def test_settings_that_contradict_each_other_are_both_named(panelsim, first, second):
    status, _, message = panelsim("measure", "pattern:bars", "-p", "rgb", "--set", first, "--set", second)
    assert (status, message.count("\n")) == (1, 1)
    assert first.split("=")[0] in message and second.split("=")[0] in message


@pytest.mark.parametrize(
    "value", [WIDE[:2], WIDE[::-1], [WIDE[1], WIDE[2], WIDE[0]], [[64, 33]] * 3, [[], [], []], "p3"]
)
def test_primaries_that_cannot_be_are_refused(value):
    with pytest.raises(PanelsimError, match="red, green and blue"):
        load_panel("rgb", {"panel.primaries": value})


def test_the_new_settings_are_saved_and_swept(panelsim, tmp_path):
    [panel] = load_panels(["va-tv"], ["panel.white_point=0.28,0.29", "input.gamma=2.4"])
    (tmp_path / "saved.toml").write_text(to_toml(panel), encoding="utf-8")
    assert load_panel("saved.toml") == panel
    sweep = ("--sweep", f"panel.primaries=[],{WIDE}")
    rows = json.loads(panelsim("measure", "pattern:bars", "--size", "8x8", "-p", "rgb", *sweep, "--json")[1])
    assert [row["sweep"]["panel.primaries"] for row in rows["panels"]] == [[], WIDE]
