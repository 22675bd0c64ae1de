"""A copy of each model that holds results, with its property sets."""

from __future__ import annotations

import errno
import os
from pathlib import Path
from typing import TYPE_CHECKING

import ifcopenshell

from anchor_bim.errors import InputError
from anchor_bim.files import file_stems, replacing
from anchor_bim.results import ModelResult
from anchor_bim.text import _

if TYPE_CHECKING:
    from anchor_bim.pipeline.session import Session


def write(result: ModelResult, folder: Path, session: Session | None) -> list[Path]:
    if session is None:
        raise InputError(_("The format {name} needs the models; a case has none.", name="ifc"), "format")
    sources = session.sources
    targets = [
        folder / f"{stem}.checked.ifc" for stem in file_stems([Path(source.name).stem for source in sources])
    ]
    for target in targets:
        if any(source.path and target.exists() and target.samefile(source.path) for source in sources):
            raise InputError(
                _(
                    "{file} is one of the inputs, and would be overwritten. Choose another folder.",
                    file=str(target),
                )
            )
    changed = session.write_results(result) or [0]
    for number in changed:
        write_model(sources[number].file, targets[number])
    return [targets[number] for number in changed]


def write_model(model: ifcopenshell.file, target: Path) -> None:
    with replacing(target) as temporary:
        model.write(str(temporary))
        # IfcOpenShell does not report a failed write.
        with temporary.open("rb") as stream:
            stream.seek(max(0, temporary.stat().st_size - 64))
            if b"END-ISO-10303-21;" not in stream.read():
                raise OSError(errno.EIO, os.strerror(errno.EIO))
