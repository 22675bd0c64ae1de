"""Read a load table and give each connection its rows."""

from __future__ import annotations

import csv
import fnmatch
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from anchor_bim.errors import InputError
from anchor_bim.loads.combinations import COMPONENTS, LoadCase, Loads
from anchor_bim.loads.options import LoadTableOptions
from anchor_bim.messages import Message, message
from anchor_bim.model import Connection
from anchor_bim.text import _
from anchor_bim.units import FORCE, unit_size
from ifc_adapters.files import Source


class Assignment(NamedTuple):
    loads: list[Loads]
    """For each connection, in order."""
    messages: list[Message]


def read_loads(path: Path | None, options: LoadTableOptions, sources: Sequence[Source]) -> LoadTable:
    return LoadTable(path, options)


class LoadTable(NamedTuple):
    path: Path | None
    options: LoadTableOptions

    def assign(self, connections: Sequence[Connection]) -> Assignment:
        return _assign(self.path, connections, self.options)


def _assign(path: Path | None, connections: Sequence[Connection], options: LoadTableOptions) -> Assignment:
    if path is None:
        return Assignment([Loads() for _connection in connections], [])
    header, *rows = csv.reader(path.read_text(encoding="utf-8-sig").splitlines())
    columns = {}
    for index, title in enumerate(header[2:], 2):
        match = re.fullmatch(r"(\w+)(?: \[(.+)\])?", title)
        if not match or match[1] not in COMPONENTS:
            raise InputError(_("{file}, line 1: unknown column {column}.", file=path.name, column=title))
        dimension = COMPONENTS[match[1]]
        size = unit_size(
            match[2] or (options.force_unit if dimension == FORCE else options.moment_unit) or "", dimension
        )
        if size is None:
            raise InputError(
                _("{file}, line 1: the column {column} needs a unit.", file=path.name, column=title)
            )
        columns[match[1]] = index, size
    cases: list[list[LoadCase]] = [[] for _connection in connections]
    matches: dict[str, list[int]] = {}
    for row in rows:
        if row[0] not in matches:
            matches[row[0]] = [
                number
                for number, connection in enumerate(connections)
                if row[0] in connection.names or ("*" in row[0] and fnmatch.filter(connection.names, row[0]))
            ]
        for number in matches[row[0]]:
            cases[number].append(
                LoadCase(
                    row[1],
                    **{
                        name: float(row[index]) * size
                        for name, (index, size) in columns.items()
                        if row[index]
                    },
                )
            )
    unmatched = [row[0] for row in rows if not matches[row[0]]]
    notes = (
        [message("unmatched_loads", file=path.name, count=len(unmatched), names=sorted(set(unmatched)))]
        if unmatched
        else []
    )
    return Assignment([Loads.of(found) for found in cases], notes)
