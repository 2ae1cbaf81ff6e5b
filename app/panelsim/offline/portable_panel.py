"""A panel file together with the files that it names, so that it loads wherever they are moved."""

import os
import re
from pathlib import Path

from panelsim.settings import SETTINGS, Panel, to_toml, with_settings

_INCLUDE = re.compile(rb'^[ \t]*#[ \t]*include[ \t]*"([^"\r\n]+)"', re.MULTILINE)


def portable_panel(panel: Panel, folder: Path) -> tuple[str, dict[str, Path]]:
    """The text of a panel file in `folder`, and the files to copy there, by their new names."""
    folder = folder.resolve()
    copies: dict[str, Path] = {}

    def copied(key: str, name: str, place: str) -> str:
        original = Path(name)
        if name in SETTINGS[key].about.keywords or not original.is_file():
            return name
        for path in _with_includes(original) if key == "controller.shader" else [original]:
            copies[f"{place}/{path.relative_to(original.parent).as_posix()}"] = path
        return f"{place}/{original.name}"

    moved: dict[str, object] = {}
    for key, setting in SETTINGS.items():
        if setting.about.names_files and (value := setting.value(panel)):
            moved[key] = (
                copied(key, value, f"files/{key}")
                if isinstance(value, str)
                else [copied(key, name, f"files/{key}/{index}") for index, name in enumerate(value)]
            )
    return to_toml(with_settings(panel, moved, folder), folder), copies


def _with_includes(shader: Path) -> list[Path]:
    files = [shader]
    for file in files:
        for name in map(os.fsdecode, _INCLUDE.findall(file.read_bytes())):
            for folder in (file.parent, shader.parent):
                path = Path(os.path.normpath(folder / name))
                if path not in files and path.is_relative_to(shader.parent) and path.is_file():
                    files.append(path)
    return files
