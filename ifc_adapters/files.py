"""Open IFC files, and refuse those that are not whole."""

from __future__ import annotations

import codecs
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.unit
import numpy as np

from geometry.frame import Array
from ifc_adapters.errors import MALFORMED, ModelError
from ifc_adapters.step_text import check_start, check_step_text, escaped

LARGEST_MODEL = 4 * 2**30
"""Bytes, unzipped."""


@dataclass(eq=False)
class Source:
    """One model of a federation."""

    file: ifcopenshell.file
    path: Path | None = None
    """None for a model that was already open."""
    placement: Array = field(default_factory=lambda: np.eye(4))
    """From its coordinates to the first model's, in millimetres."""
    text: bytes | None = None
    """The file as it was read, for as long as the model is known to be unchanged."""

    @property
    def name(self) -> str:
        return self.path.name if self.path else "model"

    @cached_property
    def millimetres(self) -> float:
        """Per length unit of the file."""
        return float(ifcopenshell.util.unit.calculate_unit_scale(self.file)) * 1000

    @property
    def is_imperial(self) -> bool:
        return round(self.millimetres, 1) in (25.4, 304.8)


@contextmanager
def malformed_as_error(source: Source) -> Iterator[None]:
    """For what the whole model depends on: its units, relationships and georeferencing."""
    try:
        yield
    except MALFORMED:
        raise ModelError(
            "{file}: its units, relationships or georeferencing have missing or wrong attributes. Export it "
            "again.",
            file=source.name,
        ) from None


def open_source(model: str | Path | ifcopenshell.file) -> Source:
    if isinstance(model, ifcopenshell.file):
        source = Source(model)
    else:
        file, text = open_file(Path(model))
        source = Source(file, Path(model), text=text)
    projects = source.file.by_type("IfcProject")
    with malformed_as_error(source):
        declared = projects and ifcopenshell.util.unit.get_project_unit(source.file, "LENGTHUNIT")
        has_unit = declared and source.millimetres > 0
    if not has_unit:
        raise ModelError(
            "{file}: the model has no IfcProject with a length unit, so its sizes are unknown.",
            file=source.name,
        )
    return source


def open_file(path: Path) -> tuple[ifcopenshell.file, bytes]:
    """The model and its text."""
    try:
        if path.is_dir():
            raise ModelError("{file}: this is a folder, not an IFC file.", file=str(path))
        with path.open("rb") as stream:
            zipped = stream.read(2) == b"PK"
        if not zipped:
            return _parse(path, path.name)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            return _parse(_unzip(path, Path(folder) / "model.ifc"), path.name)
    except FileNotFoundError:
        raise ModelError("{file}: no such file.", file=str(path)) from None
    except OSError as error:
        raise ModelError(
            "{file}: cannot be read ({reason}).", file=str(path), reason=error.strerror or str(error)
        ) from None


def _check_size(name: str, size: int) -> None:
    if size > LARGEST_MODEL:
        raise ModelError(
            "{file}: the model is larger than the limit of {limit} GiB.", file=name, limit=LARGEST_MODEL >> 30
        )


def _unzip(path: Path, target: Path) -> Path:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [
                item
                for item in archive.infolist()
                if item.filename.lower().endswith(".ifc") and not item.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                raise ModelError(
                    "{file}: the archive must hold one .ifc file, but holds {count}.",
                    file=path.name,
                    count=len(members),
                )
            # zipfile never yields more than the declared size, so checking that is enough.
            _check_size(path.name, members[0].file_size)
            with archive.open(members[0]) as packed, target.open("wb") as plain:
                shutil.copyfileobj(packed, plain)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError, ValueError) as error:
        if isinstance(error, ModelError):
            raise
        raise ModelError(
            "{file}: the archive is damaged or encrypted ({reason}).", file=path.name, reason=str(error)
        ) from None
    return target


def _parse(path: Path, name: str) -> tuple[ifcopenshell.file, bytes]:
    _check_size(name, path.stat().st_size)
    with path.open("rb") as stream:
        check_start(_as_step(stream.read(65536)), name)
    raw = path.read_bytes()
    text = _as_step(raw)
    ids = check_step_text(text, name)
    try:
        if text is raw:
            model = ifcopenshell.open(str(path), format=".ifc")
        else:
            model = ifcopenshell.file.from_string(text.decode("ascii"))
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise ModelError(
            "{file}: IfcOpenShell cannot read it ({reason}).", file=name, reason=str(error)
        ) from None
    missing = ids[~np.isin(ids, np.array(entity_ids(model), dtype=np.int64))]
    if len(missing):
        found = re.search(rb"#%d\s*=" % missing[0], text)
        line = text.count(b"\n", 0, found.start()) + 1 if found else 1
        raise ModelError(
            "{file}, line {line}: entity #{id} is damaged or not part of the schema.",
            file=name,
            line=line,
            id=int(missing[0]),
        )
    return model, text


def entity_ids(model: ifcopenshell.file) -> tuple[int, ...]:
    return tuple(getattr(model, "wrapped_data", model).entity_names())


def _as_step(raw: bytes) -> bytes:
    """STEP is ASCII, but editors save byte-order marks, UTF-16 and raw accents: escape those."""
    if raw.isascii():
        return raw
    if raw[:2] in (b"\xff\xfe", b"\xfe\xff"):
        text = raw.decode("utf-16", errors="replace")
    else:
        try:
            text = raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = raw.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    return escaped(text).encode("ascii")
