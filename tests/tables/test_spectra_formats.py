"""One lamp, whatever saved it."""

import contextlib
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsim import PanelsimError
from panelsim.panel.spectra import SOURCE_NAMES
from panelsim.tables.spectra import WAVELENGTHS, read_curves, read_spectra
from panelsim.tables.spectra.formats import MAX_SPECTRA_BYTES
from tables.meter_files import NM, ONE_CURVE, argyll, band, columns, sekonic, tm27

LAMP = (band(450, 20) + 0.5 * band(560, 110)).round(6)


@pytest.fixture
def save(tmp_path_factory):
    def saved(text, encoding="utf-8"):
        path = tmp_path_factory.mktemp("meter") / "lamp.xls"  # the name tells nothing
        path.write_bytes(text.encode(encoding))
        return path

    return saved


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("kind", ONE_CURVE)
def test_one_unnamed_curve_is_the_lamp(save, kind, encoding):
    path = save(ONE_CURVE[kind](LAMP).replace("\n", "\r\n"), encoding)
    ((name, curve),) = read_spectra(path, SOURCE_NAMES).items()
    assert name == "lamp"
    np.testing.assert_allclose(curve, np.interp(WAVELENGTHS, NM, LAMP))


@pytest.mark.parametrize(
    ("heading", "values", "name"),
    [
        *((("nm", letter), LAMP, "lamp") for letter in "RGBCYML"),
        (("nm", "R"), band(630, 20), "red"),
        (("x", "y"), band(590, 20), "lamp"),
        (("nm", "White LED with blue pump"), LAMP, "lamp"),
        (("lam", "yellow"), LAMP, "yellow"),
    ],
)
def test_a_lone_letter_names_an_led_only_if_the_light_agrees(save, heading, values, name):
    assert list(read_spectra(save(columns([values], heading)), SOURCE_NAMES)) == [name]


def test_rounded_field_names_are_refined(save):
    thirds = np.linspace(380, 730, 106)
    (curve,) = read_curves(save(argyll([np.ones(106)], thirds)))
    np.testing.assert_allclose(curve.wavelengths, thirds)


def test_a_line_between_whole_nanometres_keeps_its_power(save):
    fine = np.arange(5400, 5500) / 10
    (curve,) = read_curves(save(columns([band(546.5, 0.3, fine)], wavelengths=fine)))
    assert curve.resampled().sum() == pytest.approx(band(546.5, 0.3, fine).sum() / 10, rel=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (argyll([LAMP])[:-40], "cut short"),
        (argyll([LAMP]).replace("SETS 1", "SETS 2"), "82 values, which is not 2 × 82"),
        (argyll([LAMP]).replace("SPEC_", "XYZ_"), "holds no spectra"),
        (argyll([LAMP]).replace(f" {LAMP[14]} ", " nan "), "set 1: SPEC_450 holds 'nan'"),
        (argyll([LAMP] * 3), "spectra.primaries"),
        (argyll([[1, 1]] * 2001, NM[:2]), "at most 2000"),
        (tm27(LAMP)[:-40], "not well-formed"),
        (tm27(LAMP).replace('wavelength="385"', ""), "SpectralData 2 needs a wavelength"),
        ('<?xml version="1.0"?><Workbook/>', "not IES TM-27"),
        (sekonic(LAMP).replace(f"455[nm],{LAMP[15]}", "455[nm],---"), "holds '---'"),
        ("375,n/a\n" + columns([LAMP]), "row 1: column 2 holds 'n/a'"),
        (columns([LAMP]) + columns([2 * LAMP]), "row 82: the wavelengths start again"),
    ],
    ids=lambda value: value[:24],
)
def test_a_damaged_file_names_its_fault(save, text, message):
    with pytest.raises(PanelsimError, match=message):
        read_spectra(save(text), SOURCE_NAMES)


CAPPED = """
import os, resource, sys
from pathlib import Path
from panelsim import PanelsimError
from panelsim.tables.spectra import read_curves

used = int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGESIZE")
resource.setrlimit(resource.RLIMIT_AS, (used + 2**27,) * 2)
for name in sys.argv[1:]:
    try:
        read_curves(Path(name))
    except PanelsimError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_a_swollen_file_is_refused_in_little_memory(save):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    files = {
        "XML entities": f'<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e0 "1">{entities}]><a>&e10;</a>',
        "more XML tags": '<?xml version="1.0"?>' + "<a>" * 10**6,
        "4 MiB limit": "1" * (MAX_SPECTRA_BYTES + 1),
    }
    command = [sys.executable, "-c", CAPPED, *map(save, files.values())]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert all(cause in line for cause, line in zip(files, lines, strict=True))


@settings(max_examples=60)
@given(st.sampled_from(list(ONE_CURVE)), st.integers(0, 2**32), st.integers(-12, 12))
def test_any_values_come_back(save, kind, seed, exponent):
    values = np.random.default_rng(seed).uniform(-0.1, 1, len(NM)) * 10.0**exponent
    (curve,) = read_curves(save(ONE_CURVE[kind](values)))
    assert (curve.wavelengths.tolist(), curve.values.tolist()) == (NM.tolist(), values.tolist())


SCRAPS = st.sampled_from(
    [*'\n,\t "<>&#-.09', "", "nm", "1e308", "1e-320", "END_DATA", "SPECTRAL_NORM 1e-320 "]
)


@settings(max_examples=300)
@given(st.sampled_from(list(ONE_CURVE)), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), SCRAPS)))
def test_any_damage_gives_a_curve_or_our_error(save, kind, edits):
    text = ONE_CURVE[kind](LAMP)
    for share, length, scrap in edits:
        place = int(share * len(text))
        text = text[:place] + scrap + text[place + length :]
    with contextlib.suppress(PanelsimError):
        for curve in read_spectra(save(text), SOURCE_NAMES).values():
            assert np.isfinite(curve).all()
            assert curve.min() >= 0 < curve.max()
