"""A pass's uniforms, sent by way of its vertex stage. This is only for a software renderer.

llvmpipe fetches a uniform anew for every pixel, which costs five times as much as a flat input does.
"""

import re
from collections.abc import Iterable
from typing import Any

import moderngl

DEFINE = "FLAT_INPUTS"  # a pass that has it set is treated so
SUFFIX = "_for_all"  # of the vertex stage's uniform; the fragment stage keeps the plain name

_MAIN = "void main() {"


def with_flat_inputs(plain: moderngl.Program, stages: dict[str, str]) -> moderngl.Program:
    """The same program with as many of the uniforms in use as fit. `plain` is released, or returned."""
    uniforms = [plain[name] for name in plain if isinstance(plain[name], moderngl.Uniform)]
    movable = [each for each in uniforms if _declaration(each, stages)]
    while movable:
        try:
            flat = plain.ctx.program(*_moved(movable, stages))
        except moderngl.Error:  # there is no room for all, and only the linker knows what is left
            movable = movable[:-1]
        else:
            plain.release()
            return flat
    return plain


def _declaration(uniform: Any, stages: dict[str, str]) -> re.Match[str] | None:
    if re.search(rf"\b{uniform.name}\b", stages["vertex"]):
        return None
    numbers = r"float|u?int|[iu]?vec\d|mat[\dx]+"
    return re.search(rf"^uniform ({numbers}) {uniform.name}(\[\w+\])?;", stages["fragment"], re.MULTILINE)


def _moved(uniforms: Iterable[Any], stages: dict[str, str]) -> tuple[str, str]:
    fragment, declarations, copies = stages["fragment"], "", ""
    for uniform in uniforms:
        found = _declaration(uniform, stages)
        assert found
        kind, name, length = found[1], uniform.name, f"[{uniform.array_length}]" if found[2] else ""
        fragment = fragment.replace(found[0], f"flat in {kind} {name}{length};")
        declarations += f"uniform {kind} {name}{SUFFIX}{length};\nflat out {kind} {name}{length};\n"
        copies += f"{name} = {name}{SUFFIX};"
    return stages["vertex"].replace(_MAIN, declarations + _MAIN + copies), fragment
