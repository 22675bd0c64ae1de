"""The 3D breakout bodies, built from the footprints that the checks used."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely import Geometry

from geometry.edges import Edge
from geometry.footprint import SPREAD
from geometry.frame import Array, Frame, plan_axes
from geometry.plan_areas import PlanArea
from geometry.side_areas import SideArea, line_of
from geometry.site import Site
from geometry.solid import Solid, hull, union

if TYPE_CHECKING:
    import trimesh


@dataclass(frozen=True, eq=False)
class Body:
    """A footprint and the pyramids behind it. Meshing waits until something draws it."""

    frame: Frame
    """The base plane, in the site's coordinates; z points out of the concrete."""
    footprint: Geometry
    pyramids: tuple[tuple[float, float, float, float], ...]
    """Each one's centre (x, y), height and half-width; none for a prism."""
    height: float
    ceded: tuple[Geometry, ...] = ()
    """The overlapping footprints of neighbouring connections."""

    @classmethod
    def in_plan(cls, site: Site, area: PlanArea, head_radius: float = 0.0, bonded: bool = False) -> Body:
        axes = np.eye(3)
        axes[:2, :2] = plan_axes(area.angle)
        half = SPREAD * site.depth + head_radius
        pyramids = () if bonded else tuple((*claim.centre, site.depth, half) for claim in area.claims)
        return cls(
            Frame(np.zeros(3), axes),
            area.polygon,
            pyramids,
            site.depth,
            tuple(claim.polygon for claim in area.rival_claims),
        )

    @classmethod
    def on_side(cls, site: Site, edge: Edge, area: SideArea) -> Body:
        normal = np.append(edge.normal, 0.0)
        axes = np.array([np.append(edge.tangent, 0.0), [0.0, 0.0, -1.0], normal])
        pyramids = tuple(
            (along, depth, distance, SPREAD * distance) for along, depth, distance in area.apexes
        )
        return cls(Frame(line_of(site, edge) * normal, axes), area.polygon, pyramids, area.distance)

    def solid(self, concrete: Solid) -> Solid:
        """The body in the site's coordinates."""
        parts = [part for part in shapely.get_parts(self.footprint.simplify(0.01)) if part.area > 1]
        if not parts:
            return Solid.empty()
        body = Solid.prism(shapely.MultiPolygon(parts), -self.height, 0.0)
        if self.pyramids:
            body = body.within(union([pyramid(*shape) for shape in self.pyramids]))
        return body if body.is_empty else body.moved(self.frame.matrix).within(concrete)

    def mesh(self, concrete: Solid, placement: Array | None = None) -> trimesh.Trimesh:
        """The body as a mesh, moved by a 4 x 4 `placement` if one is given."""
        import trimesh  # noqa: PLC0415 (slow to import, and most runs draw nothing)

        solid = self.solid(concrete)
        if placement is not None:
            solid = solid.moved(placement)
        return trimesh.Trimesh(solid.vertices, solid.triangles, process=False)


def pyramid(x: float, y: float, height: float, half_width: float) -> Solid:
    """Its square base is on z = 0 and its apex below."""
    base = [(x + dx, y + dy, 0.0) for dx in (-half_width, half_width) for dy in (-half_width, half_width)]
    return hull(np.array([*base, (x, y, -height)]))
