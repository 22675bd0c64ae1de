"""The files that a result can be written as."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from anchor_bim.errors import InputError
from anchor_bim.text import _

if TYPE_CHECKING:
    from anchor_bim.pipeline.session import Session
    from anchor_bim.results import ModelResult

FORMATS = {
    # Each module has write(result, folder, session) -> list[Path], and loads only when asked for.
    "json": "anchor_bim.reports.json_result",
    "ifc": "anchor_bim.reports.checked_ifc",
    "html": "anchor_bim.reports.html",
    "pdf": "anchor_bim.reports.pdf",
    "xlsx": "anchor_bim.reports.workbook",
    "bcf": "anchor_bim.reports.bcf_topics",
    "glb": "anchor_bim.reports.glb",
    "bodies": "anchor_bim.reports.bodies_ifc",
    "ids": "anchor_bim.reports.ids",
    "case": "anchor_bim.reports.case_files",
}
DEFAULT_FORMATS = ("ifc", "json", "html")


def parse_formats(text: str) -> list[str]:
    """A comma-separated list, as `--format` takes it."""
    formats = list(dict.fromkeys(name.strip().lower() for name in text.split(",") if name.strip()))
    for name in formats:
        if name not in FORMATS:
            raise InputError(
                _("Unknown format {name}. Choose from {formats}.", name=repr(name), formats=tuple(FORMATS)),
                "format",
            )
    return formats


def write_outputs(
    result: ModelResult,
    folder: str | Path,
    formats: Iterable[str] = DEFAULT_FORMATS,
    session: Session | None = None,
) -> list[Path]:
    """Write each format into the folder. `ifc` needs the session that gave the result."""
    writers = [import_module(FORMATS[name]).write for name in parse_formats(",".join(formats))]
    return [path for write in writers for path in write(result, Path(folder), session)]
