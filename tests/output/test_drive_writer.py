import tracemalloc

import numpy as np
import pytest

from panelsim.errors import PanelsimError
from panelsim.output import DriveWriter

RANDOM = np.random.default_rng(0)


def words(path):
    return [line for line in path.read_text().splitlines() if not line.startswith("//")]


def test_the_archive(tmp_path):
    codes = RANDOM.integers(0, 1024, (3, 2, 5, 7, 4), np.uint16)
    with DriveWriter(tmp_path / "a.npz", 10, settings='name = "é"\n') as writer:
        for number, refresh in enumerate(codes):
            writer.write(np.asfortranarray(refresh), 1 + number / 4, 200, [1, 0.5], np.arange(256) + number)
    with np.load(tmp_path / "a.npz", allow_pickle=False) as saved:
        np.testing.assert_array_equal(saved["codes"], codes, strict=True)
        assert saved["gain"].tolist() == [1, 1.25, 1.5]
        assert saved["backlight_nits"].tolist() == [200] * 3
        assert saved["dimming"].tolist() == [[1, 0.5]] * 3
        assert saved["histogram"][:, -1].tolist() == [255, 256, 257]
        assert (saved["format_version"], saved["bits"], str(saved["settings"])) == (1, 10, 'name = "é"\n')
    assert [path.name for path in tmp_path.iterdir()] == ["a.npz"]


def test_memory_is_flat_and_the_histogram_is_optional(tmp_path):
    codes = np.zeros((1, 256, 256, 4), np.uint8)
    tracemalloc.start()
    with DriveWriter(tmp_path / "a.npz", 8) as writer:
        for _ in range(80):
            writer.write(codes, 1, 200, [1], None)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 16 * codes.nbytes
    with np.load(tmp_path / "a.npz") as saved:
        assert len(saved["codes"]) == 80
        assert "histogram" not in saved


@pytest.mark.parametrize(
    ("bits", "pixel", "word", "fields"),
    [
        (8, (0x12, 0x34, 0x56, 0x78), "12345678", "32 bits: R [31:24], G [23:16], B [15:8], W [7:0]"),
        (6, (63, 0, 1), "3f001", "18 bits: R [17:12], G [11:6], B [5:0]"),
        (10, (1023, 0, 512, 1), "ffc0080001", "40 bits: R [39:30], G [29:20], B [19:10], W [9:0]"),
    ],
)
def test_codes_are_packed_as_the_header_says(tmp_path, bits, pixel, word, fields):
    with DriveWriter(tmp_path / "a.npz", bits, tmp_path) as writer:
        writer.write(np.array([[[pixel]]], np.uint16), 1, 200, [1], None)
    assert words(tmp_path / "codes.hex") == [word]
    assert fields in (tmp_path / "codes.hex").read_text()


def test_the_vectors(tmp_path):
    codes = RANDOM.integers(0, 256, (2, 2, 190, 200, 3), np.uint8)
    frames = RANDOM.integers(0, 65536, (2, 3, 5, 4), np.uint16)
    folder = tmp_path / "new" / "hex"
    with DriveWriter(tmp_path / "a.npz", 8, folder) as writer:
        for refresh, frame, gain in zip(codes, frames, (1, 1.875), strict=True):
            writer.write(refresh, gain, 450, [1, 0.25], np.arange(256), frame)
    assert "".join(words(folder / "codes.hex")) == codes.tobytes().hex()
    assert "".join(words(folder / "input.hex")) == frames[..., :3].astype(">u2").tobytes().hex()
    assert words(folder / "state.hex")[4:] == ["0001e000", "01c20000", "00010000", "00004000"]
    assert [int(word, 16) for word in words(folder / "histogram.hex")] == list(range(256)) * 2
    sizes = {"localparam REFRESHES = 2;", "localparam WIDTH = 200;", "localparam INPUT_BITS = 16;"}
    assert sizes <= set(words(folder / "vectors.vh"))


def test_a_failure_leaves_the_earlier_files(tmp_path):
    codes = np.zeros((1, 2, 2, 3), np.uint8)
    with DriveWriter(tmp_path / "a.npz", 8, tmp_path) as writer:
        writer.write(codes, 1, 200, [1], None, codes[0])
    earlier = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with (
        pytest.raises(PanelsimError, match="changes its size"),
        DriveWriter(tmp_path / "a.npz", 8, tmp_path) as writer,
    ):
        writer.write(codes + 1, 1, 200, [1], None, codes[0])
        writer.write(codes + 1, 1, 200, [1], None, codes[0, :1])
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == earlier


def test_mistakes(tmp_path):
    (tmp_path / "file").touch()
    with (
        pytest.raises(PanelsimError, match="no refreshes"),
        DriveWriter(tmp_path / "a.npz", 8, tmp_path / "hex"),
    ):
        pass
    with (
        pytest.raises(PanelsimError, match="is a file"),
        DriveWriter(tmp_path / "a.npz", 8, tmp_path / "file"),
    ):
        pass
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
