import pytest
from hypothesis import given
from hypothesis import strategies as st

from panelsim import load_panel, preset_names
from panelsim.settings import changed_settings, to_toml, with_settings


def saved_and_loaded(panel, folder):
    (folder / "saved.toml").write_text(to_toml(panel, folder), encoding="utf-8")
    return load_panel(folder / "saved.toml")


@pytest.mark.parametrize("preset", preset_names())
def test_every_preset_survives_the_round_trip(tmp_path, preset):
    assert saved_and_loaded(load_panel(preset), tmp_path) == load_panel(preset)


@given(st.text(), st.floats(1, 3))
def test_any_name_and_number_survive_the_round_trip(tmp_path, name, gamma):
    panel = load_panel("rgb", {"name": name, "panel.gamma": gamma})
    assert saved_and_loaded(panel, tmp_path) == panel


def test_a_folder_can_be_moved_with_its_tables(tmp_path):
    panel = load_panel("rgb", {"response.table": tmp_path / "old" / "times.csv", "overdrive.table": "auto"})
    (tmp_path / "saved.toml").write_text(to_toml(panel, tmp_path / "old"), encoding="utf-8")
    moved = load_panel(tmp_path / "saved.toml")
    assert (moved.response.table, moved.overdrive.table) == (str(tmp_path / "times.csv"), "auto")


def test_changed_settings_turn_one_panel_into_another():
    base, wanted = load_panel("rgb"), load_panel("everything")
    assert not changed_settings(with_settings(base, changed_settings(wanted, base)), wanted)
    assert changed_settings(load_panel("boost"), base) == {"backlight.control": "boost"}
