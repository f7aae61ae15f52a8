"""Elements with their movements and readings, and the completion survey's stations and points."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models import Bent, Pile, Segment
from qc.models.standards import RuleVersion
from qc.tolerances.judge import Band
from qc.tolerances.rulebook import Subject
from wharfsite.projects.models import Named, ProjectRecord, User
from wharfsite.uploads.models import Upload


class Element(Named):
    """Anything but a scheduled pile that is measured: a precast member, a sheet pile, a bay of the deck."""

    kind = models.CharField(max_length=20)
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+")
    bent = models.ForeignKey(Bent, models.PROTECT, null=True, related_name="+")
    model = models.CharField(max_length=100, default="")
    length_mm = models.FloatField(null=True)
    height_mm = models.FloatField(null=True)
    width_mm = models.FloatField(null=True)
    cast_on = models.DateField(null=True)
    mould = models.CharField(max_length=100, default="")
    crew = models.CharField(max_length=100, default="")
    remark = models.TextField(default="")
    state = models.CharField(max_length=20, default="")  # of a precast one
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    accepted_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("Element")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_element")]

    @property
    def subject(self) -> Subject:
        """Its kind and its design sizes in mm, by which the rules choose its limits."""
        return Subject(self.kind, self.length_mm, self.height_mm, self.width_mm)


class Movement(ProjectRecord):
    """A precast element's being put in store, or installed."""

    element = models.ForeignKey(Element, models.PROTECT, related_name="movements")
    step = models.CharField(max_length=20)
    moved_on = models.DateField()
    place = models.CharField(max_length=100, default="")
    crew = models.CharField(max_length=100, default="")

    class Meta:
        verbose_name = _("Storage and installation")
        constraints = [models.UniqueConstraint(fields=["element", "step", "moved_on"], name="unique_movement")]

    def __str__(self) -> str:
        return self.element.name


class Measurement(ProjectRecord):
    """A reading of an element, or of a pile, with its verdict. It is never altered, only superseded or withdrawn.

    `segment`, `work` and `source` (a mould or a crew) are copied here so that totals need no other table.
    """

    element = models.ForeignKey(Element, models.PROTECT, null=True, related_name="measurements")
    pile = models.ForeignKey(Pile, models.PROTECT, null=True, related_name="measurements")
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+", db_index=False)
    work = models.CharField(max_length=20)
    source = models.CharField(max_length=100, default="")
    item = models.CharField(max_length=100, default="")
    condition = models.CharField(max_length=100, default="")
    spot = models.CharField(max_length=100, default="")
    design = models.FloatField()
    measured = models.FloatField()
    uncertainty = models.FloatField(null=True)
    measured_on = models.DateField()
    remark = models.TextField(default="")
    deviation = models.FloatField()
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    share = models.FloatField(null=True)
    clause = models.CharField(max_length=100, default="")
    verdict = models.CharField(max_length=20)
    measure_again = models.BooleanField(default=False)
    rules = models.ForeignKey(RuleVersion, models.PROTECT, null=True, related_name="+", db_index=False)
    by_supervisor = models.BooleanField(default=False)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    recorded_at = models.DateTimeField()
    current = models.BooleanField(default=True)
    withdrawn_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    withdrawn_because = models.TextField(default="")

    class Meta:
        verbose_name = _("Reading")
        indexes = [
            models.Index(fields=["project", "work", "segment", "verdict", "current"], name="measurement_totals"),
            models.Index(fields=["project", "element"], name="measurement_elements"),
            models.Index(fields=["project", "item"], name="measurement_items"),
            models.Index(fields=["project"], condition=models.Q(measure_again=True), name="measurement_doubts"),
        ]

    def __str__(self) -> str:
        return str(self.element or self.pile)

    @property
    def band(self) -> Band | None:
        """The limit that it was judged against, in its item's unit. None if it had no limit."""
        return Band(self.lower, self.upper, self.clause) if self.clause else None

    @property
    def point(self) -> str:
        """What a later reading of the same spot shares with it."""
        owner = f"element {self.element_id}" if self.element_id else f"pile {self.pile_id}"
        return f"{owner} {self.item} {self.spot}"


class RailStation(ProjectRecord):
    """Both rails of a track, as surveyed at one place along A."""

    element = models.ForeignKey(Element, models.PROTECT, related_name="stations")
    a_m = models.FloatField()
    design_level_m = models.FloatField()
    front_b_m = models.FloatField()
    front_level_m = models.FloatField()
    back_b_m = models.FloatField()
    back_level_m = models.FloatField()

    class Meta:
        verbose_name = _("Rail survey")
        constraints = [models.UniqueConstraint(fields=["element", "a_m"], name="unique_rail_station")]

    def __str__(self) -> str:
        return f"{self.element.name} {self.a_m:g}"


class SurveyPoint(Named):
    """A corner of the wharf or a point on an axis, as built and as designed, on the construction grid."""

    feature = models.CharField(max_length=20)
    a_m = models.FloatField()
    b_m = models.FloatField()
    level_m = models.FloatField(null=True)
    design_a_m = models.FloatField(null=True)
    design_b_m = models.FloatField(null=True)
    design_level_m = models.FloatField(null=True)

    class Meta:
        verbose_name = _("Corners and axes")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_survey_point")]
