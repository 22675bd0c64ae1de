"""`anchor-bim blender-addon`."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from anchor_bim.cli import common


class Platform(StrEnum):
    WINDOWS = "windows-x64"
    LINUX = "linux-x64"
    MACOS = "macos-arm64"


def blender_addon(
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="DIR", help="The folder for the zips.")
    ] = Path("anchor-bim-blender"),
    platforms: Annotated[
        list[Platform] | None, typer.Option("--platform", help="May be repeated. Default: all three.")
    ] = None,
    blender: Annotated[
        str | None,
        typer.Option(metavar="VERSION", help="Only for this Blender, such as 4.5. Default: 4.2 and later."),
    ] = None,
    lang: common.LangOption = common.Lang.ENGLISH,
) -> None:
    """Build the Blender extension. Downloads wheels with pip, and prints the path of each zip."""
    with common.plain_errors(common.choice(lang)):
        from anchor_bim.blender.build import SERIES, build_extensions, series_of

        wanted = [platform.value for platform in dict.fromkeys(platforms or Platform)]
        for path in build_extensions(output, wanted, SERIES if blender is None else [series_of(blender)]):
            typer.echo(path)
