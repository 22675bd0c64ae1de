"""Seeded properties of the areas, against closed forms and a brute-force ray march."""

from itertools import pairwise

import numpy as np
import pytest
import shapely

from geometry.footprint import side_footprints, square_footprints
from geometry.patch import Patch, covered_area
from geometry.plan_areas import PlanAreas
from geometry.sharing import Claim, Rivals, shared_area, shared_region
from geometry.side_areas import SideAreas
from geometry.site import Site
from geometry.solid import Solid, hull
from geometry.tiles import Tiles
from sample_models.builder import placement
from tests.geometry.known_answers import block


@pytest.mark.parametrize("seed", range(60))
def test_rectangular_blocks_give_the_codes_closed_forms(seed):
    random = np.random.default_rng(seed)
    depth = random.uniform(100, 400)
    sx, sy = random.uniform(80, 2.9 * depth, 2)
    left, right, front, back = random.uniform(60, 2.2 * depth, 4)
    thickness = depth + random.uniform(20, 600)
    turn = placement(turn=random.uniform(0, 360))
    solid = block(-left, sx + right, -front, sy + back, -thickness).moved(turn)
    site = Site(solid, np.array([(0, 0), (sx, 0), (0, sy), (sx, sy)]) @ turn[:2, :2].T, depth)

    near = [edge for edge in (left, right, front, back) if edge < 1.5 * depth]
    reduced = min(depth, max(max(near) / 1.5, max(sx, sy) / 3)) if len(near) > 2 else depth
    reach = 1.5 * reduced
    ((area,),) = PlanAreas(site).groups((0, 1, 2, 3))
    assert area.depth == pytest.approx(reduced)
    assert area.area == pytest.approx(
        (min(left, reach) + sx + min(right, reach)) * (min(front, reach) + sy + min(back, reach))
    )
    assert area.edge_distance == pytest.approx(min(near, default=np.inf))

    areas = SideAreas(site, next(edge for edge in site.edges if edge.normal @ turn[:2, 0] > 0.99))
    row = areas.rows[-1]
    c_a1 = right + sx
    if sy < 3 * c_a1:
        c_a1 = min(c_a1, max(front / 1.5, back / 1.5, thickness / 1.5, sy / 3))
        side = areas.area(row, row.anchors)
        assert side.reduced_distance == pytest.approx(c_a1, rel=1e-5)
        assert side.area == pytest.approx(
            (min(front, 1.5 * c_a1) + sy + min(back, 1.5 * c_a1)) * min(thickness, 1.5 * c_a1), rel=1e-5
        )


class Carved:
    """A block less turned boxes, as a solid and, independently, as a test of points."""

    def __init__(self, random):
        self.low, self.high = (
            np.array([*-random.uniform(150, 500, 2), -random.uniform(230, 600)]),
            np.array([*random.uniform(150, 500, 2), 0]),
        )
        self.cuts = []
        while len(self.cuts) < 4:
            matrix = placement(
                *random.uniform(-350, 350, 2), random.uniform(-300, 0), *random.uniform(0, 360, 2)
            )
            self.cuts.append((matrix, random.uniform(30, 160, 3)))
            if not self.holds(
                np.array([(x, y, z) for x in (-9, 9) for y in (-9, 9) for z in range(-210, 0, 3)])
            ).all():
                self.cuts.pop()
        self.solid = Solid.block(self.low, self.high).without(
            [Solid.block(-half, half).moved(matrix) for matrix, half in self.cuts]
        )

    def holds(self, points):
        inside = ((points >= self.low) & (points <= self.high)).all(axis=-1)
        for matrix, half in self.cuts:
            inside &= (np.abs((points - matrix[:3, 3]) @ matrix[:3, :3]) > half).any(axis=-1)
        return inside

    def marched_area(self, apex, corners, project):
        """Walk each line of the failure surface to its first exit, and add up the thin wedges."""
        area, steps = 0.0, (np.arange(500) + 0.5) / 500
        for one, other in pairwise(corners):
            rays = one + ((np.arange(160) + 0.5) / 160)[:, None] * (other - one)
            kept = np.cumprod(self.holds(apex + steps[None, :, None] * rays[:, None]), axis=1).mean(axis=1)
            area += abs(np.linalg.det([project(one), project(other)])) / 2 * (kept**2).mean()
        return area


