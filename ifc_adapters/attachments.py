"""The steel around a plate: the member that stands on it, its lugs and its grout."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from geometry.frame import Array, Frame, Point, length, unit
from geometry.mesh import ShapeError
from ifc_adapters.found import FoundLug
from ifc_adapters.hosts import may_be_host, with_openings
from ifc_adapters.rods import TOUCH
from ifc_adapters.scene import Piece, Scene

WELD_GAP = 15.0
SHORTEST_LUG = 10.0
LARGEST_BOLT_HOLE = 120.0


@dataclass(frozen=True, eq=False)
class Attachment:
    """A plate as seen from the concrete. The frame is on its underside, with z toward its top."""

    piece: Piece
    frame: Frame
    thickness: float
    scene: Scene
    fittings: frozenset[Piece]
    """Every rod, nut and washer in the scene; none of them is a member or a lug."""

    @cached_property
    def outline(self) -> Geometry:
        """The face that can bear on the concrete, with bolt holes closed."""
        solid = with_openings(self.piece).moved(self.frame.localize(self.piece.matrix))
        section = solid.section(min(0.5, self.thickness / 2))
        if section.is_empty:
            raise ShapeError("its underside has no area")
        if section.geom_type == "Polygon" and not shapely.get_num_interior_rings(section):
            return section
        parts = [
            shapely.Polygon(
                part.exterior,
                [
                    ring
                    for ring in part.interiors
                    if shapely.minimum_bounding_radius(ring) > LARGEST_BOLT_HOLE / 2
                ],
            )
            for part in shapely.get_parts(section)
        ]
        return shapely.union_all(parts)

    @cached_property
    def _around(self) -> list[tuple[Piece, Array, Array]]:
        """The pieces that overlap the plate in plan and come near it, each with its local box."""
        own = self.frame.to_local(self.piece.corners)
        low, high = own.min(axis=0), own.max(axis=0)
        pieces = [
            piece
            for piece in self.scene.near(self.piece.corners, WELD_GAP)
            if piece is not self.piece and piece not in self.fittings
        ]
        if not pieces:
            return []
        corners = self.frame.to_local(np.array([piece.corners for piece in pieces]))
        lows, highs = corners.min(axis=1), corners.max(axis=1)
        over = ((lows[:, :2] < high[:2]) & (highs[:, :2] > low[:2])).all(axis=1)
        return [
            (piece, start, end)
            for piece, start, end, is_over in zip(pieces, lows, highs, over, strict=True)
            if is_over
        ]

    @cached_property
    def members(self) -> list[Piece]:
        """The steel that is joined to the top face, heaviest section first."""
        found = []
        for piece, low, high in self._around:
            standing = (
                low[2] <= self.thickness + WELD_GAP and high[2] > self.thickness + 50 and high[2] > -low[2]
            )
            if standing and piece.may_be_steel and not (may_be_host(piece) and low[2] < -TOUCH):
                try:
                    found.append((float(piece.box[2][0] * piece.box[2][1]), piece))
                except ShapeError:
                    continue
        return [piece for _, piece in sorted(found, key=lambda entry: (-_is_member(entry[1]), -entry[0]))]

    @cached_property
    def load_point(self) -> Point | None:
        """Where the main member's axis meets the plate, if it is a member and stands on it."""
        if not self.members or not _is_member(self.members[0]):
            return None
        member = self.members[0]
        centre, axes, _ = member.box
        along = axes[2] if member.shape.sweep is None else unit(member.matrix[:3, :3] @ member.shape.sweep)
        direction, middle = self.frame.axes @ along, self.frame.to_local(centre)
        if abs(direction[2]) < 0.5:
            return None
        x, y, _ = (middle + direction * (self.thickness - middle[2]) / direction[2]).tolist()
        return (x, y) if shapely.contains_xy(self.outline.convex_hull, x, y) else None

    def has_grout(self, gap: float) -> bool:
        return any(piece.kind == "grout" and low[2] < -gap / 2 < high[2] for piece, low, high in self._around)

    def duplicates(self) -> list[Piece]:
        own = self.frame.to_local(self.piece.corners)
        return [
            piece
            for piece, low, high in self._around
            if piece.may_be_steel and length(low - own.min(axis=0)) + length(high - own.max(axis=0)) < 1
        ]

    def lugs(self, gap: float, passed: set[Piece]) -> list[tuple[Piece, FoundLug | None]]:
        """Steel that hangs from the underside into the concrete; None if it is not upright."""
        lugs = []
        for piece, low, high in self._around:
            hanging = -TOUCH <= high[2] <= self.thickness + TOUCH and low[2] < -max(gap, 0) - SHORTEST_LUG
            if (
                piece.element.role == "exclude"
                or piece in passed
                or not piece.may_be_steel
                or may_be_host(piece)
            ):
                continue
            if hanging or piece.element.role == "lug":
                lugs.append((piece, self._lug(piece, max(gap, 0))))
        return lugs

    def _lug(self, piece: Piece, gap: float) -> FoundLug | None:
        """Under a plate that is set into the concrete, the embedment runs from its underside."""
        solid = piece.solid_in(self.frame)
        depth = -float(solid.bounds[0, 2]) - gap
        if depth < SHORTEST_LUG:
            return None
        section = solid.section(-gap - depth / 2)
        rectangle = shapely.oriented_envelope(section)
        if rectangle.geom_type != "Polygon" or section.area < 0.9 * rectangle.area:
            return None
        corners = shapely.get_coordinates(rectangle)
        short, long = sorted(np.diff(corners[:3], axis=0), key=length)
        (x, y), (nx, ny) = corners[:4].mean(axis=0).tolist(), unit(short).tolist()
        return FoundLug((x, y), (nx, ny), length(long), length(short), depth)


def _is_member(piece: Piece) -> bool:
    """A section, as against a stiffener or gusset."""
    sizes = piece.box[2]
    return bool(sizes[0] > 30 and sizes[0] > sizes[1] / 5)
