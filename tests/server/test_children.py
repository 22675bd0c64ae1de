"""Limits and kills cover a child's own children, such as IfcOpenShell's kernel."""

import os
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from anchor_bim.server.children import Child, Limits, tell_parent
from anchor_bim.server.problems import Refusal
from tests.server.running import PATIENCE, has_ended, wait_for


def run_grandchild(mebibytes):
    program = f"import time; input(); held = b'x' * ({mebibytes} << 20); time.sleep({PATIENCE})"
    with subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE) as grandchild:
        tell_parent(grandchild.pid)
        time.sleep(0.5)
        grandchild.communicate(b"\n")


def test_a_grandchilds_memory_counts_and_it_is_killed_too():
    seen = {}

    def watch(pid):
        if pid and pid not in seen:
            seen[pid] = psutil.Process(pid)

    with Child() as child, pytest.raises(Refusal, match="memory limit of 400 MiB"):
        child.call(partial(run_grandchild, 500), Limits(PATIENCE, 400), watch)
    (grandchild,) = seen.values()
    wait_for(lambda: has_ended(grandchild), "the grandchild to end")


@pytest.mark.parametrize(
    ("work", "seconds", "code"),
    [
        (partial(time.sleep, PATIENCE), 0.3, "time_limit"),
        (os.abort, PATIENCE, "crashed"),
        (partial(int, "a fault of the program's"), PATIENCE, "internal_error"),
    ],
)
def test_work_that_ends_badly_has_a_reason_and_leaves_no_process(work, seconds, code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # Where a core dump would go.
    child = Child()
    with pytest.raises(Refusal) as caught:
        child.call(work, Limits(seconds, 1000))
    assert caught.value.code == code and not child.is_alive
