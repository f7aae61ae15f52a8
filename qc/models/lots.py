"""Inspection lots, and their signed revisions."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Bent, Segment
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord, User

SIGNED = ("submitted", "accepted")


class Lot(Named):
    """One work item in the whole wharf, a segment or a bent. `state` is that of its latest revision."""

    work = models.CharField(max_length=20)
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+")
    bent = models.ForeignKey(Bent, models.PROTECT, null=True, related_name="+")
    unit = models.CharField(max_length=100, default="")
    division = models.CharField(max_length=100, default="")
    contractor = models.CharField(max_length=100, default="")
    manager = models.CharField(max_length=100, default="")
    due_on = models.DateField(null=True)
    state = models.CharField(max_length=20, default="draft")

    class Meta:
        verbose_name = _("Inspection lot")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_lot")]

    @property
    def is_signed(self) -> bool:
        """Whether a signature stands on it: it is submitted or accepted, and has not changed since."""
        return self.state in SIGNED


class LotRevision(ProjectRecord):
    """What was signed. It is decided once, and is then never altered."""

    lot = models.ForeignKey(Lot, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField()
    submitted = ExactJSONField()  # the sheet, as the contractor signed it
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField()
    statement = models.TextField(default="")
    decided = ExactJSONField(null=True)  # the sheet with the spot readings, as the supervisor signed it
    accepted = models.BooleanField(default=False)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(default="")

    audited_by_hash = ("submitted", "decided")

    class Meta:
        verbose_name = _("Revision of a lot")
        constraints = [models.UniqueConstraint(fields=["lot", "number"], name="unique_lot_revision")]

    def __str__(self) -> str:
        return f"{self.lot.name} / {self.number}"
