from pathlib import Path

import numpy as np
import pytest

from panelsim.errors import PanelsimError
from panelsim.source import open_source
from source.clips import play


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
        ((1, 2, 2, 3), "f4", "holds float32"),
        ((1, 2, 2, 3), "i2", "holds int16"),
        ((2, 2, 3), "u1", r"shape \(2, 2, 3\)"),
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


def test_nothing_is_unpickled(tmp_path):
    class Trace:
        def __reduce__(self):
            return Path.touch, (tmp_path / "unpickled",)

    np.save(tmp_path / "a.npy", np.array([Trace()]))
    with pytest.raises(PanelsimError, match="not an array of numbers"):
        open_source(tmp_path / "a.npy")
    assert not (tmp_path / "unpickled").exists()
