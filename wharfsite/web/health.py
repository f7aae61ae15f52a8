"""Whether this server can do its work. It needs no login, and tells nothing of any project."""

import os
import shutil
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db.models import Q
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from wharfsite.jobs import broker
from wharfsite.jobs.models import PENDING, Job
from wharfsite.projects.models import Chain

LEAST_FREE_BYTES = 200 * 2**20
PATIENCE = timedelta(minutes=2)


def _has_room() -> bool:
    folder = settings.MEDIA_ROOT if os.path.isdir(settings.MEDIA_ROOT) else settings.HOME
    return os.access(folder, os.W_OK) and shutil.disk_usage(folder).free >= LEAST_FREE_BYTES


def _jobs_move() -> bool:
    """Either nothing has waited long, or some worker is at work."""
    pending = Job.objects.filter(state__in=PENDING)
    then = timezone.now() - PATIENCE
    return not pending.filter(created_at__lt=then).exists() or Job.objects.filter(Q(lease_until__gt=then)).exists()


def _holds(test: Callable[[], object]) -> bool:
    try:
        return bool(test())
    except Exception:
        return False


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Whether the database, the disk, the jobs and any Redis are in order: 200 if all are, and else 503."""
    tests = {"database": lambda: Chain.objects.count() >= 0, "disk": _has_room, "jobs": _jobs_move}
    if settings.REDIS_URL:
        tests["redis"] = broker.answers
    found = {name: _holds(test) for name, test in tests.items()}
    is_ok = all(found.values())
    return JsonResponse({"ok": is_ok} | found, status=200 if is_ok else 503)
