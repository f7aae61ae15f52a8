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


def _readings_text(points: list[Point]) -> str:
    """All the readings in their order, or if there are too many those that use most of their limit."""
    if len(points) <= _READINGS_SHOWN:
        return ", ".join(map(_marked, points))
    worst = sorted(points, key=lambda point: -abs(point.share))
    return ", ".join(map(_marked, worst[:_READINGS_SHOWN])) + " …"


def _item_row(item: str, limit: str, points: list[Point]) -> tuple[object, ...]:
    contractors = [point for point in points if not point.spot]
    spot_readings = [point for point in points if point.spot]
    within = sum(point.verdict == Verdict.WITHIN for point in points)
    return (
        label_of(item),
        f"{limit} {unit_of(item)}",
        _readings_text(contractors),
        _readings_text(spot_readings),
        len(points),
        within,
    )


def _tolerances(sheet: Sheet) -> Section:
    """The general items: a row for each item and limit, and the pass rate of them all."""
    by_item: dict[tuple[str, str], list[Point]] = defaultdict(list)
    for point in sheet.points:
        by_item[point.item, point.limit].append(point)
    rows = [_item_row(item, limit, points) for (item, limit), points in by_item.items()]
    rate = "—" if sheet.rate is None else figure(sheet.rate)
    total = T(
        "Points with a tolerance: {count}. Within it: {within}. Pass rate: {rate} %.",
        count=len(sheet.judged),
        within=sheet.within,
        rate=rate,
    )
    headings = (T("Item"), T("Limit"), T("Contractor's readings"), T("Spot readings"), T("Points"), T("Within limit"))
    lines = [total]
    if sheet.conceded:
        lines.append(
            T("Over, but accepted under 1.5.0.7 and so not counted against it: {count}.", count=sheet.conceded)
        )
    lines += [*sheet.notes, T("▲ is over its limit, and ? has none.")]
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


def _major_items(sheet: Sheet, revision: LotRevision | None) -> Section:
    """By signing, each party vouches for the items that are inspected by eye. The others follow from the records."""
    contractor = T("In order") if revision else None
    supervisor = T("In order") if revision and revision.accepted else None
    rows = [(text, contractor, supervisor) for text in INSPECTED[sheet.work]]
    if sheet.work in _BY_THE_RECORDS:
        found = T("failed") if sheet.failures else contractor
        supervisor_found = found if supervisor else None
        rows.append((_BY_THE_RECORDS[sheet.work], found, supervisor_found))
    return Section(T("Major items"), (), (T("Item"), T("Contractor"), T("Supervisor")), rows)


def _signatures(revision: LotRevision) -> list[tuple[object, object]]:
    if not revision.decided_at:
        decision = T("Not yet decided")
    elif revision.accepted:
        decision = STATES["accepted"]
    else:
        decision = STATES["returned"]
    return [
        (T("Contractor's verdict"), T("The lot passes.")),
        (T("Signed"), signature(revision.submitted_by, revision.submitted_at)),
        (T("Supervisor's verdict"), decision),
        (T("Signed"), signature(revision.decided_by, revision.decided_at)),
        (T("Contractor's comment"), revision.statement),
        (T("Supervisor's comment"), revision.comment),
    ]


def lot_form(lot: Lot, sheet: Sheet, revision: LotRevision | None) -> list[Section]:
    """With no revision, it is the lot as it stands, unsigned."""
    facts: list[tuple[object, object]] = [(label, str(value)) for label, value in sheet.heading]
    facts.append((T("Standard"), "JTS 257-2008 1.5.0.1; JTJ 291-98"))
    doubts = doubts_of(lot)
    verdict = [*sheet.faults, *sheet.holds]
    if revision:
        facts.append((T("Revision"), revision.number))
        signed = _signatures(revision)
        doubts_apart = doubts  # they follow today's records, so they stay out of the verdict that was signed
    else:
        signed = []
        doubts_apart = []
        verdict = [*verdict, *doubts] or [T("The lot passes.")]
        verdict.append(T("This is not signed."))
    return [
        Section(T("Inspection lot"), facts=facts),
        *_as_it_stands(lot, doubts_apart),
        _major_items(sheet, revision),
        *_pile_tests(lot),
        _tolerances(sheet),
        Section(T("Verdict"), verdict, facts=signed),
    ]


def lot_readings(sheet: Sheet) -> Section:
    """Every point of a lot with its deviation, limit and verdict, on a new page after the form."""
    rows = []
    for point in sheet.points:
        remark = T("Spot reading") if point.spot else None
        rows.append((point.name, label_of(point.item), point.value, point.limit, VERDICTS[point.verdict], remark))
    headings = (T("Pile or element"), T("Item"), T("Deviation"), T("Limit"), T("Verdict"), T("Remark"))
    return Section(T("All readings"), (), headings, rows, new_page=True)


def standing(project: Project) -> Section:
    """The roll-up: how many lots are accepted in each unit work, division and work item, and what is lacking."""
    stages = roll_up(project)
    rows = []
    for stage in stages:
        indented = "　" * stage.level + str(stage.name)
        state = T("Accepted") if stage.done else T("Not accepted")
        rows.append((indented, stage.accepted, stage.lots, state))
    open_findings = Finding.objects.filter(project=project, closed_at=None).count()
    lines: list[Text] = [T("{what}: {count}.", what=T("Open findings"), count=open_findings)]
    lines += dict.fromkeys(gap for stage in stages for gap in stage.gaps)
    lines.append(NOT_CHECKED)
    return Section(
        T("Acceptance"), lines, (T("Unit work, division and work item"), T("Accepted"), T("Lots"), T("State")), rows
    )
