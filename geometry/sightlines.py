"""Where the straight lines of a failure surface first leave a solid.

One face of a pyramid is the fan of lines apex + D(t) / u, where D runs along the base from one
corner (t = 0) to the next (t = 1), and u = 1 on the base. A plane meets that fan in a line that is
straight in (t, u), and a nearer exit has a larger u. So the face's section through the solid, as
seen from the apex, is the upper envelope of those lines. It is exact: nothing is sampled.
"""

from __future__ import annotations

from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from geometry.frame import Array, cross
from geometry.solid import Solid

BASE = -1
_EARLY = 1 + 1e-7
_Line = tuple[float, float, int]  # u at t = 0, its slope, and the triangle that it lies on
_BASE_LINE: _Line = (1.0, 0.0, BASE)
Vector = tuple[float, float, float]


class Stretch(NamedTuple):
    """A straight piece of the rim, relative to the apex, on one triangle or on the BASE."""

    start: Vector
    end: Vector
    triangle: int


def rims(solid: Solid, apexes: Array, corners: Array) -> list[list[Stretch]]:
    """The rim of each apex's failure surface.

    `corners` is (apexes, k, 3): the base's corners in order, relative to each apex. Every apex must
    lie inside the solid.
    """
    normals, offsets = solid.planes
    gaps = offsets - apexes @ normals.T
    facing = (gaps > 1e-9) & solid.first_in_plane if solid.is_convex else gaps > 1e-9
    nearness = (corners @ normals.T) * (facing / np.maximum(gaps, 1e-9))[:, None, :]
    first, last = nearness[:, :-1], nearness[:, 1:]
    cutting = np.maximum(first, last) > _EARLY
    if not solid.is_convex:
        low, high = _intervals(solid, apexes, corners, cutting)
    else:
        low = high = np.empty(0)
    where = np.nonzero(cutting)
    starts = first[where]
    lines = zip(starts.tolist(), (last[where] - starts).tolist(), where[2].tolist(), strict=True)
    faces = zip(where[0].tolist(), where[1].tolist(), strict=True)
    found: dict[tuple[int, int], list[tuple[_Line, float, float]]] = {}
    if solid.is_convex:
        for face, line in zip(faces, lines, strict=True):
            found.setdefault(face, []).append((line, 0.0, 1.0))
    else:
        for face, line, start, end in zip(faces, lines, low.tolist(), high.tolist(), strict=True):
            if end - start > 1e-10:
                found.setdefault(face, []).append((line, start, end))
    return [
        [
            stretch
            for side, (one, other) in enumerate(pairwise(base))
            for stretch in _face(one, other, found.get((apex, side)))
        ]
        for apex, base in enumerate(corners.tolist())
    ]


def _intervals(solid: Solid, apexes: Array, corners: Array, cutting: Array) -> tuple[Array, Array]:
    """The range of t over which each cutting face's lines pass through each triangle."""
    apex, side, triangle = np.nonzero(cutting)
    spokes = solid.corners[triangle] - apexes[apex, None]
    walls = cross(spokes, spokes[:, [1, 2, 0]])
    walls /= np.maximum(np.linalg.norm(walls, axis=2, keepdims=True), 1e-30)
    slack = 1e-11 * np.abs(corners).max()
    first = (walls * corners[apex, side, None]).sum(axis=2) + slack
    last = (walls * corners[apex, side + 1, None]).sum(axis=2) + slack
    crossing = first / np.where(first == last, 1.0, first - last)
    low = np.where(first < 0, np.where(last < 0, 1.0, crossing), 0.0).max(axis=1)
    high = np.where(last < 0, np.where(first < 0, 0.0, crossing), 1.0).min(axis=1)
    return low, high


def _face(
    one: list[float], other: list[float], lines: list[tuple[_Line, float, float]] | None
) -> list[Stretch]:
    x, y, z = one
    if not lines:
        return [Stretch((x, y, z), (other[0], other[1], other[2]), BASE)]
    dx, dy, dz = other[0] - x, other[1] - y, other[2] - z
    pieces: list[tuple[float, float, _Line]] = []
    for low, high in pairwise(sorted({0.0, 1.0, *(t for _, start, end in lines for t in (start, end))})):
        if high - low > 1e-8:
            middle = (low + high) / 2
            _envelope(
                [_BASE_LINE, *(line for line, start, end in lines if start < middle < end)], low, high, pieces
            )
    stretches = []
    for low, high, (level, slope, triangle) in pieces:
        u, v = level + slope * low, level + slope * high
        start = ((x + low * dx) / u, (y + low * dy) / u, (z + low * dz) / u)
        end = ((x + high * dx) / v, (y + high * dy) / v, (z + high * dz) / v)
        stretches.append(Stretch(start, end, triangle))
    return stretches


def _envelope(lines: list[_Line], low: float, high: float, pieces: list[tuple[float, float, _Line]]) -> None:
    """Append the upper envelope over [low, high]. Lines join it in order of slope."""
    tops: list[tuple[float, _Line]] = []
    for line in sorted(lines, key=itemgetter(1, 0)):
        start = low
        while tops:
            since, (level, slope, _) = tops[-1]
            if line[1] - slope > 1e-12:
                start = (level - line[0]) / (line[1] - slope)
            else:
                start = high if line[0] <= level else low
            if start > since + 1e-9:
                break
            tops.pop()
            start = low
        if start < high - 1e-9:
            tops.append((start, line))
    for (start, line), end in zip(tops, [*(since for since, _ in tops[1:]), high], strict=True):
        continues = pieces and abs(pieces[-1][2][0] - line[0]) + abs(pieces[-1][2][1] - line[1]) < 1e-9
        pieces.append((pieces.pop()[0] if continues else start, end, line))
