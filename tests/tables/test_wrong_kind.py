"""Files that can be read, but cannot be what their setting means or are not used."""

from pathlib import Path

import numpy as np
import pytest

from panelsim import PanelsimError, load_panel
from panelsim.panel.optics import panel_optics
from panelsim.panel.spectra import FILTER_NAMES, SOURCE_NAMES, filter_spectra, led_spectrum, unused_curves
from panelsim.settings import load_panels
from panelsim.tables.overdrive import read_overdrive_table
from panelsim.tables.response import read_response_table
from panelsim.tables.spectra import WAVELENGTHS, read_filters
from pictures import write_csv

LEVELS = np.array([0, 64, 128, 192, 255])
OVERDRIVE = np.clip(LEVELS + (LEVELS - LEVELS[:, None]) // 3, 0, 255)
TIMES = (8.5 + (LEVELS - LEVELS[:, None]) / 64) * (1 - np.eye(5))


@pytest.fixture(params=["headed", "bare"])
def table(request, tmp_path):
    def write(entries):
        headed = [["from", *LEVELS], *([level, *row] for level, row in zip(LEVELS, entries, strict=True))]
        return Path(write_csv(tmp_path / "t.csv", headed if request.param == "headed" else entries))

    return write


def test_drive_codes_are_no_response_times(table):
    with pytest.raises(PanelsimError, match=r"give it as overdrive\.table"):
        read_response_table(table(OVERDRIVE))


def test_response_times_are_no_drive_codes(table, caplog):
    with pytest.raises(PanelsimError, match=r"times belong in response\.table"):
        read_overdrive_table(table(TIMES), 8)
    read_overdrive_table(table(TIMES.astype(int)), 8)
    assert "not times or offsets" in caplog.text


def test_a_list_of_transitions_is_no_overdrive_table(tmp_path):
    path = write_csv(tmp_path / "t.csv", [["Start", "End", "Response Time"], [0, 255, 9], [255, 0, 5]])
    with pytest.raises(PanelsimError, match=r"times belong in response\.table"):
        read_overdrive_table(Path(path), 8)


@pytest.mark.parametrize(("entries", "warnings"), [(OVERDRIVE, 0), (OVERDRIVE.T, 1)])
def test_a_transposed_overdrive_table_is_announced(table, caplog, entries, warnings):
    read_overdrive_table(table(entries), 8)
    assert ["transposed" in message for message in caplog.messages] == [True] * warnings


@pytest.mark.parametrize(
    ("scale", "units"), [(1, []), (10, []), (1e-3, ["seconds"]), (500, ["microseconds"])]
)
def test_times_in_other_units_are_announced(table, caplog, scale, units):
    read_response_table(table(TIMES * scale))
    assert [record.args[-1] for record in caplog.records] == units


@pytest.mark.parametrize(("red", "green", "warnings"), [(0.9, 1, 0), (90, 101, 0), (1.3, 1, 1), (90, 0.8, 1)])
def test_an_unlikely_transmittance_is_announced(tmp_path, caplog, red, green, warnings):
    path = write_csv(tmp_path / "f.csv", [["nm", "red", "green"], [500, 0, green], [600, red, 0]])
    read_filters(Path(path), FILTER_NAMES)
    assert len(caplog.messages) == warnings


def test_an_impossible_transmittance_is_refused(tmp_path):
    path = write_csv(tmp_path / "f.csv", [["nm", "red"], [500, 0], [600, 4000]])
    with pytest.raises(PanelsimError, match="cannot be a transmittance"):
        read_filters(Path(path), FILTER_NAMES)


def light(panel):
    return panel_optics(panel).subframe_light


@pytest.mark.parametrize(
    "panel",
    [
        ["rgb-led"],
        ["rgbw", "backlight.white=lamp"],
        ["rgb", "sequence.colors=cyan,yellow"],
        ["field-sequential"],
        ["field-sequential", "backlight.white=lamp"],
    ],
    ids=" ".join,
)
def test_a_curve_is_unused_just_if_it_changes_nothing_and_the_hint_uses_it(tmp_path, panel):
    preset, *assignments = panel
    model = load_panel("rgb")
    curves = {("spectra.sources", name): led_spectrum(model, name) for name in SOURCE_NAMES[:-1]}
    curves["spectra.sources", "lamp"] = np.ones(len(WAVELENGTHS))
    curves |= {
        ("spectra.filters", name): each
        for name, each in zip(FILTER_NAMES, filter_spectra(model), strict=True)
    }
    for (key, name), curve in curves.items():
        rows = [["nm", name], *zip(WAVELENGTHS[::5], (curve * (WAVELENGTHS / 780))[::5], strict=True)]
        given = [*assignments, f"{key}={write_csv(tmp_path / f'{key}.{name}.csv', rows)}"]
        (without,), (measured,) = load_panels([preset], assignments), load_panels([preset], given)
        unused = unused_curves(measured)
        assert list(unused) == [(key, name)] * np.allclose(light(without), light(measured), rtol=0, atol=1e-9)
        for hint in unused.values():
            assert not unused_curves(*load_panels([preset], given + hint.split(" and ")))
