"""A table as the hexadecimal words that Verilog's $readmemh loads."""

import math
import re
from pathlib import Path

from panelsim.errors import PanelsimError
from panelsim.tables.c_array import headed, without_comments
from panelsim.tables.sheet import Row

MEMORY_SUFFIXES = (".mem", ".hex", ".memh", ".vmem")

_WORD = re.compile(r"@?[0-9a-fA-F][0-9a-fA-F_]{0,15}")


def is_memory_file(path: Path, text: str) -> bool:
    """Whether it is all hexadecimal words, and shows that they are not decimal."""
    code = without_comments(text)
    words = code.split()
    if not words or not all(map(_WORD.fullmatch, words)):
        return False
    lettered = sum(not word.isdecimal() for word in words)  # just one may be a slip of the finger
    is_named_so = path.suffix.lower() in MEMORY_SUFFIXES
    is_padded = len(set(map(len, words))) == 1
    return "$readmemh" in text or "@" in code or lettered + is_named_so > 1 or (is_named_so and is_padded)


def memory_rows(path: Path, text: str) -> list[Row]:
    """The words as rows. Comments may give the nodes; without them the table is square."""
    words: list[tuple[int, str]] = []
    for line, source in enumerate(without_comments(text).split("\n"), 1):
        for word in source.replace("_", "").split():
            if not word.startswith("@"):
                words.append((line, str(int(word, 16))))
            elif int(word[1:], 16) != len(words):
                raise Row(path, line, ()).error(f"{word} is not the next address; list every word in order")
    down, across = _nodes(text, "previous"), _nodes(text, "current")
    height, width = (len(down), len(across)) if down and across else (math.isqrt(len(words)),) * 2
    if not words or height * width != len(words):
        shape = f"table of {height} by {width} nodes" if down and across else "square table"
        raise PanelsimError(f"{path} has {len(words)} words, which make no {shape}")
    rows = [
        Row(path, words[start][0], tuple(word for _, word in words[start : start + width]))
        for start in range(0, len(words), width)
    ]
    return headed(rows, down, across) if down and across else rows


def _nodes(text: str, side: str) -> tuple[str, ...]:
    found = re.search(rf"//[ \t]*{side} nodes:(.*)", text)
    return tuple(found[1].split()) if found else ()
