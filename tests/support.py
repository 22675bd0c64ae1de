"""Paths and helpers for the tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "sample_models"
SHARED = ROOT.parent / "shared"


def require(condition, reason):
    """Skip on a user's machine; in CI a skip fails."""
    if not condition:
        pytest.skip(reason)


def run_cli(*arguments, stdin=None, cwd=ROOT):
    command = [sys.executable, "-m", "anchor_bim", *map(str, arguments)]
    environment = {**os.environ, "PYTHONUTF8": "1", "PYTHONPATH": str(ROOT)}
    return subprocess.run(
        command, input=stdin, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", check=False
    )
