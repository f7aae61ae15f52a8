"""Findings on work that is over its limit, and the routes by which they end."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Pile, Recheck, Remedy
from qc.models.elements import Element
from qc.models.piles import PileVerdict
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import ProjectRecord, User

_OPEN = models.Q(closed_at=None)
_OF_AN_OFFSET = models.Q(subject="")


class Route(models.TextChoices):
    """JTS 257-2008 1.5.0.7."""

    RECALCULATION = "recalculation", _("Accepted on the designer's recalculation")
    REINSPECTION = "reinspection", _("Redone or inspected again, and now within its limit")
    APPRAISAL = "appraisal", _("Accepted on a testing body's appraisal")
    REPAIR = "repair", _("Accepted after repair under an agreed plan")
    REFUSAL = "refusal", _("Refused")


class Finding(ProjectRecord):
    """While it is open, `verdict` follows the pile's current verdict. Once closed it is the one that was signed.

    A finding on anything but a pile's offset has a `subject`, and a `case` that does the same in place of `verdict`.
    """

    number = models.PositiveIntegerField()
    pile = models.ForeignKey(Pile, models.PROTECT, null=True, related_name="findings")
    element = models.ForeignKey(Element, models.PROTECT, null=True, related_name="findings")
    subject = models.CharField(max_length=300, default="", db_index=True)
    case = ExactJSONField(null=True)
    share_of_limit = models.FloatField(null=True)
    endorsed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    calculation = models.CharField(max_length=200, default="")  # by which that designer accepts the case
    opened_on = models.ForeignKey(PileVerdict, models.PROTECT, null=True, related_name="+")
    verdict = models.ForeignKey(PileVerdict, models.PROTECT, null=True, related_name="findings")
    reopens = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField()
    route = models.CharField(max_length=20, choices=Route, default="")
    recheck = models.ForeignKey(Recheck, models.PROTECT, null=True, related_name="+")
    remedy = models.ForeignKey(Remedy, models.PROTECT, null=True, related_name="findings")
    document = models.CharField(max_length=200, default="")
    comment = models.TextField(default="")
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("Finding")
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="unique_finding_number"),
            models.UniqueConstraint(fields=["pile"], condition=_OPEN & _OF_AN_OFFSET, name="one_open_finding"),
            models.UniqueConstraint(
                fields=["project", "subject"], condition=_OPEN & ~_OF_AN_OFFSET, name="one_open_case"
            ),
        ]

    def __str__(self) -> str:
        return f"F{self.number}"
