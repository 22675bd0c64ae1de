"""From an analysis model's axes to the IFC model's, and from there to a connection's."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from anchor_bim.loads.combinations import Loads
from anchor_bim.loads.options import LoadTableOptions
from anchor_bim.loads.rows import each, groups
from anchor_bim.model import Connection
from geometry.frame import Array, Frame

_TO_Z_UP = {
    "z": np.eye(3),
    "y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]),
    "-z": np.diag([1.0, -1, -1]),
}
_GRAVITY_WORDS = {"d", "dl", "dead", "sd", "sdl", "sw", "self", "selfweight", "g", "gk", "gravity"}
_COMPANION_WORDS = {"l", "ll", "lr", "live", "q", "qk", "s", "snow", "load", "weight"}


def to_model(up: str, options: LoadTableOptions) -> Array:
    """The rotation that stands the table's up axis upright and then turns it in plan."""
    angle = math.radians(options.rotation or 0.0)
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return np.asarray(np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ _TO_Z_UP[up])


def turned(values: Array, rotation: Array) -> Array:
    """Rows of FX to MZ, in other axes."""
    result = values.copy()
    result[:, :3], result[:, 3:6] = values[:, :3] @ rotation.T, values[:, 3:6] @ rotation.T
    return result


def in_frame(values: Array, frame: Frame) -> Array:
    """Rows of FX to MZ in the model's axes, as N, Vx, Vy, Mx, My and T."""
    local = turned(values, frame.axes)
    local[:, :3] = local[:, [2, 0, 1]]
    # Rounding in the frame must not turn a force of zero into a load.
    local[:, :6] = np.where(np.abs(local[:, :6]) < 1e-6, 0.0, local[:, :6])
    return local


def is_gravity(name: str) -> bool:
    """Dead load, alone or with live load or snow."""
    words = set(re.findall(r"[^\W\d_]+", name.lower()))
    return bool(words & _GRAVITY_WORDS) and words <= _GRAVITY_WORDS | _COMPANION_WORDS and "-" not in name


def not_downward(names: Array, forces: Array) -> list[str]:
    """The gravity cases whose forces on the supports, in the model's axes, do not add up downward.

    Where no name tells of gravity, as in STAAD's numbered loads, it is enough that one case does.
    """
    gravity = each(is_gravity, names)
    if gravity.any():
        names, forces = names[gravity], forces[gravity]
    totals = {name: forces[rows].sum(axis=0) for name, rows in groups(names).items()}
    if gravity.any():
        return [name for name, (x, y, z) in totals.items() if z > 1 or math.hypot(x, y) > 1 - 10 * z]
    return list(totals) if len(totals) > 1 and all(z > 1 for _x, _y, z in totals.values()) else []


def lifted(connections: Sequence[Connection], loads: Sequence[Loads]) -> list[str]:
    """The gravity cases that, over all the connections on floors, add up to tension."""
    level = [
        own for connection, own in zip(connections, loads, strict=True) if connection.frame.axes[2, 2] > 0.9
    ]
    names = [name for own in level for name in own.names]
    if not any(map(is_gravity, set(names))):
        return []
    tension = np.concatenate([own.column("N") for own in level])
    return [name for name, rows in groups(names).items() if is_gravity(name) and tension[rows].sum() > 0]
