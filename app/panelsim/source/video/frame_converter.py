"""From a frame as FFmpeg decodes it to upright RGB with square pixels."""

import struct
from fractions import Fraction
from functools import partial
from typing import cast

import av
import numpy as np
from numpy.typing import NDArray

from panelsim.common.colorimetry import Floats, Primaries
from panelsim.source.colour import tags
from panelsim.source.colour.linear_light import encode_light
from panelsim.source.frame import Frame, Pixels, Size
from panelsim.source.hdr import NOMINAL_PEAK_NITS, PQ_PEAK_NITS, Grading, Signal, stated_peak
from panelsim.source.hdr_frames import graded_frame
from panelsim.source.limits import check_size
from panelsim.source.pixel_arrays import Orientation, over_black
from panelsim.source.planar_frame import PlanarFrame, Planes
from panelsim.source.video import plane_layout, yuv_to_rgb
from panelsim.source.warn_once import WarnOnce

SQUARE = Fraction(1)
_MASTERING_PEAK = struct.Struct("72x2i4xi")  # in FFmpeg's AVMasteringDisplayMetadata
_Coding = tuple[tuple[float, float], Floats]  # chroma siting, and the matrix to RGB


class FrameConverter:
    """Converts the frames of one stream. What holds for all of them is read from the first."""

    def __init__(self, name: str, first: av.VideoFrame) -> None:
        self._name, self._warn = name, WarnOnce(name)
        self._orientation = _orientation(first)
        self._pq = Grading("PQ", stated_peak(_max_cll(first), _mastering_nits(first)), _peak_nits(first))
        self._last_coding: tuple[object, _Coding] | None = None
        self._grading(first)  # so that the notice comes now, and not through a progress bar
        if not yuv_to_rgb.has_known_matrix(first):
            self._warn("uses an unsupported colour matrix, so its colours will be off")

    def size(self, frame: av.VideoFrame, pixel_aspect: Fraction = SQUARE) -> Size:
        """The size that `frame` has once converted."""
        return self._orientation.upright_size((self._stretched_width(frame, pixel_aspect), frame.height))

    def __call__(self, frame: av.VideoFrame, time: float, pixel_aspect: Fraction = SQUARE) -> Frame:
        """The common formats are left as planes, for the GPU. The others are converted now."""
        width, primaries = self._stretched_width(frame, pixel_aspect), yuv_to_rgb.primaries(frame)
        hdr = self._grading(frame)
        if frame.color_trc == tags.LINEAR or (yuv_to_rgb.is_float(frame) and not hdr):
            return Frame.decoded(self._orientation.apply(self._from_light(frame, width)), time, primaries)
        convert = partial(_converted, frame, width, self._orientation, hdr, time, primaries)
        if (components := plane_layout.components(frame)) is None:
            return convert()
        luma, blue, red = components
        siting, to_rgb = self._coding(frame)
        planes = Planes(luma, blue, red, siting, to_rgb, width, self._orientation, hdr)
        return PlanarFrame.of(planes, convert, time, primaries)

    def _from_light(self, frame: av.VideoFrame, width: int) -> Pixels:
        if yuv_to_rgb.is_float(frame):
            light = yuv_to_rgb.stored_samples(frame)
            if width != frame.width:
                light = light[:, (2 * np.arange(width) + 1) * frame.width // (2 * width)]
        else:
            light = yuv_to_rgb.to_rgba(frame, width, yuv_to_rgb.is_yuv(frame) or yuv_to_rgb.depth(frame) > 8)
        alpha = light[..., -1] if yuv_to_rgb.has_alpha(frame) else None
        return encode_light(light[..., : 3 if light.shape[2] > 2 else 1], alpha, self._warn)

    def _coding(self, frame: av.VideoFrame) -> _Coding:
        """Worked out again only when the stream changes, as the siting is costly to find."""
        colour = frame.colorspace, frame.color_range, frame.color_primaries, frame.color_trc
        kind = frame.format.name, frame.width, frame.height, colour
        last = self._last_coding  # several readers of one clip may be here at once
        if last is None or last[0] != kind:
            last = self._last_coding = (
                kind,
                (plane_layout.chroma_siting(frame), plane_layout.rgb_matrix(frame)),
            )
        return last[1]

    def _stretched_width(self, frame: av.VideoFrame, pixel_aspect: Fraction) -> int:
        width = max(1, round(frame.width * pixel_aspect))
        check_size((width, frame.height), f"'{self._name}'")
        return width

    def _grading(self, frame: av.VideoFrame) -> Grading | None:
        if (transfer := tags.HDR_TRANSFERS.get(frame.color_trc)) is None:
            return None
        self._warn(tags.tone_mapping_notice(transfer))
        return self._pq if transfer == "PQ" else Grading(transfer)


def _converted(
    frame: av.VideoFrame,
    width: int,
    orientation: Orientation,
    hdr: Grading | None,
    time: float,
    primaries: Primaries | None,
) -> Frame:
    pixels = yuv_to_rgb.to_rgba(frame, width, deep=bool(hdr) or yuv_to_rgb.depth(frame) > 8)
    has_alpha = yuv_to_rgb.has_alpha(frame)
    if hdr:
        upright = cast(NDArray[np.uint16], orientation.apply(pixels))
        signal = Signal(upright[..., :3], upright[..., 3] if has_alpha else None)
        return graded_frame(signal, hdr, time, primaries)
    opaque = over_black(pixels, pixels[..., 3]) if has_alpha else pixels
    return Frame.decoded(orientation.apply(opaque), time, primaries)


def _side_data(frame: av.VideoFrame, kind: str) -> bytes | None:
    data = frame.side_data.get(kind)
    return None if data is None else bytes(data)


def _orientation(frame: av.VideoFrame) -> Orientation:
    """From the display matrix, which maps (x, y) to (ax + cy, bx + dy)."""
    matrix = _side_data(frame, "DISPLAYMATRIX")
    if matrix is None:
        return Orientation()
    a, b, _, c, d = struct.unpack_from("5i", matrix)
    return Orientation(True, c < 0, b < 0) if abs(b) > abs(a) else Orientation(False, a < 0, d < 0)


def _peak_nits(frame: av.VideoFrame) -> float:
    """For SDR. A dim clip gets the nominal curve too, so that one clip is as bright as the next."""
    return float(np.clip(_max_cll(frame), NOMINAL_PEAK_NITS, PQ_PEAK_NITS))


def _max_cll(frame: av.VideoFrame) -> float:
    """The brightest light in an HDR10 clip, or 0."""
    levels = _side_data(frame, "CONTENT_LIGHT_LEVEL")
    return float(struct.unpack_from("I", levels)[0]) if levels else 0.0


def _mastering_nits(frame: av.VideoFrame) -> float:
    """The peak of the display that the clip was graded on, or 0."""
    display = _side_data(frame, "MASTERING_DISPLAY_METADATA")
    numerator, denominator, has_luminance = _MASTERING_PEAK.unpack_from(display) if display else (0, 0, 0)
    return numerator / denominator if has_luminance and numerator > 0 and denominator > 0 else 0.0
