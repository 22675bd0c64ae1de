"""Concrete breakout in shear, toward and along every edge, row by row (17.7.2).

Arrays here run over (row, sense, combination). The three senses are toward the edge and the two
ways along it: components are summed by sense, so that torsion cannot cancel.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from anchor_bim.aci318 import equations
from anchor_bim.aci318.basis import Basis
from anchor_bim.aci318.demands import Demands
from anchor_bim.aci318.reinforcement import shear_bars
from anchor_bim.aci318.side_strength import SideStrength
from anchor_bim.aci318.trials import Batch, Indices, Trial, inclined, ratio_of
from anchor_bim.sheet import Sheet
from geometry.bodies import Body
from geometry.frame import Array
from geometry.side_areas import SAME_ROW, Row, SideArea, SideAreas

TOWARD, PARALLEL, INCLINED = "shear_breakout", "shear_breakout_parallel", "shear_breakout_inclined"


class _Row(NamedTuple):
    side: SideAreas
    row: Row
    rivals: Indices
    whole: SideArea
    """Its area when all its anchors and rivals are loaded."""
    is_relieved: bool
    """17.7.2.1.4: a welded plate hands its shear to a farther row that takes it along."""
    bars: Sheet | None

    @property
    def normal(self) -> tuple[float, float]:
        x, y = self.row.edge.normal.tolist()
        return x, y


class _Loading(NamedTuple):
    totals: Array
    offsets: Array
    """e'_V."""
    partial: dict[tuple[int, int, int], SideArea | None]
    """The areas where only some anchors or rivals are loaded; None if only nearer anchors are."""


