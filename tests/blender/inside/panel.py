"""Draw the panel with no window, holding each call to Blender's own description of UILayout."""

from types import SimpleNamespace

import bpy

_FUNCTIONS = bpy.types.UILayout.bl_rna.functions
_CONTAINERS = ("row", "column", "box", "split", "grid_flow")


class Drawn:
    def __init__(self):
        self.labels, self.icons, self.buttons, self.rows = [], [], [], []
        bpy.types.ANCHOR_BIM_PT_main.draw(SimpleNamespace(layout=Layout(self)), bpy.context)

    def says(self, phrase):
        """However its lines are broken."""
        return "".join(phrase.split()) in "".join("".join(self.labels).split())


class Button:
    def __init__(self, name):
        group, operator = name.split(".")
        vars(self)["properties"] = getattr(getattr(bpy.ops, group), operator).get_rna_type().properties

    def __setattr__(self, name, value):
        known = self.properties[name]
        assert known.type != "ENUM" or value in known.enum_items


class Layout:
    def __init__(self, drawn):
        vars(self)["drawn"] = drawn

    def __setattr__(self, name, value):
        kind = bpy.types.UILayout.bl_rna.properties[name].type
        assert isinstance(value, {"BOOLEAN": bool, "FLOAT": float}[kind]), (name, value)

    def __getattr__(self, name):
        parameters = {known.identifier: known for known in _FUNCTIONS[name].parameters if not known.is_output}

        def call(*arguments, **keywords):
            given = dict(zip(parameters, arguments, strict=False)) | keywords
            assert all(key in given for key, known in parameters.items() if known.is_required)
            for key, value in given.items():
                assert parameters[key].type != "ENUM" or value in parameters[key].enum_items, (name, value)
                assert parameters[key].type != "STRING" or isinstance(value, str), (name, value)
            return self._record(name, given)

        return call

    def _record(self, name, given):
        drawn = self.drawn
        drawn.labels.append(given.get("text", ""))
        drawn.icons.append(given.get("icon", "NONE"))
        if name == "prop":
            getattr(given["data"], given["property"])
        elif name == "operator":
            drawn.buttons.append(given["operator"])
            return Button(given["operator"])
        elif name == "template_list":
            self._list(given)
        elif name == "panel":
            return Layout(drawn), Layout(drawn)
        return Layout(drawn) if name in _CONTAINERS else None

    def _list(self, given):
        kind, owner, name = getattr(bpy.types, given["listtype_name"]), given["dataptr"], given["propname"]
        items = getattr(owner, name)
        assert isinstance(getattr(given["active_dataptr"], given["active_propname"]), int)
        if kind is bpy.types.UI_UL_list:
            return
        instance = SimpleNamespace(filter_name="", bitflag_filter_item=1 << 30, is_stale=kind.is_stale)
        flags, _order = kind.filter_items(instance, bpy.context, owner, name)
        for item, flag in zip(items, flags, strict=True):
            if flag:
                kind.draw_item(instance, bpy.context, self, owner, item, 0, owner, given["active_propname"])
                self.drawn.rows.append(item.name)
