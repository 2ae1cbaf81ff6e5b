import contextlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsim import PanelsimError, load_panel, preset_names
from panelsim.panel.optics import panel_optics
from panelsim.settings import SETTINGS, load_panels, toml_value

PANEL = 'name = "Café"\nbase = "rgbw"\n\n[gain]\nclip_budget = "0.5%"  # a comment\n'
scalars = st.booleans() | st.integers() | st.floats() | st.text(max_size=8)


def test_the_presets_are_the_documented_ones():
    page = (Path(__file__).parents[2] / "docs" / "settings.md").read_text(encoding="utf-8")
    assert len(preset_names()) >= 15 and all(f"| `{name}` |" in page for name in preset_names())
    assert all(load_panel(name).name == name and load_panel(name).description for name in preset_names())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("gain.method=fixed", "fixed"),
        ('gain.method = "fixed"', "fixed"),
        ("gain.clip_budget=0.5%", "0.5%"),
        ("gain.clip_budget=10000", 10000),
        ("panel.contrast=inf", float("inf")),
        ("rgbw.spill=false", False),
        ("panel.white_ratio=[1, 1.1, 0.9]", (1, 1.1, 0.9)),
        ("panel.white_ratio=1,1.1,0.9", (1, 1.1, 0.9)),
        ("sequence.colors=cyan,magenta", ("cyan", "magenta")),
        ("sequence.colors=[cyan, magenta]", ("cyan", "magenta")),
        ("sequence.colors=[]", ()),
    ],
)
def test_a_value_is_toml_or_a_bare_word(text, expected):
    [panel] = load_panels(["led6"], [text])
    assert SETTINGS[text.partition("=")[0].strip()].value(panel) == expected


def test_an_assignment_can_be_for_one_panel():
    panels = load_panels(["rgb", "rgbw", "rgbw"], ["panel.bits=6", "2:panel.bits=10"])
    assert [panel.panel.bits for panel in panels] == [6, 10, 6]


@pytest.mark.parametrize(
    ("preset", "text", "message"),
    [
        ("rbgw", "panel.bits=8", "unknown preset 'rbgw'; did you mean 'rgbw'"),
        ("rgbw", "gain.metod=fixed", "did you mean 'gain.method'"),
        ("rgbw", "gain.nits=100", "did you mean 'backlight.nits'"),
        ("rgbw", "gain.method=histogramm", "did you mean 'histogram'"),
        ("rgbw", "panel.bits=7", "one of 6, 8, 10"),
        ("rgbw", "panel.gamma=nan", "a number from 1 to 3"),
        ("rgbw", "panel.gamma=true", "a number from 1 to 3"),
        ("rgbw", "gain.clip_budget=101%", "a pixel count"),
        ("rgbw", "panel.white_ratio=[1,1]", "three numbers"),
        ("rgbw", "sequence.colors=cyan", "two or three"),
        ("rgbw", "2:panel.bits=8", "the panels are 1 to 1"),
        ("rgbw", "panel.bits", "not KEY=VALUE"),
        ("gone.toml", "panel.bits=8", "cannot read gone.toml"),
    ],
)
def test_a_mistake_names_the_way_out(preset, text, message):
    with pytest.raises(PanelsimError, match=message):
        load_panels([preset], [text])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_file_loads_as_windows_editors_save_it(tmp_path, encoding, caplog):
    (tmp_path / "mine.toml").write_bytes(PANEL.replace("\n", "\r\n").encode(encoding))
    panel = load_panel(tmp_path / "mine.toml")
    assert (panel.name, panel.gain.clip_budget) == ("Café", "0.5%")
    assert ("not UTF-8" in caplog.text) == (encoding == "cp1252")


def test_paths_are_relative_to_the_file(tmp_path):
    (tmp_path / "mine.toml").write_text("[overdrive]\ntable = ['tables\\r.csv', '../g.csv', 'auto']")
    expected = (str(tmp_path / "tables" / "r.csv"), str(tmp_path.parent / "g.csv"), "auto")
    assert load_panel(tmp_path / "mine.toml").overdrive.table == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("format_version = 2", "this release reads 1"),
        ("base = 'lde6'", "did you mean 'led6'"),
        ("[gain]\nmethod = fixed", "line 2"),
        ('[response]\ntable = "C:\\data\\g.csv"', "single quotes"),
        ("[gian]\nmethod = 'fixed'", "did you mean 'gain.method'"),
    ],
)
def test_a_bad_file_is_named(tmp_path, text, message):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(PanelsimError, match=f"mine.toml.*{message}"):
        load_panel(tmp_path / "mine.toml")


@settings(max_examples=600)
@given(st.sampled_from([*SETTINGS, "name", ""]), st.text() | (scalars | st.lists(scalars)).map(toml_value))
def test_any_assignment_gives_a_panel_or_our_error(key, text):
    with contextlib.suppress(PanelsimError):
        [panel] = load_panels(["lamp6"], [f"{key}={text}"])
        assert panel_optics(panel).white > 0


@settings(max_examples=300)
@given(
    st.binary()
    | st.lists(
        st.tuples(st.sampled_from([*SETTINGS, "base", "format_version", "gain"]), scalars | st.lists(scalars))
    ).map(lambda pairs: "".join(f"{key} = {toml_value(value)}\n" for key, value in pairs).encode())
)
def test_any_file_gives_a_panel_or_our_error(tmp_path, content):
    (tmp_path / "mine.toml").write_bytes(content)
    with contextlib.suppress(PanelsimError):
        assert load_panel(tmp_path / "mine.toml").name == "mine"
