"""Arrays of codes, of any depth or in floating point, as the 8 or 16 bits that a frame holds."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from panelsim.common.arguments import whole, wrong_argument
from panelsim.errors import PanelsimError

_TOP = 65535
_ROUNDING = 1e-4  # how far beyond 0 to 1 a float may stray by arithmetic alone
_USUAL_DEPTHS = (8, 10, 12)  # of codes that are kept in 16 bits without being scaled up


def as_array(values: ArrayLike, what: str) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise PanelsimError(f"{what} is not an array; give all its rows one length") from None
    if array.dtype.kind not in "uif":
        raise wrong_argument(what, "an array of numbers", array.dtype if array.ndim else values)
    return array


def as_pixels(
    values: ArrayLike, bits: int | None = None, what: str = "the frame", *, takes_bits: bool = True
) -> NDArray[Any]:
    """(H, W, 3 or 4) codes as uint8 or uint16 over the type's whole range. Those that are so are not copied.

    >>> as_pixels([[[0, 512, 1023]]], bits=10).tolist(), as_pixels([[[0.0, 0.2, 1.0]]]).tolist()
    ([[[0, 32800, 65535]]], [[[0, 13107, 65535]]])
    """
    array = as_array(values, what)
    if array.ndim != 3 or array.shape[2] not in (3, 4) or not array.size:
        raise PanelsimError(f"{what} has the shape {array.shape}; it must be (H, W, 3) or (H, W, 4)")
    if array.dtype.kind == "f":
        if bits is not None:
            raise PanelsimError(f"{what} holds floats, whose full scale is 1; leave out bits")
        return _from_fractions(array[..., :3], what)
    bits = None if bits is None else whole(bits, "bits", 1, 16)
    if array.dtype.kind == "u" and array.itemsize <= 2 and bits in (None, 8 * array.itemsize):
        return array if array.dtype.isnative else array.astype(np.uint16)
    if bits is None:
        or_else = ", or give their depth, as in bits=8" if takes_bits else ""
        raise PanelsimError(
            f"{what} holds {array.dtype} values; make them uint8 or uint16, or floats from 0 to 1{or_else}"
        )
    return scale_codes(array[..., :3], bits, what)


def scale_codes(array: NDArray[Any], bits: int, what: str) -> NDArray[Any]:
    """Whole numbers of this depth, spread over all of uint8 or uint16."""
    if bits > 8 * array.itemsize:
        raise PanelsimError(
            f"{what} holds {array.dtype} values, which cannot have {bits} bits; leave out bits"
        )
    lowest, highest, top = array.min(), array.max(), (1 << bits) - 1
    if lowest < 0 or highest > top:
        raise PanelsimError(
            f"{what} holds codes from {lowest} to {highest}, but {bits} bits run from 0 to {top}; "
            "give their true depth"
        )
    if bits == 8:
        return array.astype(np.uint8)
    return np.rint(np.linspace(0, _TOP, top + 1)).astype(np.uint16).take(array.astype(np.uint16, copy=False))


def seeming_depth(highest: int) -> int | None:
    """The depth that uint16 codes up to `highest` probably have; None if it is 16, or if all is black."""
    return next((bits for bits in _USUAL_DEPTHS if 0 < highest < 1 << bits), None)


def shallow_notice(highest: int, way_out: str) -> str:
    """The predicate of a warning about such codes. `way_out` has {} where a depth goes."""
    return (
        f"has no code above {highest} of {_TOP}, and so is nearly black; if its codes have "
        f"{seeming_depth(highest)} bits, {way_out.format(seeming_depth(highest))}"
    )


def _from_fractions(array: NDArray[Any], what: str) -> NDArray[np.uint16]:
    lowest, highest = float(array.min()), float(array.max())
    if np.isnan(highest):
        raise PanelsimError(f"{what} holds NaN; replace it, as numpy.nan_to_num does")
    if lowest < -_ROUNDING or highest > 1 + _ROUNDING:
        raise PanelsimError(
            f"{what} holds floats from {lowest:g} to {highest:g}, but they must be from 0 to 1; "
            "divide them by their full scale, or clip them"
        )
    codes = np.multiply(array, _TOP, dtype=np.float32)
    return np.asarray(np.rint(codes.clip(0, _TOP, out=codes), out=codes), np.uint16)
