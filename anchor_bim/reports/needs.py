"""What a format needs before it can be written."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from anchor_bim.errors import InputError
from anchor_bim.results import ModelResult
from anchor_bim.text import _


@contextmanager
def extra(name: str) -> Iterator[None]:
    """Goes around the imports of a format that comes with the extra of the same name."""
    try:
        yield
    except ImportError as error:
        raise InputError(
            _(
                "The format {name} needs the extra of that name ({reason}). In the project's folder, run: "
                'pip install ".[{name}]"',
                name=name,
                reason=str(error),
            ),
            "format",
        ) from None


def require_models(result: ModelResult, name: str) -> None:
    if not result.models:
        raise InputError(_("The format {name} needs the models; a case has none.", name=name), "format")
