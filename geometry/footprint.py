"""Footprints: what is left of a failure surface inside the concrete, projected along its axis."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from geometry.frame import Array, plan_axes
from geometry.sightlines import BASE, Stretch, rims
from geometry.solid import Solid

SPREAD = 1.5
"""A failure surface spreads this far sideways for each unit along its axis."""

TOLERANCE = 0.05
JUST_INSIDE = 1e-4
Bounds = tuple[float, float, float, float]
_SQUARE = np.array([[1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]])


@dataclass(frozen=True, slots=True)
class Footprint:
    """A star-shaped polygon around `centre`, in the axes of the pyramid's base."""

    centre: tuple[float, float]
    half_width: float
    polygon: Geometry
    bounds: Bounds
    exit_distance: float = math.inf
    """The least distance in the base's plane to where the surface leaves the concrete early."""
    exits: tuple[int, ...] = ()
    """The solid's triangles through which it leaves."""


def square_footprints(
    solid: Solid, apexes: Array, half_widths: Array, rises: Array, angle: float
) -> list[Footprint]:
    """Upright pyramids with square bases turned by `angle`; a rise of zero gives a level view.

    An apex outside the solid belongs to concrete that we cannot see, so it keeps its whole square.
    """
    axes = plan_axes(angle)
    corners = np.empty((len(apexes), 5, 3))
    corners[:, :, :2] = half_widths[:, None, None] * (_SQUARE @ axes)
    corners[:, :, 2] = np.maximum(rises - JUST_INSIDE, 0.0)[:, None]
    (cos, sin), inside = axes[0].tolist(), solid.contains(apexes).tolist()
    footprints = []
    for (x, y), half, rim, known in zip(
        (apexes[:, :2] @ axes.T).tolist(),
        half_widths.tolist(),
        rims(solid, apexes, corners),
        inside,
        strict=True,
    ):
        if known:
            ring = [
                (x + cos * px + sin * py, y - sin * px + cos * py)
                for stretch in rim
                for px, py, _ in stretch[:2]
            ]
        else:
            ring = [(x + half * px, y + half * py) for px, py in _SQUARE.tolist()]
        early = [stretch for stretch in rim if known and stretch.triangle != BASE]
        nearest = min(map(_plan_distance, early), default=math.inf)
        footprints.append(
            Footprint((x, y), half, *_shape(ring), nearest, tuple(stretch.triangle for stretch in early))
        )
    return footprints


def side_footprints(solid: Solid, apexes: Array, distances: Array, normal: Array) -> list[Footprint | None]:
    """Half-pyramids that open toward `normal`, in (distance along the edge, depth below z = 0).

    An apex outside the solid has no footprint.
    """
    nx, ny = normal.tolist()
    base = np.array(
        [
            [nx - side * ny, ny + side * nx, -down]
            for side, down in ((-SPREAD, 0), (-SPREAD, SPREAD), (SPREAD, SPREAD), (SPREAD, 0))
        ]
    )
    sunk = apexes - np.array([0.0, 0.0, JUST_INSIDE])
    footprints: list[Footprint | None] = []
    for (x, y, z), distance, rim, inside in zip(
        apexes.tolist(),
        distances.tolist(),
        rims(solid, sunk, distances[:, None, None] * base),
        solid.contains(sunk).tolist(),
        strict=True,
    ):
        along = nx * y - ny * x
        ring = [(along + nx * py - ny * px, -z - pz) for stretch in rim for px, py, pz in stretch[:2]]
        footprints.append(Footprint((along, -z), SPREAD * distance, *_shape(ring)) if inside else None)
    return footprints


def _shape(ring: list[tuple[float, float]]) -> tuple[Geometry, Bounds]:
    points = [
        point
        for point, before in zip(ring, ring[-1:] + ring, strict=False)
        if abs(point[0] - before[0]) + abs(point[1] - before[1]) > 1e-6
    ]
    xs, ys = zip(*ring, strict=True)
    polygon = shapely.polygons(points) if len(points) > 2 else shapely.Polygon()
    if not shapely.is_valid(polygon):
        polygon = polygon.buffer(0)
    return polygon, (min(xs), min(ys), max(xs), max(ys))


def _plan_distance(stretch: Stretch) -> float:
    (x, y, _), (end_x, end_y, _), _ = stretch
    dx, dy = end_x - x, end_y - y
    along = min(1.0, max(0.0, -(x * dx + y * dy) / (dx * dx + dy * dy or 1.0)))
    return math.hypot(x + along * dx, y + along * dy)


def overlap(one: Footprint, other: Footprint) -> bool:
    """Footprints that merely touch, as at exactly the critical spacing, do not overlap."""
    a, b = one.bounds, other.bounds
    if min(a[2], b[2]) - max(a[0], b[0]) < TOLERANCE or min(a[3], b[3]) - max(a[1], b[1]) < TOLERANCE:
        return False
    return bool(shapely.intersects(one.polygon, other.polygon))


def connected(footprints: Sequence[Footprint]) -> list[list[int]]:
    """Group the footprints that overlap, directly or through others."""
    groups: list[list[int]] = []
    for index, footprint in enumerate(footprints):
        joined, apart = [], []
        for group in groups:
            if any(overlap(footprint, footprints[member]) for member in reversed(group)):
                joined += group
            else:
                apart.append(group)
        groups = [*apart, [*joined, index]]
    return sorted(sorted(group) for group in groups)


def cut_down(footprint: Footprint, half_width: float) -> Geometry:
    """The part inside a smaller square about the centre."""
    (x, y), (low_x, low_y, high_x, high_y) = footprint.centre, footprint.bounds
    if max(x - low_x, high_x - x, y - low_y, high_y - y) <= half_width + 1e-6:
        return footprint.polygon
    return shapely.intersection(
        footprint.polygon, shapely.box(x - half_width, y - half_width, x + half_width, y + half_width)
    )


def merged(polygons: Sequence[Geometry]) -> Geometry:
    return polygons[0] if len(polygons) == 1 else shapely.union_all(polygons)
