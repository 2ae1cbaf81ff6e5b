"""A file of codes in any form, as one long row of pixels."""

import re
import stat
from abc import ABC, abstractmethod
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from panelsim.errors import PanelsimError
from panelsim.output.drive import FORMAT_VERSION
from panelsim.vectors.arrays import NPY_MARK, NPZ_MARK, StoredArray, open_npy, open_npz
from panelsim.vectors.hex_text import HexText
from panelsim.vectors.layout import CodeLayout

BLOCK_PIXELS = 1 << 18  # to read at once

_HEADER = re.compile(
    r"// Drive codes: one pixel a line, (?P<word>\d+) bits: R \[\d+:(?P<rest>\d+)\].*?"
    r"sub-frame \((?P<subframes>\d+)\), row \((?P<height>\d+), top first\), column \((?P<width>\d+)\)",
    re.DOTALL,
)


class Run(NamedTuple):
    """Pixels that follow one another, as (N, C)."""

    codes: NDArray[Any]
    unknown: NDArray[np.bool_]  # x, z or never set


class StoredCodes(ABC):
    what: str  # its name in a message

    @abstractmethod
    def pixels(self, layout: CodeLayout) -> int:
        """How many it holds. A file that cannot have this layout is refused."""

    @abstractmethod
    def read(self, layout: CodeLayout, first: int, count: int) -> Run: ...


class ArrayCodes(StoredCodes):
    def __init__(self, arrays: dict[str, StoredArray]) -> None:
        self.arrays, self.codes, self.what = arrays, arrays["codes"], arrays["codes"].what
        self.bits = self._whole("bits", 16)
        self._whole("format_version", FORMAT_VERSION)

    def pixels(self, layout: CodeLayout) -> int:
        if self.bits not in (None, layout.bits):
            raise PanelsimError(
                f"{self.what} has {self.bits} bits, but {layout.bits} are expected; give both one panel.bits"
            )
        return layout.refreshes_in(self.codes.shape, self.what) * layout.pixels

    def read(self, layout: CodeLayout, first: int, count: int) -> Run:
        values = self.codes.read(first * layout.channels, count * layout.channels).reshape(count, -1)
        return Run(layout.as_codes(values, self.what, first), np.zeros(values.shape, bool))

    def _whole(self, name: str, highest: int) -> int | None:
        if not (array := self.arrays.get(name)):
            return None
        found = array.read(0, 1).item() if array.size == 1 else f"of shape {array.shape}"
        if found not in range(1, highest + 1):
            raise PanelsimError(f"{array.what} is {found}, but this release reads one number, 1 to {highest}")
        return int(found)


class TextCodes(StoredCodes):
    """One word a pixel, with R in the highest bits."""

    def __init__(self, path: Path, cleanup: ExitStack) -> None:
        self.text, self.folder = HexText(path, cleanup), path.parent
        self.what, self.layout = self.text.what, stated_layout(self.text.header)

    def pixels(self, layout: CodeLayout) -> int:
        if self.layout not in (None, layout):
            raise PanelsimError(
                f"{self.what} says that it holds {self.layout}, but {layout} is expected; "
                "use the same panel and size for both"
            )
        if self.text.bits > layout.channels * layout.bits:
            raise PanelsimError(
                f"{self.what} has words of {self.text.bits} bits, but {layout} needs "
                f"{layout.channels * layout.bits}; pack one pixel a word, with R highest and no gaps"
            )
        return self.text.length

    def read(self, layout: CodeLayout, first: int, count: int) -> Run:
        words = self.text.read(first, count)
        codes = np.empty((count, layout.channels), np.uint8 if layout.bits <= 8 else np.uint16)
        unknown = np.zeros(codes.shape, bool)
        has_unknown, top = words.unknown.any(), np.uint64((1 << layout.bits) - 1)
        for channel in range(layout.channels):
            shift = np.uint64((layout.channels - 1 - channel) * layout.bits)
            codes[:, channel] = words.values >> shift & top
            if has_unknown:
                unknown[:, channel] = words.unknown >> shift & top
        return Run(codes, unknown)


def stated_layout(header: str) -> CodeLayout | None:
    """What the first lines of a codes.hex say."""
    if not (found := _HEADER.search(header)):
        return None
    word, rest, subframes, height, width = map(int, found.groups())
    layout = CodeLayout(subframes, height, width, word // max(word - rest, 1), word - rest)
    return layout if layout.is_possible else None


def open_stored(path: Path, cleanup: ExitStack) -> ArrayCodes | TextCodes:
    """The contents tell the form. A folder of vectors stands for its codes.hex."""
    try:
        if path.is_dir():
            path /= "codes.hex"
        if not stat.S_ISREG(path.stat().st_mode):
            raise PanelsimError(f"'{path}' is not a regular file; save the codes to one")
        with path.open("rb") as file:
            mark = file.read(len(NPY_MARK))
        if mark.startswith(NPZ_MARK):
            return ArrayCodes(open_npz(path, cleanup))
        if mark == NPY_MARK or path.suffix.lower() in (".npy", ".npz"):
            return ArrayCodes(open_npy(path, cleanup))
        return TextCodes(path, cleanup)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise PanelsimError(
            f"cannot read '{path}': {cause}; name a .npz, a .npy, $writememh text or a --hex folder"
        ) from None
