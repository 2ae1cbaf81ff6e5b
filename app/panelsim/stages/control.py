"""What one refresh decides for the next, as the CPU sees it: the block of stages/control.glsl."""

import math
import struct
from dataclasses import dataclass
from typing import Self

import moderngl

from panelsim.settings import Panel

_LAYOUT = struct.Struct("8f24xf4x")  # the gap is what the detectors remember
ZONE_MEAN_OFFSET = 56
CONTROL_BYTES = _LAYOUT.size

SLEW_TIME_CONSTANTS = 3  # a smoothed value takes at least this long to move by 1
ARRIVAL_TIME_CONSTANTS = 9  # and from there on, this long to come within ease()'s ARRIVED


@dataclass(frozen=True)
class Control:
    gain: float
    level: float  # of the backlight; 1 is nominal
    dimming: tuple[float, ...]  # of each sub-frame's light, 0 to 1
    clip_bin: int = 0  # N of the histogram that this was decided from
    scene_cut: bool = False  # whether the frame that this was decided from began a new shot
    zone_mean: float = 1.0  # the mean level of the zones

    @property
    def mean_level(self) -> float:
        """Of the backlight over the whole screen, zones included."""
        return self.level * self.zone_mean

    @classmethod
    def from_bytes(cls, data: bytes, subframes: int) -> Self:
        *dimming, gain, level, clip_bin, scene_cut, zone_mean = _LAYOUT.unpack(data)
        return cls(gain, level, tuple(dimming[:subframes]), int(clip_bin), bool(scene_cut), zone_mean)

    def to_bytes(self) -> bytes:
        dimming = (*self.dimming, 0, 0, 0)[:4]
        return _LAYOUT.pack(*dimming, self.gain, self.level, self.clip_bin, self.scene_cut, self.zone_mean)


def overwrite(
    block: moderngl.Buffer, gain: float | None, level: float | None, dimming: tuple[float, ...] | None
) -> None:
    """Those of its values that are given. Reads nothing back."""
    for offset, values in ((0, dimming or ()), (16, (gain,)), (20, (level,))):
        if values and None not in values:
            block.write(struct.pack(f"{len(values)}f", *values), offset)


def easing(panel: Panel, smoothing_ms: float) -> tuple[float, float]:
    """For ease(): the share of the way to go in one refresh, and the largest step."""
    if smoothing_ms < 1e-3:
        return 1, 0
    refresh_in_time_constants = 1000 / panel.panel.refresh_hz / smoothing_ms
    return -math.expm1(-refresh_in_time_constants), refresh_in_time_constants / SLEW_TIME_CONSTANTS


def easing_refreshes(panel: Panel, smoothing_ms: float, distance: float) -> int:
    """How long a smoothed value may take to arrive."""
    easing_ms = smoothing_ms * (SLEW_TIME_CONSTANTS * distance + ARRIVAL_TIME_CONSTANTS)
    return math.ceil(easing_ms * panel.panel.refresh_hz / 1000)


def millionths(ratio: float) -> int:
    """For ratio_exceeds()."""
    return round(ratio * 1_000_000)
