"""Run the engine over many connections, so that one that breaks never stops the rest."""

from __future__ import annotations

import gc
import logging
import multiprocessing
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import replace

from anchor_bim.aci318.engine import Options, check_connection, ordered
from anchor_bim.fixes import find_fixes
from anchor_bim.loads.combinations import Loads
from anchor_bim.messages import Message, message
from anchor_bim.model import Connection
from anchor_bim.pipeline.joining import join_gains
from anchor_bim.results import ConnectionResult
from anchor_bim.units import format_ratio

WORTH_A_POOL = 120
"""Fewer connections than this are checked sooner than worker processes start."""

BATCH = 25
_log = logging.getLogger(__name__)


def with_fixes(result: ConnectionResult, options: Options) -> ConnectionResult:
    if not options.suggest or result.status != "fail":
        return result
    fixes = find_fixes(result)
    notes = [
        message(
            "fix",
            change=fix.text,
            utilization="OK" if fix.utilization is None else format_ratio(fix.utilization),
        )
        for fix in fixes
    ]
    return replace(
        result,
        fixes=tuple(fixes),
        messages=ordered([*result.messages, *(notes or [message("no_single_fix")])]),
    )


def check_safely(connection: Connection, options: Options) -> ConnectionResult:
    try:
        result = check_connection(connection, options)
        if gains := list(join_gains(result)):
            result = replace(result, messages=(*result.messages, *gains))
        return with_fixes(result, options)
    except Exception as error:  # whatever went wrong, this connection must not pass or hide others
        _log.debug("Checking %s failed", connection.id, exc_info=True)
        note = message("unmeasurable", reason=str(error) or type(error).__name__)
        return ConnectionResult(connection, "incomplete", messages=ordered([note, *connection.notes]))


def check_all(
    connections: Sequence[Connection], options: Options, jobs: int, progress: Callable[[int, int], None]
) -> list[ConnectionResult]:
    results: list[ConnectionResult] = []
    if jobs > 1 and len(connections) >= WORTH_A_POOL:
        try:
            _check_in_pool(connections, options, jobs, results, progress)
        except BrokenProcessPool:
            _log.warning("A worker process died; the remaining connections are checked in this one.")
    for connection in connections[len(results) :]:
        progress(len(results), len(connections))
        results.append(check_safely(connection, options))
    return results


def _check_in_pool(
    connections: Sequence[Connection],
    options: Options,
    jobs: int,
    results: list[ConnectionResult],
    progress: Callable[[int, int], None],
) -> None:
    # Spawned, not forked, so that it is the same on Windows. Ctrl-C is for the parent to handle.
    context, deaf = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    pool = ProcessPoolExecutor(jobs, context, initializer=signal.signal, initargs=deaf)
    try:
        with _deaf_children():
            starts = range(0, len(connections), BATCH)
            batches = [
                pool.submit(_check_batch, connections[start : start + BATCH], options) for start in starts
            ]
        for batch in batches:
            progress(len(results), len(connections))
            for result in batch.result():
                results.append(replace(result, connection=connections[len(results)]))
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _deaf_children() -> Iterator[None]:
    """Processes started inside ignore Ctrl-C from their first instant, where that is inherited."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _check_batch(connections: Sequence[Connection], options: Options) -> list[ConnectionResult]:
    """The parent has the connections already, so they are not sent back."""
    gc.set_threshold(200_000)  # as in the command: hardly any garbage is cyclic
    return [
        replace(check_safely(connection, options), connection=Connection("", "", connection.edition, Loads()))
        for connection in connections
    ]


def run_messages(results: Sequence[ConnectionResult]) -> Iterator[Message]:
    """What every report must say about the run as a whole."""
    if not results:
        yield message("no_connection")
    settled = (result.connection.properties.inputs for result in results if result.connection.properties)
    if any(
        inputs[key].source == "assumed"
        for inputs in settled
        for key in ("seismic.design", "concrete.lightweight_factor")
    ):
        yield message("unsafe_defaults")
