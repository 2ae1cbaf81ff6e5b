import runpy
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "examples" / "own_controller.py"


def test_its_codes_are_judged_at_its_own_gain(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    script = runpy.run_path(str(SCRIPT))
    built_in, mine = script["figures"]["panels"]
    assert mine["mean_gain"] == pytest.approx(script["gain"], rel=1e-5)
    assert mine["mean_gain"] < built_in["mean_gain"]  # which may clip 1%
    assert mine["delta_e_mean"] < 0.3  # only the rounding of its codes
    assert "mine: gain 1.48" in capsys.readouterr().out
