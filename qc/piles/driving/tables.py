"""Driving records, bursts, events, tests and pours, as users see them."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils import timezone

from design.schedule import SCHEDULE
from design.tables import PILES
from qc.models import Burst, DrivingRecord, PileEvent, PileTest, Pour, SheetRecord
from qc.piles.driving.criteria import CRITERIA
from qc.piles.driving.hazards import warnings_for
from qc.piles.driving.sampling import SOILS, too_early
from qc.piles.driving.stopping import completed, figure_or_dash, flags_of
from qc.piles.driving.verdicts import TESTS, blows_of, criteria_of, stopping_of
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.records.columns import NAME, REMARK, choice, day, flag, label, metres, past_days, place
from wharfsite.records.tables import Table, Values
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn, verdict_badge

EVENTS = {
    "splice": T("Spliced on site"),
    "jointed": T("Jointed in the factory"),
    "run": T("Ran"),
    "interruption": T("Interrupted"),
    "break": T("Broke"),
    "replacement": T("Replaced by another pile"),
}
_PILE = label("pile", T("Pile"), *SCHEDULE.columns[0].synonyms, required=True)
DRIVEN_ON = day("driven_on", T("Date driven"), "打桩日期", "施打日期", required=True)
_TOE = (T("Actual toe level"), "桩尖标高", "桩尖高程", "toe level")
MUDLINE = metres("mudline_m", T("Mudline"), "泥面高程")
_OF_A_PILE: dict[str, Any] = {"links": {"pile": PILES}, "scope": "pile", "takes_notes": True}


def record_remarks(record: DrivingRecord) -> list[object]:
    """What a record's page says of it: the verdict, what is missing, abnormal driving, and hazards."""
    stopping = stopping_of(record)
    missing = [T("Missing: {list}.", list=stopping.missing)] if stopping.missing else []
    return [
        [verdict_badge(stopping.verdict), stopping.summary],
        *missing,
        *stopping.flags,
        *warnings_for(record.pile, None),
    ]


def stored_verdicts(records: Sequence[DrivingRecord | SheetRecord]) -> list[Badge]:
    """A badge for each record's verdict as it was saved, in the same order."""
    return [verdict_badge(record.verdict) for record in records]


def _derived(name: str, heading: Text, style: str = "number") -> ListColumn:
    return ListColumn(heading, lambda record: record.stopping.get(name), style)


RECORDS = Table(
    spec=TableSpec(
        "driving-records",
        T("Driving records"),
        (
            _PILE,
            DRIVEN_ON,
            label("criterion", T("Stopping criterion")),
            metres("length_m", T("Pile length"), low=1, high=200),
            metres("head_level_m", T("Head level after driving"), "桩顶标高", "桩顶高程"),
            metres("scale_level_m", T("Level at which the scale was read")),
            metres("toe_level_m", *_TOE, hint=T("Blank works it out from the head level or the scale.")),
            Column(
                "final_set_mm", T("Final set"), unit="mm", low=0, high=5000, hint=T("Blank takes the last burst's.")
            ),
            Column("total_blows", T("Total blows"), low=0, high=100_000),
            MUDLINE,
            label("barge", T("Barge or rig"), "打桩船", "打桩机"),
            label("hammer", T("Hammer")),
            label("crew", T("Crew"), "打桩班组"),
            label("cushion", T("Cushion and its thickness")),
            metres("follower_m", T("Follower length"), low=0, high=100),
            label("software", T("Positioning software")),
            label("instrument", T("Instrument"), "测量仪器"),
            label("set_out_by", T("Set out by")),
            Column("started", T("Start time"), Kind.TEXT),
            Column("ended", T("End time"), Kind.TEXT),
            metres("start_tide_m", T("Tide at the start")),
            metres("end_tide_m", T("Tide at the end")),
            day("cast_on", T("Date cast"), "制桩日期"),
            label("casting_number", T("Casting number")),
            day("clamped_on", T("Date clamped")),
            REMARK,
        ),
        Figures.MEASURED,
    ),
    model=DrivingRecord,
    intro=T("One for each pile, entered when its driving ends. It is judged against the stopping criterion."),
    identity=("pile",),
    links={"pile": PILES, "criterion": CRITERIA},
    contradictions=past_days("driven_on", "clamped_on", "cast_on"),
    listed=("pile", "driven_on", "barge"),
    headings={"barge": T("Plant and conditions")},
    scope="pile",
    page="driving-record",
    derived={
        "verdict": ListColumn(T("Stopping"), lambda record: verdict_badge(record.verdict)),
        "flag": ListColumn("", lambda record: Badge("warning", T("Abnormal")) if record.flagged else None),
        "found_toe_m": _derived("toe_level_m", T("Actual toe level")),
        "set_mm": _derived("set_mm", T("Final set")),
        "embedment_m": _derived("embedment_m", T("Embedment"), "number minor"),
        "blows": _derived("blows", T("Total blows"), "number minor"),
    },
    filters={"verdict": (T("Stopping"), VERDICTS), "flagged": (T("Abnormal"), {True: T("Yes"), False: T("No")})},
    remarks=record_remarks,
    verdicts=stored_verdicts,
    following=lambda record: {key: getattr(record, key) for key in ("driven_on", "barge", "hammer", "crew", "cushion")},
    takes_notes=True,
)


