"""Local pieces of a large solid, so that work near one point does not grow with the whole."""

from __future__ import annotations

import math

import numpy as np

from geometry.frame import Array
from geometry.solid import Solid


class Tiles:
    """Overlapping cubes at doubling sizes, each cut once from the next larger."""

    def __init__(self, solid: Solid) -> None:
        self._solid = solid
        self._extent = 0.0 if solid.is_empty else float(np.ptp(solid.bounds, axis=0).max())
        self._tiles: dict[tuple[float, tuple[int, ...]], Solid] = {}

    def around(self, centre: Array, radius: float) -> Solid:
        """A part of the solid that holds everything within `radius` of `centre`."""
        size = 2.0 ** math.ceil(math.log2(radius))
        return self._tile(size, tuple(np.floor(centre / size).astype(int).tolist()))

    def _tile(self, size: float, cell: tuple[int, ...]) -> Solid:
        if 3 * size >= self._extent:
            return self._solid
        if (size, cell) not in self._tiles:
            parent = self._tile(2 * size, tuple(index // 2 for index in cell))
            corner = np.array(cell) * size
            block = Solid.block(corner - size, corner + 2 * size)
            self._tiles[size, cell] = parent if parent.is_empty else parent.within(block)
        return self._tiles[size, cell]
