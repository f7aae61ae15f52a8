"""Filters of piles' verdicts and readings, for the list pages and the API alike."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from qc.models import PileReading, PileVerdict, Stage
from qc.piles.readings.provenance import near_their_limits, on_moved_marks
from wharfsite.intake.names import tidy
from wharfsite.results import VERDICTS
from wharfsite.web.fields import choices_of


class NameFilter(django_filters.CharFilter):
    """Finds a name however its characters were typed."""

    def filter(self, qs: QuerySet[Any], value: str) -> QuerySet[Any]:
        """Match the name as it would have been stored."""
        return super().filter(qs, tidy(value or ""))


class ByPile(django_filters.FilterSet):
    pile = NameFilter("pile__name", label=_("Pile"))
    bent = NameFilter("pile__bent__name", label=_("Bent"))
    segment = NameFilter("pile__bent__segment__name", label=_("Segment"))


class VerdictFilter(ByPile):
    verdict = django_filters.ChoiceFilter(label=_("Verdict"), choices=choices_of(VERDICTS))

    barge = django_filters.CharFilter("pile__driving__barge", label=_("Barge or rig"))
    crew = django_filters.CharFilter("pile__driving__crew", label=_("Crew"))
    control = django_filters.ChoiceFilter(
        label=_("Control"),
        choices=(("moved", _("Mark moved")), ("none", _("None on record")), ("near", _("Measure again"))),
        method="by_control",
    )

    class Meta:
        model = PileVerdict
        fields = ()

    def by_control(self, verdicts: QuerySet[PileVerdict], name: str, choice: str) -> QuerySet[PileVerdict]:
        """Piles read with no control network, near their limits, or from a mark that has moved."""
        if choice == "none":
            return verdicts.filter(reading__isnull=False, reading__control=None)
        first = verdicts.first()
        if first and choice == "near":
            return verdicts.filter(pk__in=near_their_limits(first.project))
        return verdicts.filter(reading__in=on_moved_marks(first.project)) if first else verdicts


class ReadingFilter(ByPile):
    stage = django_filters.ChoiceFilter(label=_("Stage"), choices=Stage.choices)
    upload = django_filters.NumberFilter(label=_("Upload"), max_value=2**62, widget=forms.HiddenInput)

    class Meta:
        model = PileReading
        fields = ()
