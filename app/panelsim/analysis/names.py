"""What the rows of a table are called."""

from collections.abc import Sequence
from pathlib import PurePath

from panelsim.analysis.sweep import Variant, swept_keys


def brief_labels(variants: Sequence[Variant]) -> list[str]:
    """With only the values of the swept keys, for a table that has the keys in its heading."""
    keys = swept_keys(variants)
    values = (", ".join(variant.swept.get(key, "-") for key in keys) for variant in variants)
    pairs = zip(variants, values, strict=True)
    return [f"{each.panel.name} {text}".rstrip() + each.suffix for each, text in pairs]


def source_labels(sources: Sequence[str]) -> list[str]:
    """The sources without the folders that they all lie in."""
    paths = list(map(PurePath, sources))
    for folder in paths[0].parents:
        if folder.name and all(folder in path.parents for path in paths):
            return [str(path.relative_to(folder)) for path in paths]
    return list(sources)


def printable(name: str) -> str:
    """A file's name may hold line breaks, terminal codes and bytes that are no text at all."""
    return "".join(letter if letter.isprintable() else "?" for letter in name)
