"""Rechecks, remedies and saved calculations."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from design.models.fields import optional, unique
from design.models.layout import Bent
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord, User


class Recheck(ProjectRecord):
    """A bent's recheck, with all that went into it. It is never altered, only confirmed or marked stale."""

    bent = models.ForeignKey(Bent, models.PROTECT, related_name="rechecks")
    inputs = ExactJSONField()
    readings = ExactJSONField()  # the ids of the measurements that it rests on
    fingerprint = models.CharField(max_length=64)  # of the two above
    software = models.CharField(max_length=20)
    result = ExactJSONField()
    outcome = models.CharField(max_length=20)
    utilisation = optional()
    provisional = models.BooleanField()
    stale = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True)
    comment = models.TextField(default="")
    statement = ExactJSONField(null=True)  # the result's, so that a list need not load the result
    # The recheck of an earlier version that the designer signed, where this one bears it out and carries its signature.
    upholds = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")

    audited_by_hash = ("inputs", "result")

    class Meta:
        verbose_name = _("Recheck")
        constraints = [
            models.UniqueConstraint(fields=["bent"], condition=models.Q(stale=False), name="one_fresh_recheck")
        ]

    def __str__(self) -> str:
        return self.bent.name


class Remedy(ProjectRecord):
    """What a designer has changed in one bent, over its bent type. A later one replaces it."""

    bent = models.ForeignKey(Bent, models.PROTECT, related_name="remedies")
    answers = models.ForeignKey(Recheck, models.PROTECT, related_name="+")
    details = ExactJSONField()
    comment = models.TextField(default="")
    current = models.BooleanField(default=True)
    adopted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    adopted_at = models.DateTimeField()

    class Meta:
        verbose_name = _("Remedy")
        constraints = [models.UniqueConstraint(fields=["bent"], condition=models.Q(current=True), name="one_remedy")]

    def __str__(self) -> str:
        return self.bent.name


class Calculation(Named):
    """A calculator's input and result, as they were saved. It is never altered."""

    calculator = models.CharField(max_length=60)
    input = ExactJSONField()
    result = ExactJSONField()
    software = models.CharField(max_length=20)
    saved_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    saved_at = models.DateTimeField()

    audited_by_hash = ("result",)

    class Meta:
        verbose_name = _("Calculation")
        constraints = unique("calculation", "project", "name")
