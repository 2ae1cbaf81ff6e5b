"""A frame of video that is still as the decoder left it, with all that a shader needs to convert it."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple, Self

from panelsim.common.colorimetry import Floats, Primaries
from panelsim.source.frame import Frame, Pixels, Size
from panelsim.source.hdr import Grading
from panelsim.source.pixel_arrays import Orientation


class Component(NamedTuple):
    """Where Y, Cb or Cr is stored. Components that are interleaved share one array."""

    texels: Pixels  # (rows, line length, channels): the decoder's own memory, with its padding
    channel: int
    size: Size  # in samples, without the padding


@dataclass(frozen=True, eq=False)
class Planes:
    luma: Component
    blue: Component
    red: Component
    siting: tuple[float, float]  # where a chroma sample lies in its cell, from 0 to 1
    to_rgb: Floats  # 3x4: from (Y, Cb, Cr, 1), as fractions of their type's range, to the RGB signal
    width: int  # with square pixels, before it is turned upright
    orientation: Orientation
    hdr: Grading | None

    @property
    def size(self) -> Size:
        """Of the upright picture."""
        return self.orientation.upright_size((self.width, self.luma.size[1]))

    @property
    def is_deep(self) -> bool:
        """Whether the picture has 16 bits."""
        return self.luma.texels.itemsize > 1 or self.hdr is not None


class PlanarFrame(Frame):
    """The GPU converts its planes. `pixels` is the CPU's conversion, made when it is first asked for."""

    planes: Planes | None = None  # None in what dataclasses.replace makes, which has only pixels
    _convert: Callable[[], Frame]
    _converting: Lock
    _converted: Frame | None = None

    @classmethod
    def of(
        cls, planes: Planes, convert: Callable[[], Frame], time: float, primaries: Primaries | None
    ) -> Self:
        frame = cls.__new__(cls)
        vars(frame).update(time=time, primaries=primaries, depth_is_known=True, hdr=planes.hdr)
        vars(frame).update(planes=planes, _convert=convert, _converting=Lock())
        return frame

    @property
    def pixels(self) -> Pixels:
        known = vars(self)
        if "pixels" not in known:
            known["pixels"] = self.converted().pixels
        pixels: Pixels = known["pixels"]
        return pixels

    @property
    def size(self) -> Size:
        return self.planes.size if self.planes else super().size

    def converted(self) -> Frame:
        if not self.planes:
            return Frame.decoded(self.pixels, self.time, self.primaries)
        with self._converting:  # FFmpeg changes a frame's tags while it converts it
            if self._converted is None:
                vars(self).update(_converted=self._convert())
        assert self._converted
        return self._converted

    def __reduce__(self) -> tuple[Any, ...]:
        return copy, (self.converted(),)
