"""The wharf's settings, and its segments, bents and piles."""

from dataclasses import fields
from functools import lru_cache
from typing import Any

from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from design.mechanics.bent import Head
from design.models.bent_types import BentType
from design.models.fields import optional, unique
from design.piles import Directions, PileKind, ScheduledPile, Siting
from wharfsite.projects.models import Named, Project, ProjectRecord


class Wharf(ProjectRecord):
    waters = models.CharField(max_length=20)
    safety_class = models.PositiveSmallIntegerField(default=2)
    directions = models.CharField(max_length=20, default=Directions.A_TO_B.value)
    m_kN_m4 = optional()
    eta = optional()

    class Meta:
        verbose_name = _("Wharf settings")
        constraints = unique("wharf", "project")

    def __str__(self) -> str:
        return self.project.name


class Segment(Named):
    remark = models.TextField(default="")
    keyed = models.BooleanField(default=False)
    joint_a_m = optional()
    joint_kN = optional()

    class Meta:
        verbose_name = _("Segment")
        constraints = unique("segment", "project", "name")


class PileSection(Named):
    kind = models.CharField(max_length=20)
    size_mm = models.FloatField()
    head = models.CharField(max_length=10, default=Head.FIXED.value)
    wall_mm = optional()
    E_MPa = optional()
    on_rock = models.BooleanField(default=False)
    ultimate_kN = optional()
    soil_factor = models.FloatField(default=130.0)
    compression_kN = optional()
    uplift_kN = optional()
    moment_kNm = optional()
    shaft_kNm = optional()
    shaft_compression_kN = optional()
    shaft_tension_kN = optional()
    resistance_factor = optional()
    surround_mm = optional()
    flexibility_m_per_kN = optional()
    bending_length_m = optional()
    EI_kNm2 = optional()
    GJ_kNm2 = optional()

    class Meta:
        verbose_name = _("Pile section")
        constraints = unique("pile_section", "project", "name")


class Bent(Named):
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="bents")
    bent_type = models.ForeignKey(BentType, models.PROTECT, null=True, related_name="bents")
    a_m = optional()

    class Meta:
        verbose_name = _("Bent")
        constraints = unique("bent", "project", "name")

    @staticmethod
    def in_line(project: Project | int) -> "models.QuerySet[Any]":
        """In order along A, each with its `place` there."""
        bents = Bent.objects.filter(project=project).annotate(place=Coalesce("a_m", models.Avg("piles__a_m")))
        return bents.exclude(place=None).order_by("place", "id")


_SCHEDULED = tuple(field.name for field in fields(ScheduledPile))


@lru_cache(maxsize=30_000)
def _scheduled(*values: Any) -> ScheduledPile:
    name, kind, size_mm, a_m, b_m, cutoff_level_m, rake, direction_deg, siting = values
    return ScheduledPile(name, PileKind(kind), size_mm, a_m, b_m, cutoff_level_m, rake, direction_deg, Siting(siting))


class Pile(Named):
    bent = models.ForeignKey(Bent, models.PROTECT, null=True, related_name="piles")
    kind = models.CharField(max_length=20)
    size_mm = models.FloatField()
    a_m = models.FloatField()
    b_m = models.FloatField()
    cutoff_level_m = models.FloatField()
    rake = models.FloatField(default=0.0)
    direction_deg = optional()
    toe_level_m = optional()
    mudline_m = optional()
    siting = models.CharField(max_length=20, default=Siting.WATER.value)
    section = models.ForeignKey(PileSection, models.PROTECT, null=True, related_name="piles")
    bending_length_m = optional()

    class Meta:
        verbose_name = _("Design pile")
        constraints = unique("pile", "project", "name")
        indexes = [models.Index(fields=["project", "a_m"], name="piles_along_a")]

    @property
    def scheduled(self) -> ScheduledPile:
        """The pile as plain data, for calculations that do not use the database."""
        return _scheduled(*(getattr(self, name) for name in _SCHEDULED))

    @staticmethod
    def schedule_of(piles: "models.QuerySet[Pile]") -> dict[str, ScheduledPile]:
        """By name. It is several times quicker than loading the records."""
        rows = piles.order_by("id").values_list(*_SCHEDULED)
        return {row[0]: _scheduled(*row) for row in rows}
