"""The known answers, from the geometry package alone."""

import numpy as np
import pytest

from geometry.bodies import Body
from geometry.plan_areas import PlanAreas
from geometry.sharing import Rivals
from geometry.side_areas import SideAreas
from geometry.site import Site
from geometry.solid import union
from tests.geometry.known_answers import KNOWN, block, chamfered, pier


def site_of(solid, positions=((0, 0),), depth=200, rivals=None):
    return Site(solid, np.array(positions, dtype=float), depth, rivals=rivals)


def side_area(site, distance):
    edge = max(site.edges, key=lambda edge: edge.normal[0] - abs(edge.distances.min() - distance) / 1000)
    areas = SideAreas(site, edge)
    return areas.area(areas.rows[0], areas.rows[0].anchors)


def measured(known, solid):
    site = site_of(solid, known.positions, known.depth)
    if known.distance:
        area = side_area(site, known.distance)
        return {"A_Vc": area.area, "c_a2": min(area.reaches)}
    areas = PlanAreas(site).groups(tuple(range(len(known.positions))))
    area = min((area for direction in areas for area in direction), key=lambda area: area.area)
    return {"A_Nc": area.area, "c_a_min": area.edge_distance, "h_ef_eff": area.depth}


@pytest.mark.parametrize("name", KNOWN)
def test_known_answer(name):
    known = KNOWN[name]
    found = measured(known, known.solid)
    assert {key: found[key] for key in known.expected} == pytest.approx(known.expected, rel=0.005)


@pytest.mark.parametrize("name", KNOWN)
def test_chamfers_change_it_by_under_one_percent(name):
    known = KNOWN[name]
    solid = chamfered(known.solid)
    assert solid.volume < known.solid.volume - 1e5
    found = measured(known, solid)
    assert {key: found[key] for key in known.expected} == pytest.approx(known.expected, rel=0.01)


def test_two_connections_split_their_overlap():
    rivals = Rivals(np.array([[400.0, 0.0]]), np.zeros(1), np.array([200.0]), np.zeros(1), np.zeros(1, int))
    ((area,),) = PlanAreas(site_of(block(), rivals=rivals)).groups((0,), (0,))
    assert area.area == pytest.approx(300_000)
    assert area.edge_distance == np.inf


def test_an_edge_beam_is_no_stronger_than_a_solid_block():
    beam = union([block(right=350, bottom=-150), block(50, 350, bottom=-600)])
    area, solid = (side_area(site_of(shape, depth=100), 350) for shape in (beam, block(right=350)))
    assert area.thickness == pytest.approx(1.5 * 350, rel=1e-3)
    assert area.area <= solid.area * 1.001


def test_a_slab_does_not_hide_the_pedestal_under_it():
    site = site_of(union([block(bottom=-100), block(-180, 180, -180, 180, top=-100)]), depth=300)
    assert site.clearances == pytest.approx([180], abs=0.05)
    assert sum(edge.distances[0] < 181 for edge in site.edges) == 4


def test_chamfers_on_upright_corners_are_not_edges():
    site = site_of(chamfered(block(-200, 200, -200, 200)))
    assert [edge.distances[0] for edge in site.edges] == pytest.approx([200] * 4)


def test_an_edge_behind_an_opening_is_not_seen():
    site = site_of(block(right=600, front=-200, back=200).without([block(100, 200, -190, 190, -4000, 9)]))
    assert [round(edge.distances[0]) for edge in site.edges if edge.normal[0] > 0.9] == [100]


def test_a_curve_counts_as_edges_at_most_15_degrees_apart():
    angles = np.sort([np.degrees(edge.angle) for edge in site_of(pier(900), [(120, 35)]).edges])
    assert np.diff(np.append(angles, angles[0] + 360)).max() <= 15.02
    assert len(angles) < 30


def test_bond_keeps_what_is_concrete_over_the_whole_length_and_in_sight():
    # A duct under the surface, from x = 100 to 150, hides all that lies behind it.
    solid = block().without([block(100, 150, -4000, 4000, -160, -100)])
    ((area,),) = PlanAreas(site_of(solid), bond_width=250).groups((0,))
    assert (area.area, area.edge_distance) == pytest.approx((350 * 500, 100), rel=1e-3)


def test_anchors_at_the_critical_spacing_are_separate_groups():
    areas = PlanAreas(site_of(block(), [(0, 0), (600, 0), (1199, 0)]))
    assert [area.anchors for area in areas.groups((0, 1, 2))[0]] == [(0,), (1, 2)]


def test_bodies_have_the_volume_of_their_pyramids():
    site = site_of(block(right=400))
    tension = Body.in_plan(site, PlanAreas(site).groups((0,))[0][0]).mesh(site.solid)
    shear = Body.on_side(site, site.edges[0], side_area(site, 400)).mesh(site.solid)
    assert tension.is_watertight
    assert shear.is_watertight
    assert tension.volume == pytest.approx(600**2 * 200 / 3, rel=1e-3)
    assert shear.volume == pytest.approx(1200 * 600 * 400 / 3, rel=1e-3)
    assert shear.bounds == pytest.approx(np.array([[0, -600, -600], [400, 600, 0]]), abs=0.1)
