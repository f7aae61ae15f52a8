"""Sheet-pile walls and their soil."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models.fields import optional, unique
from wharfsite.projects.models import Named


class Wall(Named):
    tie_m = models.FloatField()
    dredged_m = models.FloatField()
    toe_m = models.FloatField()
    water_m = models.FloatField()
    residual_water_m = models.FloatField()
    surcharge_kPa = models.FloatField()
    pull_kN_per_m = models.FloatField(default=0.0)
    pull_m = optional()
    pull_factor = optional()
    earth_factor = models.FloatField(default=1.35)
    water_factor = models.FloatField(default=1.05)
    good_soil = models.BooleanField()
    material = models.CharField(max_length=20)
    method = models.CharField(max_length=20, default="springs")
    EI_kNm2 = models.FloatField()
    anchor_mm = models.FloatField(default=0.0)
    spacing_m = models.FloatField()
    slope_deg = models.FloatField(default=0.0)
    uneven = models.FloatField(default=1.35)
    moment_kNm = optional()
    tie_kN = optional()
    anchor_kN = optional()
    confirmed = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("Sheet-pile wall")
        constraints = unique("wall", "project", "name")


class SoilLayer(Named):
    wall = models.ForeignKey(Wall, models.CASCADE, related_name="layers")
    top_m = models.FloatField()
    unit_kN_per_m3 = models.FloatField()
    submerged_kN_per_m3 = models.FloatField()
    friction_deg = models.FloatField()
    cohesion_kPa = models.FloatField(default=0.0)
    active_wall_deg = optional()
    passive_wall_deg = optional()
    m_kN_m4 = optional()

    class Meta:
        verbose_name = _("Soil layer")
        constraints = unique("soil_layer", "wall", "name")
