"""Longitudinal beams and slabs."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models.fields import optional, unique
from design.models.layout import Segment
from wharfsite.projects.models import Named


class LongBeam(Named):
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+")
    b_m = models.FloatField()
    bearing = models.CharField(max_length=20)
    overhang_m = models.FloatField(default=0.0)
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    E_MPa = models.FloatField()
    EI_kNm2 = optional()
    sagging_kNm = optional()
    hogging_kNm = optional()
    shear_kN = optional()
    deflection_mm = optional()
    flat_slab = models.BooleanField(default=False)
    middle_sagging_kNm = optional()
    middle_hogging_kNm = optional()

    class Meta:
        verbose_name = _("Longitudinal beam")
        constraints = unique("long_beam", "project", "name")


class LongLoad(Named):
    beam = models.ForeignKey(LongBeam, models.CASCADE, related_name="loads")
    kind = models.CharField(max_length=20)
    action = models.CharField(max_length=100, default="")
    down_kN_per_m = optional()
    down_kN = optional()
    at_m = models.FloatField(default=0.0)
    situation = models.CharField(max_length=20, default="")
    exclusive = models.CharField(max_length=100, default="")

    class Meta:
        verbose_name = _("Load on a longitudinal beam")
        constraints = unique("long_load", "beam", "name")


class Slab(Named):
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+")
    from_b_m = models.FloatField()
    to_b_m = models.FloatField()
    spanning = models.CharField(max_length=10)
    built_in = models.BooleanField(default=False)
    thickness_m = models.FloatField()
    h0_m = models.FloatField()
    surfacing_m = models.FloatField(default=0.0)
    weight_kPa = models.FloatField()
    sagging_kNm = optional()
    hogging_kNm = optional()
    shear_kN = optional()
    ft_MPa = optional()

    class Meta:
        verbose_name = _("Deck slab")
        constraints = unique("slab", "project", "name")
