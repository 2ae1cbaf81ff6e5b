"""A frame of video that is still as the decoder left it, with all that a shader needs to convert it."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple, Self

from panelsim.common.colorimetry import Floats, Primaries
from panelsim.source.colour.tone_mapping import ToneMapper
from panelsim.source.frame import Frame, Pixels, Size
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
    tone_mapper: ToneMapper | None

    @property
    def size(self) -> Size:
        """Of the upright picture."""
        return self.orientation.upright_size((self.width, self.luma.size[1]))

    @property
    def is_deep(self) -> bool:
        """Whether the picture has 16 bits."""
        return self.luma.texels.itemsize > 1 or self.tone_mapper is not None


class PlanarFrame(Frame):
    """The GPU converts its planes. `pixels` is the CPU's conversion, made when it is first asked for."""

    planes: Planes | None = None  # None in what dataclasses.replace makes, which has only pixels
    _convert: Callable[[], Pixels]
    _converting: Lock

    @classmethod
    def of(
        cls, planes: Planes, convert: Callable[[], Pixels], time: float, primaries: Primaries | None
    ) -> Self:
        frame = cls.__new__(cls)
        vars(frame).update(time=time, primaries=primaries, depth_is_known=True)
        vars(frame).update(planes=planes, _convert=convert, _converting=Lock())
        return frame

    @property
    def pixels(self) -> Pixels:
        known = vars(self)
        if "pixels" not in known:
            with self._converting:  # FFmpeg changes a frame's tags while it converts it
                if "pixels" not in known:
                    known["pixels"] = self._convert()
        pixels: Pixels = known["pixels"]
        return pixels

    @property
    def size(self) -> Size:
        return self.planes.size if self.planes else super().size

    def converted(self) -> Frame:
        return Frame.decoded(self.pixels, self.time, self.primaries)

    def __reduce__(self) -> tuple[Any, ...]:
        return Frame.decoded, (self.pixels, self.time, self.primaries)
