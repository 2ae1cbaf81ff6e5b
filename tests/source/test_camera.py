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
from panelsim.source.camera.modes import Mode, best_mode

RED = "color=red:size=64x48:rate=50"


def fake(graph):
    return Device("Fake", "lavfi", graph)


def watch(source, until=lambda frame: False):
    deadline = time.perf_counter() + 30
    for frame in source.refreshes(60):
        assert time.perf_counter() < deadline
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
            self.streams, self.packets = container.streams, list(container.demux(video=0))

        def demux(self, stream):
            while self.packets:
                yield self.packets.pop(0)
            raise BlockingIOError

    read = Capture._packets
    monkeypatch.setattr(Capture, "_packets", lambda self, container: read(self, Driver(container)))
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
    def refuse(*arguments, **options):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(av, "open", refuse)
    with pytest.raises(PanelsimError, match=message):
        Capture("camera:0", fake(RED))


def test_options_are_tried_in_turn():
    attempts = ({"graph": "no_such_filter"}, {"graph": f"{RED},realtime"})
    with Capture("camera:0", Device("Fake", "lavfi", "", attempts)) as source:
        assert source.size == (64, 48)


@pytest.mark.parametrize(
    ("offered", "wish", "best"),
    [
        ([(1920, 1080, 5), (1280, 720, 10), (640, 480, 30), (320, 240, 120)], Mode(), "640x480@30"),
        ([(3840, 2160, 30), (1920, 1080, 30), (640, 480, 30)], Mode(), "1920x1080@30"),
        ([(1080, 1920, 30), (1920, 1080, 29.97)], Mode(), "1920x1080@29.97"),
        ([(1920, 1080, 30), (1280, 720, 60), (640, 480, 120)], Mode(), "1280x720@60"),
        ([(160, 120, 60), (320, 240, 30)], Mode(), "320x240@30"),
        ([(640, 480, 60), (640, 480, 29.97)], Mode(rate=30), "640x480@29.97"),
        ([(640, 480, 30), (640, 480, 29.97)], Mode(rate=29.97), "640x480@29.97"),
        ([(640, 480, 25)], Mode(rate=24), "None"),
    ],
)
def test_the_best_mode(offered, wish, best):
    assert str(best_mode([Mode((width, height), rate) for width, height, rate in offered], wish)) == best


@pytest.mark.parametrize("mode", ["0:720p", "640x", "@0", "@-1", "@nan", "0:1", "0x0", "1x1@30@30", "0\n"])
def test_a_malformed_name(two_cameras, mode):
    with pytest.raises(PanelsimError) as caught:
        open_source(f"camera:{mode}")
    assert "\n" not in str(caught.value)


LOGS = {
    "win32": [
        *("  pixel_format=yuyv422", "  min s=1280x720 fps=5 max s=1280x720 fps=10", " (tv, bt709)", "\n"),
        *("  vcodec=mjpeg", "  min s=1280x720 fps=30 max s=1280x720 fps=59.9999", "\n"),
        *("  unknown compression type 0x1", "  min s=1920x1080 fps=5 max s=1920x1080 fps=60", "\n"),
    ],
    "darwin": ["  640x480@[1.000000 30.000030]fps\n", "  1280x720@[15.000000 60.000240]fps\n"],
}


@pytest.mark.parametrize(
    ("platform", "listed", "takes"),
    [
        ("win32", "1280x720@60/30/10/5", lambda rate: 166667 <= int(1e7 / rate) <= 333333),
        ("darwin", "1280x720@60, 640x480@30", lambda rate: abs(rate - 60.00024) < 0.01),
    ],
)
def test_modes_on_windows_and_macos(monkeypatch, platform, listed, takes):
    really_open = av.open

    def driver(address, mode, name, container_options):
        options = container_options
        if options.get("video_size") == "1280x720" and takes(float(options["framerate"])):
            return really_open(f"{RED},realtime", "r", "lavfi")
        for text in LOGS[platform]:
            av.logging.log(av.logging.INFO, name, text)
        raise av.ExitError(1, "Immediate exit requested")

    found = [SimpleNamespace(name="0", description="Webcam", media_types=["video"])]
    monkeypatch.setattr(devices, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(av, "enumerate_input_devices", lambda driver: found)
    monkeypatch.setattr(av, "open", driver)
    assert list_cameras() == [("camera:0", f"Webcam: {listed}")]
    assert av.logging.get_level() is None
    for spec, name in {"camera": "camera:0", "camera:1280x720@60": "camera:0:1280x720@60"}.items():
        with open_source(spec) as source:
            assert source.name == name
    with pytest.raises(PanelsimError, match=f"no mode 1280x720@20; choose from {listed}"):
        open_source("camera:1280x720@20")


@pytest.mark.parametrize(("platform", "address"), [("win32", "video=0"), ("darwin", "0:none")])
def test_devices_on_windows_and_macos(monkeypatch, platform, address):
    found = [
        SimpleNamespace(name="0", description="Microphone", media_types=["audio"]),
        SimpleNamespace(name="0", description="Webcam", media_types=["video"]),
    ]
    monkeypatch.setattr(devices, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(av, "enumerate_input_devices", lambda driver: found)
    monkeypatch.setattr(av, "open", lambda *arguments, **options: SimpleNamespace(close=lambda: None))
    assert list_cameras() == [("camera:0", "Webcam")]
    assert devices._devices()[0].address == address
    monkeypatch.setattr(av, "enumerate_input_devices", lambda driver: 1 / 0)
    assert list_cameras() == []
