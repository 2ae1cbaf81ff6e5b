import numpy as np
import pytest

from panelsim import PanelsimError, load_panel
from panelsim.panel.optics import panel_optics
from panelsim.panel.spectra import filter_spectra, led_spectrum, white_emitters
from panelsim.tables.spectra import WAVELENGTHS
from pictures import flat, photo, settled, simulator, write_csv
from reference.optics import Optics

EVEN = {"backlight.unevenness": 0}


@pytest.mark.parametrize("preset", ["rgb-led", "led5", "led6", "lamp5", "lamp6", "field-sequential"])
def test_matrices_agree_with_colour_science(preset):
    panel = load_panel(preset)
    ours, theirs = panel_optics(panel), Optics(panel)
    expected = theirs.leds + theirs.glow[:, None, None] * theirs.white
    np.testing.assert_allclose(ours.subframe_light, expected, atol=1e-6)
    np.testing.assert_allclose(ours.alpha, theirs.alpha, atol=1e-6)
    np.testing.assert_allclose(
        settled(preset, flat(255), EVEN)[0, 0] / ours.white / 1.333**panel.has_white, 1, atol=0.005
    )


def test_the_mean_of_the_subframes_is_the_perceived_picture():
    with simulator("lamp6", photo(1)) as sim:
        sim.settle(photo(1))
        exposed = sim.subframe_light().mean(axis=0) * 200 / sim.pipeline.full_scale_nits
        assert abs(255 * exposed.clip(0, 1) ** (1 / 2.2) - sim.image()).max() < 0.6


def test_peak_output_buys_light_with_power():
    low, high = (panel_optics(load_panel("led6", {"backlight.peak_output": peak})) for peak in (1, 4))
    assert (low.white, high.white) == pytest.approx((0.75 / 4, 0.75))
    assert (low.power[0], high.power[0], high.power[1]) == pytest.approx((0.25, 1, 0.33))


def test_a_closed_subpixel_passes_one_over_contrast():
    np.testing.assert_allclose(settled("rgb", flat(0), {"panel.contrast": 1000}), 0.001, rtol=1e-4)
    assert not settled("rgb", flat(0)).any()


def test_measured_curves_replace_the_built_in_ones(tmp_path):
    moved = load_panel("led5", {"leds.cyan_nm": 490, "filters.red_from_nm": 600})
    sources = [("nm", "Cyan LED"), *zip(WAVELENGTHS, 7e3 * led_spectrum(moved, "cyan"), strict=True)]
    filters = [("nm", "R (%)"), *zip(WAVELENGTHS, 100 * filter_spectra(moved)[0], strict=True)]
    files = {"sources": sources, "filters": filters}
    measured = load_panel(
        "led5", {f"spectra.{key}": write_csv(tmp_path / key, rows) for key, rows in files.items()}
    )
    np.testing.assert_allclose(panel_optics(measured).led_light, panel_optics(moved).led_light, atol=1e-9)


def test_a_warm_measured_lamp_is_balanced_by_the_data(tmp_path):
    warm = [0.45, 0.35, 0.2] @ white_emitters(load_panel("lamp5"))
    lamp = write_csv(tmp_path / "lamp.csv", [("nm", "lamp"), *zip(WAVELENGTHS, warm, strict=True)])
    white = settled("rgb", flat(255), EVEN | {"backlight.white": "lamp", "spectra.sources": lamp})[0, 0]
    np.testing.assert_allclose(white / white[1], 1, atol=0.01)
    assert white[1] < 0.9


@pytest.mark.parametrize("settings", [{"leds.blue_nm": 600}, {"leds.red_nm": 530, "leds.red_width_nm": 35}])
def test_sources_that_cannot_make_white_are_refused(settings):
    with pytest.raises(PanelsimError, match="D65"):
        panel_optics(load_panel("led6", settings))
