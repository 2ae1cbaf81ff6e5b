"""Golden vectors: a controller's input and output as text that Verilog's $readmemh loads."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import ArrayLike, NDArray

from panelsim.errors import PanelsimError
from panelsim.output.atomic import Placing, atomic_path, reporting_failure
from panelsim.output.target import check_target
from panelsim.source.frame import Pixels

_FILES = ("codes.hex", "input.hex", "state.hex", "histogram.hex", "vectors.vh")
_DIGITS = np.frombuffer(b"0123456789abcdef", np.uint8)
_WORD_BITS, _FRACTION_BITS = 32, 16
_LINES_AT_ONCE = 1 << 16


class Vectors:
    def __init__(self, folder: Path, bits: int, cleanup: ExitStack, placing: Placing) -> None:
        self._folder, self._bits, self._cleanup, self._placing = folder, bits, cleanup, placing
        self._files: dict[str, IO[bytes]] = {}
        self._parameters = {"REFRESHES": 0, "CODE_BITS": bits, "STATE_FRACTION_BITS": _FRACTION_BITS}

    def write_codes(self, codes: Pixels) -> None:
        """Call this once for each refresh."""
        subframes, height, width, channels = codes.shape
        self._parameters["REFRESHES"] += 1
        self._parameters |= {"SUBFRAMES": subframes, "WIDTH": width, "HEIGHT": height, "CHANNELS": channels}
        order = f"refresh, sub-frame ({subframes}), row ({height}, top first), column ({width})"
        self._write("codes.hex", _pixel_header("Drive codes", channels, self._bits, order), codes, self._bits)

    def write_input(self, pixels: Pixels) -> None:
        height, width = pixels.shape[:2]
        bits = 8 * pixels.itemsize
        layout = {"INPUT_WIDTH": width, "INPUT_HEIGHT": height, "INPUT_BITS": bits}
        if any(self._parameters.setdefault(name, value) != value for name, value in layout.items()):
            raise PanelsimError(
                "the source changes its size or depth, which hex vectors cannot hold; use fewer --frames"
            )
        order = f"refresh, row ({height}, top first), column ({width})"
        self._write("input.hex", _pixel_header("Input frames", 3, bits, order), pixels[..., :3], bits)

    def write_state(self, gain: float, backlight_nits: float, dimming: ArrayLike) -> None:
        values = np.hstack([gain, backlight_nits, dimming])
        header = (
            f"Controller state in force during each refresh: {len(values)} lines a refresh.",
            f"Each is {_WORD_BITS} bits, unsigned, with {_FRACTION_BITS} after the binary point.",
            "Order: gain, backlight in nits, then the dimming of each sub-frame.",
        )
        words = np.clip(np.floor(values * 2**_FRACTION_BITS + 0.5), 0, 2**_WORD_BITS - 1)
        self._write("state.hex", header, words[:, None], _WORD_BITS)

    def write_histogram(self, histogram: ArrayLike) -> None:
        counts = np.asarray(histogram)
        self._parameters["HISTOGRAM_BINS"] = len(counts)
        header = (
            f"Histogram of each refresh's own frame: {len(counts)} lines a refresh, bin 0 first.",
            f"Each is a pixel count of {_WORD_BITS} bits.",
        )
        self._write("histogram.hex", header, counts[:, None], _WORD_BITS)

    def finish(self) -> None:
        """Write the sizes, and flush everything so that a full disk shows before any file is replaced."""
        lines = [f"localparam {name} = {value};\n" for name, value in self._parameters.items()]
        self._file("vectors.vh", ("Sizes of the vectors in this folder.",)).write("".join(lines).encode())
        for file in self._files.values():
            file.flush()

    def _write(self, name: str, header: tuple[str, ...], fields: np.ndarray, bits: int) -> None:
        file = self._file(name, header)
        words = fields.reshape(-1, fields.shape[-1])
        for start in range(0, len(words), _LINES_AT_ONCE):
            file.write(_hex_lines(words[start : start + _LINES_AT_ONCE], bits).data)

    def _file(self, name: str, header: tuple[str, ...]) -> IO[bytes]:
        if name not in self._files:
            self._cleanup.enter_context(self._placing(self._folder / name))
            temporary = self._cleanup.enter_context(atomic_path(self._folder / name))
            self._files[name] = self._cleanup.enter_context(temporary.open("wb"))
            self._files[name].write("".join(f"// {line}\n" for line in header).encode())
        return self._files[name]


@contextmanager
def open_vectors(folder: Path, bits: int, placing: Placing) -> Iterator[Vectors]:
    """Makes the folder if need be, and takes it away again if nothing came of it."""
    with reporting_failure(folder):
        is_new = not folder.exists()
        if not is_new and not folder.is_dir():
            raise PanelsimError(f"'{folder}' is a file; name a folder for the hex vectors")
        folder.mkdir(parents=True, exist_ok=True)
    try:
        for name in _FILES:
            check_target(folder / name)
        with ExitStack() as cleanup:
            yield Vectors(folder, bits, cleanup, placing)
    except BaseException:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise


def _pixel_header(title: str, channels: int, bits: int, order: str) -> tuple[str, ...]:
    tops = range(channels * bits - 1, 0, -bits)
    fields = ", ".join(f"{name} [{top}:{top - bits + 1}]" for name, top in zip("RGBW", tops, strict=False))
    return f"{title}: one pixel a line, {channels * bits} bits: {fields}.", f"Order, slowest first: {order}."


def _hex_lines(fields: np.ndarray, bits: int) -> NDArray[np.uint8]:
    """One line of text for each row of `fields`, packed with the first field in the highest bits."""
    words = np.zeros(len(fields), np.uint64)
    for field in fields.T:
        words = words << np.uint64(bits) | field.astype(np.uint64)
    digits = -(-bits * fields.shape[1] // 4)
    lines = np.full((len(words), digits + 1), ord("\n"), np.uint8)
    for place in range(digits):
        lines[:, digits - 1 - place] = _DIGITS.take((words >> np.uint64(4 * place)).astype(np.uint8) & 15)
    return lines
