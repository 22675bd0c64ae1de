"""Shapes only: solids, footprints and edges, in millimetres. No IFC and no clause numbers."""
