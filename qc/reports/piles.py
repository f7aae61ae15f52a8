"""The driving log, the driving summaries and the offset record (JTS 257-2008 forms K.8.0.3-1 to -3)."""

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import F, Q, QuerySet

from design.models import Pile
from design.piles import PILE_KINDS, PileKind, rake_text
from qc.findings.cases import endings
from qc.models import DrivingRecord, Measurement, PileTest, PileVerdict, Route, SheetRecord, Stage
from qc.piles.driving.stopping import completed, toe_levels
from qc.piles.driving.tables import EVENTS, RECORDS
from qc.piles.driving.verdicts import TESTS, blows_of, stopping_of
from qc.piles.offsets.verdicts import judge_pile
from qc.piles.readings.agreements import agreements_at
from qc.piles.readings.verdicts import counting, site_of
from wharfsite.projects.models import Project
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.reporting.reports import Section
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, Text, fixed

_NEIGHBOURS = 3
_NEIGHBOURHOOD_M = 15.0
LOG_SIGNATURES = (T("Technical lead"), T("Checked by"), T("Recorded by"))
SUMMARY_SIGNATURES = (T("Supervisor"), T("Quality inspector"), T("Technical lead"), T("Survey lead"), T("Compiled by"))


def _specification(pile: Pile) -> str:
    return f"{PILE_KINDS[PileKind(pile.kind)]} {pile.size_mm:g}"


def _test_text(test: PileTest) -> Text:
    outcome = T("passed") if test.passed else T("failed")
    return T("{what}, {day}: {outcome}.", what=TESTS[test.kind], day=test.tested_on, outcome=outcome)


def _happenings(pile: Pile) -> list[Text]:
    events = [
        T(
            "{place}: {cause}",
            place=one.happened_on,
            cause=[EVENTS[one.kind], *filter(None, (one.replacement, one.remark))],
        )
        for one in pile.events.all()
    ]
    return events + [_test_text(test) for test in pile.tests.all()]


class _Curves(NamedTuple):
    """Two plots of a pile's driving. Each point's second figure is the toe level in m."""

    sets_mm: list[tuple[float, float]]
    total_blows: list[tuple[float, float]]


def _curves(pile: Pile) -> _Curves:
    """Set, and total blows, against toe level. Until the toe is known, levels count from the last burst."""
    bursts = completed(blows_of(pile.bursts.all()))
    record = getattr(pile, "driving", None)
    levels = toe_levels(bursts, pile.rake, (record and record.found_toe_m) or 0.0)
    total = 0.0
    sets = []
    blows = []
    for burst, level in zip(bursts, levels, strict=True):
        total += burst.blows
        blows.append((total, level))
        if burst.set_mm is not None:
            sets.append((burst.set_mm, level))
    return _Curves(sets, blows)


def neighbours_of(pile: Pile) -> list[Pile]:
    """The three nearest piles whose toe level is known, within 15 m along both A and B, nearest first."""
    box = {
        "a_m__range": (pile.a_m - _NEIGHBOURHOOD_M, pile.a_m + _NEIGHBOURHOOD_M),
        "b_m__range": (pile.b_m - _NEIGHBOURHOOD_M, pile.b_m + _NEIGHBOURHOOD_M),
    }
    near = Pile.objects.filter(project=pile.project_id, driving__found_toe_m__isnull=False, **box).exclude(pk=pile.pk)
    apart = (F("a_m") - pile.a_m) ** 2 + (F("b_m") - pile.b_m) ** 2
    return list(near.select_related("driving").prefetch_related("bursts").order_by(apart, "id")[:_NEIGHBOURS])


def plots(pile: Pile) -> Iterator[Section]:
    """Charts of set (mm per blow) and total blows against toe level (m), with its neighbours' for comparison."""
    placed = hasattr(pile, "driving") and pile.driving.found_toe_m is not None
    own = _curves(pile)
    neighbours = neighbours_of(pile) if placed else []
    others = {other.name: _curves(other) for other in neighbours}
    up = T("Toe level (m)") if placed else T("Toe above its last position (m)")
    key = []
    if others:
        key.append(T("The heavy line is this pile. The others are its neighbours: {list}.", list=list(others)))
    for title, curve in (
        (T("Set (mm per blow)"), attrgetter("sets_mm")),
        (T("Total blows"), attrgetter("total_blows")),
    ):
        if curve(own):
            series = [Series(curve(other), "other") for other in others.values()]
            series.append(Series(curve(own)))
            yield Section(title, key, drawing=line_chart(series, title, up))


def _after_driving(pile: Pile) -> list[tuple[object, object]]:
    """The log holds the offset read when the follower was lifted, and the summary that read after clamping."""
    reading = counting(pile.readings.filter(stage=Stage.DRIVEN)).get(pile.pk)
    site = site_of(pile.project)
    actual_rake = rake_text(reading.rake) if reading and reading.rake else None
    judged = judge_pile(pile.scheduled, reading.plain(pile.name), site) if reading and site else None
    return [
        (T("Actual rake"), actual_rake),
        (T("Offset after driving, ΔA / ΔB (mm)"), judged and f"{judged.offset_a_mm} / {judged.offset_b_mm}"),
    ]


