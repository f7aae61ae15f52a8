from django.db import models
from django.utils.translation import gettext_lazy as _

from survey.grid import Grid
from wharfsite.projects.models import ProjectRecord


class ConstructionGrid(ProjectRecord):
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
        return Grid(self.origin_x_m, self.origin_y_m, self.azimuth_deg)
