import pytest
from hypothesis import given
from hypothesis import strategies as st

from panelsim.tables.sheet import read_sheets


@pytest.fixture
def read(tmp_path):
    def column(cells, delimiter):
        lines = [f'{400 + index}{delimiter}"{cell}"\n' for index, cell in enumerate(cells)]
        (tmp_path / "n.csv").write_text(f"version{delimiter}1.2\n" + "".join(lines), encoding="utf-8")
        return [row.number(1) for row in read_sheets(tmp_path / "n.csv")[0][1:]]

    return column


@given(
    st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=6),
    st.sampled_from([",.", ".,", " ,", " .", "'.", "\u2019.", "\xa0,", "\u202f,"]),
    st.sampled_from(",;\t"),
)
def test_grouped_numbers_with_decimals_are_read_in_any_locale(read, tenths, marks, delimiter):
    cells = [f"{each / 10:,.1f}".translate(str.maketrans(",.", marks)) for each in tenths]
    assert read(cells, delimiter) == [each / 10 for each in tenths]


@pytest.mark.parametrize(
    ("cells", "delimiter", "values", "warns"),
    [
        (["15", "599", "12,345"], ",", [15, 599, 12345], False),
        (["15", "599", "12.345"], ";", [15, 599, 12345], False),
        (["15", "599", "12.345"], ",", [15, 599, 12.345], False),
        (["15", "599", "12.345"], "\t", [15, 599, 12345], True),
        (["1,234,567", "12,345"], ";", [1234567, 12345], False),
        (["0,125", "12,345"], ",", [0.125, 12.345], False),
        (["1500", "15", "12,345"], ",", [1500, 15, 12.345], False),
        (["1,125", "12,345"], ";", [1.125, 12.345], False),
        (["1,125", "12,345"], "\t", [1.125, 12.345], True),
        (["1.5", "1,5", "12,345"], ";", [1.5, 1.5, 12.345], True),
    ],
)
def test_the_file_decides_an_unclear_mark_or_draws_a_warning(read, caplog, cells, delimiter, values, warns):
    assert read(cells, delimiter) == values
    assert ("decimals or thousands" in caplog.text) == warns
