"""Link the connections that sit in the same concrete (17.2.1.1)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from anchor_bim.aci318.basis import bond_reach
from anchor_bim.messages import message
from anchor_bim.model import Connection, Neighbour
from geometry.footprint import SPREAD
from geometry.frame import Array
from geometry.solid import Solid, hull

PARALLEL = 0.996
"""The cosine within which two surfaces count as one face."""

_SQUARE = np.array([[1, 1, 0], [1, -1, 0], [-1, -1, 0], [-1, 1, 0]])


class Neighbourhoods:
    def __init__(self, connections: Sequence[Connection]) -> None:
        self._connections = connections
        self._by_host: dict[str, list[int]] = {}
        for number, connection in enumerate(connections):
            for host in connection.concrete.elements if connection.concrete and connection.properties else ():
                self._by_host.setdefault(host.guid, []).append(number)
        self._origins: dict[str, Array] = {}

    def around(self, connection: Connection) -> list[int]:
        """Those in any of its hosts, within the part of the host that it has."""
        if not connection.concrete:
            return []
        found: set[int] = set()
        for host in connection.concrete.elements:
            members = self._by_host.get(host.guid, [])
            if len(members) > 8:
                if host.guid not in self._origins:
                    self._origins[host.guid] = np.array(
                        [self._connections[member].frame.origin for member in members]
                    )
                reach = max(
                    float(np.linalg.norm(part.vertices, axis=1).max()) for part in connection.concrete.parts
                )
                near = (np.abs(self._origins[host.guid] - connection.frame.origin) <= reach).all(axis=1)
                members = [members[place] for place in np.flatnonzero(near).tolist()]
            found.update(members)
        return [number for number in sorted(found) if self._connections[number].id != connection.id]

    def linked(self, connection: Connection) -> Connection:
        others = [self._connections[number] for number in self.around(connection)]
        if not others or not connection.properties:
            return connection
        neighbours, meeting = [], []
        for other in others:
            assert other.properties
            points = connection.frame.to_local(other.frame.to_parent(_surface_points(other)))
            level, depth = float(points[:, 2].mean()), other.properties.anchor.hef
            if connection.frame.axes[2] @ other.frame.axes[2] < PARALLEL:
                meeting += [other.name] if _bodies_meet(connection, other) else []
            elif -SPREAD * connection.properties.anchor.hef < level < SPREAD * depth:
                neighbours.append(
                    Neighbour(
                        other.name,
                        points[:, :2],
                        level if abs(level) > 1e-3 else 0.0,
                        depth,
                        bond_reach(other),
                        other,
                    )
                )
        notes = [message("bodies_meet", names=tuple(meeting))] if meeting else []
        return replace(connection, neighbours=tuple(neighbours), notes=(*connection.notes, *notes))

    def around_any(self, connections: Iterable[Connection]) -> set[int]:
        return {number for connection in connections for number in self.around(connection)}


def _surface_points(connection: Connection) -> Array:
    return np.array([(*rod.position, 0.0) for rod in connection.rods])


def _body(connection: Connection, seen_from: Connection) -> Array:
    """The corners of the anchors' full pyramids."""
    assert connection.properties
    points, depth = _surface_points(connection), connection.properties.anchor.hef
    corners = np.vstack([(points[:, None] + SPREAD * depth * _SQUARE).reshape(-1, 3), points - [0, 0, depth]])
    return seen_from.frame.to_local(connection.frame.to_parent(corners))


def _bodies_meet(connection: Connection, other: Connection) -> bool:
    ours, theirs = _body(connection, connection), _body(other, connection)
    if (ours.min(axis=0) >= theirs.max(axis=0)).any() or (theirs.min(axis=0) >= ours.max(axis=0)).any():
        return False
    assert connection.concrete
    common: Solid = hull(ours).within(hull(theirs))
    return not common.is_empty and any(
        (common.manifold ^ part.manifold).volume() > 1 for part in connection.concrete.parts
    )
