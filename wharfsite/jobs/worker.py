"""Running jobs. A job whose worker has died is taken up again, where it stopped, once its lease runs out."""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from wharfsite.jobs.models import Job, State
from wharfsite.jobs.queue import kind_of

LEASE = timedelta(seconds=10)
MOST_ATTEMPTS = 5  # in a row without finishing an item; an item that kills its worker must not do so for ever
_POLL_SECONDS = 0.3
_PASSING = (OperationalError, InterfaceError)  # as a full disk or a lost connection is

log = logging.getLogger(__name__)


def _ours(job: Job) -> QuerySet[Job]:
    """The job's row, for as long as no other worker has moved it on or taken it over."""
    return Job.objects.filter(pk=job.pk, state=job.state, attempts=job.attempts, done=job.done)


def claim() -> Job | None:
    """Take the lease of a job that is queued or abandoned, shortest first. None if there is none to be had."""
    now = timezone.now()
    free = Q(state=State.QUEUED) | Q(state=State.RUNNING, lease_until__lt=now)
    for job in Job.objects.filter(free).select_related("project").order_by("total", "id")[:5]:
        # The update matches no row if another worker got there first.
        if _ours(job).filter(free).update(state=State.RUNNING, attempts=job.attempts + 1, lease_until=now + LEASE):
            job.state = State.RUNNING
            job.attempts += 1
            return job
    return None


@contextmanager
def _keeping_lease(job: Job) -> Iterator[None]:
    if connection.in_atomic_block:
        # The caller's transaction holds the job's row. No one can take the job, and a renewal would only wait.
        yield
        return
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 3):
            try:
                _ours(job).update(lease_until=timezone.now() + LEASE)
            except DatabaseError:
                log.exception("The lease of %s was not renewed", job)
        connection.close()

    thread = threading.Thread(target=renew, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _succeeds(job: Job, item: int) -> bool:
    if job.attempts > MOST_ATTEMPTS:
        return False
    try:
        kind_of(job).work(job.project, item)
    except _PASSING:
        _ours(job).update(attempts=job.attempts - 1)
        raise  # the lease runs out, and the item is tried again
    except Exception:
        log.exception("Item %s of %s failed", item, job)
        return False
    return True


def run(job: Job) -> None:
    """One item's failure is recorded, and does not keep the others from being done."""
    with _keeping_lease(job):
        for item in job.items[job.done :]:
            failed = job.failed_items if _succeeds(job, item) else [*job.failed_items, item]
            if not _ours(job).update(
                done=job.done + 1, attempts=1, failed_items=failed, lease_until=timezone.now() + LEASE
            ):
                return
            job.done = job.done + 1
            job.attempts = 1
            job.failed_items = failed
        state = State.FAILED if job.failed_items else State.DONE
        _ours(job).update(state=state, finished_at=timezone.now())


def run_pending() -> None:
    """Run jobs in this thread until none is free."""
    while job := claim():
        run(job)


def run_guarded() -> None:
    """As `run_pending`, but log each job, and outlast the loss of the database."""
    try:
        while job := claim():
            run(job)
            log.info("Job %s: %s of %s items are done, and %s failed", job, job.done, job.total, len(job.failed_items))
    except (DatabaseError, InterfaceError):
        log.exception("The job worker lost the database, and will try again")
        connection.close()
        time.sleep(LEASE.total_seconds() / 3)


def work_for_ever() -> None:
    """Poll the database for jobs, as a site without Redis does."""
    while True:
        run_guarded()
        time.sleep(_POLL_SECONDS)


def keep_a_worker(stop: threading.Event) -> None:
    """Run a worker as a child process, where its sums do not hold up the pages, and replace it if it dies."""
    start = f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r}); import wharfsite.__main__"
    while not stop.is_set():
        with subprocess.Popen([sys.executable, "-c", start, "worker", "--child"], stdin=subprocess.PIPE) as child:
            child.wait()
        if not stop.wait(2):
            log.error("The job worker ended with status %s, and is being replaced", child.returncode)
