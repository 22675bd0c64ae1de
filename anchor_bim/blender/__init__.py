"""The Blender extension (`addon/`, GPL-3.0-or-later) and what builds its zips."""
