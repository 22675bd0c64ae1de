"""Drawings as self-contained SVG, with no scripts, style sheets, ids or links to other files."""

from anchor_bim.reports.drawings.plan import plan_svg

__all__ = ["plan_svg"]
