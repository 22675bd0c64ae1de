"""Cut a layered slab or wall down to its concrete layers."""

from __future__ import annotations

from itertools import groupby

import numpy as np

from geometry.frame import transform
from geometry.mesh import ShapeError
from geometry.solid import Solid, union
from ifc_adapters.elements import kind_of_material
from ifc_adapters.scene import Piece

_AXES = {"AXIS1": 0, "AXIS2": 1, "AXIS3": 2}


def concrete_layers(piece: Piece, solid: Solid) -> Solid:
    """`solid` is in the piece's own coordinates. Raises ShapeError if the layers cannot be placed."""
    element = piece.element
    materials = element.materials
    if (
        piece.material
        or element.role == "concrete"
        or "concrete" not in materials.kinds
        or (set(materials.kinds) == {"concrete"} and not materials.is_layered)
    ):
        return solid
    if not materials.is_layered:
        if {"steel", "unknown"} & set(materials.kinds) or (
            len(piece.siblings) > 1 and set(materials.kinds) == {"concrete", "grout"} and _is_largest(piece)
        ):
            return solid
        raise ShapeError("it mixes concrete with other materials, and does not say where each lies")
    usage = materials.definition if materials.definition.is_a("IfcMaterialLayerSetUsage") else None
    layers = [
        (kind_of_material(layer.Material) == "concrete", layer.LayerThickness * element.source.millimetres)
        for layer in (usage.ForLayerSet if usage else materials.definition).MaterialLayers
    ]
    if all(is_concrete or not thickness for is_concrete, thickness in layers):
        return solid
    placement = element.source.placement @ piece.reader.placements.of_object(element.entity.ObjectPlacement)
    if usage:
        normal = (
            placement[:3, _AXES[usage.LayerSetDirection]]
            @ piece.matrix[:3, :3]
            * (1 if usage.DirectionSense == "POSITIVE" else -1)
        )
    else:
        normal = piece.shape.box[1][0]
    heights = np.concatenate(
        [
            piece.to_own(transform(other.matrix, other.shape.solid.vertices)) @ normal
            for other in piece.siblings
        ]
    )
    total = sum(thickness for _, thickness in layers)
    if abs(np.ptp(heights) - total) > 1 + 0.01 * total:
        raise ShapeError("its material layers do not add up to its thickness")
    # Exporters disagree on the sense when the extrusion's axes oppose the element's, and without
    # a usage there is no sense at all. Then only what is concrete in both readings counts.
    opposed = (
        usage
        and usage.LayerSetDirection == "AXIS3"
        and piece.shape.sweep is not None
        and placement[:3, 2] @ piece.matrix[:3, 2] < 0
    )
    for order in [layers] if usage and not opposed else [layers, layers[::-1]]:
        level, kept = float(heights.min()), []
        for is_concrete, run in groupby(order, key=lambda layer: layer[0]):
            thickness = sum(layer[1] for layer in run)
            if is_concrete:
                kept.append(solid.beyond(normal, level).beyond(-normal, -level - thickness))
            level += thickness
        kept = [part for part in kept if not part.is_empty]
        if not kept:
            return solid.beyond(normal, float(heights.max()) + 1)
        solid = union(kept)
    return solid


def _is_largest(piece: Piece) -> bool:
    return piece is max(piece.siblings, key=lambda other: other.shape.solid.volume)
