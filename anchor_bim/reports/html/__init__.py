"""report.html: one file that needs no network."""

from __future__ import annotations

from importlib.resources import files

from anchor_bim.reports.html.scene import scene_data

__all__ = ["scene_data", "viewer_script"]


def viewer_script() -> str:
    """JavaScript that defines `window.AnchorViewer.mount(element)`, with `show(scene)` and `dispose()`."""
    return files(__name__).joinpath("viewer.js").read_text(encoding="utf-8")
