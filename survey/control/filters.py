"""Filtering a network's observations, for its page and for the API."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from survey.adjustment.network import KINDS
from wharfsite.web.fields import choices_of


class ObservationFilter(django_filters.FilterSet):
    point = django_filters.CharFilter(label=_("Point"), method="by_point")
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=choices_of(KINDS))

    def by_point(self, observations: QuerySet[Any], name: str, point: str) -> QuerySet[Any]:
        """Those that name the point as station, target or backsight."""
        return observations.filter(Q(at=point) | Q(to=point) | Q(back=point))
