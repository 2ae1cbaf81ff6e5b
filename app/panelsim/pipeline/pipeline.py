"""One panel on the GPU, refresh by refresh. The per-pixel side of this is shaders/refresh.glsl."""

import math

import moderngl

from panelsim.common.colorimetry import Primaries
from panelsim.errors import PanelsimError
from panelsim.gl.gpu import Gpu
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.gl.target import Targets
from panelsim.panel.optics import panel_optics
from panelsim.panel.response import measured_tau, slowest_tau
from panelsim.pipeline.feed import Content
from panelsim.settings import Panel
from panelsim.source.frame import Size
from panelsim.stages.content import content_matrices, data_defines, data_inputs
from panelsim.stages.count import Statistics
from panelsim.stages.decide import (
    control_settling,
    initial_control,
    max_gain,
    motion_schedule,
    policy_defines,
    policy_inputs,
)
from panelsim.stages.light import panel_defines, panel_inputs
from panelsim.stages.overdrive import ExpandedTables, channel_tables

Textures = list[moderngl.Texture]

# A crystal that closes from full scale is this many time constants from half a 10-bit code above black.
SETTLING_TIME_CONSTANTS = 17


class Pipeline:
    """A step runs the statistics. Pixels are computed by the pass that then draws codes or a picture."""

    def __init__(self, gpu: Gpu, panel: Panel, size: Size) -> None:
        self.gpu, self.size = gpu, size
        self.statistics = Statistics(gpu, size)
        self.content: Content | None = None
        self.refreshes = 0  # since the reset
        self.revision = 0  # changes whenever the pixels may have
        self.targets = Targets(gpu.context)
        self._expanded = ExpandedTables(gpu, self.targets)
        self._side = 0  # of the two state textures, the one that this refresh reads
        self._carried = True
        self._counted = False
        self._repeats = 0
        try:
            self.configure(panel)
        except PanelsimError:
            self.release()
            raise

    def step(self, content: Content) -> None:
        """Begin the next refresh."""
        if not self._carried:
            self.draw_and_carry("carry.frag", [])
        if content is not self.content:
            self._show(content)
        # A first refresh can be at rest already, but it read no state, so the second must still take its.
        if not self.settled or (self.refreshes == 1 and self.panel.has_memory):
            self._side ^= 1
            self._carried = not self.panel.has_memory
            self.revision += 1
        self._repeats += 1
        self.refreshes += 1
        self.statistics.begin_refresh()

        if self.panel.has_feedback:
            inputs = {**self.inputs, **motion_schedule(self.panel, self.refreshes - 1)}
            if not self._counted:
                self.statistics.count({**self.defines, **self._quad_defines}, inputs)
                self._counted = True
            self.statistics.decide(self.defines, inputs)

    def configure(self, panel: Panel) -> None:
        """Change settings between refreshes. A change of the stages in use starts the panel afresh.

        On an error, nothing has changed.
        """
        optics, tables = panel_optics(panel), channel_tables(panel)
        constants = {
            **data_inputs(panel, optics),
            **policy_inputs(panel, optics),
            **panel_inputs(panel, optics),
        }
        if panel.response.table:
            rates = self.targets.texture("measured rates", (256, 256), "f4", channels=1)
            rates.write((panel.subframe_ms / measured_tau(panel)).astype("f4").tobytes())
            constants["measured_rates"] = rates
        if tables:
            constants["overdrive_table"] = self._expanded.texture(panel, tables)

        stages = self.defines if self.content else None
        self.panel, self.optics = panel, optics
        self._constants = constants | {"panel_size": self.size}
        crystal_ms = SETTLING_TIME_CONSTANTS * slowest_tau(panel) if panel.has_response else 0
        self._pixel_settling = panel.has_overdrive + math.ceil(crystal_ms * panel.panel.refresh_hz / 1000)
        self._primaries: Primaries | None = None
        self.revision += 1
        if self.content:
            self._show(self.content)
        if not self.content or self.defines != stages:
            self.reset()
        elif not panel.has_feedback:
            self.statistics.force(initial_control(panel, optics))

    def reset(self) -> None:
        """Make the next step a first refresh. Until then, the content shows as on a first refresh."""
        self.refreshes = self._repeats = 0
        self._carried, self._counted = True, False
        self.revision += 1
        self.statistics.force(initial_control(self.panel, self.optics))

    @property
    def settled(self) -> bool:
        """Whether more refreshes of the same content would look the same."""
        return self._repeats >= self.settling(from_reset=self._repeats == self.refreshes)

    def settling(self, from_reset: bool = True) -> int:
        """How many refreshes of one frame it takes to settle."""
        control = control_settling(self.panel, self.optics, from_reset)
        starts_at_rest = from_reset and not control and self.panel.subframes == 1
        return 1 if starts_at_rest else 1 + control + self._pixel_settling

    @property
    def full_scale_nits(self) -> float:
        """White with every subpixel open, at the highest level. Pictures are exposed for this."""
        backlight = self.panel.backlight
        if backlight.control == "match":
            return backlight.nits
        levels = {"boost": max(backlight.boost_levels), "majority": backlight.boost_levels[0]}
        return self.white_nits(levels.get(backlight.control, 1.0))

    def white_nits(self, level: float) -> float:
        """The brightest white at this backlight level."""
        return self.panel.backlight.nits * level * self.optics.white * max_gain(self.optics)

    @property
    def inputs(self) -> Inputs:
        """Everything that refresh.glsl reads."""
        if not self.content:
            raise PanelsimError("the panel has no frame to show yet; call step() first")
        return {
            **self._constants,
            "last_state": self._state(self._side) if self.panel.has_memory else None,
            "content": self.content.texture,
            "content_quads": self.content.quads,
            "control_block": self.statistics.control,
            "first_refresh": self.refreshes <= 1,
        }

    def draw(self, shader: str, outputs: Textures, inputs: Inputs | None = None, **defines: int) -> None:
        """Run a pass that includes refresh.glsl, or parts of it."""
        all_inputs = {**self.inputs, **(inputs or {})}
        self.gpu.draw(shader, {**self.defines, **defines}, all_inputs, self.targets.framebuffer(*outputs))

    def draw_and_carry(
        self, shader: str, outputs: Textures, inputs: Inputs | None = None, **defines: int
    ) -> None:
        """Run a pass that includes carry.glsl, which spares the next step a pass of its own."""
        state = [self._state(self._side ^ 1)] if self.panel.has_memory else []
        self.draw(shader, outputs + state, inputs, CARRY_LOCATION=len(outputs), **defines)
        self._carried = True

    def draw_layers(self, shader: str, count: int, dtype: str) -> Textures:
        """Run a pass with several panel-sized outputs. They last until it runs again."""
        layers = [self.targets.texture(f"{shader} {index}", self.size, dtype) for index in range(count)]
        self.draw(shader, layers)
        return layers

    def draw_codes(self) -> Textures:
        """A texture for each sub-frame, whose bytes are rows of R, G, B, W codes, padded to whole texels."""
        per_texel = 4 if self.panel.panel.bits <= 8 else 2
        size = (math.ceil(self.size[0] / per_texel), self.size[1])
        layers = [self.targets.texture(f"codes {s}", size, "u4") for s in range(self.panel.subframes)]
        self.draw("observer/codes.frag", layers, {}, PIXELS_PER_TEXEL=per_texel, **self._quad_defines)
        return layers

    def release(self) -> None:
        self.targets.release()
        self.statistics.release()

    @property
    def _quad_defines(self) -> Defines:
        return {"QUAD_CHANNELS": self.content.quads.components if self.content and self.content.quads else 0}

    def _show(self, content: Content) -> None:
        self.content, self._repeats, self._counted = content, 0, False
        primaries = content.primaries or self.panel.input.primaries
        if primaries != self._primaries:
            self._primaries = primaries
            self._constants |= content_matrices(self.optics, primaries)
            self.defines: Defines = {
                **data_defines(self.panel, primaries),
                **policy_defines(self.panel),
                **panel_defines(self.panel),
            }

    def _state(self, side: int) -> moderngl.Texture:
        """What one refresh leaves for the next: see state.glsl."""
        return self.targets.texture(f"state {side}", self.size, "u4")
