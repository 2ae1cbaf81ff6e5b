"""A compiled shader whose inputs are bound by name."""

from collections.abc import Mapping
from typing import Any

import moderngl
import numpy as np

from panelsim.gl.shaders import Defines, shader_sources

Inputs = Mapping[str, Any]  # numbers, arrays, textures, lists of textures and buffers, by their GLSL names

_SCALARS = {"f": np.float32, "i": np.int32, "I": np.uint32}


class Program:
    """A fragment shader over a whole viewport, a compute shader, or a vertex shader by itself."""

    def __init__(self, context: moderngl.Context, name: str, defines: Defines) -> None:
        stages = shader_sources(name, defines)
        self._shader: Any
        self._vertices: Any = None
        if "compute" in stages:
            self._shader = context.compute_shader(stages["compute"])
        else:
            captured = () if "fragment" in stages else ("result",)
            self._shader = context.program(stages["vertex"], stages.get("fragment"), varyings=captured)
            self._vertices = context.vertex_array(self._shader, [])
        members = {key: self._shader[key] for key in self._shader}
        self._uniforms = {key: item for key, item in members.items() if isinstance(item, moderngl.Uniform)}
        self._blocks = {
            key: item
            for key, item in members.items()
            if isinstance(item, moderngl.UniformBlock | moderngl.StorageBlock)
        }
        self._written: dict[str, object] = {}

    def draw(self, inputs: Inputs) -> None:
        self._bind(inputs)
        self._vertices.render(moderngl.TRIANGLES, vertices=3)

    def draw_points(self, inputs: Inputs, points: int) -> None:
        self._bind(inputs)
        self._vertices.render(moderngl.POINTS, vertices=points)

    def fill(self, inputs: Inputs, buffer: moderngl.Buffer, vertices: int) -> None:
        self._bind(inputs)
        self._vertices.transform(buffer, moderngl.POINTS, vertices)

    def dispatch(self, inputs: Inputs, groups: tuple[int, int]) -> None:
        self._bind(inputs)
        self._shader.run(*groups)

    def release(self) -> None:
        if self._vertices:
            self._vertices.release()
        self._shader.release()

    def _bind(self, inputs: Inputs) -> None:
        """Inputs that the compiler dropped are ignored; a missing one is a KeyError."""
        for binding, (name, block) in enumerate(self._blocks.items()):
            block.binding = binding
            if isinstance(block, moderngl.UniformBlock):
                inputs[name].bind_to_uniform_block(binding)
            else:
                inputs[name].bind_to_storage_buffer(binding)

        next_unit = 0
        for name, uniform in self._uniforms.items():
            value = inputs[name]
            textures = value if isinstance(value, list) else [value]
            if isinstance(textures[0], moderngl.Texture):
                value = tuple(range(next_unit, next_unit + len(textures)))
                next_unit += len(textures)
                for unit, texture in zip(value, textures, strict=True):
                    texture.use(unit)
            if self._written.get(name) is not value:
                uniform.write(_pack(uniform, value))
                self._written[name] = value


def _pack(uniform: Any, value: object) -> bytes:
    array = np.asarray(value).astype(_SCALARS[uniform.fmt[-1]])
    if uniform.matrix:
        array = array.swapaxes(-1, -2)  # GLSL stores columns
    # Drivers may shorten an array to the elements in use.
    return array.tobytes()[: uniform.array_length * uniform.element_size]
