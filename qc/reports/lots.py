"""The lot form (JTS 257-2008 form B.0.0.1)."""

from collections import defaultdict

from django.utils import timezone

from qc.acceptance.lots.conditions import conditions_of, pile_tests_of
from qc.acceptance.lots.doubts import doubts_of
from qc.acceptance.lots.signatures import STATES
from qc.acceptance.roll_up import NOT_CHECKED, roll_up
from qc.inspection.assessment import INSPECTED, Point, Sheet
from qc.models import Finding, Lot, LotRevision
from qc.tolerances.items import Work, unit_of
from qc.tolerances.rulebook import label_of
from wharfsite.projects.models import Project
from wharfsite.projects.signing import signature
from wharfsite.reporting.reports import Section
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, Text, figure

_READINGS_SHOWN = 10
_BY_THE_RECORDS = {
    Work.PILING: T("Stopping and toe levels, by the records"),
    Work.SHEET_PILING: T("Toe levels and interlocks, by the records"),
}


def _marked(point: Point) -> str:
    return figure(point.value) + {Verdict.OVER: "▲", Verdict.WITHIN: ""}.get(point.verdict, "?")


def _tolerances(sheet: Sheet) -> Section:
    """Where a row has more than ten readings, it shows those that use most of their limit."""
    by_item: dict[tuple[str, str], list[Point]] = defaultdict(list)
    for point in sheet.points:
        by_item[point.item, point.limit].append(point)

    def shown(points: list[Point]) -> str:
        worst = sorted(points, key=lambda point: -abs(point.share)) if len(points) > _READINGS_SHOWN else points
        return ", ".join(map(_marked, worst[:_READINGS_SHOWN])) + " …" * (len(points) > _READINGS_SHOWN)

    rows = [
        (
            *(label_of(item), f"{limit} {unit_of(item)}"),
            *(shown([point for point in points if point.spot == spot]) for spot in (False, True)),
            *(len(points), sum(point.verdict == Verdict.WITHIN for point in points)),
        )
        for (item, limit), points in by_item.items()
    ]
    total = T(
        "Points with a tolerance: {count}. Within it: {within}. Pass rate: {rate} %.",
        count=len(sheet.judged),
        within=sheet.within,
        rate="—" if sheet.rate is None else figure(sheet.rate),
    )
    conceded = [T("Over, but accepted under 1.5.0.7 and so not counted against it: {count}.", count=sheet.conceded)]
    headings = (T("Item"), T("Limit"), T("Contractor's readings"), T("Spot readings"), T("Points"), T("Within limit"))
    lines = [total, *conceded * bool(sheet.conceded), *sheet.notes, T("▲ is over its limit, and ? has none.")]
    return Section(T("General items"), lines, headings, rows)


def _pile_tests(lot: Lot) -> list[Section]:
    rows = [(one.title, one.passed, one.failed, one.needed, one.outstanding) for one in pile_tests_of(lot)]
    headings = (T("Test"), T("Passed in this lot"), T("Failed in this lot"), T("The wharf needs"), T("Outstanding"))
    title = T("Pile tests on record on {day}", day=timezone.localdate())
    return [Section(title, (), headings, rows)] if rows else []


def _as_it_stands(lot: Lot, doubts: list[Text]) -> list[Section]:
    """It is dated, since it follows today's records and is no part of what was signed."""
    today = timezone.localdate()
    sections = []
    if doubts:
        sections.append(Section(T("Against this lot, by the records on {day}", day=today), doubts))
    if conditions := conditions_of(lot):
        sections.append(Section(T("Conditions and outstanding items on {day}", day=today), conditions))
    return sections


def lot_form(lot: Lot, sheet: Sheet, revision: LotRevision | None) -> list[Section]:
    """With no revision, it is the lot as it stands, unsigned."""
    states: list[Text | None] = [None, None]
    facts: list[tuple[object, object]] = [
        *((label, str(value)) for label, value in sheet.heading),
        (T("Standard"), "JTS 257-2008 1.5.0.1; JTJ 291-98"),
    ]
    signed: list[tuple[object, object]] = []
    if revision:
        decision = revision.decided_at and STATES["accepted" if revision.accepted else "returned"]
        states = [T("In order"), T("In order") if revision.accepted else None]
        facts.append((T("Revision"), revision.number))
        signed = [
            (T("Contractor's verdict"), T("The lot passes.")),
            (T("Signed"), signature(revision.submitted_by, revision.submitted_at)),
            (T("Supervisor's verdict"), decision or T("Not yet decided")),
            (T("Signed"), signature(revision.decided_by, revision.decided_at)),
            (T("Contractor's comment"), revision.statement),
            (T("Supervisor's comment"), revision.comment),
        ]
    majors = [(text, *states) for text in INSPECTED[sheet.work]]
    if sheet.work in _BY_THE_RECORDS:
        found = T("failed") if sheet.failures else states[0]
        majors.append((_BY_THE_RECORDS[sheet.work], found, found if states[1] else None))
    doubts = doubts_of(lot)
    verdict = [*sheet.faults, *sheet.holds]
    if revision is None:
        verdict = [*verdict, *doubts] or [T("The lot passes.")]
        verdict.append(T("This is not signed."))
    return [
        Section(T("Inspection lot"), facts=facts),
        *_as_it_stands(lot, doubts if revision else []),
        Section(T("Major items"), (), (T("Item"), T("Contractor"), T("Supervisor")), majors),
        *_pile_tests(lot),
        _tolerances(sheet),
        Section(T("Verdict"), verdict, facts=signed),
    ]


def lot_readings(sheet: Sheet) -> Section:
    rows = [
        (p.name, label_of(p.item), p.value, p.limit, VERDICTS[p.verdict], T("Spot reading") if p.spot else None)
        for p in sheet.points
    ]
    headings = (T("Pile or element"), T("Item"), T("Deviation"), T("Limit"), T("Verdict"), T("Remark"))
    return Section(T("All readings"), (), headings, rows, new_page=True)


def standing(project: Project) -> Section:
    stages = roll_up(project)
    rows = [
        ("　" * s.level + str(s.name), s.accepted, s.lots, T("Accepted") if s.done else T("Not accepted"))
        for s in stages
    ]
    open_findings = Finding.objects.filter(project=project, closed_at=None).count()
    lines: list[Text] = [T("{what}: {count}.", what=T("Open findings"), count=open_findings)]
    lines += dict.fromkeys(gap for stage in stages for gap in stage.gaps)
    lines.append(NOT_CHECKED)
    return Section(
        T("Acceptance"), lines, (T("Unit work, division and work item"), T("Accepted"), T("Lots"), T("State")), rows
    )
