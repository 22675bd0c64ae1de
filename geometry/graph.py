"""Connected components, without scipy (Blender has none)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def components(count: int, links: Iterable[Sequence[int]]) -> list[list[int]]:
    """Group 0..count-1 by the linked pairs, in order of each group's first member."""
    parent = list(range(count))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for a, b in links:
        parent[root(a)] = root(b)
    groups: dict[int, list[int]] = {}
    for node in range(count):
        groups.setdefault(root(node), []).append(node)
    return list(groups.values())
