"""The `[load_table]` settings."""

from __future__ import annotations

from anchor_bim.inputs.fields import Name, Table


class LoadTableOptions(Table):
    force_unit: Name | None = None
    moment_unit: Name | None = None
