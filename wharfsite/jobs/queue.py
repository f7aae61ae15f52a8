"""Queuing work, and asking after it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from django.db.models import Max, Q, Sum
from django.utils.module_loading import import_string

from wharfsite.jobs import broker
from wharfsite.jobs.models import PENDING, Job
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.text import Text


@dataclass(frozen=True)
class JobKind:
    """`work` does one item in its own transaction. It may be called twice for an item, and must then change nothing."""

    title: Text
    work: Callable[[Project, int], None]


def kind_of(job: Job) -> JobKind:
    """The job's title and work, as the setting WHARFSITE_JOBS declares them."""
    return import_string(settings.WHARFSITE_JOBS[job.kind])


def enqueue(trail: Trail, kind: str, items: Sequence[int]) -> Job:
    """The job is part of the change that calls for it: both are saved, or neither."""
    if settings.REDIS_URL:
        transaction.on_commit(broker.wake)
    return Job.objects.create(
        project=trail.project, kind=kind, items=list(items), total=len(items), created_by=trail.user
    )


def pending_items(project: Project, kind: str) -> set[int]:
    """The items that the project's unfinished jobs of one kind have yet to do."""
    jobs = Job.objects.filter(project=project, kind=kind, state__in=PENDING).values_list("items", "done")
    return {item for items, done in jobs for item in items[done:]}


def progress_of(project: Project) -> dict[str, int]:
    """Items done and in all among the unfinished jobs, and the id of the latest job, by which a page sees news."""
    pending = Q(state__in=PENDING)
    sums = Job.objects.filter(project=project).aggregate(
        done=Sum("done", filter=pending), total=Sum("total", filter=pending), latest=Max("id")
    )
    return {name: count or 0 for name, count in sums.items()}
