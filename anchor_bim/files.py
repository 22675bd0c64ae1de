"""Read files within a limit, and write them so that a failure never leaves half of one."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from anchor_bim.errors import InputError
from anchor_bim.text import _


def read_limited(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            # A pipe has no size, so the read is bounded too.
            raw = None if path.stat().st_size > limit else stream.read(limit + 1)
    except FileNotFoundError:
        raise InputError(_("{file}: no such file.", file=str(path))) from None
    except OSError as error:
        raise InputError(
            _("{file}: cannot be read ({reason}).", file=str(path), reason=error.strerror)
        ) from None
    if raw is None or len(raw) > limit:
        raise InputError(
            _("{file}: larger than the limit of {limit} MiB.", file=path.name, limit=limit >> 20)
        )
    return raw


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A temporary path beside `target`, which takes its place if the block ends well."""
    temporary = target.with_name(f".{secrets.token_hex(6)}.part{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch()
        yield temporary
        temporary.replace(target)
    except OSError as error:
        raise _unwritable(target, error) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(target: Path, text: str) -> Path:
    with replacing(target) as temporary:
        temporary.write_text(text, encoding="utf-8", errors="replace", newline="\n")
    return target


def check_writable(folder: Path) -> None:
    """Fail before a long run, not after it."""
    probe = folder / f".{secrets.token_hex(6)}.part"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise _unwritable(folder, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        _("{file}: cannot be written ({reason}).", file=str(path), reason=error.strerror or str(error))
    )


def file_stems(names: list[str]) -> list[str]:
    """Distinct names that are safe for files on every system."""
    stems: list[str] = []
    taken: set[str] = set()
    for name in names:
        base = stem = re.sub(r"[^\w.+() -]+", "_", name).strip(" .")[:100] or "_"
        if re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", base, re.IGNORECASE):
            base = stem = f"_{base}"
        count = 1
        while stem.lower() in taken:
            stem = f"{base}-{(count := count + 1)}"
        taken.add(stem.lower())
        stems.append(stem)
    return stems
