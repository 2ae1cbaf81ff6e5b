from pathlib import Path

import pytest

from panelsim.tables.overdrive import read_overdrive_table

OWN = "previous\\current,0,100,255\n0,0,170,255\n90,0,101,255\n255,0,90,255\n"


@pytest.fixture
def own(panelsim):
    Path("own.csv").write_text(OWN)
    return "--set=overdrive.table=own.csv"


@pytest.mark.parametrize(
    ("arguments", "sign"),
    [
        (["t.csv"], "previous\\"),
        (["t.h"], "uint8_t"),
        (["t.mem"], "aa ff"),
        (["t.txt", "--format=c"], "uint8_t"),
    ],
)
def test_a_panel_s_own_table_reads_back_in_each_format(panelsim, own, arguments, sign):
    assert panelsim("table", own, "-o", *arguments)[0] == 0
    assert sign in Path(arguments[0]).read_text()
    assert panelsim("table", f"--set=overdrive.table={arguments[0]}")[1] == OWN


def test_nodes_leave_an_own_table_alone_and_say_so(panelsim, own):
    _, printed, warnings = panelsim("table", own, "--nodes", 9)
    assert printed == OWN
    assert "overdrive.table=auto" in warnings


def test_an_own_table_is_not_overwritten(panelsim, own):
    assert "also an input" in panelsim("table", own, "-o", "own.csv")[2]


def test_channels_that_differ_get_a_file_each(panelsim, own):
    tables = '--set=overdrive.table=["own.csv", "auto", "own.csv"]'
    panelsim("table", "--set=panel.layout=rgb", tables, "--nodes", 5, "-o", "t.h")
    sides = {path.name: len(read_overdrive_table(path.resolve(), 8).entries) for path in Path().glob("t*.h")}
    assert sides == {"t_r.h": 3, "t_g.h": 5, "t_b.h": 3}


def test_a_prediction_is_written_beside_the_table(panelsim):
    assert panelsim("table", "--set=overdrive.memory=predicted", "--nodes", 3, "-o", "t.csv")[0] == 0
    assert Path("t.csv").read_text().splitlines()[1] == "0,0,144,255"
    assert Path("t_prediction.csv").read_text().splitlines()[1] == "0,0,114,226"
