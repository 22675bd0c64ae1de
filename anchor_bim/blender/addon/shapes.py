# SPDX-License-Identifier: GPL-3.0-or-later
"""What to draw for each connection. It has no Blender data, so it is made on the checking thread."""

import secrets
from typing import NamedTuple

from anchor_bim import ConnectionResult
from anchor_bim.reports.meshes import breakout_bodies, parts
from geometry.mesh import Mesh

HIGH_RATIO = 0.8


class Shape(NamedTuple):
    kind: str
    paint: str
    mesh: Mesh
    """In the connection's frame, in millimetres."""


class Drawing(NamedTuple):
    stamp: str
    """Tells this drawing's objects from older ones, which undo may bring back."""
    bodies: list[Shape]
    parts: list[Shape]


def drawing_of(checked: ConnectionResult, with_parts: bool) -> Drawing:
    bodies = [
        Shape(body.kind, _paint(checked, body.check.ratio), body.solid) for body in breakout_bodies(checked)
    ]
    solids = parts(checked.connection) if with_parts else {}
    return Drawing(
        secrets.token_hex(8),
        bodies,
        [Shape(kind, "concrete" if kind == "concrete" else "steel", mesh) for kind, mesh in solids.items()],
    )


def _paint(checked: ConnectionResult, ratio: float | None) -> str:
    if ratio is not None and not ratio <= 1:
        return "over"
    if ratio is None or checked.status == "incomplete":
        return "unrated"
    return "high" if ratio > HIGH_RATIO else "low"
