"""What a project keeps of its survey: the grid, the instruments, and each control network with its marks."""

from datetime import date

from dateutil.relativedelta import relativedelta
from django.db import models
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import Kind, Observation, Point, Precision, Role
from survey.grid import Grid
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord, User
from wharfsite.uploads.models import Upload


class ConstructionGrid(ProjectRecord):
    """Where the wharf's own axes lie on the national grid."""

    origin_x_m = models.FloatField()
    origin_y_m = models.FloatField()
    azimuth_deg = models.FloatField()

    class Meta:
        verbose_name = _("Construction grid")
        constraints = [models.UniqueConstraint(fields=["project"], name="one_grid_in_a_project")]

    def __str__(self) -> str:
        return f"{self.origin_x_m}, {self.origin_y_m}"

    @property
    def grid(self) -> Grid:
        """The plain form, which converts coordinates."""
        return Grid(self.origin_x_m, self.origin_y_m, self.azimuth_deg)


class Projection(ProjectRecord):
    """The project's Gauss-Krüger grid, which has no central meridian if it is a local one."""

    central_meridian_deg = models.FloatField(null=True)
    height_m = models.FloatField(default=0.0)
    refraction = models.FloatField(default=0.13)

    class Meta:
        verbose_name = _("Projection")
        constraints = [models.UniqueConstraint(fields=["project"], name="one_projection_in_a_project")]

    def __str__(self) -> str:
        return self.project.name


class HeightDatum(Named):
    """Another height system. Adding `offset_m` to its heights gives design levels."""

    offset_m = models.FloatField()
    remark = models.TextField(default="")

    class Meta:
        verbose_name = _("Height datum")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_height_datum")]


class Instrument(Named):
    """A total station or a level, with its calibration and the fields of a Precision."""

    serial = models.CharField(max_length=100, default="")
    calibrated_on = models.DateField(null=True)
    valid_months = models.FloatField(default=12.0)
    direction_sec = models.FloatField(default=Precision.direction_sec)
    zenith_sec = models.FloatField(default=Precision.zenith_sec)
    distance_mm = models.FloatField(default=Precision.distance_mm)
    distance_ppm = models.FloatField(default=Precision.distance_ppm)
    centring_mm = models.FloatField(default=Precision.centring_mm)
    level_mm_per_root_km = models.FloatField(default=Precision.level_mm_per_root_km)
    level_mm_per_setup = models.FloatField(default=Precision.level_mm_per_setup)

    class Meta:
        verbose_name = _("Instrument")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_instrument")]

    @property
    def due_on(self) -> date | None:
        """The last day on which its calibration holds."""
        if not self.calibrated_on:
            return None
        return self.calibrated_on + relativedelta(months=round(self.valid_months))

    def is_calibrated_on(self, day: date) -> bool:
        """Only the latest calibration is kept, so a day before it is given the benefit of the doubt."""
        return self.due_on is not None and day <= self.due_on


class ControlNetwork(Named):
    """One epoch of a network. Once it is accepted, it and its result are frozen."""

    method = models.CharField(max_length=20)
    grade = models.CharField(max_length=20)
    weakest_mm = models.PositiveSmallIntegerField(default=100)
    measured_on = models.DateField()
    resurvey_months = models.FloatField(default=6.0)
    instrument = models.ForeignKey(Instrument, models.PROTECT, null=True, related_name="+")
    height_datum = models.ForeignKey(HeightDatum, models.PROTECT, null=True, related_name="+")
    earlier = models.ForeignKey("self", models.PROTECT, null=True, related_name="later")
    free = models.BooleanField(default=False)
    planned = models.BooleanField(default=False)
    to_grid = models.BooleanField(default=False)
    by_setups = models.BooleanField(default=False)
    mean_distances = models.BooleanField(default=False)

    conditions = ExactJSONField(null=True)  # the instrument, earth and datum that the result was made with
    fingerprint = models.CharField(max_length=64, default="")
    software = models.CharField(max_length=20, default="")
    result = ExactJSONField(null=True)  # None while it is being worked out, or if `failure` says why there is none
    failure = ExactJSONField(null=True)
    outcome = models.CharField(max_length=20, default="")
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    accepted_at = models.DateTimeField(null=True)
    comment = models.TextField(default="")

    audited_by_hash = ("result",)

    class Meta:
        verbose_name = _("Control network")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_control_network")]

    @property
    def due_on(self) -> date:
        """The day by which it is to be surveyed again (JTJ 291-98 9.1.5)."""
        return self.measured_on + relativedelta(months=round(self.resurvey_months))


class NetworkPoint(Named):
    """A point as it is given to an adjustment. `plane` and `height` each hold a Role."""

    network = models.ForeignKey(ControlNetwork, models.CASCADE, related_name="points")
    x_m = models.FloatField(null=True)
    y_m = models.FloatField(null=True)
    z_m = models.FloatField(null=True)
    plane = models.CharField(max_length=10, default=Role.UNKNOWN.value)
    height = models.CharField(max_length=10, default=Role.UNKNOWN.value)

    class Meta:
        verbose_name = _("Control point")
        constraints = [models.UniqueConstraint(fields=["network", "name"], name="unique_network_point")]

    @property
    def plain(self) -> Point:
        """The point as the adjustment takes it. Unknown is stored by default, and so counts as no stated role."""
        plane = None if self.plane == Role.UNKNOWN else Role(self.plane)
        height = None if self.height == Role.UNKNOWN else Role(self.height)
        return Point(self.name, self.x_m, self.y_m, self.z_m, plane, height)


class NetworkObservation(ProjectRecord):
    """The fields of an Observation. It is never altered or removed, only excluded with a reason."""

    network = models.ForeignKey(ControlNetwork, models.CASCADE, related_name="observations")
    kind = models.CharField(max_length=24)
    at = models.CharField(max_length=100)
    to = models.CharField(max_length=100)
    value = models.FloatField(null=True)
    sigma = models.FloatField(null=True)
    series = models.CharField(max_length=200)
    back = models.CharField(max_length=100)
    instrument_height_m = models.FloatField()
    target_height_m = models.FloatField()
    length_km = models.FloatField(null=True)
    setups = models.PositiveIntegerField(null=True)
    group = models.CharField(max_length=100)
    covariances = ExactJSONField()
    place = models.PositiveIntegerField()

    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    row = models.PositiveIntegerField(null=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    excluded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    excluded_because = models.TextField(default="")

    class Meta:
        verbose_name = _("Observation")

    def __str__(self) -> str:
        return " → ".join(filter(None, (self.back, self.at, self.to)))

    @property
    def plain(self) -> Observation:
        """The observation as the adjustment takes it, without its source or its exclusion."""
        booked = Observation._make(getattr(self, name) for name in Observation._fields)
        return booked._replace(kind=Kind(self.kind), covariances=tuple(self.covariances))


class Mark(Named):
    """A point of an accepted network, on the design's height datum. `moved` is since the epoch before."""

    network = models.ForeignKey(ControlNetwork, models.PROTECT, related_name="marks")
    x_m = models.FloatField(null=True)
    y_m = models.FloatField(null=True)
    z_m = models.FloatField(null=True)
    moved = models.BooleanField()

    class Meta:
        verbose_name = _("Control mark")
