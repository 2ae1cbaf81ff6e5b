"""A finished output that cannot take its place, as on Windows while a player has the earlier one open."""

import errno
import os
from pathlib import Path

import numpy as np
import pytest

from panelsim.errors import PanelsimError
from panelsim.output import DriveWriter, VideoWriter, write_image, write_text

PICTURE = np.full((16, 16, 3), 99, np.uint8)


@pytest.fixture
def hold_open(tmp_path, monkeypatch):
    """Makes earlier files that cannot be replaced."""
    monkeypatch.chdir(tmp_path)
    held, replace = set(), Path.replace

    def replace_unless_held(path, target):
        if target in held:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(path, target)

    def hold(*names):
        for path in map(Path, names):
            path.parent.mkdir(exist_ok=True)
            path.write_text("old")
            held.add(path.resolve())

    monkeypatch.setattr(Path, "replace", replace_unless_held)
    return hold


def files(folder="."):
    paths = [path for path in Path(folder).rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def video(name):
    with VideoWriter(name, (16, 16), 60) as writer:
        writer.write(PICTURE)


def drive(name, hex_dir=None, then=lambda: None):
    with DriveWriter(name, 8, hex_dir) as writer:
        writer.write(PICTURE[None], 1, 200, [1], source=PICTURE)
        then()


WRITERS = {
    ".csv": lambda name: write_text(name, "new"),
    ".png": lambda name: write_image(name, PICTURE),
    ".mp4": video,
    ".npz": drive,
}


@pytest.mark.parametrize("suffix", WRITERS)
def test_it_is_kept_under_a_name_of_its_own(hold_open, suffix):
    WRITERS[suffix](f"free{suffix}")
    hold_open(f"a{suffix}")
    for kept in (f"a.new{suffix}", f"a.new1{suffix}"):
        with pytest.raises(PanelsimError, match=f"Access is denied; the finished file is kept as '.*{kept}'"):
            WRITERS[suffix](f"a{suffix}")
        assert files()[kept] == files()[f"free{suffix}"]
    assert (len(files()), files()[f"a{suffix}"]) == (4, b"old")


@pytest.mark.parametrize("held", [["a.npz"], ["hex/vectors.vh"], ["a.npz", "hex/codes.hex", "hex/state.hex"]])
def test_no_file_of_a_drive_is_lost_for_another(hold_open, held):
    Path("free").mkdir()
    Path("held").mkdir()
    drive("free/a.npz", "free/hex")
    hold_open(*(f"held/{name}" for name in held))
    with pytest.raises(PanelsimError) as caught:
        drive("held/a.npz", "held/hex")
    expected = files("free")
    for name in held:
        kept = name.replace(".", ".new.")
        expected |= {kept: expected[name], name: b"old"}
        assert str(Path("held", kept).resolve()) in str(caught.value)
    assert files("held") == expected


def test_a_drive_that_another_output_cuts_short_is_not_finished(hold_open):
    hold_open("a.csv")
    with pytest.raises(PanelsimError, match="kept"):
        drive("a.npz", "hex", then=lambda: write_text("a.csv", "new"))
    assert files() == {"a.csv": b"old", "a.new.csv": b"new"}


def fail(*arguments):
    raise OSError(errno.EIO, "Input/output error")


def test_it_stays_where_it_is_if_nothing_can_be_renamed(hold_open, monkeypatch):
    hold_open("a.csv")
    monkeypatch.setattr(Path, "rename", fail)
    with pytest.raises(PanelsimError) as caught:
        write_text("a.csv", "new")
    assert Path(str(caught.value).split("'")[-2]).read_text() == "new"


def test_a_failure_to_reach_the_disk_is_told_apart(hold_open, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(PanelsimError, match="may not have reached the disk"):
        write_text("a.csv", "new")
    assert files() == {"a.new.csv": b"new"}
