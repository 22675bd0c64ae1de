"""Leave out the rows that are not loads to check, and say which."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from anchor_bim.errors import InputError
from anchor_bim.loads.notes import listed, note, quoted
from anchor_bim.loads.options import LoadTableOptions
from anchor_bim.loads.patterns import matcher
from anchor_bim.loads.rows import Reading, Rows, each
from anchor_bim.text import _
from geometry.frame import Array

_BOUND = re.compile(r"(.*\S)[ _-]+\(?(max|min)\)?", re.IGNORECASE)
# A modal time history is a load; only eigenvectors, Ritz vectors and buckled shapes are not.
_MODAL_TYPE = re.compile(r"(lin)?(mod(al)?[ -]*(eigen|ritz)?|buckling)", re.IGNORECASE)
_MODAL_NAME = re.compile(r"(modal|mode)( \d+)?", re.IGNORECASE)


def selected(reading: Reading, options: LoadTableOptions) -> Rows:
    """Adds its messages to the reading's."""
    rows = _with_step_types(reading)

    def leave_out(code: str, dropped: Array, names: Array) -> Rows:
        if not dropped.any():
            return rows
        reading.notes.append(
            note(code, file=reading.file, count=int(dropped.sum()), names=listed(names[dropped]))
        )
        return rows.take(~dropped)

    rows = leave_out("modal_rows_dropped", _are_modal(rows, by_name=bool(reading.convention)), rows.names)
    for key in ("combinations", "spectrum"):
        _check_used(key, getattr(options, key), rows, reading.file)
    if options.combinations:
        rows = leave_out("combinations_dropped", ~each(matcher(options.combinations), rows.names), rows.names)
    else:
        _mention_load_cases(rows, reading)
    if options.ignore:
        labels = (
            each(lambda key: reading.joints[key].label, rows.keys, object)
            if reading.convention
            else rows.keys
        )
        rows = leave_out("rows_ignored", each(matcher(options.ignore), labels), labels)
    return rows


def _with_step_types(reading: Reading) -> Rows:
    """Older exports end the name with Max or Min. In a user's own table that may be just a name."""
    rows = reading.rows
    bounds = {name: found for name in dict.fromkeys(rows.names) if (found := _BOUND.fullmatch(name))}
    if not bounds:
        return rows
    marked = each(bounds.__contains__, rows.names) & (rows.step_types == "") & (rows.case_types == "")
    if not reading.convention:
        if marked.any():
            reading.notes.append(
                note("envelope_as_given", file=reading.file, names=listed(rows.names[marked]))
            )
        return rows
    names, step_types = rows.names.copy(), rows.step_types.copy()
    step_types[marked] = [bounds[name][2] for name in names[marked]]
    names[marked] = [bounds[name][1] for name in names[marked]]
    return replace(rows, names=names, step_types=step_types)


def _are_modal(rows: Rows, by_name: bool) -> Array:
    modal = each(lambda kind: bool(_MODAL_TYPE.fullmatch(kind)), rows.case_types)
    modal |= each(lambda kind: kind.lower() == "mode", rows.step_types)
    if by_name:
        is_untyped = (rows.case_types == "") & (rows.step_types == "")
        modal |= is_untyped & each(lambda name: bool(_MODAL_NAME.fullmatch(name)), rows.names)
    return modal


def _check_used(key: str, patterns: list[str], rows: Rows, file: str) -> None:
    """A misspelt pattern would leave out the very rows that it was meant to pick."""
    names = list(dict.fromkeys(rows.names)) if patterns else []
    for pattern in patterns if names else ():
        if not any(map(matcher([pattern]), names)):
            raise InputError(
                _(
                    "{file}: {pattern} in load_table.{key} matches no combination. It has {names}.",
                    file=file,
                    pattern=quoted(pattern),
                    key=key,
                    names=listed(names),
                ),
                f"load_table.{key}",
            )


def _mention_load_cases(rows: Rows, reading: Reading) -> None:
    is_case = each(lambda kind: bool(kind) and "comb" not in kind.lower(), rows.case_types)
    if np.any(is_case):
        code = "loads_unfactored" if is_case.all() else "load_cases_included"
        reading.notes.append(note(code, file=reading.file, names=listed(rows.names[is_case])))
