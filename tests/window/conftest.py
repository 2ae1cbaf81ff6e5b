import shutil

import numpy as np
import pytest
from PIL import Image

from panelsim.gl.gpu import headless_gpu
from panelsim.output import VideoWriter
from panelsim.source import open_source
from panelsim.window.drawing.layout import Rect
from panelsim.window.editing.edited_panel import EditedPanel
from panelsim.window.playing.frame_queue import FrameQueue
from panelsim.window.view_options import ViewOptions
from panelsim.window.workbench import Workbench
from required import require
from window.desktop import Window, xvfb


@pytest.fixture(scope="session")
def display():
    for tool in ("Xvfb", "xdotool"):
        require(shutil.which(tool), tool)
    with xvfb() as name:
        yield name


@pytest.fixture
def open_window(display, tmp_path):
    windows = []

    def start(*arguments, **variables):
        windows.append(Window(display, tmp_path, *arguments, **variables))
        return windows[-1].start()

    yield start
    for window in windows:
        window.kill()


@pytest.fixture(scope="session")
def red(tmp_path_factory):
    """`rgb` shows it at 212 beside `rgbw` at 186."""
    path = tmp_path_factory.mktemp("media") / "red.png"
    Image.new("RGB", (320, 180), (255, 0, 0)).save(path)
    return path


@pytest.fixture(scope="session")
def clip(tmp_path_factory):
    """Two seconds at 60 Hz, in which frame n is the grey 2n."""
    path = tmp_path_factory.mktemp("media") / "clip.mkv"
    with VideoWriter(path, (320, 180), 60, lossless=True) as video:
        for number in range(120):
            video.write(np.full((180, 320, 3), 2 * number, np.uint8))
    return path


@pytest.fixture
def workbench(tmp_path, monkeypatch):
    """Makes one with no window, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    benches = []

    def make(source, *panels, gpu=None, **options):
        edited_panels = [
            panel if isinstance(panel, EditedPanel) else EditedPanel.load(panel)
            for panel in panels or ["rgb"]
        ]
        view_options = ViewOptions(str(source), edited_panels, **options)
        headless_gpu().activate()
        frame_queue = FrameQueue(open_source(source, view_options.size), view_options.refresh_hz, 0)
        bench = Workbench(gpu or headless_gpu(), frame_queue, view_options)
        bench.picture_area.fit(Rect(0, 0, 640, 360), 1.0, bench.comparison.size, len(edited_panels))
        benches.append(bench)
        return bench

    yield make
    for bench in benches:
        bench.close()
