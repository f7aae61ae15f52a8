"""What a designer has decided in answer to a recheck. A decision is never altered, only withdrawn or replaced."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from design.models.bent_types import BentType
from design.models.layout import Pile
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import ProjectRecord, User


class Decision(ProjectRecord):
    reason = models.TextField()
    current = models.BooleanField(default=True)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField()

    class Meta:
        abstract = True


class Overruling(Decision):
    """It holds for every bent of the type that raises this very doubt."""

    bent_type = models.ForeignKey(BentType, models.PROTECT, related_name="overrulings")
    doubt = models.TextField()  # the doubt's key
    wording = ExactJSONField()  # the doubt as the designer read it

    class Meta:
        verbose_name = _("Overruling")

    def __str__(self) -> str:
        return self.bent_type.name


class StatedResistance(Decision):
    """For a pile that is short or in doubt. It lapses once a record adds to the `grounds` that the designer saw."""

    pile = models.ForeignKey(Pile, models.PROTECT, related_name="stated_resistances")
    compression_kN = models.FloatField()
    uplift_kN = models.FloatField()
    moment_kNm = models.FloatField()
    grounds = ExactJSONField()

    class Meta:
        verbose_name = _("Stated resistance")
        constraints = [
            models.UniqueConstraint(fields=["pile"], condition=models.Q(current=True), name="one_stated_resistance")
        ]

    def __str__(self) -> str:
        return self.pile.name
