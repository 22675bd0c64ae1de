"""Objects are named by their GlobalIds, and models are in millimetres."""

import bpy
import numpy as np

Geometry = Surveyor = Georeference = object()


def from_ifc():
    origin = bpy.context.scene.BIMGeoreferenceProperties
    cosine, sine = float(origin.blender_x_axis_abscissa), float(origin.blender_x_axis_ordinate)
    x, y = float(origin.blender_offset_x) / 1000, float(origin.blender_offset_y) / 1000
    return np.linalg.inv([[cosine, -sine, 0, x], [sine, cosine, 0, y], [0, 0, 1, 0], [0, 0, 0, 1]])


def record_position(obj):
    obj["recorded"] = np.array(obj.matrix_world).ravel().tolist()


class Ifc:
    file = path = None

    @classmethod
    def get(cls):
        return cls.file

    @classmethod
    def get_path(cls):
        return cls.path

    @classmethod
    def get_entity(cls, obj):
        return cls.file.by_guid(obj.name) if "recorded" in obj else None

    @staticmethod
    def get_object(element):
        return bpy.data.objects.get(element.GlobalId)

    @staticmethod
    def is_moved(obj):
        return not np.allclose(np.array(obj.matrix_world).ravel(), list(obj["recorded"]), atol=1e-4)

    @staticmethod
    def is_edited(obj):
        return not np.allclose(obj.scale, 1, atol=1e-4)

    class Operator:
        def execute(self, context):
            Ifc.file.future = []
            Ifc.file.begin_transaction()
            try:
                self._execute(context)
            finally:
                Ifc.file.end_transaction()
                context.scene.BIMProperties.transaction = str(len(Ifc.file.history))
            return {"FINISHED"}
