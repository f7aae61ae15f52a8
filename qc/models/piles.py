"""Readings of where piles stand, the limits agreed for single piles, and the verdicts on them."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Pile
from qc.models.standards import RuleVersion
from qc.pile_reading import Reading
from survey.models import ControlNetwork, Instrument
from wharfsite.database import ExactJSONField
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
    stated_a_mm = models.FloatField(null=True)  # where the survey gave only offsets
    stated_b_mm = models.FloatField(null=True)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    row = models.PositiveIntegerField(null=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField()
    control = models.ForeignKey(ControlNetwork, models.PROTECT, null=True, related_name="+")
    marks = ExactJSONField(default=list)  # those of the control that it was measured from; empty for any of them
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    out_of_calibration = models.BooleanField(default=False)
    uncertainty_mm = models.FloatField(null=True)
    rules = models.ForeignKey(RuleVersion, models.PROTECT, null=True, related_name="+")  # the project's own, that day
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    withdrawn_because = models.TextField(default="")

    class Meta:
        verbose_name = _("Reading")

    def __str__(self) -> str:
        return self.pile.name

    def plain(self, pile: str) -> Reading:
        """The figures without the database, for judging. `pile` is the pile's name."""
        point = self.first_m, self.second_m, self.level_m, self.on_construction_grid
        axis = self.rake, self.direction_deg, self.verticality_mm_per_m
        return Reading(pile, *point, *axis, self.measured_on, self.remark, self.stated_a_mm, self.stated_b_mm)


class AgreedLimit(ProjectRecord):
    """A designer's limit for one pile's offset or verticality, in place of the code's."""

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
    basis = ExactJSONField()
    judged_at = models.DateTimeField()
    current = models.BooleanField(default=True)

    audited_by_hash = ("basis",)

    class Meta:
        verbose_name = _("Verdict")
        constraints = [
            models.UniqueConstraint(fields=["pile"], condition=models.Q(current=True), name="one_current_verdict")
        ]
        indexes = [models.Index(fields=["project", "pile"], condition=models.Q(current=True), name="current_verdicts")]

    def __str__(self) -> str:
        return self.pile.name
