"""The colours that a panel reaches, in the CIE 1976 u′v′ plane."""

from dataclasses import dataclass

import numpy as np

from panelsim.analysis.polygon import area, convex_hull, intersection
from panelsim.common.colorimetry import PRIMARIES_XY, Floats, Primaries, rgb_to_xyz
from panelsim.simulator import Simulator
from panelsim.source import Frame, open_source

CHART_SIZE = (768, 3)  # hues, and strengths of each
_STRENGTHS = np.array([1.0, 0.75, 0.55])  # of full scale: a gain may clip the first, leakage pale the last


@dataclass(frozen=True, eq=False)
class Gamut:
    reached: Floats  # outline of what the drive shows, side by side in one picture
    primaries: Floats  # outline of the panel's primaries, the extra LEDs among them

    def figures(self) -> dict[str, float]:
        standards = {name: standard_gamut(name) for name in PRIMARIES_XY}
        return {
            "gamut_area_percent": 100 * area(self.reached) / area(standards["srgb"]),
            "primaries_area_percent": 100 * area(self.primaries) / area(standards["srgb"]),
            **{
                f"{name}_coverage_percent": 100 * area(intersection(self.reached, outline)) / area(outline)
                for name, outline in standards.items()
            },
        }


def measure_gamut(simulator: Simulator) -> Gamut:
    """Ask a panel of CHART_SIZE for every hue on the rim of BT.2020 at once, and see what comes out."""
    with open_source("pattern:hue", CHART_SIZE) as pattern:
        rim = next(pattern.refreshes(1)).pixels[0]
    simulator.pipeline.reset()
    simulator.settle(Frame((257.0 * rim * _STRENGTHS[:, None, None] + 0.5).astype(np.uint16), 0, "bt2020"))

    optics, to_xyz = simulator.pipeline.optics, rgb_to_xyz("srgb").T
    lights = np.column_stack([optics.primaries, optics.extra_primaries]).T
    return Gamut(_outline(simulator.light().reshape(-1, 3) @ to_xyz), _outline(lights @ to_xyz))


def standard_gamut(primaries: Primaries) -> Floats:
    return _outline(rgb_to_xyz(primaries).T)


def to_uv(xyz: Floats) -> Floats:
    """(N, 3) CIE XYZ to (N, 2) u′v′. Black, which has none, is left out."""
    weight = xyz @ (1, 15, 3)
    return np.asarray(xyz[weight > 0, :2] * (4, 9) / weight[weight > 0, None])


def _outline(xyz: Floats) -> Floats:
    return convex_hull(to_uv(xyz))
