import threading
from fractions import Fraction
from itertools import groupby

import numpy as np
import pytest

from panelsim.errors import PanelsimError
from panelsim.source import open_source
from panelsim.source.video.track import Track
from source.clips import number_of, numbered_frames, numbers, play, write_clip, write_timed_clip, yuv_frame

WITH_B_FRAMES = {"qp": "4", "g": "10", "bf": "2", "sc_threshold": "0", "b_strategy": "0"}


def decoding_threads():
    return [thread for thread in threading.enumerate() if thread.name == "panelsim-decode"]


@pytest.mark.parametrize("suffix", [".mkv", ".mp4", ".ts", ".avi", ".flv", ".h264"])
def test_a_clip_at_the_refresh_rate_shows_each_frame_once(tmp_path, caplog, suffix):
    path = write_clip(tmp_path / f"a{suffix}", numbered_frames(60), rate=60, options=WITH_B_FRAMES)
    assert numbers(path) == list(range(60))
    assert open_source(path).refresh_count(60) == pytest.approx(
        60, abs=2 if suffix in (".avi", ".flv") else 0
    )
    assert not caplog.messages


def test_film_gets_a_steady_three_two_cadence_of_the_same_objects(tmp_path):
    frames = play(write_clip(tmp_path / "a.mkv", numbered_frames(24), rate=24))
    assert [len(list(run)) for _, run in groupby(frames, id)] == [3, 2] * 12
    assert frames[-1].time == pytest.approx(23 / 24)


def test_rounded_ntsc_timestamps_drop_no_frame(tmp_path):
    frames = [yuv_frame([4 * (number % 60)] * 3) for number in range(120)]
    shown = numbers(write_clip(tmp_path / "a.mkv", frames, rate=Fraction(60000, 1001)))
    assert [number for number, _ in groupby(shown)] == [*range(60)] * 2
    assert len(shown) == 121


def test_a_fast_clip_drops_frames(tmp_path):
    assert numbers(write_clip(tmp_path / "a.mkv", numbered_frames(12), rate=120)) == [0, 2, 4, 6, 8, 10]


def test_variable_rate_repeated_timestamps_and_a_late_start(tmp_path):
    path = write_timed_clip(tmp_path / "a.mkv", [5000, 5100, 5100, 5150, 5400])
    assert numbers(path, hz=20) == [0, 0, 2, 3, 3, 3, 3, 3, 4]
    assert open_source(path).refresh_count(20) == 9


def test_a_clip_shorter_than_a_refresh_is_still_shown(tmp_path):
    assert numbers(write_timed_clip(tmp_path / "a.mkv", [0], last_ms=1), hz=1) == [0]


@pytest.mark.parametrize("suffix", [".mkv", ".mp4", ".ts", ".avi", ".h264"])
def test_starting_anywhere_gives_the_rest_of_the_clip(tmp_path, caplog, suffix):
    path = write_clip(tmp_path / f"a{suffix}", numbered_frames(50), rate=10, options=WITH_B_FRAMES)
    whole = [number // 2 for number in range(100)]
    with open_source(path) as source:
        for start in (0, 1, 19, 20, 77, 99, 100, 500, 0):
            assert [number_of(frame) for frame in source.refreshes(20, start)] == whole[start:]
    assert not caplog.messages


def test_seeking_skips_the_frames_before_the_key_frame(tmp_path, monkeypatch):
    source = open_source(write_clip(tmp_path / "a.mp4", numbered_frames(60), options=WITH_B_FRAMES))
    packets, decode = [], Track._decode
    monkeypatch.setattr(Track, "_decode", lambda track, packet: packets.append(1) or decode(track, packet))
    assert len(list(source.refreshes(30, 55))) == 5
    assert len(packets) < 15


@pytest.mark.parametrize("closed", ["generator", "source"])
def test_closing_stops_the_thread(tmp_path, closed):
    before = decoding_threads()
    source = open_source(write_clip(tmp_path / "a.mp4", numbered_frames(60)))
    frames = source.refreshes(60)
    next(frames)
    assert len(decoding_threads()) == len(before) + 1
    (frames if closed == "generator" else source).close()
    assert decoding_threads() == before


def noisy_clip(path):
    noise = np.random.default_rng(0).integers(0, 256, (30, 48, 64, 3))
    faststart = {"movflags": "+faststart"} if path.suffix == ".mp4" else None
    return write_clip(path, [yuv_frame(rgb, chroma="444") for rgb in noise], muxer_options=faststart)


@pytest.mark.parametrize("suffix", [".mp4", ".mkv", ".avi", ".ts"])
def test_a_truncated_clip_plays_as_far_as_it_goes_then_warns_once(tmp_path, caplog, suffix):
    path = noisy_clip(tmp_path / f"a{suffix}")
    whole = play(path, hz=30)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 11 // 20])
    with open_source(path) as source:
        assert not caplog.messages
        for _ in range(2):
            frames = list(source.refreshes(30))
    assert 15 <= len(frames) <= 17
    np.testing.assert_array_equal(frames[14].pixels, whole[14].pixels)
    assert len(caplog.messages) == 1
    assert "truncated" in caplog.text


def test_playing_goes_on_past_a_damaged_stretch(tmp_path, caplog):
    path = noisy_clip(tmp_path / "a.mp4")
    data = bytearray(path.read_bytes())
    data[100_000:130_000] = bytes(30_000)
    path.write_bytes(data)
    assert len(play(path, hz=30)) == 30
    assert caplog.messages == ["'a.mp4' is damaged or truncated; what could be decoded was played"]


def test_a_recording_that_lost_its_index_is_refused(tmp_path):
    path = write_clip(tmp_path / "a.mp4", numbered_frames(30))
    path.write_bytes(path.read_bytes().partition(b"moov")[0])
    with pytest.raises(PanelsimError, match="may be incomplete"):
        open_source(path)


def test_an_error_in_the_background_reaches_the_caller(tmp_path):
    source = open_source(write_clip(tmp_path / "a.mp4", numbered_frames(2)))
    (tmp_path / "a.mp4").unlink()
    with pytest.raises(PanelsimError, match=r"a\.mp4"):
        next(source.refreshes(60))
