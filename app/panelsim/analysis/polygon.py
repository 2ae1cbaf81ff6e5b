"""Convex polygons, as (N, 2) corners that run anticlockwise."""

import numpy as np

from panelsim.common.colorimetry import Floats

Point = tuple[float, float]

_STRAIGHT = 1e-10  # twice the area of a corner too slight to keep


def convex_hull(points: Floats) -> Floats:
    """Andrew's monotone chain."""
    ordered = sorted({(x, y) for x, y in points.tolist()})  # plain floats are several times faster
    corners = _chain(ordered)[:-1] + _chain(ordered[::-1])[:-1]
    return np.array(corners or ordered).reshape(-1, 2)


def area(polygon: Floats) -> float:
    x, y = polygon.T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def intersection(polygon: Floats, window: Floats) -> Floats:
    """Sutherland and Hodgman's clipping: cut away what lies outside each edge of the window in turn."""
    for start, end in zip(window, np.roll(window, -1, axis=0), strict=True):
        inside = [_turn(start, end, corner) for corner in polygon]
        kept = []
        for index, corner in enumerate(polygon):
            before, now = inside[index - 1], inside[index]
            if (before < 0) != (now < 0):
                kept.append(corner + (polygon[index - 1] - corner) * now / (now - before))
            if now >= 0:
                kept.append(corner)
        polygon = np.array(kept).reshape(-1, 2)
    return polygon


def _chain(points: list[Point]) -> list[Point]:
    chain: list[Point] = []
    for point in points:
        while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= _STRAIGHT:
            chain.pop()
        chain.append(point)
    return chain


def _turn(a: Point, b: Point, c: Point) -> float:
    """Positive if c lies to the left of the line from a to b."""
    return float((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))
