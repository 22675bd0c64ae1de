# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: allow-subclassing-any
# ruff: noqa: PLC0415
"""Every call into Bonsai. Undo invalidates objects, so elements are known by their GlobalIds."""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import bpy
import numpy as np

Outcome = TypeVar("Outcome")
_registered: list[type] = []
_queued: list[Callable[[], None]] = []


def _tool() -> Any:
    """None unless Bonsai is enabled."""
    return sys.modules.get("bonsai.tool") if hasattr(bpy.types.Scene, "BIMProperties") else None


def model() -> Any:
    """The open project's IFC file, or None."""
    tool = _tool()
    return tool.Ifc.get() if tool else None


def model_path() -> Path | None:
    """None until the project is saved."""
    path = _tool().Ifc.get_path()
    return Path(path) if path and Path(path).is_file() else None


def guid_of(obj: Any) -> str | None:
    """None for whatever is not a physical element."""
    element = _tool().Ifc.get_entity(obj) if model() is not None else None
    return element.GlobalId if element is not None and element.is_a("IfcElement") else None


def objects_of(guids: Iterable[str] | None = None) -> Iterator[tuple[str, Any]]:
    """Those of the elements that are loaded; by default, all."""
    elements = model().by_type("IfcElement") if guids is None else _elements(guids)
    get_object = _tool().Ifc.get_object
    return ((element.GlobalId, obj) for element in elements if (obj := get_object(element)) is not None)


def _elements(guids: Iterable[str]) -> Iterator[Any]:
    for guid in guids:
        try:
            yield model().by_guid(guid)
        except RuntimeError:
            continue  # it is in a further file, or was deleted


def is_moved(obj: Any) -> bool:
    return bool(_tool().Ifc.is_moved(obj))


def is_edited(obj: Any) -> bool:
    """Its shape in Blender, scale included, is not the one in the IFC."""
    return bool(obj.mode == "EDIT" or _tool().Ifc.is_edited(obj))


def write_placements(guids: Iterable[str]) -> None:
    """Only within `edit`."""
    from bonsai.core.geometry import edit_object_placement

    tool = _tool()
    for _guid, obj in list(objects_of(guids)):
        edit_object_placement(tool.Ifc, tool.Geometry, tool.Surveyor, obj=obj)


def edit(change: Callable[[], Outcome]) -> Outcome:
    """Change the IFC in one of Bonsai's transactions, which Blender's undo rolls back."""
    outcomes: list[Outcome] = []
    errors: list[Exception] = []

    def attempt() -> None:
        try:
            outcomes.append(change())
        except Exception as error:  # Bonsai would show it as a crash of its own
            errors.append(error)

    if not _registered:
        _register_editor()
    _queued[:] = [attempt]
    bpy.ops.anchor_bim.edit_ifc()
    if errors:
        raise errors[0]
    return outcomes[0]


def _register_editor() -> None:
    """Late, because Bonsai may be enabled after this add-on."""
    transactional = _tool().Ifc.Operator

    class ANCHOR_BIM_OT_edit_ifc(bpy.types.Operator, transactional):  # type: ignore[valid-type,misc]
        bl_idname = "anchor_bim.edit_ifc"
        bl_label = "Anchor BIM"
        bl_options = {"INTERNAL"}  # noqa: RUF012

        def _execute(self, context: Any) -> set[str]:
            while _queued:
                _queued.pop()()
            return {"FINISHED"}

    bpy.utils.register_class(ANCHOR_BIM_OT_edit_ifc)
    _registered.append(ANCHOR_BIM_OT_edit_ifc)


def unregister() -> None:
    while _registered:
        bpy.utils.unregister_class(_registered.pop())


def without_false_origin(matrix: Any) -> Any:
    """A placement in metres, from the IFC's coordinates to Blender's."""
    from ifcopenshell.util.geolocation import global2local
    from ifcopenshell.util.unit import calculate_unit_scale

    getter = getattr(_tool().Georeference, "get_georeference_props", None)
    origin = getter() if getter else bpy.context.scene.BIMGeoreferenceProperties
    if not origin.has_blender_offset:
        return matrix
    offset = np.array(
        [origin.blender_offset_x, origin.blender_offset_y, origin.blender_offset_z], dtype=float
    )
    x_axis = float(origin.blender_x_axis_abscissa), float(origin.blender_x_axis_ordinate)
    return global2local(matrix, *(offset * calculate_unit_scale(model())), *x_axis)
