import contextlib
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from panelsim import PanelsimError
from panelsim.cli import options
from pictures import flat


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("rendr in.png", "did you mean 'render'"),
        ("render gone.png -o out.png", "gone.png"),
        ("render out.png -o new.png", "out.png"),
        ("render in.png", "--output"),
        ("render in.png -o in.png", "also an input"),
        ("render in.png -o out.gif", ".png"),
        ("render in.png -o gone/out.png", "create its folder"),
        ("render in.png -o out.mp4 --depth 16", ".png"),
        ("render in.png -o out.png -p rbgw", "did you mean 'rgbw'"),
        ("render in.png -o out.png --set gain.valu=2", "did you mean 'gain.value'"),
        ("render in.png -o out.png --set panel.bits=12", "6, 8, 10"),
        ("render in.png -o out.png --set overdrive.table=gone.csv", "gone.csv"),
        ("render in.png -o out.png --mode pursiut", "pursuit"),
        ("render in.png -o out.png --size 0x5", "--size"),
        ("render in.png -o out.png --size 99999x99999", "--size"),
        ("render in.png -o out.png --frames 0", "--frames"),
        ("render in.png -o out.png --velocity nan", "velocity"),
        ("render in.png -o out.png --speed nan", "--speed"),
        ("render in.png -o out.png --speed 480 --velocity 8", "only one"),
        ("render in.png -o out.png --velocity 100 --set 2:panel.refresh_hz=240", "from -64 to 64"),
        ("drive in.png -o out.npz --speed -15361", "from -15360 to 15360"),
        ("view in.png --speed inf", "--speed"),
        ("render in.png -o out.png --zoom 0", "--zoom"),
        ("render in.png -o out.png --colour", "--colour"),
        ("render pattern:bar -o out.png", "did you mean 'bars'"),
        ("render camera:97 -o out.png", "camera"),
        ("drive in.png -o out.png", ".npz"),
        ("drive in.png -o out.npz -p rgb -p rgbw", "one panel"),
        ("table --nodes 1 -o out.png", "from 2 to 256"),
        ("presets lde6", "did you mean 'led6'"),
    ],
)
def test_one_line_a_failing_status_and_nothing_lost(panelsim, tmp_path, command, message):
    Image.fromarray(flat(9)).save("in.png")
    Path("out.png").write_text("earlier")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, output, errors = panelsim(*shlex.split(command))
    assert status
    assert not output
    assert errors.count("\n") == 1
    assert message in errors
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@given(st.text() | st.from_regex(r"-?[0-9.e]{1,12}[x,×]-?[0-9.e]{1,12}", fullmatch=True), st.floats())
def test_any_option_gives_a_value_or_our_error(text, number):
    with contextlib.suppress(PanelsimError):
        assert min(options.parse_size(text)) >= 1
    with contextlib.suppress(PanelsimError):
        assert len(options.parse_center(text)) == 2
    for check in (options.check_zoom, options.check_flash_rate):
        with contextlib.suppress(PanelsimError):
            assert 0 < check(number) <= 256


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("command", "name"), [("render", "out.mp4"), ("drive", "out.npz")])
def test_ctrl_c_ends_cleanly_and_keeps_the_earlier_file(tmp_path, command, name):
    (tmp_path / name).write_text("earlier")
    arguments = [command, "pattern:box", "--size", "64x64", "--frames", "100000000", "-o", name]
    with subprocess.Popen(
        [sys.executable, "-m", "panelsim", *arguments],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        # A shell starts a background job with SIGINT ignored, and its children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            sightings = 0  # the check of the target makes a hidden file too, but only for a moment
            while sightings < 10 and process.poll() is None:
                sightings = sightings + 1 if len(list(tmp_path.iterdir())) > 1 else 0
                time.sleep(0.03)
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert (process.returncode, errors.strip()) == (130, b"")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "earlier")]
