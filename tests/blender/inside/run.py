"""Run one scenario in Blender's Python: run.py MODULE FUNCTION. Only the installed add-on is there."""

import importlib
import os
import sys
import traceback
from pathlib import Path

import bpy  # noqa: F401 (it brings mathutils and addon_utils)

sys.path.append(str(Path(__file__).parent / "stand_in"))
try:
    getattr(importlib.import_module(sys.argv[1]), sys.argv[2])()
    print("The scenario ran to its end.")
except BaseException:
    traceback.print_exc()
sys.stdout.flush()
sys.stderr.flush()
os._exit(0)  # bpy may crash as the interpreter ends
