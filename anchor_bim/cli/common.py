"""Options, errors and progress that the commands share."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from anchor_bim.errors import InputError
from anchor_bim.text import Language, _
from anchor_bim.units import SI

if TYPE_CHECKING:
    from rich.console import Console

    from anchor_bim.pipeline.progress import Listener
    from anchor_bim.results import ModelResult

UNUSABLE_INPUT, INTERRUPTED = 2, 130
PIPED_WIDTH = 140


class Code(StrEnum):
    US = "aci318-19"
    SI = "aci318m-19"
    TAIWAN = "tw401-112"


class Units(StrEnum):
    US = "us"
    SI = "si"
    MKS = "mks"


class Lang(StrEnum):
    ENGLISH = "en"
    CHINESE = "zh-TW"


ModelsArgument = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL.ifc...", help="IFC or .ifczip files, checked as one.", readable=False),
]
ConfigOption = Annotated[
    Path | None, typer.Option("--config", metavar="FILE", help="Settings, in TOML.", readable=False)
]
CodeOption = Annotated[
    Code | None,
    typer.Option("--code", help="The edition. Default: from the settings, else from the model's unit."),
]
UnitsOption = Annotated[Units | None, typer.Option("--units", help="The units of the results.")]
LangOption = Annotated[
    Lang, typer.Option("--lang", case_sensitive=False, help="The language of the results.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print only the JSON result on standard output.")]
GeometryOnlyOption = Annotated[
    bool, typer.Option("--geometry-only", help="Missing loads do not make a connection incomplete.")
]


def choice(option: StrEnum | None) -> Any:
    """An option as the plain string that the API takes."""
    return option.value if option else None


def console(errors: bool = False) -> Console:
    from rich.console import Console

    stream = sys.stderr if errors else sys.stdout
    return Console(
        file=stream,
        width=None if stream.isatty() else PIPED_WIDTH,
        highlight=False,
        markup=False,
        emoji=False,
    )


@contextmanager
def plain_errors(language: Language = "en") -> Iterator[None]:
    """One line and an exit code, with no traceback."""
    try:
        yield
    except InputError as error:
        from anchor_bim.reports.wording import printable

        typer.echo(printable(_("Error: {problem}", problem=error.text).render(SI, language)), err=True)
        raise typer.Exit(UNUSABLE_INPUT) from None
    except KeyboardInterrupt:
        typer.echo(_("Stopped. No file was left half-written.").render(SI, language), err=True)
        raise typer.Exit(INTERRUPTED) from None


@contextmanager
def progress_bar(language: Language) -> Iterator[Listener | None]:
    """Shown only on a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import Progress

    with Progress(console=console(errors=True), transient=True) as bar:
        task = bar.add_task("", total=1.0)
        yield lambda step: bar.update(
            task, completed=step.fraction, description=step.title.render(SI, language)
        )


def show(result: ModelResult, written: Sequence[Path], as_json: bool, as_pages: bool) -> None:
    """Print the result, and exit with its code."""
    from anchor_bim.reports.terminal import Terminal
    from anchor_bim.reports.wording import printable

    if as_json:
        typer.echo(json.dumps(result.to_dict(), allow_nan=False))
    elif as_pages:
        Terminal(result, console()).pages()
    else:
        Terminal(result, console()).overview()
    if written:
        names = [str(path) for path in written[:12]] + ["…"] * (len(written) > 12)
        typer.echo(printable(result.say(_("Wrote {files}", files=tuple(names)))), err=True)
    raise typer.Exit(result.exit_code)
