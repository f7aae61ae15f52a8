"""Driving records, bursts, events, tests, sheet piles and pours, as users see them."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.utils import timezone

from design.schedule import SCHEDULE
from design.tables import PILES, WALLS
from qc.calculations.construction.wall import Walls
from qc.elements.columns import ELEMENT
from qc.elements.register.tables import ELEMENTS
from qc.elements.sheet_piles.verdicts import sheet_case
from qc.models import Burst, DrivingRecord, PileEvent, PileTest, Pour, SheetRecord
from qc.piles.driving.hazards import warnings_for, young_concrete
from qc.piles.driving.sampling import SOILS, too_early
from qc.piles.driving.stopping import completed, flags_of
from qc.piles.driving.verdicts import TESTS, blows_of, criteria_of, follow_driving, stopping_of
from qc.roles import RECORDERS
from qc.tolerances.items import WALL
from qc.tolerances.tables import CRITERIA
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.records.columns import NAME, REMARK, choice, day, flag, label, metres, past_days, place
from wharfsite.records.tables import Register, Table, Values
from wharfsite.results import VERDICTS, Verdict
from wharfsite.text import T, Text, figure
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
_DRIVEN = day("driven_on", T("Date driven"), "打桩日期", "施打日期", required=True)
_TOE = (T("Actual toe level"), "桩尖标高", "桩尖高程", "toe level")
_MUDLINE = metres("mudline_m", T("Mudline"), "泥面高程")
_OF_A_PILE: dict[str, Any] = {"links": {"pile": PILES}, "scope": "pile", "takes_notes": True}


def record_remarks(record: DrivingRecord) -> list[object]:
    stopping = stopping_of(record)
    missing = [T("Missing: {list}.", list=stopping.missing)] if stopping.missing else []
    return [
        [verdict_badge(stopping.verdict), stopping.summary],
        *missing,
        *stopping.flags,
        *warnings_for(record.pile, None),
    ]


def _stored_verdicts(records: Sequence[DrivingRecord | SheetRecord]) -> list[Badge]:
    return [verdict_badge(record.verdict) for record in records]


def _derived(name: str, heading: Text, style: str = "number") -> ListColumn:
    return ListColumn(heading, lambda record: record.stopping.get(name), style)


RECORDS = Table(
    TableSpec(
        "driving-records",
        T("Driving records"),
        (
            _PILE,
            _DRIVEN,
            label("criterion", T("Stopping criterion")),
            metres("length_m", T("Pile length"), low=1, high=200),
            metres("head_level_m", T("Head level after driving"), "桩顶标高", "桩顶高程"),
            metres("scale_level_m", T("Level at which the scale was read")),
            metres("toe_level_m", *_TOE, hint=T("Blank works it out from the head level or the scale.")),
            Column(
                "final_set_mm", T("Final set"), unit="mm", low=0, high=5000, hint=T("Blank takes the last burst's.")
            ),
            Column("total_blows", T("Total blows"), low=0, high=100_000),
            _MUDLINE,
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
    DrivingRecord,
    T("One for each pile, entered when its driving ends. It is judged against the stopping criterion."),
    ("pile",),
    {"pile": PILES, "criterion": CRITERIA},
    past_days("driven_on", "clamped_on", "cast_on"),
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
    verdicts=_stored_verdicts,
    following=lambda record: {key: getattr(record, key) for key in ("driven_on", "barge", "hammer", "crew", "cushion")},
    takes_notes=True,
)


def _burst_remarks(burst: Burst) -> list[object]:
    record = DrivingRecord.objects.filter(pile=burst.pile_id).first()
    criterion = criteria_of(burst.project)[record.criterion_id if record else None]
    bursts = completed(blows_of(burst.pile.bursts.filter(number__lte=burst.number)))
    found, control = ("—" if v is None else figure(v, 2) for v in (bursts[-1].set_mm, criterion.control_set_mm))
    said = T("Set {set} mm; the control set is {control} mm.", set=found, control=control)
    earlier = set(flags_of(bursts[:-1], criterion))
    flags = [Badge("warning", one) for one in flags_of(bursts, criterion) if one not in earlier]
    stopped = [[T("Stopping"), verdict_badge(record.verdict)]] if record else []
    return [said, *flags, *stopped, *warnings_for(burst.pile, record.driven_on if record else timezone.localdate())]


def _burst_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    if values.get("scale_m") is None and values.get("penetration_mm") is None:
        yield "penetration_mm", T("Give the penetration or the scale reading.")
    yield from ((key, T("It must be a whole number.")) for key in ("number", "blows") if values[key] % 1)


BURSTS = Table(
    TableSpec(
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
    Burst,
    T("The log of each pile, burst by burst. It can be typed while the pile is driven."),
    ("pile", "number"),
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
    TableSpec(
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
    PileEvent,
    T("A break opens a finding. A concrete pile that was spliced, ran or broke needs an integrity test."),
    ("pile", "happened_on", "kind"),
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
    TableSpec(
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
    PileTest,
    T("A failed test opens a finding."),
    ("pile", "tested_on", "kind"),
    contradictions=past_days("tested_on"),
    remarks=lambda test: [_test_badge(test), *filter(None, [too_early(test)])],
    verdicts=lambda tests: list(map(_test_badge, tests)),
    **_OF_A_PILE,
)


def _sheet_refusals(record: SheetRecord, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    if record.element.kind not in WALL:
        yield "element", T("This element is no sheet pile.")


def _sheet_remarks(record: SheetRecord) -> list[object]:
    walls = Walls(record.project_id)
    case = sheet_case(record.element, record, walls)
    pours = Pour.objects.filter(project=record.project_id)
    placed = record.a_m is not None and record.b_m is not None
    young = young_concrete(pours, record.a_m or 0, record.b_m or 0, record.driven_on) if placed else ()
    remarks: list[object] = [[verdict_badge(case.verdict), case.summary], *young]
    if record.dredged_m is not None and walls.as_built(record) is None:
        remarks.append(Badge("warning", T("Its dredged level is not checked, since no wall is on record for it.")))
    return remarks


SHEETS = Table(
    TableSpec(
        "sheet-records",
        T("Sheet pile records"),
        (
            ELEMENT,
            _DRIVEN,
            metres("design_toe_m", T("Design toe level"), required=True),
            metres("toe_level_m", T("Actual toe level"), required=True),
            _MUDLINE,
            metres("dredged_m", T("Level dredged in front")),
            label("wall", T("Sheet-pile wall"), hint=T("Needed only if the project has several.")),
            flag("disengaged", T("Interlock disengaged")),
            Column("joint_mm", T("Joint width"), unit="mm", low=0, high=1000),
            metres("cleaned_m", T("Depth of groove cleaned"), low=0, high=100),
            day("grouted_on", T("Date grouted")),
            place("a_m", T("A")),
            place("b_m", T("B")),
            REMARK,
        ),
        Figures.UNSAID,
    ),
    SheetRecord,
    T("Register each sheet pile as an element first. Its offset and lean are entered as element readings."),
    ("element",),
    {"element": ELEMENTS, "wall": WALLS},
    past_days("driven_on", "grouted_on"),
    listed=("element", "driven_on", "design_toe_m", "toe_level_m"),
    scope="element",
    refusals=_sheet_refusals,
    derived={"verdict": ListColumn(T("Verdict"), lambda record: verdict_badge(Verdict(record.verdict)))},
    remarks=_sheet_remarks,
    verdicts=_stored_verdicts,
    takes_notes=True,
)


def _pour_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    yield from past_days("strong_on")(values)
    if values.get("strong_on") and values["strong_on"] < values["poured_on"]:
        yield "strong_on", T("This is before the pour.")


POURS = Table(
    TableSpec(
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
    Pour,
    T("Driving within 30 m of a pour is warned of until it reaches 5 MPa (JTJ 291-98 13.0.8)."),
    contradictions=_pour_contradictions,
    takes_notes=True,
)

DRIVING = Register(
    (POURS, SHEETS, PILE_EVENTS, PILE_TESTS, BURSTS, RECORDS),
    RECORDERS,
    follow_driving,
    "quality",
    "edit-driving-records",
    "driving",
)