class ShearBreakout:
    def __init__(self, basis: Basis) -> None:
        self._basis, self._strength = basis, SideStrength(basis)
        self._body = cache(partial(Body.on_side, basis.site))
        self._rows = [entry for side in basis.sides for entry in self._rows_of(side)]

    def _rows_of(self, side: SideAreas) -> Iterator[_Row]:
        for row in side.rows:
            rivals = side.rivals_of(row)
            whole = side.area(row, row.anchors, rivals)
            assert whole
            farther = (other for other in side.rows if other.distance > row.distance)
            relieved = self._basis.plate.welded and any(
                set(row.anchors) <= set(other.anchors) for other in farther
            )
            yield _Row(side, row, rivals, whole, relieved, shear_bars(self._basis, row, whole))

    def capacities(self) -> Iterator[Trial]:
        for entry in self._rows:
            if not entry.is_relieved:
                yield from (self._trial(entry, entry.whole, parallel) for parallel in (False, True))
                yield from [_bars_trial(entry, entry.bars)] if entry.bars else []

    def trials(self, demands: Demands) -> tuple[list[Trial | Batch], Array]:
        """The trials, and the welded anchors that would break out in each combination."""
        lost = np.zeros(demands.shear_sizes.shape, dtype=bool)
        if not self._rows or not demands.shear_sizes.any():
            return [], lost
        loading = self._loading(demands)
        ratios = self._ratios(loading)
        both = np.hypot(ratios[:, 0], ratios[:, 1:].max(axis=1))
        trials: list[Trial | Batch] = []
        for number, entry in enumerate(self._rows):
            if entry.bars:
                # Shear along the edge pushes it out with half its size, as 17.7.2.1c implies.
                demand = np.hypot(loading.totals[number, 0], loading.totals[number, 1:].max(axis=0) / 2)
                both[number] = ratio_of(demand, entry.bars["phi"] * entry.bars["V_n"])
                trials += [] if entry.is_relieved else [_bars_trial(entry, entry.bars, demand)]
            if entry.is_relieved:
                limit = entry.row.distance + SAME_ROW
                front = [anchor for anchor in entry.row.anchors if entry.row.edge.distances[anchor] <= limit]
                lost[:, front] |= (both[number] > 1)[:, None]
            if entry.bars or entry.is_relieved:
                ratios[number] = 0.0
        return [*trials, *self._batches(loading, ratios, both)], lost

    def _loading(self, demands: Demands) -> _Loading:
        noise = 1e-6 * demands.shear_sizes.max(axis=1)
        shear = demands.shear.transpose(2, 1, 0).reshape(2, -1)
        totals, offsets = np.empty((2, len(self._rows), 3, demands.count))
        areas: dict[tuple[int, int, int], SideArea | None] = {}
        start = 0
        for side in (side for side in self._basis.sides if side.rows):
            (x, y), alongs = side.edge.normal.tolist(), side.edge.alongs
            forces = (np.array([[x, y], [-y, x], [y, -x]]) @ shear).reshape(3, len(alongs), -1)
            loaded = forces > noise
            members = np.zeros((len(side.rows), len(alongs)))
            for place, row in enumerate(side.rows):
                members[place, row.anchors] = 1.0
            weights = np.vstack([members, members * alongs])
            total, moment = (
                (weights @ (forces * loaded)).reshape(3, 2, len(members), -1).transpose(1, 2, 0, 3)
            )
            count, centre = (weights @ loaded).reshape(3, 2, len(members), -1).transpose(1, 2, 0, 3)
            own = slice(start, start + len(members))
            totals[own] = total
            offsets[own] = np.abs(moment / np.maximum(total, 1e-300) - centre / np.maximum(count, 1))
            for number, entry in enumerate(self._rows[own], start):
                found = self._partial_areas(entry, demands, loaded, count[number - start])
                areas.update(((number, sense, combination), area) for sense, combination, area in found)
            start += len(members)
        return _Loading(totals, offsets, areas)

    def _partial_areas(
        self, entry: _Row, demands: Demands, loaded: Array, counts: Array
    ) -> Iterator[tuple[int, int, SideArea | None]]:
        side, row = entry.side, entry.row
        active = demands.rivals_in_shear(entry.rivals, side.edge.normal)
        is_whole = (
            counts == len(row.anchors)
            if active is None
            else (counts == len(row.anchors)) & active.all(axis=1)
        )
        senses, combinations = np.nonzero(counts * ~is_whole)
        for sense, combination in zip(senses.tolist(), combinations.tolist(), strict=True):
            flags = loaded[sense, :, combination].tolist()
            anchors = tuple(anchor for anchor in row.anchors if flags[anchor])
            rivals = () if active is None else tuple(compress(entry.rivals, active[combination].tolist()))
            area = side.area(row, anchors, rivals)
            if area is None and (self._basis.plate.welded or not row.leading.isdisjoint(anchors)):
                area = side.area(row, row.anchors, rivals)
            yield sense, combination, area

    def _ratios(self, loading: _Loading) -> Array:
        def strength(entry: _Row, area: SideArea | None, sense: int) -> tuple[float, float]:
            if area is None:
                return math.inf, 1.0
            values = self._strength.sheet(entry.row, area, sense > 0, entry.is_relieved).values
            return values["phi"] * values["V_cb"], area.reduced_distance

        wholes = [[strength(entry, entry.whole, sense) for sense in range(3)] for entry in self._rows]
        table = np.repeat(np.array(wholes)[:, :, None], loading.totals.shape[2], axis=2)
        for (number, sense, combination), area in loading.partial.items():
            table[number, sense, combination] = strength(self._rows[number], area, sense)
        factors = equations.psi_ec_V(loading.offsets, table[..., 1])  # type: ignore[arg-type]
        return np.asarray(ratio_of(loading.totals, table[..., 0] * factors))

    def _batches(self, loading: _Loading, ratios: Array, both: Array) -> Iterator[Batch]:
        toward, along = ratios[:, 0], ratios[:, 1:].max(axis=1)

        def sense_along(number: int, combination: int) -> int:
            return 1 + int(ratios[number, 2, combination] > ratios[number, 1, combination])

        def component(parallel: bool, number: int, combination: int) -> Trial:
            entry, key = (
                self._rows[number],
                (number, sense_along(number, combination) if parallel else 0, combination),
            )
            area = loading.partial.get(key) or entry.whole
            return self._trial(entry, area, parallel, float(loading.offsets[key]), float(loading.totals[key]))

        def combined(number: int, combination: int) -> Trial:
            entry, totals = self._rows[number], loading.totals[number, :, combination].tolist()
            parts = float(toward[number, combination]), float(along[number, combination])
            demand = math.hypot(totals[0], totals[sense_along(number, combination)])
            trial = inclined(
                INCLINED, "17.7.2.1", parts, demand, self._strength.phi[0], entry.row.anchors, entry.normal
            )
            trial.sheet.values = {"c_a1": entry.row.distance} | trial.sheet.values
            return trial

        members = [entry.row.anchors for entry in self._rows]
        yield Batch(TOWARD, toward, members, partial(component, False))
        yield Batch(PARALLEL, along, members, partial(component, True))
        yield Batch(INCLINED, both * ((toward > 0) & (along > 0)), members, combined)

    def _trial(
        self, entry: _Row, area: SideArea, parallel: bool, e_V: float = 0.0, demand: float | None = None
    ) -> Trial:
        sheet = self._strength.sheet(entry.row, area, parallel, entry.is_relieved, e_V)
        body = partial(self._body, entry.row.edge, area)
        return Trial(
            PARALLEL if parallel else TOWARD,
            "17.7.2",
            sheet,
            sheet["V_cb"],
            area.anchors,
            None,
            demand,
            edge_normal=entry.normal,
            body=body,
        )


def _bars_trial(entry: _Row, bars: Sheet, demand: Array | None = None) -> Trial:
    sheet, rows = bars.copy(), None
    if demand is not None:
        rows = np.flatnonzero(demand)
        demand = demand[rows]
        sheet.give("A_s_req", bars["A_s"] * demand / (bars["phi"] * bars["V_n"]))
    return Trial(
        "shear_reinforcement",
        "17.5.2.1",
        sheet,
        bars["V_n"],
        entry.row.anchors,
        rows,
        demand,
        edge_normal=entry.normal,
    )
