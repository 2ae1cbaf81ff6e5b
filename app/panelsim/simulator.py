"""The Python API: one panel, stepped frame by frame, with its results as arrays."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from panelsim.errors import PanelsimError
from panelsim.gl.gpu import Gpu, headless_gpu
from panelsim.gl.target import first_channels, read_texture
from panelsim.observer.observer import Observer
from panelsim.observer.probe import Probe, draw_probe
from panelsim.observer.view import DEFAULT_VELOCITY, Mode, View
from panelsim.pipeline.feed import Feed, Fit
from panelsim.pipeline.pipeline import Pipeline
from panelsim.settings import Panel
from panelsim.source import check_size
from panelsim.source.frame import Frame, Pixels, Size
from panelsim.stages.control import Control
from panelsim.stages.count import HISTOGRAM_BYTES


class Simulator:
    """A panel of `size` = (width, height) pixels. Every method but `step` and `settle` waits for the GPU.

    >>> from panelsim import load_panel
    >>> with Simulator(load_panel("rgbw"), size=(4, 2)) as sim:
    ...     sim.settle(np.full((2, 4, 3), 255, np.uint8))
    ...     sim.gain, sim.codes()[0, 0, 0].tolist()
    (2.0, [255, 255, 255, 255])
    """

    def __init__(self, panel: Panel, size: Size, *, fit: Fit = "fit", gpu: Gpu | None = None) -> None:
        width, height = size
        self.size = (int(width), int(height))
        check_size(self.size, "the panel")
        self._gpu = gpu or headless_gpu()
        self._gpu.activate()
        self._gpu.check_size(self.size)
        self._pipeline: Pipeline | None = Pipeline(self._gpu, panel, self.size)
        self.observer = Observer(self._pipeline)
        self._feed = Feed(self._gpu, self.size, fit)

    def step(self, frame: Pixels | Frame) -> None:
        """One refresh of an (H, W, 3) uint8 or uint16 frame, scaled if need be. Reads nothing back."""
        self.pipeline.step(self._feed.load(_as_frame(frame), self.panel.panel.gamma))

    def settle(self, frame: Pixels | Frame) -> None:
        """Hold a frame until gain, backlight and crystal have come to rest."""
        frame = _as_frame(frame)
        self.step(frame)
        while not self.pipeline.settled:
            self.step(frame)

    def content(self) -> Pixels:
        """(H, W, 3): the frame as the controller got it. Scaling or scrolling makes it uint16."""
        return read_texture(self.pipeline.inputs["content"], channels=3)

    def codes(self) -> NDArray[Any]:
        """(S, H, W, C): what the column drivers get. uint8, or uint16 on a 10-bit panel."""
        width, height = self.size
        dtype = np.uint8 if self.panel.panel.bits <= 8 else np.uint16
        layers = [
            read_texture(layer).view(dtype).reshape(height, -1, 4) for layer in self.pipeline.draw_codes()
        ]
        return np.stack([first_channels(layer[:, :width], self.panel.channels) for layer in layers])

    def image(
        self,
        mode: Mode = "perceived",
        *,
        velocity: float = DEFAULT_VELOCITY,
        subframe: int = 0,
        white_nits: float | None = None,
    ) -> NDArray[np.uint8]:
        """(H, W, 3): a view for an sRGB monitor whose white stands for `white_nits`, or the panel's peak."""
        view = View(mode, velocity, subframe)
        white_nits = white_nits or self.pipeline.full_scale_nits
        return read_texture(self.observer.picture(view, white_nits), channels=3)

    def subframe_light(self) -> NDArray[np.float32]:
        """(S, H, W, 3): the light while each sub-frame lasts, in the units of `light`."""
        return self._light_and_clipping()[..., :3]

    def light(self) -> NDArray[np.float32]:
        """(H, W, 3): linear sRGB, unclamped. 1 is the white of an RGB panel on the nominal backlight."""
        return np.asarray(self.subframe_light().mean(axis=0))

    def clipped(self) -> NDArray[np.bool_]:
        """(H, W): where the controller could not give the panel the colour that it wanted."""
        return self._light_and_clipping()[0, ..., 3] > 0

    def histogram(self) -> NDArray[np.uint32] | None:
        """(256,): this refresh's own frame by saturation, if the gain method uses it."""
        if self.panel.gain_method != "histogram":
            return None
        return np.frombuffer(self.pipeline.statistics.totals.read(HISTOGRAM_BYTES), np.uint32)

    def probe(self, x: int, y: int) -> Probe:
        return Probe.from_bytes(draw_probe(self.pipeline, x, y).read(), self.panel)

    def control(self) -> Control:
        """Gain, backlight level and dimming in force during this refresh."""
        return Control.from_bytes(self.pipeline.statistics.control.read(), self.panel.subframes)

    def next_control(self) -> Control:
        """What this refresh's frame has decided for the next one."""
        return Control.from_bytes(self.pipeline.statistics.next_control.read(), self.panel.subframes)

    @property
    def gain(self) -> float:
        return self.control().gain

    @property
    def backlight_nits(self) -> float:
        return self.control().level * self.panel.backlight.nits

    @property
    def dimming(self) -> tuple[float, ...]:
        return self.control().dimming

    @property
    def panel(self) -> Panel:
        return self.pipeline.panel

    @property
    def pipeline(self) -> Pipeline:
        if self._pipeline is None:
            raise PanelsimError("this Simulator is closed; make a new one")
        self._gpu.activate()
        return self._pipeline

    def close(self) -> None:
        if self._pipeline:
            self.pipeline.release()
            self._feed.release()
            self._pipeline = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _light_and_clipping(self) -> NDArray[np.float32]:
        layers = self.pipeline.draw_layers("observer/subframe_light.frag", self.panel.subframes, "f4")
        return np.stack([read_texture(layer) for layer in layers])


def _as_frame(frame: Pixels | Frame) -> Frame:
    if isinstance(frame, Frame):
        return frame
    pixels: NDArray[Any] = np.asarray(frame)
    if pixels.ndim != 3 or pixels.shape[2] not in (3, 4) or pixels.dtype not in (np.uint8, np.uint16):
        raise PanelsimError(f"a frame must be (H, W, 3) uint8 or uint16, not {pixels.shape} {pixels.dtype}")
    check_size((pixels.shape[1], pixels.shape[0]), "the frame")
    return Frame(pixels)
