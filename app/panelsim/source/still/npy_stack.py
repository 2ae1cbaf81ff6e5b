"""A NumPy file of frames, one for each refresh."""

import math
from collections.abc import Generator
from pathlib import Path
from tokenize import TokenError

import numpy as np

from panelsim.errors import PanelsimError
from panelsim.source.frame import Frame, Source
from panelsim.source.limits import check_size

_EXPECTED = "save a uint8 or uint16 array of shape (T, H, W, 3) with numpy.save"


class ArrayStack(Source):
    kind = "stack"

    def __init__(self, path: Path) -> None:
        self.name, self._path = path.name, path
        array = self._map()
        if array.dtype.kind != "u" or array.dtype.itemsize > 2:
            raise PanelsimError(f"'{path}' holds {array.dtype} values; {_EXPECTED}")
        if array.ndim != 4 or array.shape[3] != 3 or not math.prod(array.shape):
            raise PanelsimError(f"'{path}' has the shape {array.shape}; {_EXPECTED}")
        self._length: int = len(array)
        self.size = array.shape[2], array.shape[1]
        check_size(self.size, f"'{path}'")

    def refreshes(self, refresh_hz: float, start: int = 0) -> Generator[Frame, None, None]:
        for index in range(start, self._length):
            # Mapped afresh each time, because a lasting map keeps every page it has read resident.
            mapped = self._map()[index]
            yield Frame(np.array(mapped, dtype=mapped.dtype.newbyteorder("="), order="C"), index / refresh_hz)

    def refresh_count(self, refresh_hz: float) -> int:
        return self._length

    def _map(self) -> np.ndarray:
        """Mapping never unpickles: NumPy refuses to map an array of objects."""
        try:
            return np.lib.format.open_memmap(self._path, mode="r")
        except (OSError, ValueError, OverflowError, SyntaxError, TokenError) as error:
            message = f"'{self._path}' is cut short or is not an array of numbers; {_EXPECTED}"
            raise PanelsimError(message) from error
