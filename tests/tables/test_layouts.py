"""Matrices and lists with more around them than their numbers, or less."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from panelsim import PanelsimError
from panelsim.tables.response import read_response_table

LEVELS = [0, 85, 170, 255]
TIMES = [[0, 4, 6, 9], [4, 0, 5, 8], [6, 2, 0, 3], [9, 7, 1, 0]]
MEASURED = ~np.eye(4, dtype=bool)


@pytest.fixture
def read(tmp_path):
    def times(rows):
        (tmp_path / "t.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows), "utf-8")
        table = read_response_table(tmp_path / "t.csv")
        assert table.levels.tolist() == LEVELS
        return (table.tau_ms * math.log(9) * MEASURED).round(9).tolist()

    return times


def headed(times=TIMES, corner="from/to"):
    return [[corner, *LEVELS], *([level, *row] for level, row in zip(LEVELS, times, strict=True))]


@given(st.lists(st.integers(1, 40), min_size=16, max_size=16), st.sampled_from([0, "", "-"]), st.booleans())
def test_a_bare_matrix_keeps_its_first_row(read, values, diagonal, rises):
    times = np.reshape(values, (4, 4)) * MEASURED
    if rises:
        times[0] = times[:, 0] = TIMES[0]
    assert read([[time or diagonal for time in row] for row in times]) == times.tolist()


@given(
    above=st.sampled_from([[], [["Hz", 60, "C", 25]], [["Times"], ["", "", "To"]]]),
    left=st.sampled_from([[], ["From"], ["", ""]]),
    right=st.sampled_from([([], []), (["Mean"], [5.5]), ([], ["", "Best", 1]), ([], ["ms"])]),
    below=st.sampled_from([[], [["Average", 6, 4, 4, 7]], [["Rise", 5.8, "", "Fall", 4.8]]]),
    corner=st.sampled_from(["", "ms", "from\\to"]),
    steps=st.tuples(*[st.sampled_from([1, -1])] * 2),
)
def test_labels_summaries_and_order_change_nothing(read, caplog, above, left, right, below, corner, steps):
    top, *body = [[row[0], *row[1:][:: steps[0]]] for row in headed(corner=corner)]
    margin = [""] * len(left)
    rows = [margin + top + right[0], *(left + row + right[1] for row in body[:: steps[1]])]
    assert read(above + rows + [margin + row for row in below]) == TIMES
    assert not caplog.text


def test_a_bare_matrix_may_have_remarks_and_a_summary(read):
    assert read([["Hz", 60, "C", 25], *TIMES, ["Mean", 4, 5]]) == TIMES


def test_full_width_digits_are_numbers(read):
    assert read([[chr(0xFF10 + time) for time in row] for row in TIMES]) == TIMES


def test_levels_that_may_be_times_are_announced(tmp_path, caplog):
    (tmp_path / "t.csv").write_text("#DIV/0!,4,6\n4,0,5\n6,2,0\n")
    read_response_table(tmp_path / "t.csv")
    assert "levels up to 6" in caplog.text


def test_the_first_of_several_matrices_is_announced(read, caplog):
    assert read([[*a, "", *b] for a, b in zip(headed(), headed(np.eye(4)), strict=True)]) == TIMES
    assert "several matrices" in caplog.text


def test_labels_may_put_the_start_across(read, caplog):
    assert read(headed(np.transpose(TIMES), "to\\from")) == TIMES
    assert "start level across" in caplog.text


@pytest.mark.parametrize(
    "rows",
    [
        [[{255: "White"}.get(cell, cell) for cell in row] for row in headed()],
        [[{85: 200}.get(cell, cell) for cell in row] for row in headed()],
        [*headed()[:2], [85, 4, 0, 5, 5, 8], *headed()[3:]],
    ],
    ids=["named level", "levels out of order", "extra cell"],
)
def test_a_doubtful_matrix_is_refused_not_cropped(read, rows):
    with pytest.raises(PanelsimError, match="row"):
        read(rows)


@pytest.mark.parametrize(
    "last", [["Average", 127.5, 5], ["Mittelwert", 127.5, 5], [127.5, "Max", 9], ["", "", 5]]
)
def test_a_list_may_end_with_a_summary(read, last):
    rows = [[LEVELS[start], LEVELS[end], TIMES[start][end]] for start, end in np.argwhere(MEASURED)]
    assert read([["Start", "End", "Response Time"], *rows, last]) == TIMES


def test_a_setting_named_max_is_no_summary(read):
    rows = [["Max", LEVELS[start], LEVELS[end], TIMES[start][end]] for start, end in np.argwhere(MEASURED)]
    assert read([["Mode", "Start", "End", "Response Time"], *rows]) == TIMES
