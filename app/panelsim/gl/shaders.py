"""GLSL files made into compilable text.

`#include "file"` pastes a file in, once. `#vertex "file"` in a fragment shader adds one to its vertex stage.
A vertex shader by itself fills a buffer with its `result` or, if it has none, places points.
`#snippet` stands for the text that the defines choose: see snippets.py.
"""

import re
from collections.abc import Mapping
from functools import cache

from panelsim.common.resources import SHADERS
from panelsim.gl import snippets

Defines = Mapping[str, int]

_INCLUDE = re.compile(r'^#include "(.+)"$', re.MULTILINE)
_VERTEX = re.compile(r'^#vertex "(.+)"$', re.MULTILINE)
_RESULT = re.compile(r"\bout \w+ result\b")


def shader_sources(name: str, defines: Defines) -> dict[str, str]:
    """The text of each stage. Only compute shaders ask for more than the GLSL 4.10 that macOS has."""
    snippet = snippets.find_snippet(defines.get(snippets.DEFINE, 0))
    body = _expand([name]).replace("\n#snippet\n", f"\n{snippet.text if snippet else ''}\n")
    defines = {key: value for key, value in defines.items() if key != snippets.DEFINE}
    if name.endswith(".comp"):
        return {"compute": _header(430, defines) + body}
    if name.endswith(".vert"):
        header = _header(410, defines)
        points = {} if _RESULT.search(body) else {"fragment": header + _expand(["common/one.frag"])}
        return {"vertex": header + body, **points}
    vertex = _expand([*_VERTEX.findall(body), "common/fullscreen.vert"])
    header = _header(410, defines)
    return {"vertex": header + vertex, "fragment": header + _VERTEX.sub("", body)}


@cache
def words_of(name: str) -> frozenset[str]:
    """Every name in a shader and all that it includes. No other define can make a difference to it."""
    body = _expand([name])
    return frozenset(re.findall(r"\w+", body + _expand(_VERTEX.findall(body))))


def _header(version: int, defines: Defines) -> str:
    macros = "".join(f"#define {key} {int(value)}\n" for key, value in sorted(defines.items()))
    return f"#version {version} core\n{macros}"


def _expand(files: list[str]) -> str:
    included: set[str] = set()

    def expand(file: str) -> str:
        if file in included:
            return ""
        included.add(file)
        return "".join(expand(part) if index % 2 else part for index, part in enumerate(_parts(file)))

    return "".join(map(expand, files))


@cache
def _parts(file: str) -> list[str]:
    """Its text and the names that it includes, by turns."""
    # GLSL is ASCII, and some drivers refuse anything else even in a comment.
    return _INCLUDE.split(re.sub(r"//.*", "", (SHADERS / file).read_text(encoding="utf-8")))
