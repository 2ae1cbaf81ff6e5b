"""A series of image files, one for each refresh."""

from collections.abc import Generator
from pathlib import Path

from panelsim.source.frame import Frame
from panelsim.source.read_ahead import PrefetchedSource, Run
from panelsim.source.still.image_file import read_image
from panelsim.source.warn_once import WarnOnce


class ImageSequence(PrefetchedSource):
    kind = "stack"

    def __init__(self, name: str, paths: list[Path], bits: int | None = None) -> None:
        super().__init__()
        self.name, self._paths, self._bits = name, paths, bits
        self._warn = WarnOnce(name)
        self.size = read_image(paths[0], self._warn, bits).size

    def refresh_count(self, refresh_hz: float) -> int:
        return len(self._paths)

    def runs(self, refresh_hz: float, start: int) -> Generator[Run, None, None]:
        for index, path in enumerate(self._paths[start:], start):
            picture = read_image(path, self._warn, self._bits)
            yield Frame.decoded(picture.pixels, index / refresh_hz, picture.primaries), 1
