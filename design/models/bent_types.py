"""A bent type, with its parts and loads."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models.fields import optional, unique
from design.recheck.inputs import Structure
from wharfsite.projects.models import Named, ProjectRecord


class BentType(Named):
    structure = models.CharField(max_length=20, default=Structure.BEAM.value)
    start_b_m = models.FloatField()
    length_m = models.FloatField()
    axis_level_m = models.FloatField()
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    E_MPa = models.FloatField()
    no_caps = models.BooleanField(default=False)
    sagging_kNm = optional()
    hogging_kNm = optional()
    shear_kN = optional()
    torsion_kNm = optional()
    middle_sagging_kNm = optional()
    middle_hogging_kNm = optional()
    service_sagging_kNm = optional()
    service_hogging_kNm = optional()
    sway_mm = optional()
    EA_kN = optional()
    EI_vertical_kNm2 = optional()
    EI_lateral_kNm2 = optional()
    GJ_kNm2 = optional()

    class Meta:
        verbose_name = _("Bent type")
        constraints = unique("bent_type", "project", "name")


class DeckSupport(ProjectRecord):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="deck_supports")
    b_m = models.FloatField()
    twist_kNm_per_rad = models.FloatField()

    class Meta:
        verbose_name = _("Deck support")
        constraints = unique("deck_support", "bent_type", "b_m")

    def __str__(self) -> str:
        return f"B = {self.b_m:g}"


class Load(Named):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="loads")
    kind = models.CharField(max_length=20)
    action = models.CharField(max_length=100, default="")
    b_m = models.FloatField()
    to_b_m = optional()
    down_kN_per_m = optional()
    down_kN = optional()
    along_kN = optional()
    moment_kNm = optional()
    travel_m = optional()
    either_way = models.BooleanField(default=False)
    in_one_piece = models.BooleanField(default=False)
    exclusive = models.CharField(max_length=100, default="")
    situation = models.CharField(max_length=20, default="")
    water_level = models.CharField(max_length=20, default="")
    shared = models.BooleanField(default=False)
    level_m = optional()
    off_line_m = optional()
    along_a_kN = optional()

    class Meta:
        verbose_name = _("Load")
        constraints = unique("load", "bent_type", "name")


class Cap(Named):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="caps")
    b_m = models.FloatField()
    length_mm = models.FloatField()
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    embedment_mm = models.FloatField(default=0.0)
    As_b_mm2 = optional()
    As_a_mm2 = optional()
    fy_MPa = optional()
    h0_mm = optional()
    fc_MPa = optional()
    cross_seat_mm = optional()
    cross_force_mm = optional()
    long_width_mm = optional()
    long_seat_mm = optional()
    long_force_mm = optional()
    base_ratio = models.FloatField(default=1.0)
    core_ratio = models.FloatField(default=1.0)
    mesh_ratio = models.FloatField(default=0.0)
    uniform_bearing = models.BooleanField(default=False)
    joint_level_m = optional()
    compression_kN = optional()
    tension_kN = optional()
    moment_kNm = optional()

    class Meta:
        verbose_name = _("Cap")
        constraints = unique("cap", "bent_type", "name")


class FrameMember(Named):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="members")
    from_b_m = models.FloatField()
    from_level_m = models.FloatField()
    to_b_m = models.FloatField()
    to_level_m = models.FloatField()
    on_pile = models.BooleanField(default=False)
    braced = models.BooleanField(default=False)
    width_mm = models.FloatField()
    depth_mm = models.FloatField()
    wall_mm = optional()
    E_MPa = models.FloatField()
    weight_kN_per_m = models.FloatField()
    compression_kN = optional()
    tension_kN = optional()
    in_plane_kNm = optional()
    out_of_plane_kNm = optional()
    torsion_kNm = optional()
    shear_kN = optional()

    class Meta:
        verbose_name = _("Frame member")
        constraints = unique("frame_member", "bent_type", "name")
