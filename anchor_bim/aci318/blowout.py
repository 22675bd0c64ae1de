"""Side-face blowout of deep headed anchors near an edge (17.6.4)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from anchor_bim.aci318 import equations
from anchor_bim.aci318.basis import Basis
from anchor_bim.aci318.demands import Demands
from anchor_bim.aci318.tension import concrete_factors
from anchor_bim.aci318.trials import Indices, Trial, patterns
from anchor_bim.sheet import Sheet
from geometry.edges import Edge
from geometry.frame import Array

STAGGER = 1.5
"""Anchors up to this many times as far from the edge as a row count as part of it."""


def blowout(basis: Basis, demands: Demands | None) -> Iterator[Trial]:
    if not basis.anchor.is_headed:
        return
    # An anchor that is deeper than the least may blow out where the others would not.
    depths = np.array([max(basis.anchor.hef, rod.hef or 0.0) for rod in basis.connection.rods])
    if (depths <= 2.5 * basis.site.clearances).all():
        return
    sections = dict.fromkeys(
        basis.site.section_at(depth) for depth in np.unique(np.round(depths, 1)).tolist()
    )
    for section in sections:
        near = (depths > 2.5 * section.clearances + 1e-6).tolist()
        for anchor in (anchor for anchor in basis.everyone if near[anchor]):
            yield from _single(basis, demands, anchor, float(section.clearances[anchor]), section.edges)
        for edge in section.edges:
            yield from _rows(
                basis,
                demands,
                edge,
                np.flatnonzero(edge.facing & (depths > 2.5 * edge.clearances + 1e-6)).tolist(),
            )


def _sheet(basis: Basis, c_a1: float) -> Sheet:
    sheet = basis.concrete_sheet()
    sheet.values.update(k_sb=basis.edition.k_sb, c_a1=c_a1, A_brg=basis.anchor.Abrg)
    sheet.apply(equations.N_sb)
    return sheet


def _single(
    basis: Basis, demands: Demands | None, anchor: int, c_a1: float, edges: list[Edge]
) -> Iterator[Trial]:
    """Every anchor is checked alone too, because the group form ignores corners."""
    rows = np.flatnonzero(demands.tension[:, anchor]) if demands else None
    sheet = _sheet(basis, c_a1)
    nominal = sheet["N_sb"]
    edge = min(
        (edge for edge in edges if edge.facing[anchor]),
        key=lambda edge: edge.clearances[anchor],
        default=None,
    )
    c_a2 = float(edge.section.runs(edge.tangent)[anchor].min()) if edge else c_a1
    if c_a2 < 3 * c_a1:
        sheet.give("c_a2", c_a2)
        nominal = sheet.apply(equations.N_sb_corner, "N_n")
    concrete_factors(basis, sheet, "tension", demands, rows)
    yield Trial(
        "side_face_blowout",
        "17.6.4.1",
        sheet,
        nominal,
        (anchor,),
        rows,
        demands.tension[rows, anchor] if demands else None,
    )


def _rows(basis: Basis, demands: Demands | None, edge: Edge, near: list[int]) -> Iterator[Trial]:
    if len(near) < 2:
        return
    cases: Any = patterns(demands.tension[:, near] > 0, near) if demands else [(None, tuple(near), ())]
    x, y = edge.normal.tolist()
    for rows, loaded, _ in cases:
        for group, c_a1 in _groups(edge, loaded):
            sheet = _sheet(basis, c_a1)
            sheet.give("s", float(np.ptp(edge.alongs[list(group)])))
            nominal = sheet.apply(equations.N_sbg)
            concrete_factors(basis, sheet, "tension", demands, rows)
            demand: Array | None = demands.tension[rows][:, group].sum(axis=1) if demands else None
            yield Trial(
                "side_face_blowout", "17.6.4.2", sheet, nominal, group, rows, demand, edge_normal=(x, y)
            )


def _groups(edge: Edge, loaded: Indices) -> Iterator[tuple[Indices, float]]:
    """Runs of two or more anchors along the edge, at spacings under 6 c_a1."""
    waiting = sorted(loaded, key=lambda anchor: edge.clearances[anchor])
    while waiting:
        limit = STAGGER * edge.clearances[waiting[0]]
        row = sorted(
            (anchor for anchor in waiting if edge.clearances[anchor] <= limit),
            key=lambda anchor: edge.alongs[anchor],
        )
        waiting = [anchor for anchor in waiting if anchor not in row]
        runs: list[list[int]] = []
        for anchor in row:
            gap = edge.alongs[anchor] - edge.alongs[runs[-1][-1]] if runs else math.inf
            if runs and gap < 6 * max(edge.clearances[anchor], edge.clearances[runs[-1][-1]]):
                runs[-1].append(anchor)
            else:
                runs.append([anchor])
        yield from ((tuple(sorted(run)), float(edge.clearances[run].min())) for run in runs if len(run) > 1)
