"""Points that are watched for settlement and displacement, and their readings."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord


class MonitorPoint(Named):
    """`state` and the fields after it follow from its readings."""

    place = models.CharField(max_length=20)
    every_days = models.FloatField(null=True)
    warning_settlement_mm = models.FloatField(null=True)
    alarm_settlement_mm = models.FloatField(null=True)
    warning_displacement_mm = models.FloatField(null=True)
    alarm_displacement_mm = models.FloatField(null=True)
    warning_rate_mm_per_day = models.FloatField(null=True)
    alarm_rate_mm_per_day = models.FloatField(null=True)
    remark = models.TextField(default="")
    state = models.CharField(max_length=20, default="unmeasured")
    read_on = models.DateField(null=True)
    settlement_mm = models.FloatField(null=True)
    displacement_mm = models.FloatField(null=True)
    rate_mm_per_day = models.FloatField(null=True)

    class Meta:
        verbose_name = _("Monitoring point")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_monitor_point")]


class MonitorReading(ProjectRecord):
    """A level, a position or a distance, or the totals that a sheet states in `settled_mm` and `moved_mm`."""

    point = models.ForeignKey(MonitorPoint, models.PROTECT, related_name="readings")
    read_on = models.DateField()
    time = models.CharField(max_length=5, default="")  # "HH:MM", or "#2" for the day's second reading
    level_m = models.FloatField(null=True)
    a_m = models.FloatField(null=True)
    b_m = models.FloatField(null=True)
    line_mm = models.FloatField(null=True)
    settled_mm = models.FloatField(null=True)
    moved_mm = models.FloatField(null=True)
    remark = models.TextField(default="")
    authors = ExactJSONField(default=list)  # the ids of all who entered its figures

    class Meta:
        verbose_name = _("Monitoring reading")
        constraints = [models.UniqueConstraint(fields=["point", "read_on", "time"], name="one_reading_at_a_time")]

    def __str__(self) -> str:
        return f"{self.point.name} {self.read_on} {self.time}".strip()
