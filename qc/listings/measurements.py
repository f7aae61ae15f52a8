"""Measurements as a list."""

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from design.models import Pile, Segment
from qc.elements.readings.wording import item_text, remark_on_cover
from qc.elements.thin_cover import passed_too_thin
from qc.models import Element, Measurement
from qc.tolerances.cover import PASSED_TOO_THIN, THIN_COVER
from qc.tolerances.items import WORKS
from qc.tolerances.rulebook import Rulebook, band_text
from wharfsite.intake.names import tidy
from wharfsite.results import VERDICTS
from wharfsite.text import T
from wharfsite.web.fields import choices_of
from wharfsite.web.lists import Badge, Link, ListColumn, verdict_badge
from wharfsite.web.pages import url


def _why_not_current(one: Measurement) -> Badge | None:
    if one.current:
        return None
    reason = T("Withdrawn") if one.withdrawn_by_id else T("Superseded")
    return Badge("stale", reason)


def badges(one: Measurement) -> list[Badge | None]:
    """Its verdict, and then whatever qualifies it. Cover that passed but is too thin is not shown as a pass."""
    cover = remark_on_cover(one)
    verdict = Badge("over", T("Cover too thin")) if cover == PASSED_TOO_THIN else verdict_badge(one.verdict)
    return [
        verdict,
        _why_not_current(one),
        Badge("provisional", T("Measure again")) if one.measure_again else None,
        Badge("provisional", T("Thin cover")) if cover == THIN_COVER else None,
        Badge("spot", T("Spot reading")) if one.by_supervisor else None,
    ]


def owner_link(one: Measurement) -> Link:
    """The element or pile that the reading is of."""
    if one.element_id:
        return Link(str(one), url("element", one, one.element_id))
    return Link(str(one), url("pile", one, one.pile_id))


COLUMNS = (
    ListColumn(_("Element"), owner_link),
    ListColumn(
        _("Item"), lambda one: Link(item_text(one.item, one.condition), url("measurement", one, one.pk)), "wrap"
    ),
    ListColumn(_("Deviation"), lambda one: one.deviation, "number"),
    ListColumn(_("Limit"), lambda one: band_text(one.item, one.lower, one.upper), "number minor"),
    ListColumn(_("Verdict"), badges, "wrap"),
    ListColumn(_("Spot"), lambda one: one.spot, "minor"),
    ListColumn(_("Date measured"), lambda one: one.measured_on, "minor"),
)


class MeasurementFilter(django_filters.FilterSet):
    """Names are looked up first, so that no query has to join all the readings to another table."""

    element = django_filters.CharFilter(label=_("Element"), method="by_name")
    segment = django_filters.CharFilter(label=_("Segment"), method="by_name")
    work = django_filters.ChoiceFilter(label=_("Work item"), choices=choices_of(WORKS))
    item = django_filters.CharFilter(label=_("Item"), method="by_item")
    source = django_filters.CharFilter(label=_("Mould or crew"))
    verdict = django_filters.ChoiceFilter(label=_("Verdict"), choices=choices_of(VERDICTS))
    only = django_filters.ChoiceFilter(
        label=_("Only"),
        choices=(
            ("current", _("Counts")),
            ("measure_again", _("Measure again")),
            ("by_supervisor", _("Spot reading")),
            ("too_thin", _("Cover too thin")),
        ),
        method="by_flag",
    )
    upload = django_filters.NumberFilter(label=_("Upload"), max_value=2**62, widget=forms.HiddenInput)

    class Meta:
        model = Measurement
        fields = ()

    def by_name(self, records: QuerySet[Measurement], key: str, name: str) -> QuerySet[Measurement]:
        """Readings in the segment of this name, or of the element or pile of this name."""
        if key == "segment":
            return records.filter(segment__in=list(Segment.objects.filter(name=tidy(name))))
        elements = list(Element.objects.filter(name=tidy(name)))
        piles = list(Pile.objects.filter(name=tidy(name)))
        return records.filter(element__in=elements) | records.filter(pile__in=piles)

    def by_item(self, records: QuerySet[Measurement], key: str, name: str) -> QuerySet[Measurement]:
        """Readings of an item, given by its key or by any name that the rule book knows."""
        return records.filter(item=Rulebook().key_of(name) or name)

    def by_flag(self, records: QuerySet[Measurement], key: str, flag: str) -> QuerySet[Measurement]:
        """Current readings with one flag set, or cover that passed but is too thin."""
        if flag == "too_thin":
            return passed_too_thin(records)
        return records.filter(**{"current": True, flag: True})


def newest_first() -> QuerySet[Measurement]:
    """The readings of every project, with their owners. The caller narrows it to one project."""
    return Measurement.objects.prefetch_related("element", "pile").order_by("-id")
