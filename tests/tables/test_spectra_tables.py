import pytest

from panelsim import PanelsimError
from panelsim.tables.spectra import read_spectra
from tables.spreadsheets import SAVED_AS

CURVES = "Wavelength (nm),Red LED,G\n500,0.25,1.5\n600,0.75,0.5\n700,0.5,0\n"


@pytest.fixture
def read(tmp_path):
    def curves(content, **options):
        (tmp_path / "leds.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        found = read_spectra(tmp_path / "leds.csv", ("red", "green"), **options)
        return {name: curve[[400 - 380, 550 - 380]].tolist() for name, curve in found.items()}

    return curves


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_spreadsheet_changes_nothing(read, way):
    assert read(SAVED_AS[way](CURVES)) == {"red": [0, 0.5], "green": [0, 1]}


def test_columns_in_any_order_with_units_and_remarks(read):
    text = "red,Wavelength,Remarks\n-,nm,\n0.25,500,noisy\n0.75,600,\n"
    assert read(text) == {"red": [0, 0.5]}


def test_a_filter_keeps_its_end_values_and_rows_may_fall(read):
    heading, *rows = CURVES.splitlines()
    assert read("\n".join([heading, *rows[::-1]]), hold_ends=True)["red"] == [0.25, 0.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CURVES.replace("Red LED", "rde"), "row 1: unknown curve 'rde'; did you mean 'red'"),
        (CURVES.replace(",G", ",R"), "row 1: there are two columns for red"),
        (CURVES.replace("600", "0.6"), "row 3: .*nanometres"),
        (CURVES.replace("0.75,0.5", "0.75"), "row 3: column 3 is empty"),
        (CURVES.partition("\n")[2], "row 1: expected a heading"),
    ],
)
def test_a_malformed_file_names_its_row_and_cause(read, text, message):
    with pytest.raises(PanelsimError, match=f"leds.csv, {message}"):
        read(text)
