"""The wharf as designed, and its rechecks. Labels, units and ranges are declared with the tables in `design.tables`."""

from dataclasses import fields
from functools import lru_cache
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from design.mechanics.bent import Head
from design.piles import Directions, PileKind, ScheduledPile, Siting
from design.recheck.inputs import Structure
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, Project, ProjectRecord, User


def _optional() -> Any:
    return models.FloatField(null=True)


def _unique(model: str, *fields: str) -> list[models.BaseConstraint]:
    return [models.UniqueConstraint(fields=fields, name=f"unique_{model}")]


class Wharf(ProjectRecord):
    waters = models.CharField(max_length=20)
    safety_class = models.PositiveSmallIntegerField(default=2)
    directions = models.CharField(max_length=20, default=Directions.A_TO_B.value)
    m_kN_m4 = _optional()
    eta = _optional()

    class Meta:
        verbose_name = _("Wharf settings")
        constraints = _unique("wharf", "project")

    def __str__(self) -> str:
        return self.project.name


class Segment(Named):
    remark = models.TextField(default="")
    keyed = models.BooleanField(default=False)
    joint_a_m = _optional()
    joint_kN = _optional()

    class Meta:
        verbose_name = _("Segment")
        constraints = _unique("segment", "project", "name")


class BentType(Named):
    structure = models.CharField(max_length=20, default=Structure.BEAM.value)
    start_b_m = models.FloatField()
    length_m = models.FloatField()
    axis_level_m = models.FloatField()
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    E_MPa = models.FloatField()
    no_caps = models.BooleanField(default=False)
    sagging_kNm = _optional()
    hogging_kNm = _optional()
    shear_kN = _optional()
    torsion_kNm = _optional()
    middle_sagging_kNm = _optional()
    middle_hogging_kNm = _optional()
    service_sagging_kNm = _optional()
    service_hogging_kNm = _optional()
    sway_mm = _optional()
    EA_kN = _optional()
    EI_vertical_kNm2 = _optional()
    EI_lateral_kNm2 = _optional()
    GJ_kNm2 = _optional()

    class Meta:
        verbose_name = _("Bent type")
        constraints = _unique("bent_type", "project", "name")


class DeckSupport(ProjectRecord):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="deck_supports")
    b_m = models.FloatField()
    twist_kNm_per_rad = models.FloatField()

    class Meta:
        verbose_name = _("Deck support")
        constraints = _unique("deck_support", "bent_type", "b_m")

    def __str__(self) -> str:
        return f"B = {self.b_m:g}"


class Load(Named):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="loads")
    kind = models.CharField(max_length=20)
    action = models.CharField(max_length=100, default="")
    b_m = models.FloatField()
    to_b_m = _optional()
    down_kN_per_m = _optional()
    down_kN = _optional()
    along_kN = _optional()
    moment_kNm = _optional()
    travel_m = _optional()
    either_way = models.BooleanField(default=False)
    in_one_piece = models.BooleanField(default=False)
    exclusive = models.CharField(max_length=100, default="")
    situation = models.CharField(max_length=20, default="")
    water_level = models.CharField(max_length=20, default="")
    shared = models.BooleanField(default=False)
    level_m = _optional()
    off_line_m = _optional()
    along_a_kN = _optional()

    class Meta:
        verbose_name = _("Load")
        constraints = _unique("load", "bent_type", "name")


class Cap(Named):
    bent_type = models.ForeignKey(BentType, models.CASCADE, related_name="caps")
    b_m = models.FloatField()
    length_mm = models.FloatField()
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    embedment_mm = models.FloatField(default=0.0)
    As_b_mm2 = _optional()
    As_a_mm2 = _optional()
    fy_MPa = _optional()
    h0_mm = _optional()
    fc_MPa = _optional()
    cross_seat_mm = _optional()
    cross_force_mm = _optional()
    long_width_mm = _optional()
    long_seat_mm = _optional()
    long_force_mm = _optional()
    base_ratio = models.FloatField(default=1.0)
    core_ratio = models.FloatField(default=1.0)
    mesh_ratio = models.FloatField(default=0.0)
    uniform_bearing = models.BooleanField(default=False)
    joint_level_m = _optional()
    compression_kN = _optional()
    tension_kN = _optional()
    moment_kNm = _optional()

    class Meta:
        verbose_name = _("Cap")
        constraints = _unique("cap", "bent_type", "name")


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
    wall_mm = _optional()
    E_MPa = models.FloatField()
    weight_kN_per_m = models.FloatField()
    compression_kN = _optional()
    tension_kN = _optional()
    in_plane_kNm = _optional()
    out_of_plane_kNm = _optional()
    torsion_kNm = _optional()
    shear_kN = _optional()

    class Meta:
        verbose_name = _("Frame member")
        constraints = _unique("frame_member", "bent_type", "name")


