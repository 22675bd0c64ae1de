# SPDX-License-Identifier: GPL-3.0-or-later
"""Anchor BIM in Blender's sidebar. All the engineering is in the `anchor_bim` library.

The library needs packages that come with Bonsai. Whatever imports them is imported on first use,
so that the add-on starts quickly, and loads without Bonsai to say what is missing.
"""

import sys
from pathlib import Path

import bpy

import anchor_bim

from . import bonsai_link, operator, prop, ui, watch, words

CLASSES = (*prop.CLASSES, *operator.CLASSES, *ui.CLASSES)
SPARES = str(Path(anchor_bim.__file__).parent / "_spares")
"""Packages that only newer Bonsai ships. They come last on the path, so that Bonsai's own win."""


def register() -> None:
    sys.path.append(SPARES)
    for kind in CLASSES:
        bpy.utils.register_class(kind)
    bpy.types.Scene.anchor_bim = bpy.props.PointerProperty(type=prop.Settings)
    bpy.types.WindowManager.anchor_bim = bpy.props.PointerProperty(type=prop.View)
    bpy.app.translations.register(__name__, words.tooltip_translations())
    watch.start()


def unregister() -> None:
    watch.stop()
    bonsai_link.unregister()
    bpy.app.translations.unregister(__name__)
    del bpy.types.Scene.anchor_bim, bpy.types.WindowManager.anchor_bim
    for kind in reversed(CLASSES):
        bpy.utils.unregister_class(kind)
    if SPARES in sys.path:
        sys.path.remove(SPARES)
