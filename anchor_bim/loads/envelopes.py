"""Envelopes and spectra give a range for each force, so every corner of that box is checked."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import product

import numpy as np

from anchor_bim.loads.notes import fault, listed, note
from anchor_bim.loads.options import LoadTableOptions
from anchor_bim.loads.patterns import matcher
from anchor_bim.loads.rows import Reading, Rows, each, groups
from anchor_bim.text import _
from geometry.frame import Array

MOST_CORNERS = 4_000_000
_NOISE = np.array([1e-3] * 6)
"""N and N·mm. A range narrower than this is the rounding of one value."""

_SPECTRUM = re.compile("spec", re.IGNORECASE)
_EXTREME = re.compile("max|min|env|abs", re.IGNORECASE)
_BOUNDS = {"max": 1, "maximum": 1, "min": -1, "minimum": -1}


def expanded(rows: Rows, reading: Reading, options: LoadTableOptions) -> Rows:
    """Rows of simultaneous forces. Adds its messages to the reading's."""
    side = each(lambda kind: _BOUNDS.get(kind.lower(), 0), rows.step_types, int)
    is_spectrum = each(lambda kind: bool(_SPECTRUM.search(kind)), rows.case_types)
    if options.spectrum:
        is_spectrum |= each(matcher(options.spectrum), rows.names)
    is_range = (side != 0) | is_spectrum
    if not is_range.any():
        return _stepped(rows)
    ranges, side, is_spectrum = rows.take(is_range), side[is_range], is_spectrum[is_range]
    members = list(groups(list(zip(ranges.keys, ranges.names, strict=True))).values())
    order, starts = np.concatenate(members), np.cumsum([0, *map(len, members[:-1])])
    low, high = (bound.reduceat(ranges.values[order, :6], starts) for bound in (np.minimum, np.maximum))
    is_spectrum = np.logical_or.reduceat(is_spectrum[order], starts)
    has_both = np.minimum.reduceat(side[order], starts) * np.maximum.reduceat(side[order], starts) < 0
    size = np.maximum(np.abs(low), np.abs(high))
    unsigned = (is_spectrum | ~has_both)[:, None]
    low, high = np.where(unsigned, -size, low), np.where(unsigned, size, high)
    heads = ranges.take(order[starts])
    for code, chosen in (
        ("envelope_expanded", has_both & ~is_spectrum),
        ("envelope_one_sided", ~has_both & ~is_spectrum),
        ("spectrum_expanded", is_spectrum),
    ):
        if chosen.any():
            reading.notes.append(note(code, file=reading.file, names=listed(heads.names[chosen])))
    varies = high - low > _NOISE
    counts = np.cumsum(2 ** varies.sum(axis=1))
    if counts[-1] > MOST_CORNERS:
        raise fault(
            reading.file,
            heads.lines[(counts > MOST_CORNERS).argmax()],
            _(
                "the envelopes make more than the limit of {limit} rows. Pick fewer with "
                "load_table.combinations.",
                limit=MOST_CORNERS,
            ),
        )
    parts = [_stepped(rows.take(~is_range))]
    for chosen in groups((varies @ 2 ** np.arange(6)).tolist()).values():
        parts.append(_corners(heads.take(chosen), low[chosen], high[chosen], varies[chosen[0]]))
    whole = Rows.joined(parts)
    return whole.take(np.argsort(whole.lines, kind="stable"))


def _corners(heads: Rows, low: Array, high: Array, varies: Array) -> Rows:
    """Each name gains a mark for each force: + its largest value, - its least, = its only one."""
    marks = ["".join(signs) for signs in product(*("+-" if flag else "=" for flag in varies))]
    is_high = np.array([[sign != "-" for sign in mark] for mark in marks])
    corners = heads.take(np.repeat(np.arange(len(heads)), len(marks)))
    corners.values[:, :6] = np.where(is_high, high[:, None], low[:, None]).reshape(-1, 6)
    corners.values[:, 6:] = np.nan
    if not varies.any():
        return corners
    spelled = {name: [f"{name} [{mark}]" for mark in marks] for name in set(heads.names)}
    corners.names[:] = [name for head in heads.names for name in spelled[head]]
    corners.alone[:] = True
    return corners


def _stepped(rows: Rows) -> Rows:
    """Tell the steps of one case apart. "Max FZ" and the like come at a different time at each joint."""
    alone = each(lambda kind: bool(_EXTREME.search(kind)), rows.step_types)
    suffixes = np.where(alone, rows.step_types, rows.steps)
    marked = suffixes != ""
    names = rows.names.copy()
    names[marked] = names[marked] + " [" + suffixes[marked] + "]"
    return replace(rows, names=names, alone=alone | rows.alone)
