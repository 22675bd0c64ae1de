"""A stand-in for Bonsai, which no package index has. It acts as Bonsai does in the few calls used.

A real Bonsai that Blender's Python can import is taken before it.
"""

import bpy
import ifcopenshell
import ifcopenshell.util.placement
from bpy.props import BoolProperty, PointerProperty, StringProperty
from mathutils import Matrix

from bonsai import tool


class Project(bpy.types.PropertyGroup):
    transaction: StringProperty(default="0")


class Origin(bpy.types.PropertyGroup):
    has_blender_offset: BoolProperty()
    blender_offset_x: StringProperty(default="0")
    blender_offset_y: StringProperty(default="0")
    blender_offset_z: StringProperty(default="0")
    blender_x_axis_abscissa: StringProperty(default="1")
    blender_x_axis_ordinate: StringProperty(default="0")


class LoadProject(bpy.types.Operator):
    bl_idname, bl_label = "bim.load_project", "Load"
    filepath: StringProperty()

    def execute(self, context):
        model = tool.Ifc.file = ifcopenshell.open(self.filepath)
        tool.Ifc.path = self.filepath
        elements = model.by_type("IfcElement")
        placements = [
            ifcopenshell.util.placement.get_local_placement(part.ObjectPlacement) for part in elements
        ]
        if abs(placements[0][:3, 3]).max() > 1e6:
            origin = context.scene.BIMGeoreferenceProperties
            origin.has_blender_offset = True
            origin.blender_offset_x, origin.blender_offset_y = map(str, placements[0][:2, 3] + 700)
            origin.blender_x_axis_abscissa, origin.blender_x_axis_ordinate = "0.8", "0.6"
        for element, placement in zip(elements, placements, strict=True):
            obj = bpy.data.objects.new(element.GlobalId, None)
            context.scene.collection.objects.link(obj)
            placement[:3, 3] /= 1000
            obj.matrix_world = Matrix((tool.from_ifc() @ placement).tolist())
            tool.record_position(obj)
        return {"FINISHED"}


class SaveProject(bpy.types.Operator):
    bl_idname, bl_label = "bim.save_project", "Save"
    filepath: StringProperty()

    def execute(self, context):
        tool.Ifc.file.write(self.filepath)
        return {"FINISHED"}


@bpy.app.handlers.persistent
def follow_undo(*_arguments):
    model, wanted = tool.Ifc.file, int(bpy.context.scene.BIMProperties.transaction)
    while model and len(model.history) > wanted:
        model.undo()
    while model and len(model.history) < wanted and model.future:
        model.redo()


@bpy.app.handlers.persistent
def close_project(*_arguments):
    tool.Ifc.file = None


def register():
    for kind in (Project, Origin, LoadProject, SaveProject):
        bpy.utils.register_class(kind)
    bpy.types.Scene.BIMProperties = PointerProperty(type=Project)
    bpy.types.Scene.BIMGeoreferenceProperties = PointerProperty(type=Origin)
    bpy.app.handlers.undo_post.append(follow_undo)
    bpy.app.handlers.redo_post.append(follow_undo)
    bpy.app.handlers.load_post.append(close_project)
