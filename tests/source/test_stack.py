from pathlib import Path

import numpy as np
import pytest

from panelsim.errors import PanelsimError
from panelsim.output import write_image
from panelsim.source import expand_sources, open_source, source_files
from source.clips import first_frame, play


@pytest.mark.parametrize(("dtype", "order"), [("u1", "C"), ("<u2", "C"), (">u2", "C"), ("u1", "F")])
def test_each_frame_is_one_refresh_at_any_rate(tmp_path, dtype, order):
    stack = np.arange(4 * 2 * 5 * 3).reshape(4, 2, 5, 3).astype(dtype, order=order)
    np.save(tmp_path / "a.npy", stack)
    source = open_source(tmp_path / "a.npy")
    assert (source.kind, source.size, source.refresh_count(144)) == ("stack", (5, 2), 4)
    frames = play(tmp_path / "a.npy", hz=144, start=1)
    np.testing.assert_array_equal([frame.pixels for frame in frames], stack[1:])
    assert frames[0].pixels.dtype.isnative
    assert frames[0].pixels.flags.c_contiguous


@pytest.mark.parametrize(
    ("shape", "dtype", "message"),
    [
        ((1, 2, 2, 3), "c8", "holds complex64"),
        ((1, 2, 2, 3), "i2", "holds int16"),
        ((2, 3), "u1", r"shape \(2, 3\)"),
        ((1, 2, 2, 4), "u1", "shape"),
        ((0, 2, 2, 3), "u1", "shape"),
        ((1, 1, 16385, 3), "u1", "past the limit"),
    ],
)
def test_a_wrong_array_is_refused(tmp_path, shape, dtype, message):
    np.save(tmp_path / "a.npy", np.zeros(shape, dtype))
    with pytest.raises(PanelsimError, match=message):
        open_source(tmp_path / "a.npy")


@pytest.mark.parametrize("length", [3, 40, 200])
def test_a_short_file_is_refused(tmp_path, length):
    path = tmp_path / "a.npy"
    np.save(path, np.zeros((4, 8, 8, 3), np.uint8))
    path.write_bytes(path.read_bytes()[:length])
    with pytest.raises(PanelsimError, match="cut short"):
        open_source(path)


def test_one_picture_of_floats_is_a_still(tmp_path):
    np.save(tmp_path / "a.npy", np.array([[[0, 0.2, 1]]], np.float32))
    assert open_source(tmp_path / "a.npy").kind == "still"
    assert first_frame(tmp_path / "a.npy").pixels.tolist() == [[[0, 51 * 257, 65535]]]


@pytest.mark.parametrize(("value", "message"), [(np.nan, "NaN"), (255, "from 0 to 255"), (-0.1, "from -0.1")])
def test_floats_that_are_no_codes_are_refused_in_any_frame(tmp_path, value, message):
    stack = np.zeros((3, 2, 2, 3))
    stack[2, 1, 1, 1] = value
    np.save(tmp_path / "a.npy", stack)
    with pytest.raises(PanelsimError, match=f"frame 2 of .*{message}"):
        play(tmp_path / "a.npy")


@pytest.mark.parametrize("name", ["a.npy", "a.png", "*.png"])
def test_ten_bit_codes_are_announced_until_their_depth_is_given(tmp_path, caplog, name):
    codes = np.array([[[0, 512, 1023]]], np.uint16)
    np.save(tmp_path / "a.npy", [0 * codes, codes])
    write_image(tmp_path / "a.png", codes)
    spec = f"{tmp_path / name}:bits=10"
    for source in (open_source(spec), open_source(tmp_path / name, bits=10)):
        with source:
            frame = next(source.refreshes(60, start=int(name == "a.npy")))
        assert frame.pixels.tolist() == [[[0, 32800, 65535]]]
    assert (source_files(spec), expand_sources([spec])) == (source_files(tmp_path / name), [spec])
    assert not caplog.messages
    first_frame(tmp_path / name)
    (warning,) = caplog.messages
    assert "':bits=10'" in warning


@pytest.mark.parametrize("levels", [[0, 0], [0, 300, 3000, 60000, 300]])
def test_black_and_fades_are_not_taken_for_ten_bits(tmp_path, caplog, levels):
    np.save(tmp_path / "a.npy", [np.full((1, 1, 3), level, np.uint16) for level in levels])
    assert len(play(tmp_path / "a.npy")) == len(levels)
    assert not caplog.messages


def test_a_depth_can_be_given_on_the_command_line(panelsim):
    np.save("a.npy", np.full((1, 2, 4, 3), 700, np.uint16))
    status, _, messages = panelsim(
        "drive", "a.npy:bits=10", "-p", "rgb", "--set", "panel.bits=10", "-o", "a.npz"
    )
    assert (status, "warning" in messages) == (0, False)
    assert (np.load("a.npz")["codes"] == 700).all()


def test_nothing_is_unpickled(tmp_path):
    class Trace:
        def __reduce__(self):
            return Path.touch, (tmp_path / "unpickled",)

    np.save(tmp_path / "a.npy", np.array([Trace()]))
    with pytest.raises(PanelsimError, match="not an array of numbers"):
        open_source(tmp_path / "a.npy")
    assert not (tmp_path / "unpickled").exists()
