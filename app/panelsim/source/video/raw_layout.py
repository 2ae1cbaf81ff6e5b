"""The size, pixel format and rate of raw video, which only its name or the user can tell."""

import re
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import av
import numpy as np

from panelsim.errors import PanelsimError
from panelsim.source.frame import Size
from panelsim.source.limits import check_size
from panelsim.source.name_options import Options
from panelsim.source.warn_once import WarnOnce

_DEFAULT_RATE = 30
_SLOWEST, _FASTEST = 0.01, 10000  # frames a second
_NAMED_SIZES = {
    **{"sqcif": (128, 96), "qcif": (176, 144), "cif": (352, 288), "4cif": (704, 576), "16cif": (1408, 1152)},
    **{"sif": (352, 240), "qvga": (320, 240), "vga": (640, 480)},
    **{"720p": (1280, 720), "1080p": (1920, 1080), "2160p": (3840, 2160), "4320p": (7680, 4320)},
}
_ALIASES = {
    **{"i420": "yuv420p", "iyuv": "yuv420p", "yuy2": "yuyv422", "yuyv": "yuyv422", "uyvy": "uyvy422"},
    **{"yvyu": "yvyu422", "y800": "gray", "grey": "gray", "rgb": "rgb24", "bgr": "bgr24"},
}
_UNREAD_FORMATS = r"yv(12|16|24)|v210|v410|y4(10|16)|ayuv"
_FORMAT_WORDS = (
    r"(yuvj?|[ip])?4(00|1[01]|2[02]|4[04])(p(\d\d?([lb]e)?)?|sp)?|nv(12|21|16|24|42)|p[024]1[026]([lb]e)?"
    r"|(yuyv|uyvy|yvyu)(422)?|yuy2|iyuv|y800|y21[026]|(gray|gbrp)\d\d([lb]e)?|gbrp|(rgb|bgr)(24|48([lb]e)?|a)"
    rf"|{_UNREAD_FORMATS}"
)
_USUAL_RATES = r"15|20|23\.976|24|25|29\.97|30|48|50|59\.94|60|100|120"


