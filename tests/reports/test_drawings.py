"""The drawings show the sizes that the case states, and no edge that the concrete lacks."""

import json
import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import anchor_bim
from anchor_bim.reports.document.blocks import Words
from anchor_bim.reports.document.figures import figures
from anchor_bim.reports.drawings import plan_svg
from anchor_bim.reports.drawings.canvas import BODY_PENS, EDGE
from anchor_bim.reports.drawings.key_plan import draw_key_plan
from anchor_bim.reports.html import scene_data
from geometry.solid import Solid
from tests.reports.drawn_cases import CASES, box, calculated, case, hard_cases

SVG = "{http://www.w3.org/2000/svg}"


def drawings(result, place=0):
    """Plan, section and, if there is one, side face."""
    found = figures(Words(result), result.connections[place], with_scene=False).figures
    return [ElementTree.fromstring(figure.svg) for figure in found]


def lettering(drawing):
    return ["".join(text.itertext()) for text in drawing.iter(f"{SVG}text")]


def shaded(drawing, kind):
    path = next(path for path in drawing.iter(f"{SVG}path") if path.get("fill") == BODY_PENS[kind].fill)
    return shapely.Polygon(np.array(re.findall(r"[-\d.]+", path.get("d")), dtype=float).reshape(-1, 2))


def edges(drawing):
    return [path for path in drawing.iter(f"{SVG}path") if path.get("stroke-width") == str(EDGE.width)]


def test_the_plan_has_edge_distances_spacing_and_the_area():
    plan = drawings(calculated("corner"))[0]
    # A_Nc is (200 + 200 + 375) by (250 + 200 + 375).
    assert {"200", "250", "775", "825", "ANc = 639,375 mm²", "Plate 300 × 300"} <= set(lettering(plan))
    bolts = [(float(dot.get("cx")), float(dot.get("cy"))) for dot in plan.iter(f"{SVG}circle")]
    scale = math.dist(bolts[0], bolts[1]) / 200
    area = shaded(plan, "tension")
    assert area.area / scale**2 == pytest.approx(775 * 825, rel=0.01)
    assert (bolts[0][0] - area.bounds[0]) / scale == pytest.approx(200, abs=1), "the near edge is on the left"
    assert (area.bounds[3] - bolts[0][1]) / scale == pytest.approx(250, abs=1), "y points up the page"


def test_the_section_and_the_side_face_are_dimensioned():
    one = case(positions=[[0, 0]], plate={"outline": None}, loads=[{"Vx": -5e3}])
    _, section, side = drawings(anchor_bim.calc(one))
    assert {"hef = 250", "ha = 700", "300"} <= set(lettering(section))
    # c_a1 is 300, so the area is 450 deep, and runs 450 one way and 350 to the corner.
    assert {"450", "350", "AVc = 360,000 mm²", "ca1 = 300 mm"} <= set(lettering(side))
    left, top, right, bottom = shaded(side, "shear").bounds
    assert (right - left) / (bottom - top) == pytest.approx(800 / 450, rel=0.01)


def test_dimensions_follow_the_units():
    assert {"7.87", "9.84", "Dimensions in in"} <= set(lettering(drawings(calculated("corner", "us"))[0]))
    assert {"20", "25", "Dimensions in cm"} <= set(lettering(drawings(calculated("corner", "mks"))[0]))


def test_a_turned_connection_is_drawn_square():
    cos, sin = math.cos(0.4), math.sin(0.4)

    def turned(points):
        return [[cos * x - sin * y, sin * x + cos * y] for x, y in points]

    stated = case(
        positions=turned(CASES["corner"]["positions"]),
        concrete={"outline": turned(box(-300, -350, 3000, 3000))},
        plate={"outline": turned(box(-150, -150, 150, 150))},
        loads=[],
    )
    assert {"200", "250", "775", "825"} <= set(lettering(drawings(anchor_bim.calc(stated))[0]))


def test_concrete_with_no_edge_is_drawn_with_none():
    plan, section = drawings(calculated("no edge"))
    assert not edges(plan)
    (surface,) = edges(section)
    assert len(set(re.findall(r"[-\d.]+", surface.get("d"))[1::2])) == 1, "the surface is its only line"
    assert not any(text.startswith("ha") for text in lettering(section))


def test_a_round_pier_shows_its_nearest_edge():
    assert any(re.fullmatch(r"199\.\d|200", text) for text in lettering(drawings(calculated("ring"))[0]))


def test_bond_and_a_neighbours_share_are_shown():
    assert any(text.startswith("ANa = ") for text in lettering(drawings(calculated("adhesive"))[0]))
    # The line between the two groups is at x = 300, so 600 by 825 is left.
    texts = lettering(drawings(calculated("neighbour"))[0])
    assert {"Share of a neighbour's anchors (+)", "ANc = 495,000 mm²"} <= set(texts)


@pytest.mark.parametrize("name", CASES)
def test_drawings_are_inert_and_stay_on_their_sheet(name):
    for drawing in drawings(calculated(name)):
        tags = {element.tag.removeprefix(SVG) for element in drawing.iter()}
        assert tags <= {"svg", "g", "rect", "path", "circle", "text", "tspan"}
        *_, width, height = map(float, drawing.get("viewBox").split())
        for path in drawing.iter(f"{SVG}path"):
            points = np.array(re.findall(r"[-\d.]+", path.get("d")), dtype=float).reshape(-1, 2)
            assert ((points >= 0) & (points <= (width, height))).all()


def test_the_key_plan_tells_verdicts_apart_by_shape():
    result = hard_cases()
    drawing = ElementTree.fromstring(draw_key_plan(result, result.connections, linked=True))
    shapes = {
        (link[0].text.split(": ")[-1], link[1][0].tag, link[1][0].get("d"))
        for link in drawing.iter(f"{SVG}a")
    }
    assert len(shapes) == len({shape[0] for shape in shapes}) == len({shape[1:] for shape in shapes}) == 3


def test_the_scene_has_a_pyramid_of_the_right_volume():
    result = anchor_bim.calc(CASES["no edge"] | {"positions": [[0, 0]]})
    scene = json.loads(json.dumps(scene_data(result, result.connections[0]), allow_nan=False))
    meshes = {mesh["kind"]: mesh for mesh in scene["meshes"]}
    assert meshes.keys() == {"anchors", "plate", "concrete", "tension"}
    corners = np.reshape(meshes["tension"]["vertices"], (-1, 3))[
        np.reshape(meshes["tension"]["triangles"], (-1, 3))
    ]
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(750**2 * 250 / 3, rel=1e-3)
    assert max(map(abs, meshes["concrete"]["vertices"])) < 1000


def test_an_entry_with_no_anchors_has_an_empty_scene_and_says_so():
    result = calculated("corner")
    bare = replace(result.connections[0].connection, rods=(), properties=None, concrete=None)
    checked = anchor_bim.ConnectionResult(bare, "incomplete")
    assert lettering(ElementTree.fromstring(plan_svg(result, checked))) == ["There are no anchors to draw."]
    assert scene_data(result, checked)["meshes"] == []


def test_concrete_that_is_not_closed_costs_only_its_drawings():
    result = calculated("corner")
    connection, block = result.connections[0].connection, Solid.block([-500, -500, -500], [500, 500, 0])
    concrete = replace(connection.concrete, parts=(Solid(block.vertices, block.triangles[1:]),))
    checked = anchor_bim.ConnectionResult(replace(connection, concrete=concrete), "incomplete")
    assert "could not be made" in figures(Words(result), checked, with_scene=True).text
