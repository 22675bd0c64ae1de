"""Areas on a side face, row by row, for breakout in shear."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geometry.edges import Edge
from geometry.footprint import SPREAD, TOLERANCE, Footprint, connected, side_footprints
from geometry.plan_areas import Indices
from geometry.sharing import Claim, shared_area
from geometry.site import Site

SAME_ROW = 0.5
"""Anchors whose distances to the edge differ by less than this stand in one row."""


@dataclass(slots=True, eq=False)
class Row:
    """A connected part of the breakout from one row toward one edge."""

    edge: Edge
    distance: float
    anchors: Indices
    """All whose shear it resists."""
    leading: frozenset[int]
    """Those in the row or moved forward to it; the rest are nearer the edge."""
    footprints: dict[int, Footprint]


@dataclass(slots=True, eq=False)
class SideArea:
    """Claims are in (distance along the edge, depth)."""

    anchors: Indices
    area: float
    distance: float
    reduced_distance: float
    reaches: tuple[float, float]
    """Past the row on each side; at most 1.5 times the distance."""
    thickness: float
    """The footprint's greatest depth."""
    extent: float
    footprints: Sequence[Footprint]
    claims: Sequence[Claim]
    rival_claims: Sequence[Claim]

    @property
    def is_shared(self) -> bool:
        return bool(self.rival_claims)


class SideAreas:
    """The rows toward one edge."""

    def __init__(self, site: Site, edge: Edge, all_to_front: bool = False) -> None:
        self.site, self.edge = site, edge
        self._areas: dict[tuple[Row, Indices, Indices], SideArea | None] = {}
        self._rival_footprints: dict[int, Footprint | None] = {}
        self.rows = self._rows(all_to_front)

    def _rows(self, all_to_front: bool) -> list[Row]:
        distances, alongs = self.edge.distances.tolist(), self.edge.alongs.tolist()
        levels: list[float] = []
        for distance in sorted(self.edge.distances[self.edge.facing].tolist()):
            if not levels or distance > levels[-1] + SAME_ROW:
                levels.append(distance)
        solid = self.site.solid
        runs = (
            [math.inf] * len(distances)
            if solid.is_convex
            else self.edge.section.runs(self.edge.normal)[:, 1].tolist()
        )
        apexes: dict[tuple[float, float], int] = {}
        layouts = []
        for level in levels:
            limit = math.inf if all_to_front and level == levels[0] else 2 * level - TOLERANCE
            members = [anchor for anchor, distance in enumerate(distances) if TOLERANCE < distance < limit]
            keys = {
                anchor: (round(alongs[anchor], 6), round(min(level, distances[anchor]), 6))
                for anchor in members
                if distances[anchor] - level < runs[anchor]
            }
            layouts.append(
                (
                    level,
                    members,
                    {anchor: apexes.setdefault(key, len(apexes)) for anchor, key in keys.items()},
                )
            )
        footprints = self._footprints([(along, 0.0, distance) for along, distance in apexes])
        rows = []
        for level, members, slots in layouts:
            found = {anchor: footprint for anchor, slot in slots.items() if (footprint := footprints[slot])}
            rows += self._parts(level, members, found)
        return rows

    def _parts(self, level: float, members: list[int], found: dict[int, Footprint]) -> list[Row]:
        if not found:
            return []
        distances, alongs = self.edge.distances.tolist(), self.edge.alongs
        covered = list(found)
        parts = [[covered[member] for member in group] for group in connected(list(found.values()))]
        for anchor in (anchor for anchor in members if anchor not in found):
            # It adds no area, but its shear still has to go somewhere.
            min(parts, key=lambda part: np.abs(alongs[part] - alongs[anchor]).min()).append(anchor)
        rows = []
        for part in parts:
            leading = frozenset(anchor for anchor in part if distances[anchor] > level - TOLERANCE)
            if any(anchor in found for anchor in leading):
                rows.append(
                    Row(
                        self.edge,
                        level,
                        tuple(sorted(part)),
                        leading,
                        {anchor: found[anchor] for anchor in part if anchor in found},
                    )
                )
        return rows

    def _footprints(self, apexes: Sequence[tuple[float, float, float]]) -> list[Footprint | None]:
        return footprints_toward(self.site, self.edge, apexes)

    def rivals_of(self, row: Row) -> Indices:
        """The rival anchors about as far from this edge as the row, and near enough to overlap."""
        rivals = self.site.rivals
        if rivals is None:
            return ()
        distances = self._line - rivals.positions @ self.edge.normal
        gaps = np.abs(
            (rivals.positions @ self.edge.tangent)[:, None] - self.edge.alongs[list(row.anchors)]
        ).min(axis=1)
        similar = np.abs(distances - row.distance) < 2 * SPREAD * np.maximum(self.site.depth, rivals.depths)
        near = np.flatnonzero(
            similar & (distances > TOLERANCE) & (gaps < SPREAD * (distances + row.distance))
        ).tolist()
        new = [rival for rival in near if rival not in self._rival_footprints]
        apexes = [
            (rivals.positions[rival] @ self.edge.tangent, -rivals.surfaces[rival], distances[rival])
            for rival in new
        ]
        self._rival_footprints.update(zip(new, self._footprints(apexes), strict=True))
        return tuple(rival for rival in near if self._rival_footprints[rival])

    @property
    def _line(self) -> float:
        return line_of(self.site, self.edge)

    def area(self, row: Row, loaded: Indices, rivals: Indices = ()) -> SideArea | None:
        """The area under the loaded anchors; None if they are all nearer, with a row of their own."""
        if (row, loaded, rivals) not in self._areas:
            self._areas[row, loaded, rivals] = self._area(row, loaded, rivals)
        return self._areas[row, loaded, rivals]

    def _area(self, row: Row, loaded: Indices, rivals: Indices) -> SideArea | None:
        leading = [
            row.footprints[anchor] for anchor in loaded if anchor in row.leading and anchor in row.footprints
        ]
        if not leading:
            return None
        claims = []
        if self.site.rivals is not None:
            owners = self.site.rivals.owners
            claims = [
                Claim((footprint.centre[0], 0.0), footprint.patch, int(owners[rival]))
                for rival in rivals
                if (footprint := self._rival_footprints[rival])
            ]
        nearer = [
            row.footprints[anchor]
            for anchor in loaded
            if anchor not in row.leading and anchor in row.footprints
        ]
        return measure(loaded, row.distance, leading, nearer, claims)