def driving_log(pile: Pile) -> list[Section]:
    """One section: the pile's particulars, how it stopped, and a row for each burst of blows."""
    record: DrivingRecord | None = getattr(pile, "driving", None)
    facts: list[tuple[object, object]] = [
        (T("Bent"), pile.bent),
        (T("Pile type"), _specification(pile)),
        (T("Design rake"), rake_text(pile.rake)),
        *_after_driving(pile),
        (T("Design toe level"), pile.toe_level_m),
    ]
    lines = _happenings(pile)
    if record:
        found = stopping_of(record)
        worked_out = ("pile", "criterion", "toe_level_m", "final_set_mm", "total_blows", "mudline_m")
        facts += [
            (T("Actual toe level"), found.toe_level_m),
            (T("Mudline"), found.mudline_m),
            (T("Embedment"), found.embedment_m),
            (T("Control set"), found.criterion.control_set_mm),
            (T("Final set"), found.set_mm),
            (T("Total blows"), found.blows),
            (T("Stopping criterion"), found.criterion.name),
            (T("Stopping"), VERDICTS[found.verdict]),
            *(
                fact
                for key, fact in zip(RECORDS.spec.by_key, RECORDS.facts(record), strict=True)
                if key not in worked_out
            ),
        ]
        lines = [*found.flags, *lines]
        if found.missing:
            lines.insert(0, T("Missing: {list}.", list=found.missing))
    events = {burst.number: burst.event for burst in pile.bursts.all()}
    rows = [
        (
            round(burst.number),
            events[burst.number],
            fixed(burst.scale_m, 3),
            round(burst.blows),
            burst.penetration_mm,
            fixed(burst.set_mm, 2),
        )
        for burst in completed(blows_of(pile.bursts.all()))
    ]
    headings = (
        T("Burst"),
        T("How it drove"),
        T("Scale (m)"),
        T("Blows"),
        T("Penetration (mm)"),
        T("Set (mm per blow)"),
    )
    lines.append(T("Levels and lengths are in m; sizes and offsets in mm."))
    return [Section(T("{place} {name}", place=T("Pile"), name=pile.name), lines, headings, rows, facts=facts)]


def _offsets(verdict: PileVerdict | None) -> tuple[int | None, int | None]:
    """ΔA and ΔB in mm, once they have been read after clamping."""
    if verdict is None or verdict.provisional:
        return None, None
    return verdict.offset_a_mm, verdict.offset_b_mm


def _verdicts(piles: QuerySet[Pile]) -> dict[int, PileVerdict]:
    verdicts = PileVerdict.objects.filter(pile__in=piles, current=True).defer("basis").order_by("pile")
    return {
        one.pile_id: one for one in verdicts.select_related("pile__bent", "reading__instrument", "reading__recorded_by")
    }


def _remarks(record: DrivingRecord, verdict: PileVerdict | None) -> str:
    remarks: list[object] = [EVENTS[event.kind] for event in record.pile.events.all()]
    remarks += [_test_text(test) for test in record.pile.tests.all() if not test.passed]
    if record.flagged:
        remarks.append(T("Abnormal"))
    if verdict and verdict.verdict == Verdict.OVER:
        remarks.append(T("▲ Offset over its limit"))
    remarks.append(record.remark)
    return " ".join(map(str, remarks))


def _summary_row(record: DrivingRecord, verdict: PileVerdict | None) -> tuple[object, ...]:
    pile = record.pile
    found = stopping_of(record)
    offset_a_mm, offset_b_mm = _offsets(verdict)
    rake = verdict.reading.rake if verdict and verdict.reading else None
    actual_rake = rake_text(rake) if rake else None
    return (
        pile.bent and pile.bent.name,
        pile.name,
        record.driven_on,
        record.casting_number or record.cast_on,
        _specification(pile),
        record.length_m,
        rake_text(pile.rake),
        found.design_toe_m,
        found.toe_level_m,
        found.mudline_m,
        found.embedment_m,
        found.set_mm,
        found.blows,
        offset_a_mm,
        offset_b_mm,
        actual_rake,
        VERDICTS[found.verdict],
        _remarks(record, verdict),
    )


def driving_summary(piles: QuerySet[Pile]) -> list[Section]:
    """A row for each of these piles that has a driving record. Levels are in m, and sets and offsets in mm."""
    records = DrivingRecord.objects.filter(pile__in=piles).select_related("pile__bent").order_by("pile")
    verdicts = _verdicts(piles)
    rows = [
        _summary_row(record, verdicts.get(record.pile_id))
        for record in records.prefetch_related("pile__events__replacement", "pile__tests")
    ]
    headings = (
        T("Bent"),
        T("Pile"),
        T("Date driven"),
        T("Casting number"),
        T("Pile type"),
        T("Pile length"),
        T("Design rake"),
        T("Design toe level"),
        T("Actual toe level"),
        T("Mudline"),
        T("Embedment"),
        T("Final set"),
        T("Total blows"),
        "ΔA",
        "ΔB",
        T("Actual rake"),
        T("Stopping"),
        T("Remark"),
    )
    plant = [(T("Barge or rig"), _distinct(records, "barge")), (T("Hammer"), _distinct(records, "hammer"))]
    units = T("Levels and lengths are in m; sizes, sets and offsets in mm. Offsets are those after clamping.")
    return [Section(T("Driving summary"), [units], headings, rows, facts=plant)]


