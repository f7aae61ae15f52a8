"""Background work, kept in the database so that it outlives any worker."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Project, User


class State(models.TextChoices):
    QUEUED = "queued", _("Queued")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


PENDING = (State.QUEUED, State.RUNNING)


class Job(models.Model):
    """Work on a list of items. A worker holds it until `lease_until`, and must keep extending that."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=40)
    items = ExactJSONField()
    total = models.PositiveIntegerField()
    done = models.PositiveIntegerField(default=0)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveIntegerField(default=0)
    lease_until = models.DateTimeField(null=True)
    failed_items = ExactJSONField(default=list)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
