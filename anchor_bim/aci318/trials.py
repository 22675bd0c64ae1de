"""A trial is one failure mode of one set of anchors, under all the combinations that load it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from anchor_bim.results import Check
from anchor_bim.sheet import Sheet
from anchor_bim.units import FORCE, Dimension
from geometry.bodies import Body
from geometry.frame import Array, Point

LARGEST_RATIO = 1e6
"""Stands for a demand on no strength at all, and keeps the JSON finite."""

Indices = tuple[int, ...]


@dataclass(slots=True, eq=False)
class Trial:
    mode: str
    clause: str
    sheet: Sheet
    """Holds `phi`, and `seismic_factor` where one applies."""
    nominal: Any
    anchors: Indices | Array
    """An array names the one anchor that is checked in each combination."""
    rows: Array | None = None
    """The combinations that it covers; None for a capacity."""
    demand: Any = None
    variant: Hashable = None
    """Trials of one family and different variants are alternatives: the worst variant counts."""
    family: Hashable = None
    edge_normal: Point | None = None
    body: Callable[[], Body] | None = None
    dimension: Dimension = FORCE
    design: Any = field(init=False)
    ratios: Any = field(init=False)

    def __post_init__(self) -> None:
        values = self.sheet.values
        self.design = values["phi"] * values.get("seismic_factor", 1.0) * self.nominal
        self.ratios = (
            None
            if self.demand is None
            else self.demand / np.maximum(self.design, self.demand / LARGEST_RATIO + 1e-300)
        )

    def check(self, place: int = 0, combination: str | None = None) -> Check:
        """The check in the combination at `place` among its rows."""

        def pick(value: Any) -> float:
            return float(value[place] if type(value) is np.ndarray else value)

        sheet, loaded = self.sheet, self.demand is not None
        values = {
            symbol: value if type(value) is float else pick(value) for symbol, value in sheet.values.items()
        }
        anchors = self.anchors if isinstance(self.anchors, tuple) else (int(self.anchors[place]),)
        demand, ratio = (pick(self.demand), pick(self.ratios)) if loaded else (None, None)
        return Check(
            self.mode,
            self.clause,
            pick(self.nominal),
            values["phi"],
            pick(self.design),
            demand,
            ratio,
            anchors,
            values,
            sheet.equations,
            sheet.reasons,
            self.dimension,
            combination,
            self.edge_normal,
            self.body() if self.body else None,
        )


def patterns(
    loaded: Array, anchors: Sequence[int], rivals: Array | None = None, rival_names: Sequence[int] = ()
) -> Iterator[tuple[Array, Indices, Indices]]:
    """Group the combinations by which anchors, and which rivals, are loaded in them.

    Areas depend on nothing else, so each is worked out once. Combinations that load no anchor are
    left out.
    """
    table = loaded if rivals is None or not len(rival_names) else np.hstack([loaded, rivals])
    width, count, raw = table.shape[1], len(anchors), table.tobytes()
    groups: dict[bytes, list[int]] = {}
    for row in range(len(table)):
        groups.setdefault(raw[row * width : (row + 1) * width], []).append(row)
    for flags, rows in groups.items():
        own = tuple(anchor for anchor, flag in zip(anchors, flags, strict=False) if flag)
        if own:
            yield (
                np.array(rows),
                own,
                tuple(rival for rival, flag in zip(rival_names, flags[count:], strict=False) if flag),
            )


def most_loaded(forces: Array) -> tuple[Array, Array, Array]:
    """The combinations that load any anchor, and in each the largest force and its anchor."""
    largest = forces.max(axis=1)
    rows = np.flatnonzero(largest > 0)
    return rows, largest[rows], forces.argmax(axis=1)[rows]


def worst(trials: Sequence[Trial], count: int) -> Array:
    """The largest ratio in each of `count` combinations."""
    ratios = np.zeros(count)
    if trials:
        np.maximum.at(
            ratios,
            np.concatenate([trial.rows for trial in trials]),
            np.concatenate([trial.ratios for trial in trials]),
        )
    return ratios


def governing_variants(entries: Sequence[tuple[Trial, int, float]]) -> list[tuple[Trial, int]]:
    """Of (trial, place, severity), keep in each family the variant with the worst severity."""
    chosen: dict[Hashable, tuple[float, Hashable]] = {}
    for trial, _, severity in entries:
        key = trial.mode, trial.family
        if key not in chosen or severity > chosen[key][0]:
            chosen[key] = severity, trial.variant
    return [
        (trial, place) for trial, place, _ in entries if trial.variant == chosen[trial.mode, trial.family][1]
    ]
