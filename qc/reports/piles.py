"""The driving log, the driving summaries and the offset record (JTS 257-2008 forms K.8.0.3-1 to -3)."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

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


def _curves(pile: Pile) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """Set, and total blows, against toe level. Until the toe is known, levels count from the last burst."""
    bursts = completed(blows_of(pile.bursts.all()))
    record = getattr(pile, "driving", None)
    levels = toe_levels(bursts, pile.rake, (record and record.found_toe_m) or 0.0)
    total = 0.0
    sets = []
    blows = []
    for burst, level in zip(bursts, levels, strict=True):
        blows.append((total := total + burst.blows, level))
        sets += [] if burst.set_mm is None else [(burst.set_mm, level)]
    return sets, blows


def neighbours_of(pile: Pile) -> list[Pile]:
    box = {
        f"{axis}__range": (at - _NEIGHBOURHOOD_M, at + _NEIGHBOURHOOD_M)
        for axis, at in (("a_m", pile.a_m), ("b_m", pile.b_m))
    }
    near = Pile.objects.filter(project=pile.project_id, driving__found_toe_m__isnull=False, **box).exclude(pk=pile.pk)
    apart = (F("a_m") - pile.a_m) ** 2 + (F("b_m") - pile.b_m) ** 2
    return list(near.select_related("driving").prefetch_related("bursts").order_by(apart, "id")[:_NEIGHBOURS])


def plots(pile: Pile) -> Iterator[Section]:
    placed = hasattr(pile, "driving") and pile.driving.found_toe_m is not None
    own = _curves(pile)
    others = {other.name: _curves(other) for other in (neighbours_of(pile) if placed else ())}
    up = T("Toe level (m)") if placed else T("Toe above its last position (m)")
    key = [T("The heavy line is this pile. The others are its neighbours: {list}.", list=list(others))] * bool(others)
    for index, title in enumerate((T("Set (mm per blow)"), T("Total blows"))):
        series = [*(Series(curves[index], "other") for curves in others.values()), Series(own[index])]
        if own[index]:
            yield Section(title, key, drawing=line_chart(series, title, up))


def _after_driving(pile: Pile) -> list[tuple[object, object]]:
    """The log holds the offset read when the follower was lifted, and the summary that read after clamping."""
    reading = counting(pile.readings.filter(stage=Stage.DRIVEN)).get(pile.pk)
    site = site_of(pile.project)
    judged = judge_pile(pile.scheduled, reading.plain(pile.name), site) if reading and site else None
    return [
        (T("Actual rake"), rake_text(reading.rake) if reading and reading.rake else None),
        (T("Offset after driving, ΔA / ΔB (mm)"), judged and f"{judged.offset_a_mm} / {judged.offset_b_mm}"),
    ]


def driving_log(pile: Pile) -> list[Section]:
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
        lines = [*[T("Missing: {list}.", list=found.missing)] * bool(found.missing), *found.flags, *lines]
    events = {burst.number: burst.event for burst in pile.bursts.all()}
    rows = [
        (round(b.number), events[b.number], fixed(b.scale_m, 3), round(b.blows), b.penetration_mm, fixed(b.set_mm, 2))
        for b in completed(blows_of(pile.bursts.all()))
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
    return (verdict.offset_a_mm, verdict.offset_b_mm) if verdict and not verdict.provisional else (None, None)


def _verdicts(piles: QuerySet[Pile]) -> dict[int, PileVerdict]:
    verdicts = PileVerdict.objects.filter(pile__in=piles, current=True).defer("basis").order_by("pile")
    return {
        one.pile_id: one for one in verdicts.select_related("pile__bent", "reading__instrument", "reading__recorded_by")
    }


def driving_summary(piles: QuerySet[Pile]) -> list[Section]:
    records = DrivingRecord.objects.filter(pile__in=piles).select_related("pile__bent").order_by("pile")
    verdicts = _verdicts(piles)
    rows = []
    for record in records.prefetch_related("pile__events__replacement", "pile__tests"):
        pile = record.pile
        found = stopping_of(record)
        verdict = verdicts.get(record.pile_id)
        rake = verdict.reading.rake if verdict and verdict.reading else None
        remarks = [
            *(EVENTS[event.kind] for event in pile.events.all()),
            *(_test_text(test) for test in pile.tests.all() if not test.passed),
            *[T("Abnormal")] * record.flagged,
            *[T("▲ Offset over its limit")] * bool(verdict and verdict.verdict == Verdict.OVER),
            record.remark,
        ]
        rows.append(
            (
                *(pile.bent and pile.bent.name, pile.name, record.driven_on, record.casting_number or record.cast_on),
                *(_specification(pile), record.length_m, rake_text(pile.rake), found.design_toe_m, found.toe_level_m),
                *(found.mudline_m, found.embedment_m, found.set_mm, found.blows, *_offsets(verdict)),
                *(rake_text(rake) if rake else None, VERDICTS[found.verdict], " ".join(map(str, remarks))),
            )
        )
    headings = (
        *(
            T("Bent"),
            T("Pile"),
            T("Date driven"),
            T("Casting number"),
            T("Pile type"),
            T("Pile length"),
            T("Design rake"),
        ),
        *(T("Design toe level"), T("Actual toe level"), T("Mudline"), T("Embedment"), T("Final set"), T("Total blows")),
        *("ΔA", "ΔB", T("Actual rake"), T("Stopping"), T("Remark")),
    )
    plant = [(text, _distinct(records, key)) for key, text in (("barge", T("Barge or rig")), ("hammer", T("Hammer")))]
    units = T("Levels and lengths are in m; sizes, sets and offsets in mm. Offsets are those after clamping.")
    return [Section(T("Driving summary"), [units], headings, rows, facts=plant)]


def _distinct(records: Iterable[Any], key: str) -> str:
    return ", ".join(filter(None, dict.fromkeys(getattr(record, key) for record in records)))


def offset_record(project: Project, piles: QuerySet[Pile]) -> list[Section]:
    ended = endings(project)
    rows = []
    for one in _verdicts(piles).values():
        pile = one.pile
        reading = one.reading
        route = ended.get(f"offset {one.pile_id}")
        taken: Sequence[object] = (None,) * 4
        if reading:
            taken = (reading.get_stage_display(), reading.measured_on, reading.instrument, reading.recorded_by.username)
        rows.append(
            (
                *(
                    pile.bent and pile.bent.name,
                    pile.name,
                    fixed(pile.a_m, 3),
                    fixed(pile.b_m, 3),
                    rake_text(pile.rake),
                ),
                *(
                    one.offset_a_mm,
                    one.offset_b_mm,
                    one.limit_mm,
                    one.verticality_mm_per_m,
                    VERDICTS[Verdict(one.verdict)],
                ),
                *(*taken, None if route is None else Route(route).label if route else T("Open")),
            )
        )
    headings = (
        *(T("Bent"), T("Pile"), "A (m)", "B (m)", T("Design rake"), "ΔA (mm)", "ΔB (mm)", T("Limit (mm)")),
        *(
            T("Verticality (mm/m)"),
            T("Verdict"),
            T("Stage"),
            T("Date measured"),
            T("Instrument"),
            T("Who"),
            T("Finding"),
        ),
    )
    names = dict(piles.values_list("id", "name"))
    agreed = [one for one in agreements_at(project.pk) if one.pile in names]
    lines = [T("Pile {name}: {what}", name=names[one.pile], what=one.text) for one in agreed]
    return [Section(T("Offset record"), lines, headings, rows)]


def sheet_summary(within: Q) -> list[Section]:
    records = SheetRecord.objects.filter(within).select_related("element").order_by("element")
    readings = Measurement.objects.filter(element__sheet__in=records, current=True).values_list(
        "element", "item", "deviation"
    )
    worst = {(element, item): value for element, item, value in sorted(readings, key=lambda row: abs(row[2]))}
    rows = []
    for record in records:
        pile = record.element
        lean = worst.get((record.element_id, "lean-across"))
        section = " × ".join(f"{size:g}" for size in (pile.width_mm, pile.height_mm) if size)
        embedment = None if record.mudline_m is None else fixed(record.mudline_m - record.toe_level_m, 2)
        rows.append(
            (
                *(pile.name, record.driven_on, pile.cast_on, section, pile.length_mm and pile.length_mm / 1000),
                *(
                    record.design_toe_m,
                    record.toe_level_m,
                    record.mudline_m,
                    embedment,
                    worst.get((pile.pk, "wall-offset")),
                ),
                *(record.joint_mm, record.cleaned_m, record.grouted_on, lean and fixed(lean / 10, 2)),
                f"{T('Interlock disengaged') if record.disengaged else ''} {record.remark}",
            )
        )
    headings = (
        *(T("Element"), T("Date driven"), T("Date cast"), T("Cross-section"), T("Pile length"), T("Design toe level")),
        *(T("Actual toe level"), T("Mudline"), T("Embedment"), T("Offset normal to the wall"), T("Joint width")),
        *(T("Depth of groove cleaned"), T("Date grouted"), T("Verticality (%)"), T("Remark")),
    )
    return [
        Section(T("Sheet pile summary"), [T("Levels and lengths are in m; sizes and offsets in mm.")], headings, rows)
    ]
