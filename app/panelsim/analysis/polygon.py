"""Convex polygons, as (N, 2) corners that run anticlockwise."""

import numpy as np

from panelsim.common.colorimetry import Floats

Point = list[float] | Floats  # x and y, of one point or of many

_STRAIGHT = 1e-10  # twice the area of a corner too slight to keep
_FEW = 100  # points


def convex_hull(points: Floats) -> Floats:
    """Andrew's monotone chain."""
    ordered = np.unique(points[:, 0] + 1j * points[:, 1]).view(float).reshape(-1, 2)  # by x, and then by y
    corners = _chain(ordered)[:-1] + _chain(ordered[::-1])[:-1]
    return np.array(corners) if corners else ordered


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


def _chain(points: Floats) -> list[Point]:
    # Most points are dents, which can go all at once. That spares the loop below.
    while len(points) > _FEW and np.any(dents := _turn(points[:-2].T, points[1:-1].T, points[2:].T) < 0):
        points = np.delete(points, 1 + np.flatnonzero(dents), axis=0)
    chain: list[Point] = []
    for point in points.tolist():
        while len(chain) > 1 and _turn(chain[-2], chain[-1], point) <= _STRAIGHT:
            chain.pop()
        chain.append(point)
    return chain


def _turn(a: Point, b: Point, c: Point) -> Floats | float:
    """Positive if c lies to the left of the line from a to b."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
