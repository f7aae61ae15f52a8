"""Findings as a list, worst first, each with what it is waiting for."""

from typing import Any

import django_filters
from django.db.models import Case, OuterRef, QuerySet, Subquery, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from design.models import Recheck
from design.recheck.statement import Statement
from qc.findings.cases import case_of
from qc.listings.columns import PROVISIONAL, bent_link, offset_text, pile_link, statement_badges
from qc.listings.filters import ByPile, NameFilter
from qc.models import Finding, Route
from wharfsite.projects.models import Project
from wharfsite.results import Outcome, Verdict
from wharfsite.serialisation import from_stored
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, Link, ListColumn
from wharfsite.web.pages import url

_OF_THE_RECHECK = ("outcome", "statement", "provisional", "confirmed_at")


def findings_of(project: Project | int) -> QuerySet[Finding]:
    """Open ones first, and the worst first. Each has the `recheck_` facts of its bent's current recheck."""
    fresh = Recheck.objects.filter(bent=OuterRef("verdict__pile__bent"), stale=False)
    facts = {f"recheck_{name}": Subquery(fresh.values(name)) for name in _OF_THE_RECHECK}
    findings = Finding.objects.filter(project=project).select_related("pile__bent", "element", "verdict", "closed_by")
    open_first = Case(When(closed_at=None, then=0), default=1)
    worst_first = Coalesce("verdict__share_of_limit", "share_of_limit").desc(nulls_first=True)
    return findings.defer("verdict__basis").annotate(**facts).order_by(open_first, worst_first, "number")


def next_step(finding: Any) -> Text | None:
    """For a finding from `findings_of`."""
    if finding.subject:
        mended = finding.endorsed_by_id or case_of(finding).verdict == Verdict.WITHIN
        step = T("Supervisor: close the finding") if mended else T("Site engineer: put it right, or ask the designer")
        return None if finding.closed_at else step
    is_within = finding.verdict.verdict == Verdict.WITHIN
    # The first that applies is the next step.
    steps = (
        (finding.verdict.offset_a_mm is None, T("Site engineer: measure the pile again")),
        (finding.verdict.provisional, T("Site engineer: measure after clamping")),
        (
            is_within and finding.recheck_outcome != Outcome.NOT_ADEQUATE,
            T("Supervisor: the pile is now within its limit"),
        ),
        (finding.pile.bent_id is None, T("Designer: put the pile in a bent")),
        (finding.recheck_outcome is None, T("Waiting for the recheck")),
        (finding.recheck_outcome == Outcome.CANNOT_TELL, T("Designer: enter the missing data")),
        (finding.recheck_outcome == Outcome.NOT_ADEQUATE, T("Designer: propose a remedy")),
        (finding.recheck_provisional, T("Site engineer: measure the whole bent after clamping")),
        (finding.recheck_confirmed_at is None, T("Designer: confirm the recheck")),
        (finding.remedy_id, T("Supervisor: close the finding once the remedy is built")),
        (True, T("Supervisor: close the finding")),
    )
    return None if finding.closed_at else next(step for applies, step in steps if applies)


def state_badge(finding: Finding) -> Badge:
    """Open, closed, or closed by refusing the work."""
    if finding.closed_at is None:
        return Badge("open", _("Open"))
    return Badge("failed", _("Refused")) if finding.route == Route.REFUSAL else Badge("done", _("Closed"))


def _recheck_badges(finding: Any) -> list[Badge | None] | None:
    if not finding.recheck_outcome:
        return None
    statement = finding.recheck_statement and from_stored(Statement, finding.recheck_statement)
    return [*statement_badges(finding.recheck_outcome, statement), PROVISIONAL if finding.recheck_provisional else None]


def _where(finding: Finding) -> Link | None:
    if not finding.subject:
        return pile_link(finding.pile) if finding.pile else None
    case = case_of(finding)
    return Link(case.name, url(case.page, finding, case.record))


def summary_of(finding: Finding) -> object:
    """What was found, in one line: a pile's offsets, or the summary of any other case."""
    return offset_text(finding.verdict) if finding.verdict else case_of(finding).summary


COLUMNS = (
    ListColumn(_("Finding"), lambda finding: Link(str(finding), url("finding", finding, finding.pk))),
    ListColumn(_("Pile or element"), _where),
    ListColumn(_("Bent"), lambda finding: finding.pile and bent_link(finding.pile), "minor"),
    ListColumn(_("What was found"), summary_of, "wrap"),
    ListColumn(_("Recheck"), _recheck_badges, "wrap"),
)
NEXT_STEP = ListColumn(_("Next step"), lambda finding: next_step(finding) or finding.get_route_display(), "minor wrap")


class FindingFilter(ByPile):
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=(("open", _("Open")), ("closed", _("Closed"))), method="by_state"
    )
    element = NameFilter("element__name", label=_("Element"))
    route = django_filters.ChoiceFilter(label=_("Route"), choices=Route.choices)

    class Meta:
        model = Finding
        fields = ()

    def by_state(self, findings: QuerySet[Finding], name: str, state: str) -> QuerySet[Finding]:
        """A finding is open until it has a time of closing."""
        return findings.filter(closed_at__isnull=state == "open")
