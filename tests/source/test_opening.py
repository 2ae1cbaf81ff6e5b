import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from panelsim.errors import PanelsimError
from panelsim.source import expand_sources, open_source, source_files
from source.clips import first_frame, number_of, numbered_frames, numbers, play, write_clip


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_grey(name, number):
    Path(name).parent.mkdir(exist_ok=True)
    Image.new("RGB", (4, 4), (4 * number,) * 3).save(name, "PNG")


@pytest.mark.parametrize("stem", ["my clip", "été 日本", "12:30", "concat:a", "100%", "a%04d", "[a]", "-a"])
def test_odd_names_make_no_difference(stem):
    if ":" in stem and os.name == "nt":
        pytest.skip("Windows has no colons in names")
    write_grey(f"{stem}.PNG", 7)
    write_grey("a0001.PNG", 1)
    write_clip(Path(f"{stem}.MP4"), numbered_frames(3))
    assert open_source(f"{stem}.PNG").kind == "still"
    assert number_of(first_frame(f"{stem}.PNG")) == 7
    assert numbers(f"{stem}.MP4", hz=30) == [0, 1, 2]


def test_without_an_extension_the_content_decides():
    write_grey("picture", 7)
    write_clip(Path("a.mp4"), numbered_frames(3)).rename("film")
    assert (open_source("picture").kind, open_source("film").kind) == ("still", "clip")


@pytest.mark.parametrize("spec", ["shot [1]", "shot [1]/f_%d.png", "shot [1]/f_%04d.png", "shot [1]/f_*"])
def test_a_sequence_is_in_natural_order_one_file_a_refresh(spec):
    for number in (10, 9, 2, 1):
        write_grey(f"shot [1]/f_{number}.png", number)
    Path("shot [1]/._f_1.png").write_text("metadata")
    Path("shot [1]/f_notes.txt").write_text("notes")
    assert numbers(spec, hz=144) == [1, 2, 9, 10]
    assert numbers(spec, start=2) == [9, 10]
    assert (open_source(spec).kind, open_source(spec).refresh_count(144)) == ("stack", 4)
    assert [path.name for path in source_files(spec)] == ["f_1.png", "f_2.png", "f_9.png", "f_10.png"]


def test_a_bad_file_in_a_sequence_is_named():
    write_grey("shot/1.png", 1)
    Path("shot/2.png").write_text("junk")
    with pytest.raises(PanelsimError, match=r"2\.png"):
        play("shot")


def test_a_folder_expands_to_its_media_files():
    Path("set").mkdir()
    for name in ("b10.JPG", "b9.mp4", "a.npy", "notes.txt"):
        Path("set", name).touch()
    inside = [str(Path("set", name)) for name in ("a.npy", "b9.mp4", "b10.JPG")]
    assert expand_sources(["demo", "set", "x.png"]) == ["demo", *inside, "x.png"]


def test_built_in_names_read_no_files_and_yield_only_to_a_file():
    Path("demo").mkdir()
    assert [source_files(spec) for spec in ("demo", "camera", "camera:1", "pattern:bars")] == [[]] * 4
    write_grey("camera", 1)
    assert open_source("camera").kind == "still"


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("holliday.png", "no such file: 'holliday.png'; did you mean 'Holiday.png'"),
        ("dmeo", "did you mean 'demo'"),
        ("bars", "did you mean 'pattern:bars'"),
        ("pattern:rams", "unknown pattern 'rams'; did you mean 'ramps'"),
        ("pattern", "choose from bars, ramps"),
        ("nowhere/f_%d.png", "no such file"),
        pytest.param("x" * 5000, "no such file", id="long"),
        ("", "the source is empty"),
        ("camera:front", "a number"),
        ("empty.mp4", "is empty"),
        ("hollow", "holds no readable images"),
        ("notes.txt", "holds no video|not an image or a video"),
        ("notes.png", "not an image"),
        ("notes.mp4", "not an image or a video"),
    ],
)
def test_a_mistake_gets_one_line(spec, message):
    write_grey("Holiday.png", 1)
    Path("empty.mp4").touch()
    Path("hollow").mkdir()
    for suffix in ("txt", "png", "mp4"):
        Path(f"notes.{suffix}").write_text("Some words.\n" * 500)
    with pytest.raises(PanelsimError, match=message) as caught:
        open_source(spec)
    assert "\n" not in str(caught.value)


@pytest.mark.skipif(os.name == "nt", reason="needs a named pipe")
def test_a_pipe_is_refused_instead_of_waited_for():
    os.mkfifo("pipe.mp4")
    with pytest.raises(PanelsimError, match="device or a pipe"):
        open_source("pipe.mp4")


def test_no_name_or_playlist_opens_a_network_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.ts"
        playlist = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{address}\n#EXT-X-ENDLIST\n"
        Path("list.m3u8").write_text(playlist)
        Path("list.mp4").write_text(playlist)
        Path("list.ffconcat").write_text(f"ffconcat version 1.0\nfile '{address}'\n")
        for spec in (address, "list.m3u8", "list.mp4", "list.ffconcat"):
            with pytest.raises(PanelsimError, match=r"network address|playlist"):
                open_source(spec)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_playlist_cannot_open_another_file_either():
    write_clip(Path("a.mp4"), numbered_frames(3))
    Path("list.ffconcat").write_text("ffconcat version 1.0\nfile a.mp4\n")
    with pytest.raises(PanelsimError, match="playlist"):
        open_source("list.ffconcat")


def test_readers_are_imported_only_when_needed():
    np.save("a.npy", np.zeros((1, 2, 2, 3), np.uint8))
    script = (
        "import sys, panelsim.output; from panelsim.source import open_source;"
        "open_source('pattern:bars'); open_source('a.npy'); print({'av', 'PIL'} & set(sys.modules));"
        "frames = open_source('demo').refreshes(60); next(frames)"  # left running, which must not block exit
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert (result.stdout, result.stderr, result.returncode) == ("set()\n", "", 0)
