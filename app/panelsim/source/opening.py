"""What a SOURCE on the command line stands for.

Readers are imported where they are used, because PyAV and Pillow would double the start-up time.
"""

import difflib
import os
import re
from collections.abc import Iterable
from pathlib import Path

from panelsim.errors import PanelsimError
from panelsim.source import file_search
from panelsim.source.camera.devices import find_camera
from panelsim.source.frame import Size, Source
from panelsim.source.generated.patterns import PATTERNS, open_pattern
from panelsim.source.limits import check_size
from panelsim.source.still.npy_stack import ArrayStack

_BUILT_IN = re.compile(r"demo|(camera|pattern)(:.*)?")
_ADDRESS = re.compile(r"[a-zA-Z][a-zA-Z0-9+.-]+://")


def open_source(spec: str | Path, size: Size | None = None) -> Source:
    """Open an image, a video, a `.npy` stack, an image sequence, `camera[:N]`, `demo` or `pattern:NAME`.

    Only patterns and the demo are made at `size`; everything else keeps its own.
    """
    if _is_built_in(spec):
        return _open_built_in(str(spec), size)
    paths = source_files(spec)
    if paths == [Path(spec)]:
        return _open_file(paths[0])
    from panelsim.source.still.image_sequence import ImageSequence

    return ImageSequence(Path(spec).name or str(spec), paths)


def source_files(spec: str | Path) -> list[Path]:
    """The files that a source reads, in order."""
    if _is_built_in(spec):
        return []
    if not str(spec):
        raise PanelsimError("the source is empty; name an image, a video, 'camera' or 'demo'")
    path = Path(spec)
    if file_search.is_file(path):
        return [path]
    if file_search.is_folder(path):
        return file_search.in_folder(path, file_search.IMAGE_SUFFIXES, "images")
    if matches := file_search.numbered(path) or file_search.globbed(path):
        return matches
    raise PanelsimError(_why_not_found(str(spec)))


def expand_sources(specs: Iterable[str | Path]) -> list[str]:
    """The same sources, with each folder replaced by the media files in it."""
    expanded: list[str] = []
    for spec in specs:
        if str(spec) and not _is_built_in(spec) and file_search.is_folder(Path(spec)):
            expanded += map(
                str, file_search.in_folder(Path(spec), file_search.MEDIA_SUFFIXES, "images or videos")
            )
        else:
            expanded.append(str(spec))
    return expanded


def _is_built_in(spec: str | Path) -> bool:
    """A file wins over a built-in name. A folder does not: one called `demo` is too easily lying around."""
    return bool(_BUILT_IN.fullmatch(str(spec))) and not file_search.is_file(Path(spec))


def _open_built_in(spec: str, size: Size | None) -> Source:
    if size:
        check_size(size, "the size asked for")
    kind, _, argument = spec.partition(":")
    if kind == "camera":
        from panelsim.source.camera.capture import Capture

        return Capture(*find_camera(argument))
    if kind == "pattern":
        return open_pattern(argument, size)
    from panelsim.source.generated.demo import Demo

    return Demo(size)


def _open_file(path: Path) -> Source:
    file_search.check_readable(path)
    suffix = path.suffix.lower()
    if suffix == ".npy":
        return ArrayStack(path)
    if suffix not in file_search.VIDEO_SUFFIXES:
        from panelsim.source.still.image_file import UnknownImageError, open_image

        try:
            return open_image(path)
        except UnknownImageError:
            if suffix in file_search.IMAGE_SUFFIXES:
                raise
    from panelsim.source.video.video_file import Video

    return Video(path)


def _why_not_found(spec: str) -> str:
    path = Path(spec)
    if _ADDRESS.match(spec):
        return f"'{spec}' is a network address; sources are local, so download it first"
    if os.path.exists(path):  # noqa: PTH110 - Path.exists raises for a name that is too long
        return f"'{spec}' is a device or a pipe; name a regular file, or use camera:N for a camera"
    if spec in PATTERNS:
        return f"no such file: '{spec}'; did you mean 'pattern:{spec}'?"
    names = {sibling.name.lower(): str(sibling) for sibling in file_search.beside(path)}
    if spec == path.name:
        names |= {name: name for name in ["demo", "camera", *(f"pattern:{name}" for name in PATTERNS)]}
    if nearest := difflib.get_close_matches(path.name.lower(), names, n=1):
        return f"no such file: '{spec}'; did you mean '{names[nearest[0]]}'?"
    return f"no such file: '{spec}'; a source is an image, a video, 'camera', 'demo' or 'pattern:NAME'"
