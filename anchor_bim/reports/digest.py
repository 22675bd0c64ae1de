"""A fingerprint of all that a result depends on, so that a stale one can be told."""

from __future__ import annotations

import hashlib
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from anchor_bim.model import Connection

_known: WeakKeyDictionary[Connection, str] = WeakKeyDictionary()


def digest_of(connection: Connection) -> str:
    if connection not in _known:
        _known[connection] = _digest(connection)
    return _known[connection]


def _digest(connection: Connection) -> str:
    properties, concrete = connection.properties, connection.concrete
    words = [
        connection.edition.name,
        connection.loads.names,
        [(key, found.value) for key, found in properties.inputs.items()] if properties else None,
    ]
    arrays = [
        [(*rod.position, rod.da or 0, rod.hef or 0) for rod in connection.rods],
        [(*lug.position, *np.abs(lug.normal), *lug[2:]) for lug in connection.lugs],
        connection.load_point or (),
        shapely.get_coordinates(connection.outline),
        np.nan_to_num(connection.loads.values, nan=0.5),
        *(part.vertices for part in (concrete.parts if concrete else ())),
    ]
    for other in connection.neighbours:
        arrays += [
            other.positions,
            (other.hef, other.c_Na),
            np.nan_to_num(other.connection.loads.values) if other.connection else (),
        ]
    digest = hashlib.sha256(repr(words).encode(errors="replace"))
    for array in arrays:
        digest.update((np.round(np.array(array, dtype=float) + 0.00137, 2) + 0.0).tobytes() + b"|")
    return digest.hexdigest()[:16]
