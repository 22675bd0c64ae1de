"""`anchor-bim calc`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import anchor_bim
from anchor_bim.cli import common
from anchor_bim.outputs import DEFAULT_FORMATS, parse_formats, write_outputs


def calc(
    case: Annotated[
        Path | None,
        typer.Argument(
            metavar="[CASE.toml|CASE.json]", help="With no file, it asks step by step.", readable=False
        ),
    ] = None,
    code: common.CodeOption = None,
    units: common.UnitsOption = None,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="DIR", help="Also write the results into this folder."),
    ] = None,
    formats: Annotated[
        str | None,
        typer.Option("--format", metavar="LIST", help="As for check, except those that need a model."),
    ] = None,
    lang: common.LangOption = common.Lang.ENGLISH,
    as_json: common.JsonOption = False,
    geometry_only: common.GeometryOnlyOption = False,
) -> None:
    """Check one connection, with no IFC model."""
    language = common.choice(lang)
    with common.plain_errors(language):
        wanted = (
            parse_formats(formats)
            if formats
            else [name for name in DEFAULT_FORMATS if output and name != "ifc"]
        )
        if case is None:
            from anchor_bim.cli.interview import interview

            case = interview(language, common.choice(code), common.choice(units))
        result = anchor_bim.calc(
            case,
            code=common.choice(code),
            units=common.choice(units),
            language=language,
            geometry_only=geometry_only,
        )
        common.show(
            result,
            write_outputs(result, output or Path("anchor-bim-results"), wanted),
            as_json,
            as_pages=True,
        )
