"""GLSL files, with their includes resolved."""

import re
from collections.abc import Mapping

from panelsim.resources import SHADERS

Defines = Mapping[str, int]

_INCLUDE = re.compile(r'^#include "(.+)"$', re.MULTILINE)


def shader_source(name: str, defines: Defines) -> str:
    """One compilable text. Only compute shaders ask for more than the GLSL 4.10 that macOS has."""
    included: set[str] = set()

    def expand(file: str) -> str:
        if file in included:
            return ""
        included.add(file)
        return _INCLUDE.sub(lambda match: expand(match[1]), (SHADERS / file).read_text(encoding="utf-8"))

    # GLSL is ASCII, and some drivers refuse anything else even in a comment.
    body = re.sub(r"//.*", "", expand(name))
    version = 430 if name.endswith(".comp") else 410
    macros = "".join(f"#define {key} {int(value)}\n" for key, value in sorted(defines.items()))
    return f"#version {version} core\n{macros}{body}"
