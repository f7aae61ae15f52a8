"""A measurement in words."""

from qc.models import Measurement
from qc.tolerances.cover import cover_remark
from qc.tolerances.items import CONDITIONS, unit_of
from qc.tolerances.rulebook import MEASURE_AGAIN, OWN, band_text, label_of
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure, verbatim


def item_text(item: str, condition: str) -> Text:
    """An item's label, with its condition in brackets if it has one."""
    if not condition:
        return label_of(item)
    return T("{label} ({unit})", label=label_of(item), unit=CONDITIONS[condition])


def source_text(clause: str) -> Text:
    """Where a limit comes from: a code's clause as it is cited, or the project's own rules."""
    return T("Project rule") if clause == OWN else verbatim(clause)


def described(one: Measurement) -> Text:
    """A reading's item, deviation and limit on one line, in the item's unit."""
    return T(
        "{item}: {value} {unit}, limit {limit}",
        item=item_text(one.item, one.condition),
        value=figure(one.deviation),
        unit=unit_of(one.item),
        limit=band_text(one.item, one.lower, one.upper),
    )


def remark_on_cover(one: Measurement) -> Text | None:
    """What must be said of a reading of cover that is thinner than designed. None for any other."""
    return cover_remark(one.item, one.deviation, one.lower, one.verdict == Verdict.WITHIN)


def advice_on(one: Measurement) -> list[Text]:
    """What a reader should know beside its verdict, which none of it changes."""
    advice = []
    if one.measure_again:
        advice.append(MEASURE_AGAIN)
    if remark := remark_on_cover(one):
        advice.append(remark)
    return advice
