from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from qc.models import PileReading, PileVerdict, Stage
from wharfsite.intake.names import tidy
from wharfsite.results import VERDICTS


class NameFilter(django_filters.CharFilter):
    """Finds a name however its characters were typed."""

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        return super().filter(qs, tidy(value or ""))


class ByPile(django_filters.FilterSet):
    pile = NameFilter("pile__name", label=_("Pile"))
    bent = NameFilter("pile__bent__name", label=_("Bent"))
    segment = NameFilter("pile__bent__segment__name", label=_("Segment"))


class VerdictFilter(ByPile):
    verdict = django_filters.ChoiceFilter(
        label=_("Verdict"), choices=[(verdict.value, lazy(str, str)(label)) for verdict, label in VERDICTS.items()]
    )

    class Meta:
        model = PileVerdict
        fields = ()


class ReadingFilter(ByPile):
    stage = django_filters.ChoiceFilter(label=_("Stage"), choices=Stage.choices)
    upload = django_filters.NumberFilter(label=_("Upload"), max_value=2**62, widget=forms.HiddenInput)

    class Meta:
        model = PileReading
        fields = ()
