"""What every source delivers, and what every source is."""

from abc import ABC, abstractmethod
from collections.abc import Generator
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from panelsim.common.colorimetry import Primaries

Pixels = NDArray[np.uint8] | NDArray[np.uint16]
Size = tuple[int, int]  # width, height


@dataclass(frozen=True, eq=False)
class Frame:
    """An upright picture with square pixels. Its pixels never change once it has been handed out."""

    pixels: Pixels  # (H, W, 3), or (H, W, 4) with an ignored fourth channel, which uploads faster
    time: float = 0.0  # seconds since the source's first frame
    primaries: Primaries | None = None  # None: untagged, so input.primaries decides

    @property
    def size(self) -> Size:
        return self.pixels.shape[1], self.pixels.shape[0]


class Source(ABC):
    """A still, a clip with timestamps, a stack of one frame per refresh, or a live camera."""

    name: str
    kind: Literal["still", "clip", "stack", "live"]
    size: Size  # of the first frame
    scrolls: bool = False  # a still that is meant to be seen sliding sideways

    @abstractmethod
    def refreshes(self, refresh_hz: float, start: int = 0) -> Generator[Frame, None, None]:
        """The frame on show at each refresh from number `start` on.

        A frame that stays on show is yielded again as the same object. Stills and cameras never end.
        """

    @abstractmethod
    def refresh_count(self, refresh_hz: float) -> int | None:
        """How many refreshes to expect (a clip's header may be off), or None if there is no end."""

    def close(self) -> None:  # noqa: B027 - most sources hold nothing open
        """Release files, devices and threads."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
