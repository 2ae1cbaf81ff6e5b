"""From the samples of an image to a frame: by its colour tags, else by its ICC profile, else as they are."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from panelsim.common.colorimetry import Primaries
from panelsim.errors import PanelsimError
from panelsim.source.codes import scale_codes
from panelsim.source.colour import tags
from panelsim.source.colour.linear_light import encode_light
from panelsim.source.frame import Frame, Pixels
from panelsim.source.hdr import Grading, Signal, Transfer
from panelsim.source.hdr_frames import graded_frame
from panelsim.source.pixel_arrays import as_16_bits, over_black
from panelsim.source.still.samples import Samples
from panelsim.source.warn_once import WarnOnce

_UNUSABLE_PROFILE = "has an ICC profile that cannot be used; it is read as untagged"


def to_frame(
    samples: Samples, what: str, warn: WarnOnce, bits: int | None = None, time: float = 0.0
) -> Frame:
    """Upright RGB over black. `bits` overrules the depth that the file states."""
    is_float = samples.colour.dtype.kind == "f"
    if is_float and bits is not None:
        raise PanelsimError(f"{what} holds floats, whose full scale is 1; leave out bits")
    if not is_float:
        samples = _at_full_scale(samples, what, warn, bits)
        if transfer := tags.HDR_TRANSFERS.get(samples.transfer):
            return _from_hdr(samples, transfer, warn, time)
    frame = (_from_light if is_float or samples.transfer == tags.LINEAR else _from_codes)(samples, warn)
    return Frame.decoded(samples.orientation.apply(frame.pixels), time, frame.primaries)


def _at_full_scale(samples: Samples, what: str, warn: WarnOnce, bits: int | None) -> Samples:
    def spread(codes: NDArray[Any], depth: int | None) -> NDArray[Any]:
        if depth in (1, 2, 4) and bits is None:  # these fit 8 bits exactly
            return codes.astype(np.uint8) * np.uint8(255 // ((1 << depth) - 1))
        return codes if depth in (None, 8 * codes.itemsize) else scale_codes(codes, depth or 0, what)

    colour = spread(samples.colour, bits or samples.depth)
    if bits is None and samples.depth in (None, 16) and colour.dtype == np.uint16:
        warn.if_shallow(int(colour.max()))
    alpha = None if samples.alpha is None else spread(samples.alpha, samples.depth)
    return replace(samples, colour=~colour if samples.is_inverted else colour, alpha=alpha)


def _from_light(samples: Samples, warn: WarnOnce) -> Frame:
    """Of a profile, only the primaries count."""
    matrix, primaries = None, samples.primaries
    if samples.profile and samples.colour.shape[2] == 3:
        from panelsim.source.colour.icc import known_primaries

        try:
            matrix, primaries = known_primaries(samples.profile)
        except ValueError:
            warn(_UNUSABLE_PROFILE)
    alpha = None if samples.is_premultiplied else samples.alpha
    return Frame.decoded(encode_light(samples.colour, alpha, warn, matrix), primaries=primaries)


def _from_hdr(samples: Samples, transfer: Transfer, warn: WarnOnce, time: float) -> Frame:
    warn(tags.tone_mapping_notice(transfer))
    alpha = None if samples.is_premultiplied else samples.alpha
    signal = samples.orientation.apply_to_signal(Signal(as_16_bits(_as_rgb(samples.colour)), alpha))
    grading = Grading(transfer, samples.peak_nits) if transfer == "PQ" else Grading(transfer)
    return graded_frame(signal, grading, time, samples.primaries or "bt2020")


def _from_codes(samples: Samples, warn: WarnOnce) -> Frame:
    colour, alpha = samples.colour, samples.alpha
    if alpha is not None and samples.is_premultiplied:
        if samples.profile or colour.shape[2] == 4:  # their conversion needs the colour itself
            colour = _divided_by_alpha(colour, alpha)
        else:
            alpha = None
    pixels, primaries = _in_known_colour(colour, samples, warn)
    return Frame.decoded(pixels if alpha is None else over_black(pixels, alpha), primaries=primaries)


def _in_known_colour(colour: Pixels, samples: Samples, warn: WarnOnce) -> tuple[Pixels, Primaries | None]:
    if samples.profile:
        from panelsim.source.colour.icc import apply_profile

        try:
            frame = apply_profile(colour, samples.profile)
            return frame.pixels, frame.primaries
        except ValueError:
            warn(_UNUSABLE_PROFILE)
    return _as_rgb(colour), samples.primaries


def _divided_by_alpha(colour: NDArray[Any], alpha: NDArray[Any]) -> NDArray[Any]:
    gain = np.float32(np.iinfo(alpha.dtype).max) / np.maximum(alpha, 1)
    return np.asarray(np.rint(colour * gain[..., None]).clip(max=np.iinfo(colour.dtype).max), colour.dtype)


def _as_rgb(colour: Pixels) -> Pixels:
    if colour.shape[2] == 4:  # each ink takes its share of what black leaves
        return over_black(~colour[..., :3], ~colour[..., 3])
    return colour.repeat(3, axis=2) if colour.shape[2] == 1 else colour
