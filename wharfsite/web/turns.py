"""Making requests take turns.

Python runs one thread at a time. With many requests under way, each query hands over to the others and waits to get
back, often while it holds the write lock. They finish much sooner a few at a time.
"""

import threading
import time
from collections.abc import Callable, Iterable
from typing import Any


class InTurns:
    """Wraps a WSGI application. A request that outlasts its turn goes on, but keeps no other waiting."""

    def __init__(
        self,
        application: Callable[..., Iterable[bytes]],
        at_once: int = 2,
        turn_seconds: float = 0.5,
    ) -> None:
        self._application = application
        self._at_once = at_once
        self._turn_seconds = turn_seconds
        self._changed = threading.Condition()
        self._turn_ends: dict[int, float] = {}  # by thread

    def _seconds_to_wait(self) -> float:
        ends = sorted(self._turn_ends.values())
        return ends[-self._at_once] - time.monotonic() if len(ends) >= self._at_once else 0.0

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        with self._changed:
            while (seconds := self._seconds_to_wait()) > 0:
                self._changed.wait(seconds)
            self._turn_ends[threading.get_ident()] = time.monotonic() + self._turn_seconds
        try:
            return self._application(environ, start_response)
        finally:
            with self._changed:
                del self._turn_ends[threading.get_ident()]
                self._changed.notify()
