"""Waking workers through Redis and huey. The jobs themselves stay in the database, so Redis may lose anything."""

import logging
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from django.conf import settings
from django.db import close_old_connections

SWEEP_SECONDS = 5

log = logging.getLogger(__name__)

_work: list[Callable[[], object]] = []  # what a message sets off, in a process that consumes them


def _run_pending() -> None:
    close_old_connections()
    for work in _work:
        work()


@cache
def _huey() -> tuple[Any, Any]:
    """The queue, and its one task. Calling the task sends a message."""
    from huey import RedisHuey
    from redis import ConnectionPool

    pool = ConnectionPool.from_url(settings.REDIS_URL, socket_connect_timeout=1, socket_timeout=5)
    huey = RedisHuey("wharfsite", results=False, connection_pool=pool)
    return huey, huey.task()(_run_pending)


def answers() -> bool:
    """Whether Redis answers a ping. One that is out of reach raises its own error."""
    huey, _task = _huey()
    return bool(huey.storage.conn.ping())


def wake() -> None:
    """If Redis does not take the message, the workers' sweep finds the job."""
    from redis import RedisError

    try:
        _queue, send_message = _huey()
        send_message()
    except RedisError as error:
        log.warning("Redis did not take a job: %s", error)


def _sweep() -> None:
    """For jobs whose message was lost, or whose worker died."""
    while True:
        _run_pending()
        time.sleep(SWEEP_SECONDS)


def consume(work: Callable[[], object]) -> None:
    """Call `work` at each message and at each sweep, for ever."""
    _work.append(work)
    threading.Thread(target=_sweep, daemon=True, name="sweep").start()
    huey, _task = _huey()
    huey.create_consumer(workers=1, periodic=False).run()
