"""The controller's state as the CPU sees it: the block of stages/control.glsl."""

import struct
from dataclasses import dataclass
from typing import Self

_LAYOUT = struct.Struct("8f")
CONTROL_BYTES = _LAYOUT.size


@dataclass(frozen=True)
class Control:
    gain: float
    level: float  # of the backlight; 1 is nominal
    dimming: tuple[float, ...]  # of each sub-frame's light, 0 to 1
    clip_bin: int = 0  # N of the histogram that this was decided from
    scene_cut: bool = False  # whether the frame that this was decided from began a new shot

    @classmethod
    def from_bytes(cls, data: bytes, subframes: int) -> Self:
        *dimming, gain, level, clip_bin, scene_cut = _LAYOUT.unpack(data)
        return cls(gain, level, tuple(dimming[:subframes]), int(clip_bin), bool(scene_cut))

    def to_bytes(self) -> bytes:
        dimming = (*self.dimming, 0, 0, 0)[:4]
        return _LAYOUT.pack(*dimming, self.gain, self.level, self.clip_bin, self.scene_cut)
