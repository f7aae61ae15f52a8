"""What is recorded while driving: piles' logs, events and tests, sheet piles, and the pours nearby."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Pile, Wall
from qc.models.elements import Element
from qc.models.standards import StopCriterion
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord


class DrivingRecord(ProjectRecord):
    """JTS 257-2008 form K.8.0.3-2. `stopping` keeps what was worked out from it and its bursts, and by what."""

    pile = models.OneToOneField(Pile, models.PROTECT, related_name="driving")
    driven_on = models.DateField()
    criterion = models.ForeignKey(StopCriterion, models.PROTECT, null=True, related_name="+")
    length_m = models.FloatField(null=True)
    head_level_m = models.FloatField(null=True)
    scale_level_m = models.FloatField(null=True)
    toe_level_m = models.FloatField(null=True)
    final_set_mm = models.FloatField(null=True)
    total_blows = models.FloatField(null=True)
    mudline_m = models.FloatField(null=True)
    follower_m = models.FloatField(null=True)
    start_tide_m = models.FloatField(null=True)
    end_tide_m = models.FloatField(null=True)
    cast_on = models.DateField(null=True)
    clamped_on = models.DateField(null=True)
    casting_number = models.CharField(max_length=100, default="")
    barge = models.CharField(max_length=100, default="")
    hammer = models.CharField(max_length=100, default="")
    cushion = models.CharField(max_length=100, default="")
    software = models.CharField(max_length=100, default="")
    instrument = models.CharField(max_length=100, default="")
    crew = models.CharField(max_length=100, default="")
    set_out_by = models.CharField(max_length=100, default="")
    started = models.TextField(default="")
    ended = models.TextField(default="")
    remark = models.TextField(default="")
    authors = ExactJSONField(default=list)  # the ids of all who entered its figures
    stopping = ExactJSONField(null=True)
    verdict = models.CharField(max_length=20, default="")
    found_toe_m = models.FloatField(null=True)
    flagged = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("Driving record")

    def __str__(self) -> str:
        return self.pile.name


class Burst(ProjectRecord):
    """One line of a pile's driving log: a run of blows, and how far the pile went."""

    pile = models.ForeignKey(Pile, models.PROTECT, related_name="bursts")
    number = models.FloatField()
    blows = models.FloatField()
    scale_m = models.FloatField(null=True)
    penetration_mm = models.FloatField(null=True)
    event = models.TextField(default="")
    authors = ExactJSONField(default=list)

    class Meta:
        verbose_name = _("Burst")
        constraints = [models.UniqueConstraint(fields=["pile", "number"], name="unique_burst")]

    def __str__(self) -> str:
        return f"{self.pile.name} / {self.number:g}"


class PileEvent(ProjectRecord):
    """Something that befell a pile, such as a break, with the pile that replaces it if there is one."""

    pile = models.ForeignKey(Pile, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=20)
    happened_on = models.DateField()
    replacement = models.ForeignKey(Pile, models.PROTECT, null=True, related_name="+")
    remark = models.TextField(default="")
    authors = ExactJSONField(default=list)  # the ids of all who entered its figures

    class Meta:
        verbose_name = _("Driving event")
        constraints = [models.UniqueConstraint(fields=["pile", "kind", "happened_on"], name="unique_pile_event")]

    def __str__(self) -> str:
        return self.pile.name


class PileTest(ProjectRecord):
    """The outcome of a load test or an integrity test."""

    pile = models.ForeignKey(Pile, models.PROTECT, related_name="tests")
    kind = models.CharField(max_length=20)
    tested_on = models.DateField()
    passed = models.BooleanField()
    soil = models.CharField(max_length=100, default="")
    report = models.CharField(max_length=100, default="")
    remark = models.TextField(default="")
    authors = ExactJSONField(default=list)  # the ids of all who entered its figures

    class Meta:
        verbose_name = _("Pile test")
        constraints = [models.UniqueConstraint(fields=["pile", "kind", "tested_on"], name="unique_pile_test")]

    def __str__(self) -> str:
        return self.pile.name


class SheetRecord(ProjectRecord):
    """JTS 257-2008 form K.8.0.3-3. Its offset and lean are readings of the element."""

    element = models.OneToOneField(Element, models.PROTECT, related_name="sheet")
    driven_on = models.DateField()
    design_toe_m = models.FloatField()
    toe_level_m = models.FloatField()
    a_m = models.FloatField(null=True)
    b_m = models.FloatField(null=True)
    mudline_m = models.FloatField(null=True)
    wall = models.ForeignKey(Wall, models.PROTECT, null=True, related_name="+")
    dredged_m = models.FloatField(null=True)
    joint_mm = models.FloatField(null=True)
    cleaned_m = models.FloatField(null=True)
    grouted_on = models.DateField(null=True)
    verdict = models.CharField(max_length=20, default="unmeasured")
    disengaged = models.BooleanField(default=False)
    remark = models.TextField(default="")
    authors = ExactJSONField(default=list)  # the ids of all who entered its figures

    class Meta:
        verbose_name = _("Sheet pile record")

    def __str__(self) -> str:
        return self.element.name


class Pour(Named):
    """A rectangle of cast concrete. `strong_on` is the day on which it reached 5 MPa."""

    poured_on = models.DateField()
    from_a_m = models.FloatField()
    to_a_m = models.FloatField()
    from_b_m = models.FloatField()
    to_b_m = models.FloatField()
    strong_on = models.DateField(null=True)

    class Meta:
        verbose_name = _("Pour")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_pour")]
