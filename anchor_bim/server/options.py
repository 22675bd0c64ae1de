"""How a server is set up."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

MEBIBYTE, DAY = 2**20, 86_400


def default_jobs() -> int:
    """Each job may take its whole memory limit, so a large machine does not get one for every core."""
    return min(os.cpu_count() or 1, 4)


@dataclass(frozen=True)
class ServerOptions:
    """Times are in seconds and sizes in MiB."""

    data: Path = Path("anchor-bim-data")
    host: str = "127.0.0.1"
    port: int = 8000
    token: str | None = field(default=None, repr=False)
    broker: str | None = field(default=None, repr=False)
    jobs: int = field(default_factory=default_jobs)
    time_limit: float = 1800.0
    calc_time_limit: float = 20.0
    memory_limit: int = 4096
    upload_limit: int = 1024
    queue_limit: int = 100
    attempts: int = 3
    lease: float = 30.0
    keep_days: float = 7.0
