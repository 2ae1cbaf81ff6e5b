"""Recording what a controller sends to its panel, refresh by refresh, in flat memory."""

from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from panelsim.common.arguments import file_name, instance, number, whole
from panelsim.errors import MismatchError, PanelsimError
from panelsim.output.atomic import placing_together, reporting_failure
from panelsim.output.npz import open_npz
from panelsim.output.target import check_target
from panelsim.output.vectors import Vectors, open_vectors
from panelsim.source.codes import as_array, as_pixels
from panelsim.source.frame import Pixels

FORMAT_VERSION = 1


class DriveWriter:
    """A context manager that writes a .npz file and, given `hex_dir`, golden vectors for Verilog."""

    def __init__(
        self, path: str | Path, bits: int, hex_dir: str | Path | None = None, *, settings: str = ""
    ) -> None:
        check_target(path, suffixes={".npz"})
        self._path, self._bits = Path(path), whole(bits, "bits", 1, 16)
        self._hex_dir = None if hex_dir is None else file_name(hex_dir, "hex_dir")
        self._settings = instance(settings, str, "settings", "a string, such as to_toml(panel)")
        self._is_open = False
        self._vectors: Vectors | None = None
        self._refreshes = 0

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            placing = stack.enter_context(placing_together())
            # Opened first and so completed last: the archive is what may still fill the disk.
            if self._hex_dir is not None:
                self._vectors = stack.enter_context(open_vectors(Path(self._hex_dir), self._bits, placing))
            stack.enter_context(placing(self._path))
            self._arrays = stack.enter_context(
                open_npz(
                    self._path,
                    {"format_version": FORMAT_VERSION, "bits": self._bits, "settings": self._settings},
                )
            )
            stack.push(self._finish)
            self._stack = stack.pop_all()
        self._is_open = True
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._is_open = False
        self._stack.__exit__(kind, error, trace)

    def write(
        self,
        codes: Pixels,
        gain: float,
        backlight_nits: float,
        dimming: ArrayLike,
        histogram: ArrayLike | None = None,
        source: Pixels | None = None,
    ) -> None:
        """Add one refresh: (S, H, W, C) codes, the state in force, and for the vectors its input frame."""
        if not self._is_open:
            raise PanelsimError(
                "this DriveWriter is not open; write inside `with DriveWriter(...) as writer:`"
            )
        codes, dimming = self._checked(codes), as_array(dimming, "dimming")
        gain, backlight_nits = number(gain, "gain"), number(backlight_nits, "backlight_nits")
        histogram = None if histogram is None else as_array(histogram, "histogram")
        if dimming.ndim > 1 or (histogram is not None and histogram.ndim != 1):
            raise PanelsimError("dimming and histogram must each be one row of numbers")
        source = None if source is None else as_pixels(source, what="source", takes_bits=False)
        self._arrays.append("codes", codes)
        self._arrays.append("gain", np.asarray(gain, np.float32))
        self._arrays.append("backlight_nits", np.asarray(backlight_nits, np.float32))
        self._arrays.append("dimming", np.asarray(dimming, np.float32))
        if histogram is not None:
            self._arrays.append("histogram", np.asarray(histogram, np.uint32))
        if self._vectors:
            with reporting_failure(str(self._hex_dir)):
                self._vectors.write_codes(codes)
                self._vectors.write_state(gain, backlight_nits, dimming)
                if histogram is not None:
                    self._vectors.write_histogram(histogram)
                if source is not None:
                    self._vectors.write_input(source)
        self._refreshes += 1

    def _checked(self, codes: ArrayLike) -> Pixels:
        array = as_array(codes, "codes")
        if array.ndim != 4 or array.dtype.kind == "f" or not array.size:
            raise MismatchError(f"codes must be (S, H, W, C) whole numbers, not {array.shape} {array.dtype}")
        spans_its_type = array.dtype.kind == "u" and 8 * array.itemsize <= self._bits
        if not spans_its_type and (array.min() < 0 or int(array.max()) >> self._bits):
            raise MismatchError(
                f"codes from {array.min()} to {array.max()} do not fit {self._bits} bits; give panel.bits"
            )
        return array

    def _finish(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is not None:
            return
        if not self._refreshes:
            raise PanelsimError(f"there are no refreshes to write to '{self._path}'; ask for at least one")
        if self._vectors:
            with reporting_failure(str(self._hex_dir)):
                self._vectors.finish()
