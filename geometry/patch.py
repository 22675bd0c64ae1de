"""Plane regions. Most are plain rectangles, which need no polygon library to measure."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely import Geometry

from geometry.frame import Point

Bounds = tuple[float, float, float, float]


class Patch(NamedTuple):
    bounds: Bounds
    shape: Geometry | None = None
    """None if it fills its bounds."""

    @classmethod
    def inside(cls, ring: list[Point]) -> Patch:
        xs, ys = zip(*ring, strict=True)
        left, front, right, back = bounds = min(xs), min(ys), max(xs), max(ys)
        points, doubled = [], 0.0
        before_x, before_y = ring[-1]
        for x, y in ring:
            if abs(x - before_x) + abs(y - before_y) > 1e-6:
                points.append((x, y))
            doubled += (x - before_x) * (y + before_y - 2 * front)
            before_x, before_y = x, y
        if abs(doubled) >= 2 * (right - left) * (back - front) * (1 - 1e-9):
            return cls(bounds)
        polygon = shapely.polygons(points) if len(points) > 2 else shapely.Polygon()
        return cls(bounds, polygon if shapely.is_valid(polygon) else polygon.buffer(0))

    @property
    def polygon(self) -> Geometry:
        return shapely.box(*self.bounds) if self.shape is None else self.shape

    def within(self, centre: Point, half_width: float) -> Patch:
        """The part inside a square."""
        (x, y), (left, front, right, back) = centre, self.bounds
        if max(x - left, right - x, y - front, back - y) <= half_width + 1e-6:
            return self
        bounds = (
            max(left, x - half_width),
            max(front, y - half_width),
            min(right, x + half_width),
            min(back, y + half_width),
        )
        return Patch(bounds, self.shape and shapely.intersection(self.shape, shapely.box(*bounds)))


def merged(polygons: Sequence[Geometry]) -> Geometry:
    return polygons[0] if len(polygons) == 1 else shapely.union_all(polygons)


def covered_area(patches: Sequence[Patch]) -> float:
    if any(patch.shape is not None for patch in patches):
        return float(merged([patch.polygon for patch in patches]).area)
    boxes = sorted({patch.bounds for patch in patches}, key=lambda box: box[1])
    area = 0.0
    for start, end in pairwise(sorted({side for box in boxes for side in box[::2]})):
        level = boxes[0][1]
        for left, front, right, back in boxes:
            if left <= start < right and back > level:
                area += (end - start) * (back - (front if front > level else level))
                level = back
    return area
