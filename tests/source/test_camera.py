"""The capture path, with FFmpeg's lavfi device standing in for a camera."""

import errno
import os
import time
from types import SimpleNamespace

import av
import pytest

from panelsim.errors import PanelsimError
from panelsim.source import list_cameras, open_source
from panelsim.source.camera import capture, devices
from panelsim.source.camera.capture import Capture
from panelsim.source.camera.devices import Device

RED = "color=red:size=64x48:rate=50"


def fake(graph):
    return Device("Fake", "lavfi", graph)


def watch(source, until=lambda frame: False):
    deadline = time.monotonic() + 30
    for frame in source.refreshes(60):
        assert time.monotonic() < deadline
        if until(frame):
            return frame
        time.sleep(0.005)
    raise AssertionError("a camera never ends")


@pytest.fixture
def two_cameras(monkeypatch):
    found = {2: fake(f"{RED},realtime"), 4: fake("color=blue:size=32x32,realtime")}
    monkeypatch.setattr(devices, "_devices", lambda: found)


@pytest.mark.parametrize(("spec", "colour"), [("camera", (255, 0, 0)), ("camera:4", (0, 0, 255))])
def test_capturing(two_cameras, spec, colour):
    with open_source(spec) as source:
        first = next(source.refreshes(60))
        assert (source.kind, source.size, source.refresh_count(60)) == ("live", first.size, None)
        assert first.pixels[0, 0, :3].tolist() == pytest.approx(colour, abs=2)
        assert watch(source, until=lambda frame: frame is not first).time > first.time
    assert not source._thread.is_alive()


def test_a_missing_camera_names_those_there_are(two_cameras):
    assert list_cameras() == [("camera:2", "Fake"), ("camera:4", "Fake")]
    with pytest.raises(PanelsimError, match=r"no camera:0; choose from camera:2 \(Fake\), camera:4"):
        open_source("camera:0")


def test_no_camera(monkeypatch):
    monkeypatch.setattr(devices, "_devices", dict)
    with pytest.raises(PanelsimError, match="no camera was found"):
        open_source("camera")


@pytest.fixture
def frames_then_silence(monkeypatch):
    """Twenty frames at once, the last of them blue, from a driver that then has none ready."""

    class Driver:
        def __init__(self, container):
            self.frames = list(container.decode(video=0))

        def decode(self, video):
            while self.frames:
                yield self.frames.pop(0)
            raise BlockingIOError

    read = Capture._frames
    monkeypatch.setattr(Capture, "_frames", lambda self, container: read(self, Driver(container)))
    return fake(f"{RED}:duration=0.4,drawbox=color=blue:thickness=fill:enable='eq(n,19)'")


def test_a_slow_reader_gets_the_newest_frame_without_waiting(frames_then_silence):
    with Capture("camera:0", frames_then_silence) as source:
        frames = source.refreshes(60)
        newest = watch(source, until=lambda frame: frame.pixels[0, 0, 2] > 200)
        assert next(frames) is newest
        assert next(frames) is newest


def test_a_stalled_camera(frames_then_silence, monkeypatch):
    with Capture("camera:0", frames_then_silence) as source:
        monkeypatch.setattr(capture, "STALL_SECONDS", 0.05)
        with pytest.raises(PanelsimError, match="stopped sending"):
            watch(source)


def test_an_unplugged_camera():
    device = fake(f"{RED}:duration=0.2,realtime")
    with pytest.raises(PanelsimError, match="unplugged"), Capture("camera:0", device) as source:
        watch(source)


def test_a_camera_that_never_starts(monkeypatch):
    monkeypatch.setattr(capture, "START_SECONDS", 0.05)
    monkeypatch.setattr(Capture, "_drain", lambda self, container: self._stop.wait())
    with pytest.raises(PanelsimError, match=r"sends no picture|unplugged"):
        Capture("camera:0", fake(RED))


@pytest.mark.parametrize(
    ("code", "message"),
    [(errno.EBUSY, "is busy"), (errno.EACCES, "no permission"), (errno.EIO, "cannot start")],
)
def test_a_camera_that_will_not_open(monkeypatch, code, message):
    def refuse(*arguments):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(av, "open", refuse)
    with pytest.raises(PanelsimError, match=message):
        Capture("camera:0", fake(RED))


def test_options_are_tried_in_turn():
    attempts = ({"graph": "no_such_filter"}, {"graph": f"{RED},realtime"})
    with Capture("camera:0", Device("Fake", "lavfi", "", attempts)) as source:
        assert source.size == (64, 48)


def test_devices_on_linux(tmp_path, monkeypatch):
    for number in (10, 2):
        (tmp_path / f"video{number}").mkdir()
        (tmp_path / f"video{number}" / "name").write_text("Webcam\n")
    monkeypatch.setattr(devices, "_V4L2_DEVICES", tmp_path)
    assert [device.address for device in devices._video4linux().values()] == ["/dev/video2", "/dev/video10"]


@pytest.mark.parametrize(("platform", "address"), [("win32", "video=0"), ("darwin", "0:none")])
def test_devices_on_windows_and_macos(monkeypatch, platform, address):
    found = [
        SimpleNamespace(name="0", description="Microphone", media_types=["audio"]),
        SimpleNamespace(name="0", description="Webcam", media_types=["video"]),
    ]
    monkeypatch.setattr(devices, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(av, "enumerate_input_devices", lambda driver: found)
    assert list_cameras() == [("camera:0", "Webcam")]
    assert devices._devices()[0].address == address
    monkeypatch.setattr(av, "enumerate_input_devices", lambda driver: 1 / 0)
    assert list_cameras() == []
