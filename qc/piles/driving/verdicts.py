"""Keeping what is derived from driving records true, and opening findings on it."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import fields
from typing import Any

from design.models import Pile
from qc import frozen
from qc.findings.cases import REMOVED, Case, follow_cases
from qc.findings.own_limits import refuse_own_passes
from qc.models import Burst, DrivingRecord, PileEvent, PileTest, StopCriterion
from qc.piles.driving.sampling import is_heeded
from qc.piles.driving.stopping import Blows, Criterion, Governs, Log, Stopping, judge_stopping
from qc.queries import among, touched
from wharfsite.freezing import frozen_json, frozen_stored
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.results import Verdict
from wharfsite.serialisation import from_stored, to_stored
from wharfsite.text import T, Text

TESTS = {
    "low-strain": T("Low-strain integrity test"),
    "high-strain": T("High-strain test"),
    "static": T("Static load test"),
}


def stopping_of(record: DrivingRecord) -> Stopping:
    """The judgement that is stored on a record. It is not worked out again."""
    return from_stored(Stopping, record.stopping)


def blows_of(bursts: Iterable[Burst]) -> list[Blows]:
    """Stored bursts as plain data, in the order of their numbers."""
    return sorted(Blows(burst.number, burst.blows, burst.scale_m, burst.penetration_mm) for burst in bursts)


def criteria_of(project: Project) -> dict[int | None, Criterion]:
    """By id, with None for a record that names none: the project's only criterion, or else one that judges nothing."""
    names = [field.name for field in fields(Criterion)]
    stored: Any = StopCriterion.objects.filter(project=project).values("id", *names)
    by_id = {}
    for values in stored:
        pk = values.pop("id")
        values["governs"] = Governs(values["governs"])
        by_id[pk] = Criterion(**values)
    default = next(iter(by_id.values())) if len(by_id) == 1 else Criterion()
    return {None: default, **by_id}


def _log(record: DrivingRecord, bursts: list[Burst]) -> Log:
    pile = record.pile
    # After the mudline, a log's fields are named as a record's.
    stated = (getattr(record, field.name) for field in fields(Log)[4:])
    mudline = pile.mudline_m if record.mudline_m is None else record.mudline_m
    return Log(blows_of(bursts), pile.rake, pile.toe_level_m, mudline, *stated)


def _pile_case(pile: Pile, summary: Text, verdict: Verdict, *records: object) -> Case:
    authors = sorted({author for record in records for author in getattr(record, "authors", ())})
    return Case(pile.name, summary, verdict, "driving", pile.pk, tuple(authors), pile=pile.pk)


def _retyped(trail: Trail) -> set[int]:
    """The piles whose figures this change has entered or corrected, without exchanging their criterion."""
    exchanged = {record.pile_id for record, before in trail.changed(DrivingRecord) if "criterion" in before}
    return (touched(trail, DrivingRecord, "pile") | touched(trail, Burst, "pile")) - exchanged


def rejudge_driving(trail: Trail, piles: Collection[int]) -> None:
    """Judge these piles' driving records again, by their ids. Store what has changed, and follow it with findings.

    Raises NotAllowed if a change of limits would pass a record that the same user entered.
    """
    if not piles:
        return
    project = trail.project
    criteria = criteria_of(trail.project)
    cases = {}
    retyped = _retyped(trail)
    bursts: dict[int, list[Burst]] = defaultdict(list)
    for burst in among(Burst.objects.all(), project, "pile", piles):
        bursts[burst.pile_id].append(burst)
    for record in among(DrivingRecord.objects.select_related("pile"), project, "pile", piles):
        stopping = judge_stopping(_log(record, bursts[record.pile_id]), criteria[record.criterion_id])
        if frozen_json(stopping, frozen.STOPPING) != frozen_stored(Stopping, record.stopping, frozen.STOPPING):
            trail.update(
                record,
                stopping=to_stored(stopping),
                verdict=stopping.verdict.value,
                flagged=bool(stopping.flags),
                found_toe_m=stopping.toe_level_m,
            )
        case = _pile_case(record.pile, stopping.summary, stopping.verdict, record, *bursts[record.pile_id])
        cases[f"stopping {record.pile_id}"] = case
    for pile in among(Pile.objects.all(), project, "pk", touched(trail, DrivingRecord, "pile")):
        cases.setdefault(f"stopping {pile.pk}", _pile_case(pile, REMOVED, Verdict.UNMEASURED))
    refuse_own_passes(trail, {subject: case for subject, case in cases.items() if case.pile not in retyped})
    follow_cases(trail, cases)


def _redated(trail: Trail) -> set[int]:
    """The tested piles whose day of driving this change may have moved, and with it the time that they had rested."""
    piles = touched(trail, DrivingRecord, "pile")
    tests = among(PileTest.objects.exclude(soil=""), trail.project, "pile", piles)
    return piles.intersection(tests.values_list("pile", flat=True))


def follow_tests_and_breaks(trail: Trail) -> None:
    """Open or update findings on the tests and breaks that a change touched. The latest test of each kind counts."""
    keys = touched(trail, PileTest, "pile") | touched(trail, PileEvent, "pile")
    keys |= _redated(trail)
    cases = dict[str, Case]()
    for pile in among(Pile.objects.prefetch_related("tests", "events"), trail.project, "pk", keys):
        # Each subject counts as removed, unless a record below still speaks for it.
        cases |= {f"{kind} {pile.pk}": _pile_case(pile, REMOVED, Verdict.UNMEASURED) for kind in (*TESTS, "break")}
        for test in sorted(filter(is_heeded, pile.tests.all()), key=lambda test: test.tested_on):
            outcome = T("passed") if test.passed else T("failed")
            verdict = Verdict.WITHIN if test.passed else Verdict.OVER
            summary = T("{what}, {day}: {outcome}.", what=TESTS[test.kind], day=test.tested_on, outcome=outcome)
            cases[f"{test.kind} {pile.pk}"] = _pile_case(pile, summary, verdict, test)
        for event in pile.events.all():
            if event.kind == "break":
                summary = T("The pile broke on {day}.", day=event.happened_on)
                cases[f"break {pile.pk}"] = _pile_case(pile, summary, Verdict.OVER, event)
    follow_cases(trail, cases)
