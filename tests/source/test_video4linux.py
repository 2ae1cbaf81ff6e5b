"""FFmpeg's own Video4Linux driver and our listing, against a stand-in for the device's calls."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from panelsim.source import list_cameras
from panelsim.source.camera import video4linux
from required import require

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")

WEBCAM = "2560x1440@30, 1280x720@30/15/10, 640x480@30/15, 320x240@120"
SENSOR = "1600x1200@20/5, 1280x720@50/30/15/5, 640x480@50/30/15/5"
MODES = {
    "camera": "MJPG 1280x720@30",
    "camera:640x480": "YUYV 640x480@30",
    "camera:0:1280x720@15": "MJPG 1280x720@15",
    "camera:0@10": "YUYV 1280x720@10",
    "camera:2": "YUYV 1280x720@50",
    "camera:2:336x200@12.5": "YUYV 336x200@12.5",
    "camera:2:1296x200@10": "YUYV 1296x200@10",
    "camera:3": "YUYV 640x480@5",
}
MISTAKES = {
    "camera:1": "there is no camera:1; choose from camera:0 (Webcam), camera:2 (Sensor)",
    "camera:800x600": f"camera:0 has no mode 800x600; choose from {WEBCAM}",
    "camera:1280x720@60": f"camera:0 has no mode 1280x720@60; choose from {WEBCAM}",
    "camera:2:330x200": f"camera:2 has no mode 330x200; choose from {SENSOR}",
    "camera:2:1600x1200@15": "camera:2 has no mode 1600x1200@15",
    "camera:3:1280x720": "camera:3:1280x720 sends 640x480@5 instead",
    "camera:3:640x480@30": "camera:3:640x480@30 sends 640x480@5 instead",
    "camera:10:640x480": "camera:10:640x480 was unplugged",
}
WATCH = """
import json, sys, time
from pathlib import Path
from panelsim.errors import PanelsimError
from panelsim.source import list_cameras, open_source
from panelsim.source.camera import video4linux

video4linux.NODES = video4linux.SYSFS = Path.cwd()

def watch(spec):
    with open_source(spec) as source:
        number, frames = source.name.split(":")[1], {}
        for frame in source.refreshes(60):
            frames[frame.time] = frame
            if len(frames) == 4 and number != "10":
                break
            time.sleep(0.001)
    with open(f"video{number}", "rb") as node:
        mode = node.read(64)[1:].partition(b"\\0")[0].decode()
    colours = [frame.pixels[..., :3] for frame in frames.values()]  # they outlive the camera
    return [mode, int(min(each.min() for each in colours)), int(max(each.max() for each in colours))]

seen = {"list": list_cameras()}
for spec in sys.argv[1:]:
    try:
        seen[spec] = watch(spec)
    except PanelsimError as error:
        seen[spec] = str(error)
print(json.dumps(seen))
"""


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """What came of each name, in one process that has the stand-in preloaded."""
    require(shutil.which("cc"), "a C compiler")
    folder = tmp_path_factory.mktemp("dev")
    library, jpeg = folder / "cameras.so", folder / "frame.jpg"
    source = Path(__file__).with_name("made_up_cameras.c")
    subprocess.run(["cc", "-O1", "-shared", "-fPIC", "-o", library, source], check=True)
    Image.new("RGB", (1280, 720), (200, 200, 200)).save(jpeg, subsampling="4:2:2")
    for number, kind in {0: "W", 1: "M", 2: "S", 3: "O", 10: "U"}.items():
        (folder / f"video{number}").write_text(kind)
    environment = os.environ | {"LD_PRELOAD": str(library), "MADE_UP_JPEG": str(jpeg)}
    command = [sys.executable, "-c", WATCH, *MODES, *MISTAKES]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment, timeout=120))


def test_each_camera_is_listed_once_with_its_modes(seen):
    assert seen["list"] == [
        ["camera:0", f"Webcam: {WEBCAM}"],
        ["camera:2", f"Sensor: {SENSOR}"],
        ["camera:3", "Webcam"],
        ["camera:10", f"Webcam: {WEBCAM}"],
    ]


@pytest.mark.parametrize("spec", MODES)
def test_the_device_is_set_to_the_mode_and_only_whole_frames_are_shown(seen, spec):
    assert seen[spec] == [MODES[spec], pytest.approx(200, abs=2), pytest.approx(200, abs=2)]


@pytest.mark.parametrize("spec", MISTAKES)
def test_what_a_camera_cannot_do_gets_one_line(seen, spec):
    assert seen[spec].startswith(MISTAKES[spec])


def test_a_camera_that_cannot_be_opened_is_still_listed_once(tmp_path, monkeypatch):
    for number, index in {10: 0, 2: 0, 3: 1}.items():
        (tmp_path / f"video{number}").mkdir()
        (tmp_path / f"video{number}" / "name").write_text("Webcam\n")
        (tmp_path / f"video{number}" / "index").write_text(f"{index}\n")
    monkeypatch.setattr(video4linux, "SYSFS", tmp_path)
    monkeypatch.setattr(video4linux, "NODES", tmp_path / "dev")
    assert list_cameras() == [("camera:2", "Webcam"), ("camera:10", "Webcam")]
