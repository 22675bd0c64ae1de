"""A published example, and how its figures are found in the JSON result."""

from functools import cached_property
from typing import NamedTuple

import pytest

import anchor_bim

TOLERANCE = 0.01
"""The sources round their steps to three figures."""


class Figures(NamedTuple):
    """What a source prints for one check, by JSON key."""

    mode: str
    printed: dict
    loaded: bool = False
    """Under the example's one combination; otherwise a capacity."""
    edge: tuple | None = None
    c_a1: float | None = None
    anchors: int | None = None

    def picks(self, check):
        return (
            check["mode"] == self.mode
            and (self.edge is None or check["edge_normal"] == pytest.approx(self.edge, abs=1e-6))
            and (self.c_a1 is None or check["values"]["c_a1"] == pytest.approx(self.c_a1, rel=1e-3))
            and self.anchors in (None, len(check["anchors"]))
        )


class Example:
    def __init__(self, title, seen, inputs_assumed, case, figures):
        self.title, self.seen, self.inputs_assumed = title, seen, inputs_assumed
        self.case, self.figures = case, figures

    def __str__(self):
        return self.title

    @cached_property
    def compared(self):
        """(mode, key, printed, computed) for each figure and each check that it describes."""
        (connection,) = anchor_bim.calc(self.case, suggest=False).to_dict()["connections"]
        rows = []
        for figures in self.figures:
            found = connection["combinations"][0]["checks"] if figures.loaded else connection["capacities"]
            picked = [check["values"] | check for check in found if figures.picks(check)]
            assert picked, f"no check for {figures}"
            for key, printed in figures.printed.items():
                computed = max((check[key] for check in picked), key=lambda value: abs(value - printed))
                rows.append((figures.mode, key, printed, computed))
        return rows

    def misses(self):
        return [row for row in self.compared if abs(row[3] / row[2] - 1) > TOLERANCE]
