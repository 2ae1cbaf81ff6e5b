"""From a frame as FFmpeg decodes it to upright RGB with square pixels."""

import struct
from fractions import Fraction
from threading import local
from typing import cast

import av
import numpy as np
from av.video.reformatter import Colorspace, Interpolation, VideoReformatter
from numpy.typing import NDArray

from panelsim.colorimetry import Primaries
from panelsim.source import tags
from panelsim.source.frame import Frame, Pixels, Size
from panelsim.source.hdr import NOMINAL_PEAK_NITS, ToneMapper, Transfer
from panelsim.source.limits import check_size
from panelsim.source.notices import Notices
from panelsim.source.pixels import Orientation, over_black

# Without the two flags swscale takes a short cut that is up to 3 codes too dark.
_ACCURATE = Interpolation.BILINEAR | Interpolation.ACCURATE_RND | Interpolation.FULL_CHR_H_INT
_MATRICES = {  # by H.273 number
    1: Colorspace.ITU709,
    4: Colorspace.FCC,
    5: Colorspace.ITU601,
    6: Colorspace.ITU601,
    7: Colorspace.SMPTE240M,
    9: Colorspace.BT2020,
    10: Colorspace.BT2020,
}
_UNTAGGED_MATRICES = {0, 2, 3}
_FULL_RANGE = 2
SQUARE = Fraction(1)


class FrameConverter:
    """Converts the frames of one stream. What holds for all of them is read from the first."""

    def __init__(self, name: str, first: av.VideoFrame) -> None:
        self._name, self._warn = name, Notices(name)
        self._orientation = _orientation(first)
        self._peak_nits = _peak_nits(first)
        self._tone_mappers: dict[Transfer, ToneMapper] = {}
        self._reformatters = local()  # a swscale context is costly to make, and unsafe to share
        if transfer := tags.HDR_TRANSFERS.get(first.color_trc):
            self._tone_mapper(transfer)  # so that the notice comes now, and not through a progress bar
        if first.colorspace not in {*_MATRICES, *_UNTAGGED_MATRICES}:
            self._warn("uses an unsupported colour matrix, so its colours will be off")

    def size(self, frame: av.VideoFrame, pixel_aspect: Fraction = SQUARE) -> Size:
        """The size that `frame` has once converted."""
        width, height = self._stretched_width(frame, pixel_aspect), frame.height
        return (height, width) if self._orientation.transpose else (width, height)

    def __call__(self, frame: av.VideoFrame, time: float, pixel_aspect: Fraction = SQUARE) -> Frame:
        width = self._stretched_width(frame, pixel_aspect)
        transfer = tags.HDR_TRANSFERS.get(frame.color_trc)
        has_alpha = frame.format.has_palette or any(part.is_alpha for part in frame.format.components)
        pixels: Pixels
        if transfer or _depth(frame) > 8:
            # Planar, because swscale's packed 16-bit output overflows on saturated colours.
            planar = self._reformat(frame, width, "gbrap16le" if has_alpha else "gbrp16le")
            pixels = _interleave(planar, _white_level(frame))
        else:
            pixels = cast(Pixels, self._reformat(frame, width, "rgba").to_ndarray())
        alpha = pixels[..., 3]
        if transfer:
            pixels = self._tone_mapper(transfer)(cast(NDArray[np.uint16], pixels[..., :3]))
        if has_alpha:
            pixels = over_black(pixels, alpha)
        return Frame(self._orientation.apply(pixels), time, _primaries(frame))

    def _stretched_width(self, frame: av.VideoFrame, pixel_aspect: Fraction) -> int:
        width = max(1, round(frame.width * pixel_aspect))
        check_size((width, frame.height), f"'{self._name}'")
        return width

    def _reformat(self, frame: av.VideoFrame, width: int, layout: str) -> av.VideoFrame:
        reformatter: VideoReformatter = vars(self._reformatters).setdefault("own", VideoReformatter())
        matrix = None if frame.format.is_rgb else _matrix(frame)
        return reformatter.reformat(
            frame, width, format=layout, src_colorspace=matrix, dst_colorspace=matrix, interpolation=_ACCURATE
        )

    def _tone_mapper(self, transfer: Transfer) -> ToneMapper:
        if transfer not in self._tone_mappers:
            self._warn(tags.tone_mapping_notice(transfer))
            peak_nits = self._peak_nits if transfer == "PQ" else NOMINAL_PEAK_NITS
            self._tone_mappers[transfer] = ToneMapper(transfer, peak_nits)
        return self._tone_mappers[transfer]


def _matrix(frame: av.VideoFrame) -> Colorspace:
    """The tagged matrix, or else the one that players assume for a picture of this kind."""
    if frame.colorspace in _MATRICES:
        return _MATRICES[frame.colorspace]
    if _primaries(frame) == "bt2020":
        return Colorspace.BT2020
    return Colorspace.ITU709 if frame.width >= 1280 or frame.height > 576 else Colorspace.ITU601


def _primaries(frame: av.VideoFrame) -> Primaries | None:
    implies_bt2020 = (
        _MATRICES.get(frame.colorspace) == Colorspace.BT2020 or frame.color_trc in tags.HDR_TRANSFERS
    )
    return tags.PRIMARIES.get(frame.color_primaries, "bt2020" if implies_bt2020 else None)


def _depth(frame: av.VideoFrame) -> int:
    return max(part.bits for part in frame.format.components)


def _white_level(frame: av.VideoFrame) -> int:
    """What swscale makes of white at 16 bits. It shifts codes up without scaling them to full range."""
    is_yuv = not frame.format.is_rgb and len(frame.format.components) >= 3
    if is_yuv and frame.color_range != _FULL_RANGE:
        return 255 << 8
    depth = min(_depth(frame), 16)
    return ((1 << depth) - 1) << (16 - depth)


def _interleave(planar: av.VideoFrame, white_level: int) -> NDArray[np.uint16]:
    """G, B, R and perhaps A planes to (H, W, 4) RGBA, with `white_level` stretched to 65535."""
    pixels = np.full((planar.height, planar.width, 4), 65535, np.uint16)
    step = white_level // (65535 - white_level) if white_level < 65535 else None
    for plane, channel in zip(planar.planes, (1, 2, 0, 3), strict=False):
        codes = np.frombuffer(memoryview(plane), "<u2").reshape(planar.height, -1)[:, : planar.width]
        if step and channel < 3:
            codes = np.minimum(codes, white_level)
            codes += codes // step
        pixels[..., channel] = codes
    return pixels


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
    """The brightest light in an HDR10 clip (MaxCLL), if it says so and is above the nominal peak."""
    levels = _side_data(frame, "CONTENT_LIGHT_LEVEL")
    stated = struct.unpack_from("I", levels)[0] if levels else 0
    return float(np.clip(stated, NOMINAL_PEAK_NITS, 10000))
