"""A series of image files, one for each refresh."""

from collections.abc import Generator
from dataclasses import replace
from pathlib import Path

from panelsim.source.read_ahead import PrefetchedSource, Run
from panelsim.source.still.image_file import read_image
from panelsim.source.warn_once import WarnOnce


class ImageSequence(PrefetchedSource):
    kind = "stack"

    def __init__(self, name: str, paths: list[Path]) -> None:
        super().__init__()
        self.name, self._paths = name, paths
        self._warn = WarnOnce(name)
        self.size = read_image(paths[0], self._warn).size

    def refresh_count(self, refresh_hz: float) -> int:
        return len(self._paths)

    def _runs(self, refresh_hz: float, start: int) -> Generator[Run, None, None]:
        for index, path in enumerate(self._paths[start:], start):
            yield replace(read_image(path, self._warn), time=index / refresh_hz), 1
