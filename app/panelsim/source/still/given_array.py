"""An array that a program hands over: a stack of frames, one for each refresh, or a single picture."""

from collections.abc import Generator
from typing import Any

from numpy.typing import ArrayLike, NDArray

from panelsim.errors import PanelsimError
from panelsim.source.codes import as_array
from panelsim.source.frame import Frame, Source, checked_timing
from panelsim.source.limits import check_size
from panelsim.source.still.held_frame import Still


def open_array(values: ArrayLike, name: str, bits: int | None = None) -> Source:
    array = as_array(values, name)
    if array.ndim not in (3, 4) or array.shape[-1] not in (3, 4) or not array.size:
        raise PanelsimError(f"{name} has the shape {array.shape}; it must be (H, W, 3) or (T, H, W, 3)")
    check_size((array.shape[-2], array.shape[-3]), name)
    return _Stack(array, name, bits) if array.ndim == 4 else Still(name, _frame(array, name, bits))


class _Stack(Source):
    kind = "stack"

    def __init__(self, array: NDArray[Any], name: str, bits: int | None) -> None:
        self.name, self._array, self._bits = name, array, bits
        self.size = _frame(array[0], name, bits).size

    def refreshes(self, refresh_hz: float, start: int = 0) -> Generator[Frame, None, None]:
        refresh_hz, start = checked_timing(refresh_hz, start)
        for index in range(start, len(self._array)):
            yield _frame(self._array[index], f"{self.name}, frame {index}", self._bits, index / refresh_hz)

    def refresh_count(self, refresh_hz: float) -> int:
        return len(self._array)


def _frame(pixels: NDArray[Any], name: str, bits: int | None, time: float = 0.0) -> Frame:
    try:
        return Frame(pixels, time, bits=bits)
    except PanelsimError as error:
        raise PanelsimError(f"{name}: {error}") from None
