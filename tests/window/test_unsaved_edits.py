"""No edit goes without the command that brings it back."""

import shlex
import signal
from pathlib import Path

import pytest

from panelsim.window import launch
from panelsim.window.editing.edited_panel import EditedPanel
from window.desktop import PATIENCE


@pytest.fixture
def bench(workbench):
    return workbench("pattern:bars", "rgb", "rgb", size=(32, 18))


@pytest.fixture
def brought_back(panelsim, monkeypatch):
    """The panels that the last line of some output opens."""

    def panels(output):
        opened = []
        monkeypatch.setattr(launch, "show", lambda options, *_: opened.append(options))
        assert panelsim(*shlex.split(output.splitlines()[-1])[1:])[0] == 0
        return opened[0].panels

    return panels


@pytest.mark.parametrize(
    "drop",
    [
        lambda bench: bench.panel_list.load("rgb"),
        lambda bench: bench.panel_list.load("rgbw"),
        lambda bench: bench.panel_list.remove(),
    ],
    ids=["reset", "replace", "remove"],
)
def test_dropping_an_edited_panel(bench, capfd, brought_back, drop):
    bench.panel_list.edit({"backlight.nits": 321})
    panels = bench.comparison.panels
    drop(bench)
    assert "Unsaved changes" in bench.notices.current.text
    assert brought_back(capfd.readouterr().out) == panels


def test_a_file_that_overrides_an_edit(workbench, capfd, brought_back):
    file = Path("mine.toml")
    file.write_text("[backlight]\nnits = 200")
    panel_list = workbench("pattern:bars", "mine.toml", size=(32, 18)).panel_list
    panel_list.edit({"backlight.nits": 321})
    file.write_text("[backlight]\nnits = 200\n[panel]\nbits = 6")
    panel_list.reload(file)
    assert not capfd.readouterr().out
    file.write_text("[backlight]\nnits = 500")
    panel_list.reload(file)
    assert brought_back(capfd.readouterr().out)[0].backlight.nits == 321


def test_saving_over_the_file_of_another_panel_leaves_that_one_unsaved(bench):
    panel_list = bench.panel_list
    panel_list.edit({"backlight.nits": 321})
    panel_list.save(Path("mine.toml"))
    assert not panel_list.has_unsaved_edits
    panel_list.add()
    panel_list.edit({"backlight.nits": 500})
    panel_list.save(Path("mine.toml"))
    assert panel_list.edited_panels[1].changes == {"backlight.nits": 321}
    assert panel_list.has_unsaved_edits


def test_what_the_command_line_set_is_not_unsaved(workbench, capfd):
    given = EditedPanel.load("rgb").with_values({"backlight.nits": 321})
    panel_list = workbench("pattern:bars", given, size=(32, 18)).panel_list
    assert not panel_list.has_unsaved_edits
    panel_list.load("rgb")
    assert not capfd.readouterr().out


@pytest.mark.parametrize("way_out", ["Esc", "Ctrl-C"])
def test_leaving_the_window(open_window, red, brought_back, way_out):
    window = open_window(red, "-p", "rgb")
    window.click("panel.refresh_hz", across=0.7)
    rate = window.until(lambda state: state["calm"] and state["edits"])["edits"]["panel.refresh_hz"]
    if way_out == "Esc":
        window.quit()
    else:
        window.process.send_signal(signal.SIGINT)
        assert window.process.wait(PATIENCE) == 130
    assert brought_back(window.output)[0].panel.refresh_hz == rate
