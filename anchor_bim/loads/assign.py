"""Read loads, and give each connection its rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from anchor_bim.errors import InputError
from anchor_bim.inputs.schema import MOST_COMBINATIONS
from anchor_bim.loads import axes
from anchor_bim.loads.combinations import Loads
from anchor_bim.loads.envelopes import expanded
from anchor_bim.loads.from_ifc import read_reactions
from anchor_bim.loads.joints import JointMatcher
from anchor_bim.loads.naming import NameIndex
from anchor_bim.loads.notes import fault, listed, note, quoted
from anchor_bim.loads.options import LoadTableOptions
from anchor_bim.loads.reading import read_file
from anchor_bim.loads.rows import Convention, Joint, Reading, groups
from anchor_bim.loads.selection import selected
from anchor_bim.messages import Message, message
from anchor_bim.model import Connection
from anchor_bim.text import _
from geometry.frame import Array
from ifc_adapters.files import Source


class Assignment(NamedTuple):
    loads: list[Loads]
    """For each connection, in order."""
    messages: list[Message]


def read_loads(path: Path | None, options: LoadTableOptions, sources: Sequence[Source]) -> LoadTable:
    """With no path, the reactions in the models are used, if they hold any. Raises InputError."""
    if path is not None:
        return FilledTable(read_file(path, options, sources), options)
    try:
        reading = read_reactions(sources, options)
    except InputError as error:
        # The user did not ask for these, so the geometry can still be checked.
        return LoadTable([note("reactions_unreadable", reason=error.text)])
    return FilledTable(reading, options) if reading else LoadTable([])


class LoadTable:
    """With no rows."""

    def __init__(self, notes: list[Message]) -> None:
        self._notes = notes

    def assign(self, connections: Sequence[Connection]) -> Assignment:
        """Call it first with all the connections, and then with any that have changed."""
        return Assignment([Loads() for _connection in connections], list(self._notes))


class FilledTable(LoadTable):
    def __init__(self, reading: Reading, options: LoadTableOptions) -> None:
        super().__init__(reading.notes)
        self._file = reading.file
        chosen = selected(reading, options)
        self._counts = Counter(chosen.keys.tolist())
        self._rows = expanded(chosen, reading, options)
        self._indices: dict[str, Array] = groups(self._rows.keys)
        self._labels = {key: joint.label for key, joint in reading.joints.items()}
        self._matcher: NameIndex | JointMatcher = (
            self._to_model(reading, reading.convention, options)
            if reading.convention
            else NameIndex(self._indices)
        )

    def assign(self, connections: Sequence[Connection]) -> Assignment:
        notes, doubtful = list(self._notes), set[str]()
        if isinstance(self._matcher, JointMatcher):
            found, doubtful, said = self._matcher.find(connections)
            notes += said
        else:
            found = self._matcher.find(connections)
        loads = [
            self._loads_of(connection, keys) for connection, keys in zip(connections, found, strict=True)
        ]
        if isinstance(self._matcher, NameIndex) and (lifted := axes.lifted(connections, loads)):
            notes.append(note("gravity_uplift", file=self._file, names=listed(lifted)))
        used = doubtful.union(*found)
        if unmatched := [key for key in self._indices if key not in used]:
            count = sum(self._counts[key] for key in unmatched)
            names = listed(self._labels.get(key, key) for key in unmatched)
            notes.append(message("unmatched_loads", file=self._file, count=count, names=names))
        return Assignment(loads, notes)

    def _loads_of(self, connection: Connection, keys: set[str]) -> Loads:
        if not keys:
            return Loads()
        indices = np.sort(np.concatenate([self._indices[key] for key in keys]))
        rows = self._rows
        if len(indices) > MOST_COMBINATIONS:
            raise fault(
                self._file,
                rows.lines[indices[MOST_COMBINATIONS]],
                _(
                    "{name} has more than the limit of {limit} combinations. Pick fewer with "
                    "load_table.combinations.",
                    name=quoted(connection.name),
                    limit=MOST_COMBINATIONS,
                ),
            )
        names, values, alone = rows.names[indices], rows.values[indices], rows.alone[indices]
        if alone.any():
            # A neighbour lacks these names, and so counts as loaded in them.
            names[alone] += f" @{connection.name}"
        is_global = isinstance(self._matcher, JointMatcher)
        return Loads(tuple(names.tolist()), axes.in_frame(values, connection.frame) if is_global else values)

    def _to_model(self, reading: Reading, convention: Convention, options: LoadTableOptions) -> JointMatcher:
        """Make the rows forces on the supports in the model's axes, and place the joints there."""
        rotation = axes.to_model(convention.up, options)
        is_reversed = options.sign != "on_support"
        onto_supports = -rotation if is_reversed else rotation
        self._rows = replace(self._rows, values=axes.turned(self._rows.values, onto_supports))
        self._notes.append(
            note(
                "reactions_read",
                file=self._file,
                program=convention.program,
                up=convention.up.upper(),
                angle=options.rotation or 0.0,
                sign=_("Reactions act on the structure, so all six signs were reversed.")
                if is_reversed
                else _("The forces act on the supports, so their signs were kept."),
            )
        )
        if wrong := axes.not_downward(reading.rows.names, reading.rows.values[:, :3] @ onto_supports.T):
            code = "gravity_uplift" if options.sign and options.up else "gravity_reversed"
            self._notes.append(note(code, file=self._file, names=listed(wrong)))
        joints = {
            key: Joint(label, None if point is None else rotation @ point + options.offset)
            for key, (label, point) in reading.joints.items()
            if key in self._indices
        }
        if options.match == "coordinates" and all(joint.point is None for joint in joints.values()):
            raise InputError(
                _(
                    "{file} gives no coordinates for its joints. Export them too, or set load_table.match = "
                    '"label".',
                    file=self._file,
                ),
                "load_table.match",
            )
        return JointMatcher(joints, options, self._file)
