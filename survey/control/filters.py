from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import KINDS


class ObservationFilter(django_filters.FilterSet):
    point = django_filters.CharFilter(label=_("Point"), method="by_point")
    kind = django_filters.ChoiceFilter(
        label=_("Kind"), choices=[(kind.value, lazy(str, str)(label)) for kind, label in KINDS.items()]
    )

    def by_point(self, observations: QuerySet[Any], name: str, point: str) -> QuerySet[Any]:
        return observations.filter(Q(at=point) | Q(to=point) | Q(back=point))