class RawLayout(NamedTuple):
    size: Size
    format: str  # as FFmpeg names it
    rate: Fraction  # frames a second

    @property
    def frame_bytes(self) -> int:
        width, height = self.size
        layout = av.VideoFormat(self.format, width, height)
        if not layout.is_planar:
            cell = 4 // layout.chroma_width(4)  # packed 4:2:2 stores whole pairs of pixels
            return -(-(width + -width % cell) * layout.padded_bits_per_pixel // 8) * height
        return sum(part.width * part.height * -(-part.bits // 8) for part in layout.components)

    def demuxer_options(self) -> dict[str, str]:
        size = "{}x{}".format(*self.size)
        return {"video_size": size, "pixel_format": self.format, "framerate": str(self.rate)}


def raw_layout(path: Path, options: Options, warn: WarnOnce) -> RawLayout:
    """What the options leave open is taken from the file's name. The file's length must bear it out."""
    name = path.name.lower()
    size = options.size or _size_in(name)
    if size is None:
        raise PanelsimError(
            f"'{path}' is raw video, and its name states no size; "
            f"give it, as in '{path.name}:size=1920x1080:format=yuv420p:rate=30'"
        )
    check_size(size, f"'{path}'")
    stated = options.format or _word(_FORMAT_WORDS, re.sub(r"\d+x\d+", "_", name))
    depth = _word(r"(?P<it>8|9|10|12|14|16)[-_ ]?(bits?|b|bpc)", name)
    pixel_format = _pixel_format(stated or "420", options.bits, int(depth or 8), path)
    layout = RawLayout(size, pixel_format, _rate(options.rate or _rate_in(name), path))
    _check_content(path, layout)
    if not stated:
        warn(f"states no pixel format, so it is read as {pixel_format}; ':format=NAME' at the end gives one")
    return layout


def _word(pattern: str, name: str) -> str | None:
    """The last match that stands by itself in the name, or its group `it`."""
    matches = list(re.finditer(rf"(?<![a-z0-9])(?:{pattern})(?![a-z0-9])", name))
    return matches[-1].groupdict().get("it", matches[-1][0]) if matches else None


def _size_in(name: str) -> Size | None:
    if sides := re.search(r"(?<!\d)(\d{1,9})[x×](\d{1,9})", name):
        return int(sides[1]), int(sides[2])
    return _NAMED_SIZES.get(_word(rf"(?P<it>{'|'.join(_NAMED_SIZES)})((?<=p)\d+)?", name) or "")


def _rate_in(name: str) -> float:
    """`60fps`, `60hz`, `1080p60`, or a usual rate straight after the size, as in `416x240_50`."""
    rate = _word(r"(?P<it>\d+(\.\d+)?)[-_ ]?(fps|hz)", name) or _word(
        rf"(\d+x\d+[_@p]|(720|1080|2160|4320)p)(?P<it>{_USUAL_RATES})p?", name
    )
    return float(rate or _DEFAULT_RATE)


def _rate(rate: float, path: Path) -> Fraction:
    if not _SLOWEST <= rate <= _FASTEST:
        raise PanelsimError(f"'{path}' has the rate {rate:g}; give one from {_SLOWEST} to {_FASTEST}")
    return Fraction(rate).limit_denominator(1001)


def _pixel_format(word: str, bits: int | None, bits_in_name: int, path: Path) -> str:
    """FFmpeg's name. The depth is that of `bits`, else the format's own, else the one in the file's name."""
    name = _ALIASES.get(word.lower(), word.lower())
    if planar := re.fullmatch(r"(?:yuv(j)?|[ip])?(4\d\d)(?:p(\d\d?)?([lb]e)?)?", name):
        full_range, chroma, own_bits, order = planar.groups(default="")
        depth = bits or int(own_bits or bits_in_name)
        name = "gray" if chroma == "400" else f"yuv{full_range}{chroma}p"
        name += f"{depth}{order}" if depth != 8 else ""
    elif (depth := bits or bits_in_name) != 8:
        name = {"nv12": f"p0{depth}", "gray": f"gray{depth}", "gbrp": f"gbrp{depth}"}.get(name, name)
    known = [each for each in (f"{name}le", name) if each in av.video.format.names]
    layout = av.VideoFormat(known[0]) if known else None
    if not layout or not layout.components or layout.has_palette or layout.is_bayer:
        raise PanelsimError(
            f"'{path}' has the pixel format '{name}', which cannot be read; "
            "give one of FFmpeg's, as in ':format=yuv420p', nv12, uyvy422, yuv422p10le or p010le"
        )
    if bits and bits != layout.components[0].bits:
        raise PanelsimError(f"the format {layout.name} of '{path}' does not have {bits} bits; leave out bits")
    return layout.name


def _check_content(path: Path, layout: RawLayout) -> None:
    reading = "{}x{} {}".format(*layout.size, layout.format)
    way_out = f"give its true layout, as in '{path.name}:size=WxH:format=NAME'"
    length = path.stat().st_size
    if length % layout.frame_bytes:
        raise PanelsimError(
            f"'{path}' has {length} bytes, which is no whole number of frames of {reading} "
            f"({layout.frame_bytes} bytes each); {way_out}, or cut it at the end of a frame"
        )
    if deep := re.fullmatch(r"(?:yuv\d+p|gbrp|gray)(9|1[024])([lb])e", layout.format):
        codes = np.fromfile(path, "<u2" if deep[2] == "l" else ">u2", layout.frame_bytes // 2)
        if codes.max() >> int(deep[1]):
            raise PanelsimError(
                f"'{path}' holds codes up to {codes.max()}, so it is not {reading}; {way_out}"
            )
