"""The supervisor's page: what needs me today, where is the work going wrong, and is it getting worse?"""

from collections import defaultdict

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from qc.changes.registers import TABLES
from qc.dashboard.queue import queue_of
from qc.dashboard.totals import Total, by_work, totals_of
from qc.dashboard.trends import Run, drawn, recent_runs
from qc.roles import RECORDERS
from qc.tolerances.items import WORKS, Work
from wharfsite.projects.models import Member
from wharfsite.reporting.charts import share_histogram
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, Link, ListColumn, Table
from wharfsite.web.pages import project_page, url

_WORST_SHOWN = 5
_CHARTS_SHOWN = 3
_CHARTS_ON_A_PAGE = 12
_TITLES = {f"edit-{table.name}": table.spec.title for table in TABLES} | {
    "clearances": T("Clearances between piles"),
    "sampling": T("Test sampling"),
    "measurements": T("Element readings"),
    "roll-up": T("Roll-up"),
    "rules": T("Rule sets"),
    "completion": T("Completion survey"),
    "handover": T("Print and hand over"),
}
_RECORDS = {
    T("Pile driving"): "edit-driving-records edit-bursts edit-driving-events edit-pile-tests sampling clearances "
    "edit-pours edit-sheet-records edit-stop-criteria",
    T("Elements"): "edit-elements measurements edit-movements rules edit-project-rules",
    T("Acceptance"): "edit-lots roll-up",
    T(
        "Monitoring and handover"
    ): "edit-monitoring-points edit-monitoring-readings completion edit-rail-stations edit-survey-points handover",
}


def _table(member: Member, totals: list[Total], by_segment: bool) -> Table:
    def records(total: Total, label: object, **query: str) -> Link:
        if total.segment:
            query["segment"] = total.segment
        if total.work == Work.PILING:
            return Link(label, url("piles", member, query=query))
        return Link(label, url("measurements", member, query=query | {"work": total.work, "only": "current"}))

    def not_judged(total: Total) -> Link:
        return records(total, total.points - total.within - total.over, verdict="no-limit")

    def progress(total: Total) -> Link | None:
        if not total.planned:
            return None
        page = {Work.PILING: "piles", Work.SHEET_PILING: "edit-sheet-records"}.get(total.work, "edit-elements")
        return Link(f"{total.done} / {total.planned}", url(page, member, query={"segment": total.segment}))

    segment_columns = [ListColumn(_("Segment"), lambda total: total.segment)] if by_segment else []
    columns = [
        ListColumn(_("Work item"), lambda total: Link(WORKS[total.work], f"?work={total.work}"), "wrap"),
        *segment_columns,
        ListColumn(_("Progress"), progress, "number minor"),
        ListColumn(_("Not judged"), not_judged, "number"),
        ListColumn(_("Over limit"), lambda total: records(total, total.over, verdict="over"), "number"),
        ListColumn(
            _("Pass rate"),
            lambda total: None if total.rate is None else records(total, f"{total.rate:.1f} %"),
            "number",
        ),
    ]
    return Table(columns, totals)


def _charted(member: Member, runs: list[Run]) -> list[tuple[object, str]]:
    """The caption and control chart of each run that is long enough to have one."""
    charts: list[tuple[object, str]] = []
    for run in runs:
        if run.chart:
            link = Link(run.title, url(run.page, member, query=run.query))
            warning = Badge("warning", _("Drifting")) if run.chart.drifting else None
            charts.append(([link, warning], drawn(run.chart)))
    return charts


def _use_of_tolerance(shares: list[float]) -> float:
    """A mean square in which no reading counts for more than twice its limit, and a short run counts for less."""
    return sum(min(share**2, 4) for share in shares) / (len(shares) + 10)


def _lowest_rates(totals: list[Total]) -> list[Total]:
    failing = [total for total in totals if total.over]
    return sorted(failing, key=lambda total: total.rate or 0)[:_WORST_SHOWN]


def _record_links(member: Member) -> list[tuple[Text, list[Link]]]:
    return [
        (title, [Link(_TITLES[page], url(page, member)) for page in pages.split()]) for title, pages in _RECORDS.items()
    ]


def _distributions(member: Member, runs: list[Run], most: int) -> list[tuple[object, str]]:
    """Items that use most of their tolerance come first."""
    pooled: dict[tuple[Text, str], list[float]] = defaultdict(list)
    for run in runs:
        if run.pooled == {"by": "crew"}:  # its piles are in their barges' runs as well
            continue
        query = run.pooled if "item" in run.pooled else {}
        pooled[run.item, url(run.page, member, query=query)] += run.shares
    ranked = sorted(pooled, key=lambda key: -_use_of_tolerance(pooled[key]))
    return [(Link(*key), share_histogram(pooled[key], T("Share of the limit"), T("Count"))) for key in ranked[:most]]


@project_page()
def quality(request: HttpRequest, member: Member) -> HttpResponse:
    """The queue, the pass rates and what is drifting. `work` in the query shows that work's segments."""
    totals = totals_of(member.project)
    runs = recent_runs(member.project)
    work = request.GET.get("work")
    worst = _lowest_rates(totals)
    chosen = [total for total in totals if total.work == work]
    drifting = [run for run in runs if run.chart and run.chart.drifting]
    context = {
        "may_record": member.role in RECORDERS,
        "queue": queue_of(member),
        "works": _table(member, by_work(totals), by_segment=False),
        "segments_title": _("Pass rates by segment") if chosen else _("Lowest pass rates"),
        "segments": _table(member, chosen or worst, by_segment=True),
        "drifting": _charted(member, drifting[:_CHARTS_SHOWN]),
        "distributions": _distributions(member, runs, _CHARTS_SHOWN),
        "records": _record_links(member),
    }
    return render(request, "qc/quality.html", context)


@project_page()
def trend_page(request: HttpRequest, member: Member) -> HttpResponse:
    """Every control chart, drifting ones first. The histograms follow on the last page."""
    runs = recent_runs(member.project)
    charted = sorted((run for run in runs if run.chart), key=lambda run: not (run.chart and run.chart.drifting))
    page = Paginator(charted, _CHARTS_ON_A_PAGE).get_page(request.GET.get("page"))
    intro = T("The heavy line is the moving average. It is drifting when it leaves the inner lines toward a limit.")
    charts = _charted(member, list(page))
    if not page.has_next():
        charts += _distributions(member, runs, 50)
    return render(
        request, "qc/trends.html", {"title": T("All control charts"), "intro": intro, "page": page, "charts": charts}
    )