def _burst_remarks(burst: Burst) -> list[object]:
    """What to say as a burst is typed: its set, the flags that it adds, the pile's verdict, and hazards."""
    record = DrivingRecord.objects.filter(pile=burst.pile_id).first()
    criterion_id = record.criterion_id if record else None
    criterion = criteria_of(burst.project)[criterion_id]
    bursts = completed(blows_of(burst.pile.bursts.filter(number__lte=burst.number)))
    said = T(
        "Set {set} mm; the control set is {control} mm.",
        set=figure_or_dash(bursts[-1].set_mm),
        control=figure_or_dash(criterion.control_set_mm),
    )
    earlier = set(flags_of(bursts[:-1], criterion))
    flags = [Badge("warning", one) for one in flags_of(bursts, criterion) if one not in earlier]
    stopped = [[T("Stopping"), verdict_badge(record.verdict)]] if record else []
    driven_on = record.driven_on if record else timezone.localdate()
    return [said, *flags, *stopped, *warnings_for(burst.pile, driven_on)]


def _burst_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values.get("scale_m") is None and values.get("penetration_mm") is None:
        yield "penetration_mm", T("Give the penetration or the scale reading.")
    yield from ((key, T("It must be a whole number.")) for key in ("number", "blows") if values[key] % 1)


BURSTS = Table(
    spec=TableSpec(
        "bursts",
        T("Bursts"),
        (
            _PILE,
            Column("number", T("Burst"), synonyms=("阵次", "阵序"), required=True, low=0, high=2000),
            Column("blows", T("Blows"), synonyms=("每阵锤击数",), required=True, low=0, high=10_000),
            Column("penetration_mm", T("Penetration"), unit="mm", synonyms=("每阵下沉量",), low=0, high=100_000),
            metres("scale_m", T("Scale reading"), low=0, high=200, hint=T("From the toe, at the end of the burst.")),
            Column("event", T("How it drove"), Kind.TEXT),
        ),
        Figures.MEASURED,
    ),
    model=Burst,
    intro=T("The log of each pile, burst by burst. It can be typed while the pile is driven."),
    identity=("pile", "number"),
    contradictions=_burst_contradictions,
    remarks=_burst_remarks,
    following=lambda burst: {"pile": burst.pile.name, "number": round(burst.number) + 1},
    **_OF_A_PILE,
)


def _event_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    yield from past_days("happened_on")(values)
    if (values["kind"] == "replacement") != (values.get("replacement") not in (None, values["pile"])):
        yield "replacement", T("A replacement, and nothing else, names another pile of the schedule.")


PILE_EVENTS = Table(
    spec=TableSpec(
        "driving-events",
        T("Splices, breaks and replacements"),
        (
            _PILE,
            choice("kind", T("Event"), EVENTS, required=True),
            day("happened_on", T("Date"), required=True),
            label("replacement", T("Replacement pile")),
            REMARK,
        ),
    ),
    model=PileEvent,
    intro=T("A break opens a finding. A concrete pile that was spliced, ran or broke needs an integrity test."),
    identity=("pile", "happened_on", "kind"),
    contradictions=_event_contradictions,
    links={"pile": PILES, "replacement": PILES},
    scope="pile",
    takes_notes=True,
)


def _test_badge(test: PileTest) -> Badge:
    """A test that is passed before the pile has rested shows nothing."""
    if not test.passed:
        return verdict_badge(Verdict.OVER)
    return verdict_badge(Verdict.NO_DATA if too_early(test) else Verdict.WITHIN)


PILE_TESTS = Table(
    spec=TableSpec(
        "pile-tests",
        T("Pile tests"),
        (
            _PILE,
            choice("kind", T("Test"), TESTS, required=True),
            day("tested_on", T("Date tested"), required=True),
            flag("passed", T("Passed"), required=True),
            choice("soil", T("Soil, for the time of rest"), SOILS),
            label("report", T("Report number")),
            REMARK,
        ),
    ),
    model=PileTest,
    intro=T("A failed test opens a finding."),
    identity=("pile", "tested_on", "kind"),
    contradictions=past_days("tested_on"),
    remarks=lambda test: [_test_badge(test), *filter(None, [too_early(test)])],
    verdicts=lambda tests: list(map(_test_badge, tests)),
    **_OF_A_PILE,
)


def _pour_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    yield from past_days("strong_on")(values)
    if values.get("strong_on") and values["strong_on"] < values["poured_on"]:
        yield "strong_on", T("This is before the pour.")


POURS = Table(
    spec=TableSpec(
        "pours",
        T("Pours"),
        (
            NAME,
            day("poured_on", T("Date poured"), required=True),
            place("from_a_m", T("From A"), required=True),
            place("to_a_m", T("To A"), required=True),
            place("from_b_m", T("From B"), required=True),
            place("to_b_m", T("To B"), required=True),
            day("strong_on", T("Date it reached 5 MPa")),
        ),
    ),
    model=Pour,
    intro=T("Driving within 30 m of a pour is warned of until it reaches 5 MPa (JTJ 291-98 13.0.8)."),
    contradictions=_pour_contradictions,
    takes_notes=True,
)
