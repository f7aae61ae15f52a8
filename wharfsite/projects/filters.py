"""Filters of the audit trail, for its page and the API."""

import django_filters
from django.apps import apps
from django.utils.translation import gettext_lazy as _

from wharfsite.projects.models import Action, AuditEntry, Project, ProjectRecord, User


def audited_models() -> list[tuple[str, str]]:
    """The label and the title of each kind of record that the trail can be filtered by."""
    models = (model for model in apps.get_models() if issubclass(model, ProjectRecord | Project | User))
    return [(model._meta.label_lower, str(model._meta.verbose_name)) for model in models]


class AuditFilter(django_filters.FilterSet):
    model = django_filters.ChoiceFilter(label=_("Record"), choices=audited_models)
    label = django_filters.CharFilter(label=_("Name"))
    user = django_filters.CharFilter("user__username", label=_("Who"))
    action = django_filters.ChoiceFilter(label=_("What happened"), choices=Action.choices)

    class Meta:
        model = AuditEntry
        fields = ()
