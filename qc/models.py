from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Pile, Recheck
from qc.offsets.geometry import Reading
from survey.models import ControlNetwork, Instrument
from wharfsite.projects.models import ProjectRecord, User
from wharfsite.uploads.models import Upload


class Stage(models.TextChoices):
    CLAMPED = "after-clamping", _("After clamping")
    DRIVEN = "after-driving", _("After driving (provisional)")


class PileReading(ProjectRecord):
    """A measurement. It is never altered: a later one supersedes it, or a supervisor withdraws it."""

    pile = models.ForeignKey(Pile, models.PROTECT, related_name="readings")
    stage = models.CharField(max_length=20, choices=Stage)
    measured_on = models.DateField()
    on_construction_grid = models.BooleanField()
    first_m = models.FloatField()
    second_m = models.FloatField()
    level_m = models.FloatField(null=True)
    rake = models.FloatField(null=True)
    direction_deg = models.FloatField(null=True)
    verticality_mm_per_m = models.FloatField(null=True)
    remark = models.TextField(default="")
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    row = models.PositiveIntegerField(null=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    control = models.ForeignKey(ControlNetwork, models.PROTECT, null=True, related_name="+")
    marks = models.JSONField(default=list)  # those of the control that it was measured from; empty for any of them
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    out_of_calibration = models.BooleanField(default=False)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawn_because = models.TextField(default="")

    class Meta:
        verbose_name = _("Reading")

    def __str__(self) -> str:
        return self.pile.name

    def plain(self, pile: str) -> Reading:
        point = self.first_m, self.second_m, self.level_m, self.on_construction_grid
        return Reading(
            pile, *point, self.rake, self.direction_deg, self.verticality_mm_per_m, self.measured_on, self.remark
        )


class AgreedLimit(ProjectRecord):
    pile = models.ForeignKey(Pile, models.PROTECT, related_name="agreed_limits")
    item = models.CharField(max_length=20)
    limit = models.FloatField()
    reason = models.TextField()
    agreed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    agreed_at = models.DateTimeField()

    class Meta:
        verbose_name = _("Agreed limit")
        constraints = [models.UniqueConstraint(fields=["pile", "item"], name="one_agreed_limit")]

    def __str__(self) -> str:
        return self.pile.name


class PileVerdict(ProjectRecord):
    """Every pile has one current verdict. `basis` keeps all that it was judged by; the other fields serve queries."""

    pile = models.ForeignKey(Pile, models.CASCADE, related_name="verdicts")
    reading = models.ForeignKey(PileReading, models.PROTECT, null=True, related_name="verdicts")
    verdict = models.CharField(max_length=20)
    offset_a_mm = models.BigIntegerField(null=True)
    offset_b_mm = models.BigIntegerField(null=True)
    limit_mm = models.FloatField(null=True)
    verticality_mm_per_m = models.FloatField(null=True)
    share_of_limit = models.FloatField(null=True)
    provisional = models.BooleanField()
    basis = models.JSONField()
    judged_at = models.DateTimeField()
    current = models.BooleanField(default=True)

    audited_by_hash = ("basis",)

    class Meta:
        verbose_name = _("Verdict")
        constraints = [
            models.UniqueConstraint(fields=["pile"], condition=models.Q(current=True), name="one_current_verdict")
        ]

    def __str__(self) -> str:
        return self.pile.name


class Route(models.TextChoices):
    """JTS 257-2008 1.5.0.7."""

    RECALCULATION = "recalculation", _("Accepted on the designer's recalculation")
    REINSPECTION = "reinspection", _("Redone or inspected again, and now within its limit")
    APPRAISAL = "appraisal", _("Accepted on a testing body's appraisal")
    REPAIR = "repair", _("Accepted after repair under an agreed plan")
    REFUSAL = "refusal", _("Refused")


class Finding(ProjectRecord):
    """While it is open, `verdict` follows the pile's current verdict. Once closed it is the one that was signed."""

    number = models.PositiveIntegerField()
    pile = models.ForeignKey(Pile, models.PROTECT, related_name="findings")
    opened_on = models.ForeignKey(PileVerdict, models.PROTECT, related_name="+")
    verdict = models.ForeignKey(PileVerdict, models.PROTECT, related_name="findings")
    reopens = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    opened_at = models.DateTimeField()
    route = models.CharField(max_length=20, choices=Route, default="")
    recheck = models.ForeignKey(Recheck, models.PROTECT, null=True, related_name="+")
    document = models.CharField(max_length=200, default="")
    comment = models.TextField(default="")
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("Finding")
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="unique_finding_number"),
            models.UniqueConstraint(fields=["pile"], condition=models.Q(closed_at=None), name="one_open_finding"),
        ]

    def __str__(self) -> str:
        return f"F{self.number}"