@pytest.mark.parametrize("seed", range(25))
def test_areas_on_random_solids_agree_with_a_ray_march(seed):
    random = np.random.default_rng(seed)
    carved, angle = Carved(random), random.uniform(0, 360)
    turn = placement(turn=angle)[:3, :3]

    corners = (
        np.array([(300, -300, 200), (300, 300, 200), (-300, 300, 200), (-300, -300, 200), (300, -300, 200)])
        @ turn.T
    )
    (square,) = square_footprints(
        carved.solid, np.array([[0, 0, -200.0]]), np.array([300.0]), np.array([200.0]), np.radians(angle)
    )
    assert square.patch.polygon.area == pytest.approx(
        carved.marched_area(np.array([0, 0, -200]), corners, lambda ray: ray[:2]), rel=0.01
    )

    corners = np.array([(220, -330, 0), (220, -330, -330), (220, 330, -330), (220, 330, 0)]) @ turn.T
    (side,) = side_footprints(carved.solid, np.zeros((1, 3)), np.array([220.0]), turn[:2, 0])
    assert side.patch.polygon.area == pytest.approx(
        carved.marched_area(np.zeros(3), corners, lambda ray: (ray @ turn)[1:]), rel=0.01
    )


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("shape", ["convex", "block"])
def test_the_shortcuts_equal_the_general_way(seed, shape):
    random = np.random.default_rng(seed)
    core = [(x, y, z) for x in (-60, 60) for y in (-60, 60) for z in (-220, 0)]
    convex = hull(np.vstack([core, random.uniform([-450, -450, -500], [450, 450, 0], (12, 3))]))
    if shape == "block":
        convex = Solid.block(
            [*-random.uniform(70, 500, 2), -random.uniform(220, 700)], [*random.uniform(70, 500, 2), 0]
        )
        assert convex.as_block(np.eye(2))
    general = Solid(convex.vertices, convex.triangles)
    vars(general)["is_convex"] = False
    assert convex.is_convex

    def figures(solid):
        site = Site(solid, np.array([(-40.0, 10.0), (45.0, -20.0)]), 200)
        plan = [
            (area.area, area.depth, area.edge_distance)
            for direction in PlanAreas(site).groups((0, 1))
            for area in direction
        ]
        sides = [SideAreas(site, edge) for edge in site.edges]
        side = [areas.area(row, row.anchors).area for areas in sides for row in areas.rows]
        return [*np.ravel(plan), *side, *site.thicknesses, *site.clearances]

    assert figures(convex) == pytest.approx(figures(general), rel=1e-5)


@pytest.mark.parametrize("seed", range(30))
def test_shares_of_an_overlap_add_up_to_the_union(seed):
    random = np.random.default_rng(seed)
    solid = block(-700, 700, -700, 700).without([block(520, 600, -100, 100, -4000, 9)])
    positions, depths = random.uniform(-450, 450, (6, 2)), np.repeat(random.uniform(100, 250, 3), 2)
    footprints = square_footprints(
        solid, np.column_stack([positions, -depths]), 1.5 * depths, depths, random.uniform(0, 2)
    )
    claims = [
        Claim(footprint.centre, footprint.patch, number // 2) for number, footprint in enumerate(footprints)
    ]
    sides = [
        (
            [claim for claim in claims if claim.owner == owner],
            [claim for claim in claims if claim.owner != owner],
        )
        for owner in range(3)
    ]
    whole = shapely.union_all([claim.patch.polygon for claim in claims])
    assert sum(shared_area(*side) for side in sides) == pytest.approx(whole.area)
    assert shared_region(*sides[0]).intersection(shared_region(*sides[1])).area < 1e-3


@pytest.mark.parametrize("seed", range(15))
def test_two_plates_on_a_pedestal_share_what_one_group_would_have(seed):
    random = np.random.default_rng(seed)
    spacing, (left, right, front, back) = random.uniform(150, 500), random.uniform(100, 400, 4)
    solid, points = block(-left, spacing + right, -front, back), np.array([(0.0, 0.0), (spacing, 0.0)])
    ((whole,),) = PlanAreas(Site(solid, points, 300)).groups((0, 1))
    parts = []
    for own in (0, 1):
        rivals = Rivals(points[[1 - own]], np.zeros(1), np.array([300.0]), np.zeros(1), np.zeros(1, int))
        parts += PlanAreas(Site(solid, points[[own]], 300, rivals=rivals)).groups((0,), (0,))[0]
    assert [part.depth for part in parts] == pytest.approx([whole.depth] * 2)
    assert sum(part.area for part in parts) == pytest.approx(whole.area)


def test_anchors_in_line_toward_an_edge_split_their_tie_equally():
    rivals = Rivals(np.array([[-100.0, 0.0]]), np.zeros(1), np.array([200.0]), np.zeros(1), np.zeros(1, int))
    site = Site(block(right=200), np.zeros((1, 2)), 200, rivals=rivals)
    areas = SideAreas(site, site.edges[0])
    (row,) = areas.rows
    assert areas.area(row, (0,), areas.rivals_of(row)).area == pytest.approx(180_000 / 2)


@pytest.mark.parametrize("seed", range(5))
def test_a_tile_holds_all_of_the_solid_near_its_centre(seed):
    random = np.random.default_rng(seed)
    holes = [block(x, x + 400, y, y + 300, -900, 9) for x, y in random.uniform(-20_000, 20_000, (80, 2))]
    raft, centre = (
        block(-21_000, 21_000, -21_000, 21_000, -600).without(holes),
        np.append(random.uniform(-21_000, 21_000, 2), 0),
    )
    window, tile = Solid.block(centre - 2000, centre + 2000), Tiles(raft).around(centre, 2000)
    assert len(tile.triangles) < len(raft.triangles) / 3
    assert tile.within(window).volume == pytest.approx(raft.within(window).volume)


@pytest.mark.parametrize("seed", range(20))
def test_rectangles_cover_what_their_polygons_do(seed):
    corners = np.sort(np.random.default_rng(seed).integers(0, 12, (7, 2, 2)), axis=1).reshape(-1, 4)
    patches = [Patch(tuple(bounds)) for bounds in (corners + np.array([0.0, 0, 1, 1])).tolist()]
    assert covered_area(patches) == pytest.approx(
        shapely.union_all([patch.polygon for patch in patches]).area
    )
