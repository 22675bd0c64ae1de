"""Divide overlapping footprints: each point goes to the nearest anchor that covers it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely
from shapely import Geometry

from geometry.footprint import TOLERANCE, merged
from geometry.frame import Array, Point


@dataclass(frozen=True, eq=False)
class Rivals:
    """The anchors of neighbouring connections, in this connection's frame."""

    positions: Array
    surfaces: Array
    """The level of the concrete surface at each."""
    depths: Array
    bond_widths: Array
    """Half the side of each one's bond square; zero if it is not bonded."""
    owners: Array
    """Which neighbouring connection each belongs to."""


class Claim(NamedTuple):
    centre: Point
    polygon: Geometry
    owner: int = -1


def share(own: Sequence[Claim], rivals: Sequence[Claim]) -> tuple[Geometry, float]:
    """Our part of the union, and its area. Where anchors tie, the area is split equally."""
    if not rivals:
        whole = merged([claim.polygon for claim in own])
        return whole, whole.area
    won = merged([_kept(claim, rivals) for claim in own])
    tied = [rival for rival in rivals if any(_coincide(rival, claim) for claim in own)]
    if not tied:
        return won, won.area
    outright = merged(
        [
            _kept(claim, rivals).difference(
                merged([shapely.Polygon(), *(rival.polygon for rival in tied if _coincide(rival, claim))])
            )
            for claim in own
        ]
    )
    parties = 1 + len({rival.owner for rival in tied})
    return won, outright.area + (won.area - outright.area) / parties


def _coincide(one: Claim, other: Claim) -> bool:
    return math.dist(one.centre, other.centre) < TOLERANCE


def _kept(claim: Claim, rivals: Sequence[Claim]) -> Geometry:
    """The claim, less what each rival covers on its own side of the line midway between them."""
    kept = claim.polygon
    x, y = claim.centre
    for rival in sorted(rivals, key=lambda rival: math.dist(rival.centre, claim.centre)):
        if kept.is_empty or _coincide(claim, rival):
            continue
        gap = math.dist(claim.centre, rival.centre)
        dx, dy = (rival.centre[0] - x) / gap, (rival.centre[1] - y) / gap
        low_x, low_y, high_x, high_y = kept.bounds
        if max(dx * (low_x - x), dx * (high_x - x)) + max(dy * (low_y - y), dy * (high_y - y)) <= gap / 2:
            continue
        size = 2 * (max(abs(low_x - x), abs(high_x - x)) + max(abs(low_y - y), abs(high_y - y)))
        far_side = shapely.polygons(
            [
                (x + ahead * dx - side * dy, y + ahead * dy + side * dx)
                for ahead, side in ((gap / 2, -size), (size, -size), (size, size), (gap / 2, size))
            ]
        )
        lost = rival.polygon.intersection(far_side)
        if lost.area > 0:
            kept = kept.difference(lost.buffer(0) if lost.geom_type == "GeometryCollection" else lost)
    return kept