def _distinct(records: Iterable[Any], key: str) -> str:
    return ", ".join(filter(None, dict.fromkeys(getattr(record, key) for record in records)))


def _ending_text(route: str | None) -> object:
    """`route` is None for a pile with no finding, and empty while its finding is open."""
    if route is None:
        return None
    return Route(route).label if route else T("Open")


def _offset_row(verdict: PileVerdict, route: str | None) -> tuple[object, ...]:
    pile = verdict.pile
    taken: Sequence[object] = (None,) * 4
    if reading := verdict.reading:
        taken = (reading.get_stage_display(), reading.measured_on, reading.instrument, reading.recorded_by.username)
    return (
        pile.bent and pile.bent.name,
        pile.name,
        fixed(pile.a_m, 3),
        fixed(pile.b_m, 3),
        rake_text(pile.rake),
        verdict.offset_a_mm,
        verdict.offset_b_mm,
        verdict.limit_mm,
        verdict.verticality_mm_per_m,
        VERDICTS[Verdict(verdict.verdict)],
        *taken,
        _ending_text(route),
    )


def offset_record(project: Project, piles: QuerySet[Pile]) -> list[Section]:
    """Each pile's current offsets and limit in mm, who read them and how its finding ended; and agreed limits."""
    ended = endings(project)
    rows = [_offset_row(verdict, ended.get(f"offset {verdict.pile_id}")) for verdict in _verdicts(piles).values()]
    headings = (
        T("Bent"),
        T("Pile"),
        "A (m)",
        "B (m)",
        T("Design rake"),
        "ΔA (mm)",
        "ΔB (mm)",
        T("Limit (mm)"),
        T("Verticality (mm/m)"),
        T("Verdict"),
        T("Stage"),
        T("Date measured"),
        T("Instrument"),
        T("Who"),
        T("Finding"),
    )
    names = dict(piles.values_list("id", "name"))
    agreed = [one for one in agreements_at(project.pk) if one.pile in names]
    lines = [T("Pile {name}: {what}", name=names[one.pile], what=one.text) for one in agreed]
    return [Section(T("Offset record"), lines, headings, rows)]


def _sheet_row(record: SheetRecord, worst: dict[tuple[Any, str], Any]) -> tuple[object, ...]:
    """`worst` is the greatest deviation, by element and item."""
    pile = record.element
    section_mm = " × ".join(f"{size:g}" for size in (pile.width_mm, pile.height_mm) if size)
    length_m = pile.length_mm and pile.length_mm / 1000
    embedment_m = None if record.mudline_m is None else fixed(record.mudline_m - record.toe_level_m, 2)
    lean_mm_per_m = worst.get((pile.pk, "lean-across"))
    lean_per_cent = lean_mm_per_m and fixed(lean_mm_per_m / 10, 2)
    disengaged = T("Interlock disengaged") if record.disengaged else ""
    return (
        pile.name,
        record.driven_on,
        pile.cast_on,
        section_mm,
        length_m,
        record.design_toe_m,
        record.toe_level_m,
        record.mudline_m,
        embedment_m,
        worst.get((pile.pk, "wall-offset")),
        record.joint_mm,
        record.cleaned_m,
        record.grouted_on,
        lean_per_cent,
        f"{disengaged} {record.remark}",
    )


def sheet_summary(within: Q) -> list[Section]:
    """A row for each sheet pile record that matches `within`, with its worst offset (mm) and lean (%)."""
    records = SheetRecord.objects.filter(within).select_related("element").order_by("element")
    readings = Measurement.objects.filter(element__sheet__in=records, current=True).values_list(
        "element", "item", "deviation"
    )
    # In rising order of size, so that the greatest of each item is the one that stays.
    worst = {(element, item): value for element, item, value in sorted(readings, key=lambda row: abs(row[2]))}
    rows = [_sheet_row(record, worst) for record in records]
    headings = (
        T("Element"),
        T("Date driven"),
        T("Date cast"),
        T("Cross-section"),
        T("Pile length"),
        T("Design toe level"),
        T("Actual toe level"),
        T("Mudline"),
        T("Embedment"),
        T("Offset normal to the wall"),
        T("Joint width"),
        T("Depth of groove cleaned"),
        T("Date grouted"),
        T("Verticality (%)"),
        T("Remark"),
    )
    return [
        Section(T("Sheet pile summary"), [T("Levels and lengths are in m; sizes and offsets in mm.")], headings, rows)
    ]
