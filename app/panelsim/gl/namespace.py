"""Keeps the names in someone else's GLSL apart from ours, by giving each of theirs a prefix."""

import re
from collections.abc import Iterable

PREFIX = "U0"  # no underscore, since two in a row are reserved

_TYPE = r"void|bool|u?int|float|double|[biud]?vec[234]|d?mat[234](?:x[234])?"
_KEYWORD = re.compile(
    rf"""{_TYPE}|const|struct|in|out|inout|uniform|layout|precise|precision|highp|mediump|lowp|invariant
    |if|else|switch|case|default|for|while|do|break|continue|return|discard|true|false|defined
    |(?:gl|GL)_\w+|__\w+__
    |[xyzw]{{1,4}}|[rgba]{{1,4}}|[stpq]{{1,4}}  # may be swizzles; none of our global names is like these
    """,
    re.VERBOSE,
)
_BUILT_IN = re.compile(
    r"""radians|degrees|a?(?:sin|cos|tan)h?|pow|(?:exp|log)2?|(?:inverse)?sqrt
    |abs|sign|floor|trunc|round|roundEven|ceil|fract|modf?|min|max|clamp|mix|step|smoothstep|isnan|isinf
    |floatBitsTo(?:Int|Uint)|u?intBitsToFloat|fma|frexp|ldexp|(?:un)?pack(?:[US]norm(?:2x16|4x8)|Double2x32)
    |length|distance|dot|cross|normalize|faceforward|reflect|refract
    |matrixCompMult|outerProduct|transpose|determinant|inverse
    |(?:less|greater)Than(?:Equal)?|equal|notEqual|any|all|not
    |uaddCarry|usubBorrow|[ui]mulExtended|bitfield(?:Extract|Insert|Reverse)|bitCount|find[LM]SB
    """,
    re.VERBOSE,
)
_DECLARATION = re.compile(rf"\b(?:{_TYPE})\s+(\w+)\s*(\(?)")
# What is left alone, or else a name and whether it is called.
_TOKEN = re.compile(r"^\s*#\s*(?:(?:pragma|extension|error)\b.*|\w+)|\b\d[\w.]*|([A-Za-z_]\w*)(?=\s*(\(?))")


class Namespace:
    """Of one text. Where that declares a name that GLSL has a function of, the name is its own too."""

    def __init__(self, text: str, variables: Iterable[str]) -> None:
        declared = _DECLARATION.findall(text)
        self._functions = {name for name, bracket in declared if bracket}
        self._names = {*variables, *(name for name, _ in declared)}

    def prefixed(self, line: str) -> str:
        return _TOKEN.sub(lambda token: PREFIX * self._is_own(token[1], bool(token[2])) + token[0], line)

    def _is_own(self, name: str | None, is_called: bool) -> bool:
        if not name or _KEYWORD.fullmatch(name):
            return False
        return not _BUILT_IN.fullmatch(name) or name in (self._functions if is_called else self._names)


def without_prefixes(message: str) -> str:
    return re.sub(rf"\b{PREFIX}", "", message)
