import math

import numpy as np
import pytest

from panelsim import PanelsimError
from panelsim.tables.response import read_response_table
from tables.spreadsheets import SAVED_AS

MATRIX = "from/to,0,128,255\n0,,4.5,6.5\n128,3.5,,5.5\n255,7.5,8.5,\n"
OSRTT = (
    "Starting RGB, End RGB, Response Time (ms), Overshoot RGB (%)\n"
    "0,128,4.5,0\n128,0,3.5,0.4\n0,255,6.5,0\n255,0,7.5,0\n128,255,5.5,0\n255,128,8.5,0\n"
)


@pytest.fixture
def read(tmp_path):
    def table(content):
        (tmp_path / "times.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_response_table(tmp_path / "times.csv")

    return table


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("text", [MATRIX, OSRTT, OSRTT + '{"Monitor": "A, B", "Runs": 5}\n'], ids=len)
def test_a_spreadsheet_changes_nothing(read, text, way, caplog):
    table = read(SAVED_AS[way](text))
    assert table.levels.tolist() == [0, 128, 255]
    assert table.tau_ms[~np.eye(3, dtype=bool)] * math.log(9) == pytest.approx([4.5, 6.5, 3.5, 5.5, 7.5, 8.5])
    assert not caplog.text


@pytest.mark.parametrize("tolerance", ["RGB5", "RGB10", "3%", "10%"])
def test_each_tolerance_gives_back_the_time_constant(read, tolerance):
    """A meter is played over an exponential of 3 ms."""
    time = np.linspace(0, 60, 600_001)
    rows = [f"Starting RGB,End RGB,Complete Response Time (ms), Initial Response Time - {tolerance} (ms)"]
    for start, end in [(51, 204), (204, 51)]:
        progress = 1 - np.exp(-time / 3)
        code = (start**2.2 + (end**2.2 - start**2.2) * progress) ** (1 / 2.2)
        amount = int(tolerance.strip("RGB%"))
        if "%" in tolerance:
            under_way = (amount / 100 < progress) & (progress < 1 - amount / 100)
        else:
            under_way = (abs(code - start) > amount) & (abs(code - end) > amount)
        rows.append(f"{start},{end},99,{np.ptp(time[under_way])}")
    assert read("\n".join(rows)).tau_ms == pytest.approx(np.full((2, 2), 3), rel=1e-3)


def test_a_missing_row_takes_its_neighbours_of_the_same_direction(read):
    assert read(OSRTT.replace("0,255,6.5,0\n", "")).tau_ms[0, 2] * math.log(9) == pytest.approx(5)


def test_overshoot_warns_once_that_overdrive_was_on(read, tmp_path, caplog):
    read(OSRTT.replace("0.4", "23"))
    read_response_table(tmp_path / "times.csv")
    assert caplog.text.count("overdrive was on") == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OSRTT.replace("6.5", "slow"), "row 4: column 3 holds 'slow'"),
        (OSRTT.replace("6.5", "-1"), "row 4: .*outside 0 to"),
        (OSRTT.replace("0,255,6.5", "0,1023,6.5"), "row 4: the level 1023"),
        (OSRTT.partition("\n")[0], "row 1: .*no measured transition"),
        (MATRIX.replace("3.5", "?"), "row 3: column 2"),
    ],
)
def test_a_malformed_table_names_its_file_row_and_cause(read, text, message):
    with pytest.raises(PanelsimError, match=f"times.csv, {message}"):
        read(text)
