"""Shapes whose areas follow from a sketch. One anchor is at the origin, 200 deep, unless stated."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely

from geometry.solid import Solid, hull, union

BIG = 3000


def block(left=-BIG, right=BIG, front=-BIG, back=BIG, bottom=-BIG, top=0):
    return Solid.block([left, front, bottom], [right, back, top])


def pier(radius):
    return Solid.prism(shapely.Point(0, 0).buffer(radius, quad_segs=18), -BIG, 0)


@dataclass
class Known:
    parts: list
    """The concrete elements."""
    expected: dict
    """Symbols of the tension breakout, or of the shear breakout toward +x at `distance`."""
    cutters: list = field(default_factory=list)
    positions: tuple = ((0, 0),)
    depth: float = 200
    distance: float | None = None

    @property
    def solid(self):
        return union(self.parts).without(self.cutters)


def chamfered(solid, size=20):
    """Cut every sharp outside edge back by `size` along both its faces."""
    wedges = []
    for index, twin in enumerate(solid.twins.tolist()):
        one, other = solid.normals[index // 3], solid.normals[twin // 3]
        start, end = solid.vertices[solid.half_edges[index]]
        if index < twin and abs(one @ other) < 0.1 and np.cross(one, other) @ (end - start) > 0.5:
            extra = 0.2 * (end - start) / np.linalg.norm(end - start)
            across = [one + other, one - (size + 1) * other, other - (size + 1) * one]
            wedges.append(
                hull(np.array([point + step for point in (start - extra, end + extra) for step in across]))
            )
    return solid.without(wedges)


_SIDE = 400 * 1.5 / math.hypot(1, 1.5)
_PIER_SIDE_AREA = 1.5 * (_SIDE * math.sqrt(400**2 - _SIDE**2) + 400**2 * math.asin(_SIDE / 400))

KNOWN = {
    "no edge": Known([block()], {"A_Nc": 600 * 600}),
    "group at a corner": Known(
        [block(left=-100, front=-150)],
        {"A_Nc": 600 * 650, "c_a_min": 100},
        positions=((0, 0), (200, 0), (0, 200), (200, 200)),
    ),
    "re-entrant corner": Known(
        [block()],
        {"A_Nc": 320_000, "c_a_min": math.hypot(100, 100)},
        [block(100, BIG + 9, 100, BIG + 9, -BIG - 9, 9)],
    ),
    "opening and its shadow": Known(
        [block()], {"A_Nc": 320_000, "c_a_min": 100}, [block(100, 200, -50, 50, -BIG - 9, 9)]
    ),
    "round pier": Known([pier(250)], {"A_Nc": math.pi * 250**2, "h_ef_eff": 250 / 1.5}),
    "step down": Known([block()], {"A_Nc": 255_000}, [block(100, BIG + 9, -BIG - 9, BIG + 9, -100, 9)]),
    "rib under a slab": Known([block(bottom=-100), block(-150, 150, top=-100)], {"A_Nc": 292_500}, depth=300),
    "pedestal on a pad": Known(
        [block(-250, 250, -250, 250, -200), block(top=-200)], {"A_Nc": 810_000, "h_ef_eff": 300}, depth=500
    ),
    "shear at an edge": Known([block(right=200)], {"A_Vc": 180_000}, distance=200),
    "shear at a corner of a thin slab": Known(
        [block(right=200, front=-120, bottom=-250)],
        {"A_Vc": 570 * 250},
        positions=((0, 0), (0, 150)),
        distance=200,
    ),
    "shear at a stepped edge": Known(
        [block(right=200)], {"A_Vc": 135_000}, [block(50, 209, 150, BIG + 9, -BIG - 9, 9)], distance=200
    ),
    "shear on a round pier": Known([pier(400)], {"A_Vc": _PIER_SIDE_AREA, "c_a2": _SIDE}, distance=400),
}
