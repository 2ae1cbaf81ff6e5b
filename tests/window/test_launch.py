"""Starting, and failing to."""

import subprocess
import sys

import av
import pytest

from window.desktop import PATIENCE, environment, xvfb

SMALL = ("--size", "64x36", "--frames", "5")


def python(folder, display, *arguments, **variables):
    command = [sys.executable, *map(str, arguments)]
    surroundings = environment(display, **variables)
    return subprocess.run(
        command, cwd=folder, env=surroundings, capture_output=True, text=True, timeout=PATIENCE
    )


def assert_one_line(result, *parts):
    [line] = result.stderr.splitlines()
    assert result.returncode == 1 and all(part in line for part in parts)


@pytest.fixture
def dead_display(display):
    with xvfb("8x8") as name:
        pass
    return name


def test_frames_closes_the_window_and_the_first_picture_needs_no_slow_import(display, tmp_path, clip):
    script = """
import sys, panelsim.cli
from panelsim.window.system.surface import Surface
present = Surface.present
Surface.present = lambda surface: (present(surface), print(*sys.modules))
panelsim.cli.main()
"""
    result = python(tmp_path, display, "-c", script, clip, "--frames", 5)
    assert result.returncode == 0, result.stderr
    assert not {"imgui_bundle", "colour", "matplotlib"} & set(result.stdout.splitlines()[0].split())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("is_named", [False, True])
def test_with_no_display_the_demo_goes_to_a_file(request, tmp_path, is_named):
    display = request.getfixturevalue("dead_display") if is_named else None
    result = python(tmp_path, display, "-m", "panelsim", *SMALL)
    [file] = tmp_path.iterdir()
    assert result.returncode == 0 and str(file) in result.stdout and "no display" in result.stderr
    with av.open(file) as video:
        assert len(list(video.decode(video=0))) == 5


def test_an_old_opengl_is_named(display, tmp_path):
    result = python(tmp_path, display, "-m", "panelsim", *SMALL, MESA_GL_VERSION_OVERRIDE="3.3")
    assert_one_line(result, "needs OpenGL 4.1", "found OpenGL 3.3", "install")


def test_a_missing_source_is_one_line(display, tmp_path):
    assert_one_line(python(tmp_path, display, "-m", "panelsim", "missing.mp4"), "no such file")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["demo"], "panelsim render"),
        (["missing.mp4"], "no such file"),
        (["-p", "rgb"] * 5, "up to 4 panels"),
        (["--ui-scale", "nan"], "--ui-scale"),
        (["--window", "big"], "--window"),
        (["--compare", "swipe"], "wipe"),
    ],
)
def test_mistakes(panelsim, monkeypatch, tmp_path, arguments, message):
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    status, _, errors = panelsim("view", *arguments)
    assert status != 0 and message in errors and errors.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_the_benchmark_gives_every_figure(display, tmp_path):
    result = python(tmp_path, display, "-m", "panelsim", "bench", "--only", "window", "--rounds", 1)
    assert result.returncode == 0, result.stderr
    assert result.stdout.count(": met") + result.stdout.count(": missed") == 3