def line_of(site: Site, edge: Edge) -> float:
    """The edge's distance from the origin, along its normal."""
    return float(edge.distances[0] + site.positions[0] @ edge.normal)


def footprints_toward(
    site: Site, edge: Edge, apexes: Sequence[tuple[float, float, float]]
) -> list[Footprint | None]:
    """Half-pyramids from apexes given as (position along the edge, depth, distance from it)."""
    if not apexes:
        return []
    along, depth, distance = np.array(apexes).T
    plan = along[:, None] * edge.tangent + (line_of(site, edge) - distance)[:, None] * edge.normal
    return side_footprints(site.solid, np.column_stack([plan, -depth]), distance, edge.normal)


def measure(
    anchors: Indices,
    distance: float,
    leading: Sequence[Footprint],
    nearer: Sequence[Footprint] = (),
    rivals: Sequence[Claim] = (),
    may_reduce: bool = True,
) -> SideArea:
    """Measure a row from its own footprints and those of the nearer anchors that it takes along."""
    centres = [footprint.centre[0] for footprint in leading]
    first, last = min(centres), max(centres)
    left, _, right, bottom = zip(*[footprint.patch.bounds for footprint in leading], strict=True)
    reaches = first - min(left), max(right) - last
    thickness = max([*bottom, *[footprint.patch.bounds[3] for footprint in nearer]])
    reduced = reduced_distance(distance, reaches, thickness, last - first) if may_reduce else distance
    footprints = list({id(footprint): footprint for footprint in (*leading, *nearer)}.values())
    claims = [
        Claim((centre[0], 0.0), patch.within(centre, SPREAD * reduced) if reduced < distance else patch)
        for centre, _, patch, _, _ in footprints
    ]
    return SideArea(
        anchors,
        shared_area(claims, rivals),
        distance,
        reduced,
        reaches,
        thickness,
        last - first,
        footprints,
        claims,
        rivals,
    )


def reduced_distance(distance: float, reaches: tuple[float, float], thickness: float, extent: float) -> float:
    """In a narrow, thin member, the edge distance of the half-pyramids that just fill it."""
    widest = max(*reaches, thickness)
    if widest >= SPREAD * distance - TOLERANCE:
        return distance
    return min(distance, max(widest / SPREAD, extent / (2 * SPREAD)))


def plate_area(
    site: Site, edge: Edge, spans: Sequence[tuple[float, float]], depth: float, distance: float
) -> SideArea | None:
    """The breakout from upright plates that cover `spans` along the edge, down to `depth`."""
    step = SPREAD * distance
    apexes = [
        (along, down, distance)
        for low, high in spans
        for along in np.linspace(low, high, 2 + min(64, int((high - low) / step))).tolist()
        for down in np.linspace(0.0, depth, 2 + min(16, int(depth / step))).tolist()
    ]
    footprints = [footprint for footprint in footprints_toward(site, edge, apexes) if footprint]
    return measure((), distance, footprints, may_reduce=False) if footprints else None
