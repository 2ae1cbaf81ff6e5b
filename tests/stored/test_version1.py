"""Files as format version 1 wrote them. They must keep opening, so they are never regenerated."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from panelsim import Simulator, load_panel
from panelsim.settings import SETTINGS
from pictures import flat

FOLDER = Path(__file__).parent / "version1"


def test_every_setting_keeps_its_name_and_value():
    panel = load_panel(FOLDER / "panel.toml")
    document = tomllib.loads((FOLDER / "panel.toml").read_text(encoding="utf-8"))
    sections = {name: content for name, content in document.items() if isinstance(content, dict)}
    for key, stored in {
        f"{name}.{key}": value for name in sections for key, value in sections[name].items()
    }.items():
        if isinstance(stored, str) and stored.endswith(".csv"):
            stored = str(FOLDER / stored)
        assert SETTINGS[key].value(panel) == (tuple(stored) if isinstance(stored, list) else stored)


def test_the_panel_and_its_tables_drive_as_they_did():
    with np.load(FOLDER / "drive.npz") as stored, Simulator(load_panel(FOLDER / "panel.toml"), (2, 2)) as sim:
        assert stored["format_version"] == 1
        for refresh, color in enumerate([(90, 90, 90), (20, 160, 170), (200, 120, 60)]):
            sim.step(flat(color, (2, 2)))
            np.testing.assert_array_equal(sim.codes(), stored["codes"][refresh])
            np.testing.assert_array_equal(sim.histogram(), stored["histogram"][refresh])
            assert sim.gain == pytest.approx(stored["gain"][refresh])
            assert sim.dimming == pytest.approx(stored["dimming"][refresh], abs=1e-6)
