"""Frames onto the GPU, at the panel's resolution."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import moderngl
import numpy as np

from panelsim.common.colorimetry import MONITOR_GAMMA, Primaries
from panelsim.gl.gpu import Gpu
from panelsim.gl.target import Targets
from panelsim.pipeline.plane_converter import PlaneConverter
from panelsim.settings import Panel
from panelsim.settings.sections.controller import FIXED_POINT
from panelsim.source.colour.tone_mapping import ToneMapper, native_mapper, sdr_mapper
from panelsim.source.frame import Frame, Pixels, Size
from panelsim.source.planar_frame import PlanarFrame
from panelsim.stages.content import gamma_defines

Fit = Literal["fit", "fill", "stretch"]  # with bars, cropped, or distorted


@dataclass(slots=True, eq=False)
class Upload:
    """A frame on the GPU. A repeated frame is the same object, which lets later stages skip their work."""

    feed: "Feed"
    frame: Frame
    texture: moderngl.Texture
    shift: float | None  # pixels that it has scrolled to the right; None if it does not scroll
    quads: moderngl.Texture | None = None  # the same bytes, four pixels to a texel
    top_nits: float | None = None  # of native HDR: what its top code stands for, at a gamma of 2.2

    @property
    def primaries(self) -> Primaries | None:
        return self.frame.primaries

    def shows_the_same(self, other: Self) -> bool:
        return self.frame is other.frame and self.shift == other.shift


class Reception(NamedTuple):
    """How a panel takes its frames. Panels that take them alike can share an upload."""

    gamma: float = MONITOR_GAMMA  # in whose light frames are scaled
    is_exact: bool = False  # video is converted on the CPU, which gives the same codes on every driver
    reach_nits: float | None = None  # what an HDR frame is rolled off to; None tone-maps it to SDR

    @classmethod
    def of(cls, panel: Panel) -> Self:
        return cls(panel.input_gamma, FIXED_POINT(panel) or bool(panel.controller.codes))

    def native(self, reach_nits: float) -> Self:
        """For an HDR frame that is to keep its luminance."""
        return self._replace(gamma=MONITOR_GAMMA, reach_nits=reach_nits)

    def mapper(self, frame: Frame) -> ToneMapper | None:
        if not frame.hdr:
            return None
        return native_mapper(frame.hdr, self.reach_nits) if self.reach_nits else sdr_mapper(frame.hdr)


class Feed:
    """Uploads for any number of panels. Each stays valid until the next load but one."""

    def __init__(self, gpu: Gpu, size: Size, fit: Fit = "fit") -> None:
        self._gpu, self._size, self._fit = gpu, size, fit
        self._targets = Targets(gpu.context)
        self._planes = PlaneConverter(gpu, self._targets)
        self._slot = 0
        self._others: dict[Reception, Feed] = {}
        self._last: tuple[Reception, Upload] | None = None
        self._original: tuple[Frame, Reception, moderngl.Texture] | None = None  # not scaled or scrolled

    def load(self, frame: Frame, reception: Reception, shift: float | None = None) -> Upload:
        shift = None if shift is None else shift % self._size[0]
        if (last := self._last) and (last[0], last[1].frame, last[1].shift) == (reception, frame, shift):
            return last[1]

        self._slot ^= 1
        if frame.size == self._size and shift is None:
            texture, quads = self._upload(frame, reception, f"content {self._slot}", with_quads=True)
        else:
            if not self._original or self._original[:2] != (frame, reception):
                self._original = (frame, reception, self._upload(frame, reception, "original")[0])
            texture, quads = self._fitted(self._original[2], reception.gamma, shift or 0.0), None
        self._last = (reception, Upload(self, frame, texture, shift, quads, reception.reach_nits))
        return self._last[1]

    def taken_otherwise(self, upload: Upload, reception: Reception) -> Upload:
        """The same frame in the same place, for measuring against. This feed's own uploads stay valid."""
        if reception not in self._others:
            self._others[reception] = Feed(self._gpu, self._size, self._fit)
        return self._others[reception].load(upload.frame, reception, upload.shift)

    def release(self) -> None:
        while self._others:
            self._others.popitem()[1].release()
        self._planes.release()
        self._targets.release()

    def _upload(
        self, frame: Frame, reception: Reception, name: str, with_quads: bool = False
    ) -> tuple[moderngl.Texture, moderngl.Texture | None]:
        gpu, (width, height) = self._gpu, frame.size
        gpu.check_size((width, height))
        planes = frame.planes if isinstance(frame, PlanarFrame) and not reception.is_exact else None
        if planes and self._planes.takes(planes):
            return self._planes.convert(planes, reception.mapper(frame), name)
        pixels = np.ascontiguousarray(_pixels(frame, reception))
        are_bytes, channels = pixels.itemsize == 1, pixels.shape[2]
        texture = self._targets.texture(name, (width, height), "f1" if are_bytes else "nu2", channels)
        gpu.timed("upload", texture.write, pixels)
        # To a software renderer an upload is cheap and a fetch is dear. To a GPU it is the other way.
        if not (with_quads and gpu.tuning == "software" and are_bytes) or width % 4:
            return texture, None
        quads = self._targets.texture(f"{name} quads", (width // 4, height), "u4", channels)
        gpu.timed("upload quads", quads.write, pixels)
        return texture, quads

    def _fitted(self, original: moderngl.Texture, gamma: float, shift: float) -> moderngl.Texture:
        panel = np.array(self._size)
        scales = panel / original.size
        scale = {"fit": scales.min(), "fill": scales.max(), "stretch": scales}[self._fit]
        picture = np.maximum(np.round(scale * np.array(original.size)), 1)
        inputs = {
            "frame": original,
            "gamma": gamma,
            "panel_size": panel,
            "picture_origin": (panel - picture) // 2,
            "picture_size": picture,
            "shift": shift,
        }
        texture = self._targets.texture(f"content {self._slot}", self._size, "nu2")
        self._gpu.draw("source/fit.frag", gamma_defines(gamma), inputs, self._targets.framebuffer(texture))
        return texture


def _pixels(frame: Frame, reception: Reception) -> Pixels:
    if frame.hdr and reception.reach_nits and (signal := frame.converted().signal):
        return native_mapper(frame.hdr, reception.reach_nits).over_black(signal)
    return frame.pixels
