# SPDX-License-Identifier: GPL-3.0-or-later
"""Long work that leaves the window alive, and never runs beside Blender's own thread."""

import math
import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from anchor_bim.pipeline.progress import Listener, Progress

Outcome = TypeVar("Outcome")


class _Cancelled(BaseException):
    """Not an Exception, so that nothing on the way up takes it for a fault of the model."""


class Job(Generic[Outcome]):
    """The work runs only within `advance`, and rests in its progress listener in between.

    Bonsai may change the IFC while it rests. The caller must then cancel it, not advance it.
    """

    def __init__(self, work: Callable[[Listener], Outcome]) -> None:
        self.progress = Progress("open")
        self.is_over = False
        self._outcomes: list[Outcome] = []
        self._error: Exception | None = None
        self._is_cancelled = False
        self._deadline = math.inf
        self._may_work, self._has_rested = threading.Semaphore(0), threading.Semaphore(0)
        threading.Thread(target=self._run, args=(work,), name="Anchor BIM", daemon=True).start()

    def advance(self, seconds: float) -> None:
        if not self.is_over:
            self._deadline = time.monotonic() + seconds
            self._may_work.release()
            self._has_rested.acquire()

    def cancel(self) -> None:
        self._is_cancelled = True
        self.advance(math.inf)

    def outcome(self) -> Outcome:
        """What the finished work returned, or its error raised again."""
        if self._error:
            raise self._error
        return self._outcomes[0]

    def _run(self, work: Callable[[Listener], Outcome]) -> None:
        try:
            self._wait_for_turn()
            self._outcomes.append(work(self._listen))
        except _Cancelled:
            return
        except Exception as error:
            self._error = error
        finally:
            self.is_over = True
            self._has_rested.release()

    def _listen(self, progress: Progress) -> None:
        self.progress = progress
        if time.monotonic() >= self._deadline:
            self._has_rested.release()
            self._wait_for_turn()

    def _wait_for_turn(self) -> None:
        self._may_work.acquire()
        if self._is_cancelled:
            raise _Cancelled
