"""Passes that share their defines, their inputs and their textures."""

from typing import Any

import moderngl

from panelsim.gl.gpu import Gpu
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.gl.target import Targets

Textures = list[moderngl.Texture]


class Passes:
    """A pass hands its result to later ones by adding it to `inputs`."""

    def __init__(self, gpu: Gpu) -> None:
        self.gpu = gpu
        self.targets = Targets(gpu.context)
        self.defines: Defines = {}
        self.inputs: dict[str, Any] = {}

    def draw(self, shader: str, outputs: Textures, inputs: Inputs | None = None, **defines: int) -> None:
        """Run a fragment shader over the outputs."""
        self.gpu.draw(shader, *self._with(defines, inputs), self.targets.framebuffer(*outputs))

    def dispatch(
        self, shader: str, groups: tuple[int, int], inputs: Inputs | None = None, **defines: int
    ) -> None:
        self.gpu.dispatch(shader, *self._with(defines, inputs), groups)

    def fill(self, shader: str, buffer: moderngl.Buffer, vertices: int = 1, **defines: int) -> None:
        """Run a vertex shader, whose results become the buffer's content."""
        self.gpu.fill(shader, *self._with(defines, None), buffer, vertices)

    def scatter(self, shader: str, counts: moderngl.Texture, points: int, **defines: int) -> None:
        """Count how many points a vertex shader puts on each texel."""
        self.gpu.scatter(shader, *self._with(defines, None), self.targets.framebuffer(counts), points)

    def draw_input(self, name: str, shader: str, size: tuple[int, int], dtype: str = "f4") -> None:
        """Draw a texture that later passes read as `name`."""
        texture = self.targets.texture(name, size, dtype)
        self.draw(shader, [texture])
        self.inputs[name] = texture

    def redraw(
        self,
        name: str,
        shader: str,
        size: tuple[int, int],
        channels: int = 4,
        inputs: Inputs | None = None,
        **defines: int,
    ) -> moderngl.Texture:
        """The same in floats. The pass reads as `name` the texture that it replaces, if there is one."""
        sides = [self.targets.texture(f"{name} {side}", size, "f4", channels) for side in (0, 1)]
        texture, self.inputs[name] = sides[::-1] if self.inputs.get(name) is sides[0] else sides
        self.draw(shader, [texture], inputs, **defines)
        self.inputs[name] = texture
        return texture

    def draw_pair(self, name: str, shader: str, size: tuple[int, int]) -> None:
        """The same, and what was `name` until now becomes `last_name`."""
        last, texture = (self.targets.texture(f"{name} {side}", size, "f4") for side in (0, 1))
        if self.inputs.get(name) is texture:
            last, texture = texture, last
        self.inputs |= {name: texture, f"last_{name}": last}
        self.draw(shader, [texture])

    def _with(self, defines: Defines, inputs: Inputs | None) -> tuple[Defines, Inputs]:
        return (
            {**self.defines, **defines} if defines else self.defines,
            {**self.inputs, **inputs} if inputs else self.inputs,
        )
