"""A lot's sheet, from the records as they stand."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Q, QuerySet

from design.models import Pile
from qc import frozen
from qc.findings.cases import CONCESSIONS, endings
from qc.inspection.assessment import Point, Sheet
from qc.models import (
    DrivingRecord,
    Element,
    Finding,
    Lot,
    Measurement,
    PileEvent,
    PileTest,
    PileVerdict,
    Route,
    SheetRecord,
)
from qc.piles.driving.sampling import must_be_tested, needed
from qc.piles.driving.stopping import Stopping
from qc.piles.readings.points import lean_points, offset_point, replacements_in
from qc.tolerances.cover import THIN_COVER, cover_remark
from qc.tolerances.items import ITEMS, SUPERSTRUCTURE, WORKS, Work, kinds_in
from qc.tolerances.rulebook import Rulebook, band_text, label_of
from qc.tolerances.versions import in_force
from wharfsite.database import column_defaults
from wharfsite.freezing import Form, frozen_row, frozen_stored
from wharfsite.projects.trail import digest
from wharfsite.results import Verdict
from wharfsite.text import T, Text, some, verbatim

_MAJOR = ("stopping", "low-strain", "high-strain", "static", "break", "sheet")


def required_items(book: Rulebook, kind: str, work: str) -> dict[str, float]:
    """The items that have a limit for this kind in this work, with the share of elements that need each."""
    required = {}
    for key, item in book.items(kind).items():
        rules = [rule for rule, _ in book.rules(key, kind)]
        is_asked_for = bool(rules) and not any(rule.on_a_sample for rule in rules)
        if item.sample and item.work == work and is_asked_for:
            required[key] = item.sample
    return required


def scope(lot: Any, bent: str, segment: str) -> Q:
    """The lot's part of the wharf, given a record's paths to its bent and its segment."""
    part = {bent: lot.bent_id} if lot.bent_id else {segment: lot.segment_id} if lot.segment_id else {}
    return Q(project=lot.project_id, **part)


def piles_in(lot: Lot) -> QuerySet[Pile]:
    return Pile.objects.filter(scope(lot, "bent", "bent__segment"))


def elements_in(lot: Lot) -> QuerySet[Element]:
    return Element.objects.filter(scope(lot, "bent", "segment"), kind__in=kinds_in(lot.work))


def measurements_in(lot: Lot) -> QuerySet[Measurement]:
    within = scope(lot, "element__bent", "segment") | scope(lot, "pile__bent", "segment")
    return Measurement.objects.filter(within, work=lot.work, current=True)


@dataclass
class _Gathered:
    ended: dict[str, str]
    points: list[Point] = field(default_factory=list)
    lacking: dict[Text, list[str]] = field(default_factory=lambda: defaultdict(list))
    missing: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    records: list[Any] = field(default_factory=list)
    authors: set[int] = field(default_factory=set)

    def conceded(self, subject: str, verdict: str) -> bool:
        return verdict == Verdict.OVER and self.ended.get(subject) in CONCESSIONS

    def rests_on(self, records: QuerySet[Any], form: Form) -> None:
        """Add records to those whose digest is signed."""
        defaults = column_defaults(records.model)
        for row in records.order_by("id").values():
            self.authors.update(row.pop("authors"))
            if records.model is DrivingRecord:
                row["stopping"] = frozen_stored(Stopping, row["stopping"], frozen.STOPPING)
            signed = frozen_row(row, form, defaults)
            self.records.append({name: str(value) for name, value in signed.items()})


def _readings(lot: Lot, found: _Gathered, book: Rulebook) -> None:
    measured = set[tuple[int, str]]()
    thin = []
    names = ("element", "element__name", "pile", "pile__name", "item", "spot", "deviation", "lower", "upper", "verdict")
    for row in (
        measurements_in(lot).order_by("id").values_list(*names, "share", "recorded_by", "by_supervisor", named=True)
    ):
        name = row.element__name or row.pile__name
        strict = row.item in ITEMS and ITEMS[row.item].strict
        subject = f"element {row.element}" if row.element else f"pile {row.pile}"
        conceded = found.conceded(f"{subject} {row.item} {row.spot}", row.verdict)
        judged = (band_text(row.item, row.lower, row.upper), Verdict(row.verdict), row.share or 0.0)
        found.points.append(
            Point(name, row.item, row.deviation, *judged, row.recorded_by, strict, row.by_supervisor, conceded)
        )
        measured |= set() if row.by_supervisor else {(row.element, row.item)}
        if cover_remark(row.item, row.deviation, row.lower, row.verdict == Verdict.WITHIN) == THIN_COVER:
            thin.append(name)
    if thin:
        found.notes.append(T("{place}: {cause}", place=some(dict.fromkeys(thin)), cause=THIN_COVER))
    sampled: dict[str, list[bool]] = defaultdict(list)
    required = {kind: required_items(book, kind, lot.work) for kind in kinds_in(lot.work)}
    for pk, name, kind in elements_in(lot).order_by("id").values_list("id", "name", "kind"):
        for key, share in required[kind].items():
            if share < 1:
                sampled[key].append((pk, key) in measured)
            elif (pk, key) not in measured:
                found.lacking[label_of(key)].append(name)
    for key, made in sampled.items():
        _sample(found, key, sum(made), needed(len(made), round(100 * ITEMS[key].sample), 1))


def _sample(found: _Gathered, item: str, made: int, least: int) -> None:
    if made < least:
        cause = T("{item}: {made} are measured, and {least} are needed.", item=label_of(item), made=made, least=least)
        found.missing.append(cause)


def _piles(lot: Lot, found: _Gathered, replaced: set[int]) -> None:
    """One pile is one point, on the larger component of its offset. A pile that was replaced has none."""
    piles = piles_in(lot).exclude(pk__in=replaced)
    verdicts = (
        PileVerdict.objects.filter(pile__in=piles, current=True).select_related("pile", "reading").order_by("pile")
    )
    driving = dict(DrivingRecord.objects.filter(pile__in=piles).values_list("pile", "verdict"))
    plumb = leaned = 0
    for verdict in verdicts:
        name = verdict.pile.name
        lean = verdict.verticality_mm_per_m
        plumb = plumb + (not verdict.pile.rake)
        leaned = leaned + (lean is not None)
        if driving.get(verdict.pile_id) not in (Verdict.WITHIN, Verdict.OVER):
            found.lacking[T("A driving record that can be judged")].append(name)
        if verdict.reading is None or verdict.offset_a_mm is None or verdict.provisional or verdict.limit_mm is None:
            found.lacking[T("An offset after clamping, with a limit")].append(name)
            continue
        offset = offset_point(verdict.offset_a_mm, verdict.offset_b_mm or 0, verdict.limit_mm)
        for one in (offset, *lean_points(lean, verdict.basis)):
            limit = band_text(one.item, -one.limit, one.limit)
            share = one.value / one.limit
            point = Point(name, one.item, one.value, limit, one.verdict, share, verdict.reading.recorded_by_id)
            found.points.append(point._replace(conceded=found.conceded(f"offset {verdict.pile_id}", one.verdict)))
    _sample(found, "verticality", leaned, needed(plumb, 10, 10))
    found.lacking[T("Low-strain integrity test")] += must_be_tested(piles).values_list("name", flat=True)
    found.rests_on(DrivingRecord.objects.filter(pile__in=piles_in(lot)), frozen.DRIVING_RECORD)
    found.rests_on(PileTest.objects.filter(pile__in=piles_in(lot)), frozen.PILE_TEST)
    found.rests_on(PileEvent.objects.filter(pile__in=piles_in(lot)), frozen.PILE_EVENT)


def latest_findings(findings: QuerySet[Finding]) -> list[Finding]:
    listed = findings.only("number", "subject", "pile", "route").order_by("number")
    return list({(finding.subject, finding.pile_id): finding for finding in listed}.values())


def findings_in(lot: Lot) -> QuerySet[Finding]:
    own = Q(pile__in=piles_in(lot)) if lot.work == Work.PILING else Q(element__in=elements_in(lot))
    return Finding.objects.filter(own)


def _failures(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    findings = latest_findings(findings_in(lot))
    major = (f for f in findings if f.subject.split(" ")[0] in _MAJOR or f.pile_id in replaced)
    if failed := [finding for finding in major if not finding.route]:
        yield T("Major items fail, and their findings are open: {list}.", list=some(failed))
    if refused := [f for f in findings if f.route == Route.REFUSAL and f.pile_id not in replaced]:
        yield T("Work in the lot was refused: {list}.", list=some(refused))


def _holds(lot: Lot, replaced: set[int]) -> Iterator[Text]:
    """A pile that is in no bent or segment may be under anything."""
    unplaced = Q(project=lot.project_id, **{"pile__bent" if lot.bent_id else "pile__bent__segment": None})
    under = Finding.objects.filter(scope(lot, "pile__bent", "pile__bent__segment") | unplaced).exclude(pile=None)
    held = [
        f for f in latest_findings(under) if not f.route or (f.route == Route.REFUSAL and f.pile_id not in replaced)
    ]
    if held:
        yield T("Piles beneath it have findings that are open or ended in refusal: {list}.", list=some(held))


def sheet_of(lot: Lot) -> Sheet:
    found = _Gathered(endings(lot.project))
    work = Work(lot.work)
    replaced = set(replacements_in(lot.project_id).values_list("pile", flat=True))
    if work == Work.PILING:
        _piles(lot, found, replaced)
    if work == Work.SHEET_PILING:
        found.lacking[T("Sheet pile record")] += elements_in(lot).filter(sheet=None).values_list("name", flat=True)
        found.rests_on(SheetRecord.objects.filter(element__in=elements_in(lot)), frozen.SHEET_RECORD)
    signed = lot.is_signed  # a rule that is added later asks nothing more of it
    _readings(lot, found, Rulebook() if signed else in_force(lot.project)[1])
    lacks = [
        T("Missing {what}: {list}.", what=what, list=some(names)) for what, names in found.lacking.items() if names
    ]
    heading = {
        T("Unit work"): lot.unit or lot.project.name,
        T("Division"): lot.division,
        T("Work item"): WORKS[work],
        T("Location"): T("{place} {name}", place=T("Bent") if lot.bent else T("Segment"), name=lot.bent or lot.segment)
        if lot.bent or lot.segment
        else T("Whole wharf"),
        T("Contractor"): lot.contractor,
        T("Project manager"): lot.manager,
    }
    return Sheet(
        tuple((label, verbatim(value)) for label, value in heading.items()),
        work,
        tuple(found.points),
        tuple(_failures(lot, replaced)),
        (*lacks, *found.missing),
        tuple(_holds(lot, replaced)) if work in SUPERSTRUCTURE else (),
        tuple(found.notes),
        digest(found.records),
        tuple(sorted(found.authors)),
    )
