"""A project's own limits and their versions, and its criteria for stopping a pile."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from qc.tolerances.judge import Rule
from wharfsite.database import ExactJSONField
from wharfsite.projects.models import Named, ProjectRecord, User


class ProjectRule(Named):
    """A limit of the project's own. `by` names the size that `above` and `up_to` bound."""

    item = models.CharField(max_length=100)
    kind = models.CharField(max_length=100, default="")
    condition = models.CharField(max_length=100, default="")
    by = models.CharField(max_length=100, default="")
    above = models.FloatField(null=True)
    up_to = models.FloatField(null=True)
    lower = models.FloatField(null=True)
    upper = models.FloatField(null=True)
    share = models.FloatField(null=True)
    of = models.CharField(max_length=100, default="")
    basis = models.TextField(default="")

    class Meta:
        verbose_name = _("Project rule")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_project_rule")]

    @property
    def rule(self) -> Rule:
        """A share of a size is allowed either way, up to `upper`."""
        when: dict[str, object] = {name: [getattr(self, name)] for name in ("kind", "condition") if getattr(self, name)}
        bounds = {name: getattr(self, name) for name in ("above", "up_to") if getattr(self, name) is not None}
        when |= {self.by: bounds} if self.by else {}
        if self.share:
            return Rule(self.item, self.name, when, share=self.share, of=self.of, at_most=self.upper or 1e9)
        return Rule(self.item, self.name, when, lower=self.lower, upper=self.upper)


class RuleVersion(ProjectRecord):
    """All of a project's own rules as they stood. A reading keeps the version that it was judged by."""

    number = models.PositiveIntegerField()
    rules = ExactJSONField()
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField()

    class Meta:
        verbose_name = _("Version of the rules")
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="unique_rule_version")]

    def __str__(self) -> str:
        return str(self.number)


class StopCriterion(Named):
    """When driving may stop. `governs` says whether the set or the toe level decides."""

    governs = models.CharField(max_length=20)
    control_set_mm = models.FloatField(null=True)
    most_high_m = models.FloatField(null=True)
    level_tolerance_m = models.FloatField(default=0.0)
    running_set_mm = models.FloatField(default=100.0)
    sudden_ratio = models.FloatField(default=3.0)
    basis = models.TextField(default="")

    class Meta:
        verbose_name = _("Stopping criterion")
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_stop_criterion")]