class LongBeam(Named):
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="+")
    b_m = models.FloatField()
    bearing = models.CharField(max_length=20)
    overhang_m = models.FloatField(default=0.0)
    width_mm = models.FloatField()
    height_mm = models.FloatField()
    E_MPa = models.FloatField()
    EI_kNm2 = _optional()
    sagging_kNm = _optional()
    hogging_kNm = _optional()
    shear_kN = _optional()
    deflection_mm = _optional()
    flat_slab = models.BooleanField(default=False)
    middle_sagging_kNm = _optional()
    middle_hogging_kNm = _optional()

    class Meta:
        verbose_name = _("Longitudinal beam")
        constraints = _unique("long_beam", "project", "name")


class LongLoad(Named):
    beam = models.ForeignKey(LongBeam, models.CASCADE, related_name="loads")
    kind = models.CharField(max_length=20)
    action = models.CharField(max_length=100, default="")
    down_kN_per_m = _optional()
    down_kN = _optional()
    at_m = models.FloatField(default=0.0)
    situation = models.CharField(max_length=20, default="")
    exclusive = models.CharField(max_length=100, default="")

    class Meta:
        verbose_name = _("Load on a longitudinal beam")
        constraints = _unique("long_load", "beam", "name")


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
    sagging_kNm = _optional()
    hogging_kNm = _optional()
    shear_kN = _optional()
    ft_MPa = _optional()

    class Meta:
        verbose_name = _("Deck slab")
        constraints = _unique("slab", "project", "name")


class Wall(Named):
    tie_m = models.FloatField()
    dredged_m = models.FloatField()
    toe_m = models.FloatField()
    water_m = models.FloatField()
    residual_water_m = models.FloatField()
    surcharge_kPa = models.FloatField()
    pull_kN_per_m = models.FloatField(default=0.0)
    pull_m = _optional()
    pull_factor = _optional()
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
    moment_kNm = _optional()
    tie_kN = _optional()
    anchor_kN = _optional()
    confirmed = models.BooleanField(default=False)

    class Meta:
        verbose_name = _("Sheet-pile wall")
        constraints = _unique("wall", "project", "name")


class SoilLayer(Named):
    wall = models.ForeignKey(Wall, models.CASCADE, related_name="layers")
    top_m = models.FloatField()
    unit_kN_per_m3 = models.FloatField()
    submerged_kN_per_m3 = models.FloatField()
    friction_deg = models.FloatField()
    cohesion_kPa = models.FloatField(default=0.0)
    active_wall_deg = _optional()
    passive_wall_deg = _optional()
    m_kN_m4 = _optional()

    class Meta:
        verbose_name = _("Soil layer")
        constraints = _unique("soil_layer", "wall", "name")


class PileSection(Named):
    kind = models.CharField(max_length=20)
    size_mm = models.FloatField()
    head = models.CharField(max_length=10, default=Head.FIXED.value)
    wall_mm = _optional()
    E_MPa = _optional()
    on_rock = models.BooleanField(default=False)
    ultimate_kN = _optional()
    soil_factor = models.FloatField(default=130.0)
    compression_kN = _optional()
    uplift_kN = _optional()
    moment_kNm = _optional()
    shaft_kNm = _optional()
    surround_mm = _optional()
    flexibility_m_per_kN = _optional()
    bending_length_m = _optional()
    EI_kNm2 = _optional()
    GJ_kNm2 = _optional()

    class Meta:
        verbose_name = _("Pile section")
        constraints = _unique("pile_section", "project", "name")


class Bent(Named):
    segment = models.ForeignKey(Segment, models.PROTECT, null=True, related_name="bents")
    bent_type = models.ForeignKey(BentType, models.PROTECT, null=True, related_name="bents")
    a_m = _optional()

    class Meta:
        verbose_name = _("Bent")
        constraints = _unique("bent", "project", "name")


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
    direction_deg = _optional()
    toe_level_m = _optional()
    mudline_m = _optional()
    siting = models.CharField(max_length=20, default=Siting.WATER.value)
    section = models.ForeignKey(PileSection, models.PROTECT, null=True, related_name="piles")
    bending_length_m = _optional()

    class Meta:
        verbose_name = _("Design pile")
        constraints = _unique("pile", "project", "name")

    @property
    def scheduled(self) -> ScheduledPile:
        return _scheduled(*(getattr(self, name) for name in _SCHEDULED))

    @staticmethod
    def schedule_of(project: Project) -> dict[str, ScheduledPile]:
        """By name. It is several times quicker than loading the records."""
        rows = Pile.objects.filter(project=project).order_by("id").values_list(*_SCHEDULED)
        return {row[0]: _scheduled(*row) for row in rows}


class Recheck(ProjectRecord):
    """A bent's recheck, with all that went into it. It is never altered, only confirmed or marked stale."""

    bent = models.ForeignKey(Bent, models.PROTECT, related_name="rechecks")
    inputs = ExactJSONField()
    readings = ExactJSONField()  # the ids of the measurements that it rests on
    fingerprint = models.CharField(max_length=64)  # of the two above
    software = models.CharField(max_length=20)
    result = ExactJSONField()
    outcome = models.CharField(max_length=20)
    utilisation = _optional()
    provisional = models.BooleanField()
    stale = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True)
    comment = models.TextField(default="")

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
        constraints = _unique("calculation", "project", "name")
