"""The lot form (JTS 257-2008 form B.0.0.1), the roll-up, and the record of a finding."""

from collections import defaultdict

from django.utils import timezone

from qc.findings.cases import case_of
from qc.findings.listing import summary_of
from qc.lots.assessment import INSPECTED, Point, Sheet
from qc.lots.rolling_up import roll_up
from qc.lots.standing import STATES
from qc.measuring.wording import unit_of
from qc.models import Finding, LotRevision
from qc.rechecks.sections import adopted_section
from qc.rules.items import Work
from qc.rules.rulebook import label_of
from wharfsite.notes.services import notes_on
from wharfsite.projects.models import Project
from wharfsite.projects.signing import signature
from wharfsite.reports import Section
from wharfsite.results import OUTCOMES, VERDICTS, Outcome, Verdict
from wharfsite.text import T, Text, figure

_READINGS_SHOWN = 10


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


def lot_form(sheet: Sheet, revision: LotRevision | None) -> list[Section]:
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
    if sheet.work in (Work.PILING, Work.SHEET_PILING):
        found = T("failed") if sheet.failures else states[0]
        majors.append((T("Stopping, toe levels and tests, by the records"), found, found if states[1] else None))
    verdict = [*sheet.faults, *sheet.holds] or [T("The lot passes.")] * (revision is None)
    return [
        Section(T("Inspection lot"), facts=facts),
        Section(T("Major items"), (), (T("Item"), T("Contractor"), T("Supervisor")), majors),
        _tolerances(sheet),
        Section(T("Verdict"), verdict if revision else [*verdict, T("This is not signed.")], facts=signed),
    ]


def lot_readings(sheet: Sheet) -> Section:
    rows = [
        (p.name, label_of(p.item), p.value, p.limit, VERDICTS[p.verdict], T("Spot reading") if p.spot else None)
        for p in sheet.points
    ]
    headings = (T("Pile or element"), T("Item"), T("Deviation"), T("Limit"), T("Verdict"), T("Remark"))
    return Section(T("All readings"), (), headings, rows, new_page=True)


def finding_record(finding: Finding) -> list[Section]:
    recheck = finding.recheck
    facts = [
        (T("Pile or element"), case_of(finding).name if finding.subject else finding.pile),
        (T("Opened"), timezone.localdate(finding.opened_at)),
        (T("What was found"), summary_of(finding)),
        (T("Earlier finding"), finding.reopens),
    ]
    if finding.opened_on and finding.opened_on_id != finding.verdict_id:
        facts.append(
            (T("When the finding opened"), f"ΔA {finding.opened_on.offset_a_mm}, ΔB {finding.opened_on.offset_b_mm}")
        )
    decision = [
        (T("Route"), finding.get_route_display() or T("Open")),
        (T("Report or plan"), finding.document),
        (T("Recheck"), recheck and f"{OUTCOMES[Outcome(recheck.outcome)]}, {figure(recheck.utilisation or 0, 3)}"),
        (T("Designer"), signature(recheck.confirmed_by, recheck.confirmed_at) if recheck else finding.endorsed_by),
        (T("Number of the calculation"), finding.calculation),
        (T("Supervisor"), signature(finding.closed_by, finding.closed_at)),
        (T("Comment"), finding.comment),
    ]
    notes = [
        (signature(n.written_by, n.written_at), n.text, f"photos/{n.pk}.jpg" if n.file else None)
        for n in notes_on(finding)
    ]
    return [
        Section(T("{place} {name}", place=T("Finding"), name=finding), facts=facts),
        *([adopted_section(finding.remedy)] if finding.remedy else []),
        Section(T("Decision, by JTS 257-2008 1.5.0.7"), facts=decision),
        *[Section(T("Photographs and comments"), (), (T("Who"), T("Comment"), T("Photograph")), notes)] * bool(notes),
    ]


def standing(project: Project) -> Section:
    stages = roll_up(project)
    rows = [
        ("　" * s.level + str(s.name), s.accepted, s.lots, T("Accepted") if s.done else T("Not accepted"))
        for s in stages
    ]
    open_findings = Finding.objects.filter(project=project, closed_at=None).count()
    lines: list[Text] = [T("{what}: {count}.", what=T("Open findings"), count=open_findings)]
    lines += dict.fromkeys(gap for stage in stages for gap in stage.gaps)
    return Section(
        T("Acceptance"), lines, (T("Unit work, division and work item"), T("Accepted"), T("Lots"), T("State")), rows
    )
