"""Columns and badges that several of the quality lists share."""

from collections.abc import Callable, Iterable
from typing import Any

from django.utils.translation import gettext_lazy as _

from design.loading import stored_statement
from design.models import Pile, Recheck
from design.recheck.statement import Statement
from qc.models import Finding, PileVerdict
from wharfsite.results import VERDICTS, Verdict
from wharfsite.web.lists import Badge, Link, ListColumn, outcome_badge, verdict_badge
from wharfsite.web.pages import url

PROVISIONAL = Badge("provisional", _("Provisional"))


def verdict_badges(verdict: PileVerdict) -> list[Badge | None]:
    """A pile's verdict, and a second badge if it is provisional."""
    return [verdict_badge(verdict.verdict), PROVISIONAL if verdict.provisional else None]


def offset_text(verdict: PileVerdict) -> object:
    """The offsets and their limit in mm, and any lean in mm/m. With no offsets, the verdict in words."""
    if verdict.offset_a_mm is None:
        return VERDICTS[Verdict(verdict.verdict)]
    limit = "" if verdict.limit_mm is None else f" / {verdict.limit_mm:g}"
    lean = verdict.verticality_mm_per_m
    words = f"ΔA {verdict.offset_a_mm}, ΔB {verdict.offset_b_mm}{limit} mm"
    return f"{words}; {lean:g} mm/m" if lean else words


def statement_badges(outcome: str, statement: Statement | None) -> list[Badge]:
    """An outcome never stands without its conditions."""
    if statement is None:
        return [outcome_badge(outcome)]
    return [Badge(str(outcome), statement.headline), *(Badge("warning", mark) for mark in statement.marks)]


def recheck_badges(made: Recheck) -> list[Badge | None]:
    """A recheck's outcome with its conditions, and whether it is provisional, stale or confirmed."""
    return [
        *statement_badges(made.outcome, stored_statement(made)),
        PROVISIONAL if made.provisional else None,
        Badge("stale", _("Stale")) if made.stale else None,
        Badge("done", _("Confirmed")) if made.confirmed_at else None,
    ]


def pile_link(pile: Pile) -> Link:
    """The pile's name, leading to its offsets and readings."""
    return Link(pile.name, url("pile", pile, pile.pk))


def bent_link(pile: Pile) -> Link | None:
    """The name of the pile's bent, leading to its rechecks. None if the pile is in no bent."""
    return Link(pile.bent.name, url("bent", pile, pile.bent_id)) if pile.bent else None


def offset_columns(verdict_of: Callable[[Any], PileVerdict]) -> tuple[ListColumn, ...]:
    """ΔA, ΔB and the limit in mm, for a list whose records each lead to a verdict."""
    return (
        ListColumn("ΔA (mm)", lambda record: verdict_of(record).offset_a_mm, "number"),
        ListColumn("ΔB (mm)", lambda record: verdict_of(record).offset_b_mm, "number"),
        ListColumn(_("Limit (mm)"), lambda record: verdict_of(record).limit_mm, "number minor"),
    )


VERDICT_COLUMNS = (
    ListColumn(_("Pile"), lambda verdict: pile_link(verdict.pile)),
    ListColumn(_("Bent"), lambda verdict: bent_link(verdict.pile), "minor"),
    *offset_columns(lambda verdict: verdict),
    ListColumn(_("Verticality (mm/m)"), lambda verdict: verdict.verticality_mm_per_m, "number minor"),
    ListColumn(_("Verdict"), verdict_badges),
    ListColumn(_("Date measured"), lambda verdict: verdict.reading and verdict.reading.measured_on, "minor"),
)


def finding_links(findings: Iterable[Finding]) -> list[Link]:
    """Each finding's number, with the route by which it was closed or else "Open"."""
    return [
        Link(f"{finding} · {finding.get_route_display() or _('Open')}", url("finding", finding, finding.pk))
        for finding in findings
    ]
