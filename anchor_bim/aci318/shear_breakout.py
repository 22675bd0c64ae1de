"""Concrete breakout in shear, toward and along every edge, row by row (17.7.2)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from anchor_bim.aci318 import equations
from anchor_bim.aci318.basis import FROM_REPORT, UNCRACKED, Basis
from anchor_bim.aci318.demands import Demands
from anchor_bim.aci318.groups import CONCENTRIC, ECCENTRIC, MEASURED, SHARED
from anchor_bim.aci318.reinforcement import shear_bars
from anchor_bim.aci318.trials import Indices, Trial, patterns, worst
from anchor_bim.sheet import Sheet
from anchor_bim.text import Text, _
from geometry.bodies import Body
from geometry.frame import Array
from geometry.side_areas import SAME_ROW, Row, SideArea, SideAreas

TOWARD, PARALLEL = "shear_breakout", "shear_breakout_parallel"
_CRACKED = {
    "none": (1.0, _("cracked concrete with no edge bar")),
    "bar": (1.2, _("cracked concrete with an edge bar")),
    "bar_and_stirrups": (1.4, _("cracked concrete with an edge bar inside close stirrups")),
}


def side_factors(basis: Basis, sheet: Sheet, area: SideArea, parallel: bool) -> None:
    """The factors that anchors and lugs have in common."""
    c_a1 = area.reduced_distance
    sheet.values.update(c_a2=min(area.reaches), h_a=area.thickness)
    if parallel:
        sheet.give("psi_ed_V", 1.0, _("shear along the edge"))
    else:
        sheet.apply(
            equations.psi_ed_V,
            reason=_("a side edge is near")
            if min(area.reaches) < 1.5 * c_a1 - 0.05
            else _("no side edge within 1.5 c_a1"),
        )
    sheet.give(
        "psi_c_V",
        *(_CRACKED[basis.concrete.edge_reinforcement] if basis.concrete.cracked else (1.4, UNCRACKED)),
    )
    sheet.apply(
        equations.psi_h_V,
        reason=_("the member is thinner than 1.5 c_a1")
        if area.thickness < 1.5 * c_a1 - 0.05
        else _("the member is at least 1.5 c_a1 thick"),
    )


def inclined(mode: str, clause: str, first: list[Trial], second: list[Trial], count: int) -> Iterator[Trial]:
    """Combine the ratios of two components at right angles, where both act."""
    if not first or not second:
        return
    r_1, r_2 = worst(first, count), worst(second, count)
    rows = np.flatnonzero((r_1 > 0) & (r_2 > 0))
    if len(rows):
        sheet = Sheet(r_1=r_1[rows], r_2=r_2[rows])
        ratio = sheet.apply(
            equations.r_inclined,
            reason=_("the ratios of the two components; the chapter gives no rule to combine them"),
        )
        sheet.give("phi", first[0].sheet["phi"])
        demand = np.hypot(_largest_demand(first, count), _largest_demand(second, count))[rows]
        anchors = tuple(sorted({int(anchor) for trial in first + second for anchor in trial.anchors}))
        yield Trial(
            mode,
            clause,
            sheet,
            demand / ratio / sheet["phi"],
            anchors,
            rows,
            demand,
            edge_normal=first[0].edge_normal,
        )


def _largest_demand(trials: list[Trial], count: int) -> Array:
    demand = np.zeros(count)
    for trial in trials:
        demand[trial.rows] = np.maximum(demand[trial.rows], trial.demand)
    return demand


class ShearBreakout:
    def __init__(self, basis: Basis) -> None:
        self._basis = basis
        self._sheet = cache(self._base_sheet)
        self._body = cache(partial(Body.on_side, basis.site))
        self._phi = basis.phi("shear")

    def capacities(self) -> Iterator[Trial]:
        for side in self._basis.sides:
            for row in side.rows:
                area = side.area(row, row.anchors, side.rivals_of(row))
                if area and not self._is_relieved(side, row):
                    yield from (self._trial(row, area, mode, False) for mode in (TOWARD, PARALLEL))
                    if bars := shear_bars(self._basis, row, area):
                        yield Trial(
                            "shear_reinforcement",
                            "17.5.2.1",
                            bars,
                            bars["V_n"],
                            row.anchors,
                            edge_normal=_normal(row),
                        )

    def trials(self, demands: Demands) -> tuple[list[Trial], Array]:
        """The trials, and the welded anchors that would break out in each combination."""
        trials: list[Trial] = []
        lost = np.zeros(demands.shear_sizes.shape, dtype=bool)
        noise = 1e-6 * demands.shear_sizes.max(axis=1, keepdims=True)
        for side in self._basis.sides if noise.any() else ():
            # Components are summed by sense, so that torsion cannot cancel.
            toward, along = demands.shear @ side.edge.normal, demands.shear @ side.edge.tangent
            senses = [np.where(forces > noise, forces, 0.0) for forces in (toward, along, -along)]
            for row in side.rows:
                relieved = self._is_relieved(side, row)
                found = self._row_trials(side, row, demands, senses, relieved)
                if relieved:
                    front = [
                        anchor
                        for anchor in row.anchors
                        if side.edge.distances[anchor] <= row.distance + SAME_ROW
                    ]
                    lost[:, front] |= (worst(found, demands.count) > 1)[:, None]
                else:
                    trials += found
        return trials, lost

    def _is_relieved(self, side: SideAreas, row: Row) -> bool:
        """17.7.2.1.4: a welded plate hands a row's shear to a farther row that takes it along."""
        return self._basis.plate.welded and any(
            other.distance > row.distance and set(row.anchors) <= set(other.anchors) for other in side.rows
        )

    def _row_trials(
        self, side: SideAreas, row: Row, demands: Demands, senses: list[Array], relieved: bool
    ) -> list[Trial]:
        nearby = side.rivals_of(row)
        active = demands.rivals_in_shear(nearby, side.edge.normal)
        members = list(row.anchors)
        whole = side.area(row, row.anchors, nearby)
        if whole and (bars := shear_bars(self._basis, row, whole)):
            toward, ahead, back = (forces[:, members].sum(axis=1) for forces in senses)
            # Shear along the edge pushes it out with half its size, as 17.7.2.1c implies.
            demand = np.hypot(toward, np.maximum(ahead, back) / 2)
            rows = np.flatnonzero(demand)
            bars.give("A_s_req", bars["A_s"] * demand[rows] / (bars["phi"] * bars["V_n"]))
            return [
                Trial(
                    "shear_reinforcement",
                    "17.5.2.1",
                    bars,
                    bars["V_n"],
                    row.anchors,
                    rows,
                    demand[rows],
                    edge_normal=_normal(row),
                )
            ]
        found: dict[str, list[Trial]] = {TOWARD: [], PARALLEL: []}
        for sense, forces in enumerate(senses):
            mode = PARALLEL if sense else TOWARD
            for rows, loaded, rivals in patterns(forces[:, members] > 0, members, active, nearby):
                area = side.area(row, loaded, rivals)
                if area is None and (self._basis.plate.welded or row.leading & set(loaded)):
                    area = side.area(row, row.anchors, rivals)
                if area:
                    own, alongs = forces[rows][:, loaded], side.edge.alongs[list(loaded)]
                    total = own.sum(axis=1)
                    offset = np.abs(own @ (alongs - alongs.sum() / len(loaded))) / total
                    found[mode].append(
                        self._trial(row, area, mode, relieved, offset, loaded, rows, total, sense)
                    )
        return [
            *found[TOWARD],
            *found[PARALLEL],
            *inclined("shear_breakout_inclined", "17.7.2.1", found[TOWARD], found[PARALLEL], demands.count),
        ]

    def _trial(
        self,
        row: Row,
        area: SideArea,
        mode: str,
        relieved: bool,
        e_V: Any = 0.0,
        anchors: Indices = (),
        rows: Array | None = None,
        demand: Array | None = None,
        sense: int = 0,
    ) -> Trial:
        sheet = self._sheet(row, area, mode == PARALLEL, relieved).copy(e_V=e_V)
        sheet.apply(
            equations.psi_ec_V, reason=ECCENTRIC if rows is not None and e_V.max() > 1e-3 else CONCENTRIC
        )
        nominal = sheet.apply(equations.V_cb_parallel if mode == PARALLEL else equations.V_cb, "V_cb")
        sheet.give("phi", *self._phi)
        return Trial(
            mode,
            "17.7.2",
            sheet,
            nominal,
            anchors or row.anchors,
            rows,
            demand,
            sense,
            row,
            _normal(row),
            partial(self._body, row.edge, area),
        )

    def _base_sheet(self, row: Row, area: SideArea, parallel: bool, relieved: bool) -> Sheet:
        basis = self._basis
        anchor, edition = basis.anchor, basis.edition
        sheet = basis.concrete_sheet()
        sheet.values.update(d_a=anchor.da, c_a1=area.distance)
        if area.reduced_distance < area.distance:
            sheet.values.update(c_a2_max=max(area.reaches), s=area.extent)
            sheet.give(
                "c_a1_eff",
                area.reduced_distance,
                _("narrow and thin: the largest of c_a2,max / 1.5, h_a / 1.5 and s / 3 (17.7.2.1.2)"),
            )
        else:
            sheet.give("c_a1_eff", area.distance, _("not reduced (17.7.2.1.2)"))
        sheet.give("A_Vc", area.area, SHARED if area.is_shared else MEASURED)
        sheet.apply(equations.A_Vco)
        sheet.give("l_e", *self._bearing_length())
        welded = not relieved and self._qualifies_as_welded(row)
        sheet.give(
            "k_v",
            *(
                (edition.k_v_welded, _("welded anchors that meet 17.7.2.2.2"))
                if welded
                else (edition.k_v, None)
            ),
        )
        sheet.give("k_v_max", edition.k_v_max)
        sheet.apply(equations.V_b)
        side_factors(basis, sheet, area, parallel)
        return sheet

    def _bearing_length(self) -> tuple[float, Text]:
        anchor = self._basis.anchor
        uniform = min(anchor.hef, 8 * anchor.da)
        if anchor.given.le and not anchor.is_cast_in:
            return min(anchor.given.le, uniform), FROM_REPORT
        if anchor.type == "expansion_torque" and anchor.given.distance_sleeve is not False:
            return min(2 * anchor.da, uniform), _(
                "2 d_a, unless the anchor is known to have no separate distance sleeve"
            )
        return uniform, _("h_ef, but at most 8 d_a")

    def _qualifies_as_welded(self, row: Row) -> bool:
        basis = self._basis
        anchor, edition = basis.anchor, basis.edition
        if (
            not (basis.plate.welded and anchor.is_cast_in)
            or basis.site.spacing < edition.welded_spacing - 1e-6
        ):
            return False
        if (basis.plate.thickness or 0.0) < max(anchor.da / 2, edition.welded_thickness) - 1e-6:
            return False
        return basis.concrete.supplementary_shear or bool(
            row.edge.section.runs(row.edge.tangent)[list(row.anchors)].min() > 1.5 * anchor.hef
        )


def _normal(row: Row) -> tuple[float, float]:
    x, y = row.edge.normal.tolist()
    return x, y
