"""Models and cases that the tests of the exported formats share."""

from functools import cache

import numpy as np

import anchor_bim
from sample_models.builder import Builder
from sample_models.parts import CONCRETE, STEEL, Base
from tests.support import SAMPLES

HOSTILE = '=HYPERLINK("x") <b>&amp; \x1b[2J\x07\x08 \u202e_x001B_ {0} [red]'
"""A formula, markup, control codes and the escapes of workbooks, templates and rich."""

FORBIDDEN = "\x1b\x07\x08\u202e"
DEPTH = 200.0
PYRAMID_VOLUME = (3 * DEPTH) ** 2 * DEPTH / 3
"""Of one anchor far from any edge: the base is 3 h_ef square (17.6.2.1.4)."""


@cache
def hard_cases(**options):
    return anchor_bim.check(SAMPLES / "hard_cases.ifc", SAMPLES / "hard_cases_loads.csv", **options)


def lone_anchor(name="Lone", pull="10 kN", **more):
    """A case with no edge."""
    return {
        "name": name,
        "units": "si",
        "positions": [[0, 0]],
        "concrete": {"fc": 30},
        "anchor": {"type": "headed_bolt", "grade": "F1554-36", "da": 20, "hef": DEPTH},
        "loads": [{"name": name, "N": pull}],
        **more,
    }


def add_base(model, name="BP1", pull=None, at=None):
    """Four anchors at 200 × 200, DEPTH deep, in the middle of a block 2 m square. Returns the plate."""
    with model.at(np.eye(4) if at is None else at):
        model.element("IfcFooting", "Pad", [model.box(-1000, 1000, -1000, 1000, -800, 0)], CONCRETE)
        plate = Base(name, depth=DEPTH).build(model)
    if pull:
        model.properties(plate, "AnchorBIM_Input", {"loads": f'[{{"name": "Wind", "N": "{pull}"}}]'})
    return plate


def add_bare_plate(model, at):
    """A column on a plate with no anchors. Returns the plate."""
    with model.at(at):
        model.element("IfcFooting", "Pad", [model.box(-500, 500, -500, 500, -800, 0)], CONCRETE)
        model.element("IfcColumn", "Post", [model.box(-50, 50, -50, 50, 20, 2000)], STEEL)
        return model.element("IfcPlate", "Bare", [model.box(-150, 150, -150, 150, 0, 20)], STEEL)


def one_base(name="BP1", pull=None, at=None, **options):
    model = Builder(**options)
    add_base(model, name, pull, at)
    return model.finish()


def export(models, folder, formats, only=None, **options):
    with anchor_bim.Session(models, **options) as session:
        return anchor_bim.write_outputs(session.check(only=only), folder, formats, session)
