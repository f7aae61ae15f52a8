"""A measurement in words."""

from qc.models import Measurement
from qc.tolerances.cover import cover_remark
from qc.tolerances.items import CONDITIONS, unit_of
from qc.tolerances.rulebook import MEASURE_AGAIN, OWN, band_text, label_of
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure, verbatim


def item_text(item: str, condition: str) -> Text:
    return T("{label} ({unit})", label=label_of(item), unit=CONDITIONS[condition]) if condition else label_of(item)


def source_text(clause: str) -> Text:
    return T("Project rule") if clause == OWN else verbatim(clause)


def described(one: Measurement) -> Text:
    return T(
        "{item}: {value} {unit}, limit {limit}",
        item=item_text(one.item, one.condition),
        value=figure(one.deviation),
        unit=unit_of(one.item),
        limit=band_text(one.item, one.lower, one.upper),
    )


def remark_on_cover(one: Measurement) -> Text | None:
    return cover_remark(one.item, one.deviation, one.lower, one.verdict == Verdict.WITHIN)


def advice_on(one: Measurement) -> list[Text]:
    """What a reader should know beside its verdict, which none of it changes."""
    advice = []
    if one.measure_again:
        advice.append(MEASURE_AGAIN)
    if remark := remark_on_cover(one):
        advice.append(remark)
    return advice
