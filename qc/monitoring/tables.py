"""Monitoring points and their readings, as users see them, and what follows from a change to them."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.db.models import QuerySet

from qc.models import MonitorPoint, MonitorReading
from qc.models.findings import Finding
from qc.monitoring.series import QUANTITIES, STATES, unchecked
from qc.monitoring.verdicts import follow_points, judged_readings, summary_of
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.projects.models import WRITERS
from wharfsite.projects.trail import cannot_be_deleted
from wharfsite.records.columns import NAME, REMARK, choice, day, label, metres, past_days
from wharfsite.records.tables import Register, Table, Values
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn

PLACES = {"slope": T("Slope"), "neighbour": T("Neighbouring structure"), "deck": T("Deck")}
UNITS = dict(zip(QUANTITIES, ("mm", "mm", "mm/d"), strict=True))
_STATED = T("Leave it blank to have it worked out from the readings.")
LEVELS = {
    "warning_settlement_mm": T("Warning settlement"),
    "alarm_settlement_mm": T("Alarm settlement"),
    "warning_displacement_mm": T("Warning displacement"),
    "alarm_displacement_mm": T("Alarm displacement"),
    "warning_rate_mm_per_day": T("Warning rate"),
    "alarm_rate_mm_per_day": T("Alarm rate"),
}


def state_badge(point: MonitorPoint) -> Badge:
    """How the point's latest movements stand against its warning and alarm levels."""
    return Badge(point.state, STATES[point.state])


def due_on(point: MonitorPoint) -> date | None:
    """When the point is next to be read. None if it was never read, or has no interval."""
    if not (point.read_on and point.every_days):
        return None
    return point.read_on + timedelta(days=point.every_days)


def unchecked_on(point: MonitorPoint) -> list[Text]:
    """What the point's state leaves out, for lack of a reading or of an alarm level."""
    return unchecked({key: getattr(point, key) for key in QUANTITIES}, vars(point))


def _point_remarks(point: MonitorPoint) -> list[object]:
    if not point.read_on:
        return []
    return [[state_badge(point), summary_of(point)], *unchecked_on(point)]


def _point_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    for key in QUANTITIES:
        warning = values.get(f"warning_{key}")
        alarm = values.get(f"alarm_{key}")
        if warning and alarm and warning > alarm:
            yield f"warning_{key}", T("A warning must come before its alarm.")


def findings_on(point: MonitorPoint) -> QuerySet[Finding]:
    """Those that the point's alarms have opened, closed ones too."""
    return Finding.objects.filter(project=point.project_id, subject=f"monitoring {point.pk}")


def _kept(point: MonitorPoint) -> Text | None:
    """Why the point cannot be deleted, if there is a reason."""
    if findings := findings_on(point):
        return cannot_be_deleted(point, findings)
    return None


POINTS = Table(
    spec=TableSpec(
        "monitoring-points",
        T("Monitoring points"),
        (
            NAME,
            choice("place", T("Place"), PLACES, required=True),
            Column("every_days", T("Days between readings"), low=1, high=1000),
            *(
                Column(key, text, unit=UNITS[key.split("_", 1)[1]], low=0.01, high=10_000)
                for key, text in LEVELS.items()
            ),
            REMARK,
        ),
    ),
    model=MonitorPoint,
    intro=T(
        "The alarm levels come from the design. Passing an alarm opens a finding (JTJ 291-98 11.1.5, 14.0.6, 3.1.14)."
    ),
    contradictions=_point_contradictions,
    listed=("name", "place"),
    page="monitoring-point",
    kept=_kept,
    verdicts=lambda points: [state_badge(point) for point in points if point.read_on],
    remarks=_point_remarks,
    derived={
        "state": ListColumn(T("State"), state_badge),
        "settlement_mm": ListColumn(T("Settlement"), lambda point: point.settlement_mm, "number"),
        "displacement_mm": ListColumn(T("Displacement"), lambda point: point.displacement_mm, "number minor"),
        "rate_mm_per_day": ListColumn(T("Rate"), lambda point: point.rate_mm_per_day, "number minor"),
        "due_on": ListColumn(T("Due on"), due_on, "minor"),
    },
    filters={"state": (T("State"), STATES), "place": (T("Place"), PLACES)},
)


def _reading_contradictions(values: Values) -> Iterator[tuple[str, Text]]:
    yield from past_days("read_on")(values)
    has_level = values.get("level_m") is not None
    has_a = values.get("a_m") is not None
    has_b = values.get("b_m") is not None
    has_others = any(values.get(key) is not None for key in ("line_mm", "settled_mm", "moved_mm"))
    if has_a != has_b or not (has_level or has_a or has_others):
        yield "level_m", T("Give a level, or both A and B, or all three.")


def _reading_badges(readings: Sequence[MonitorReading]) -> list[Badge]:
    """Each reading's own state, which is not its point's if there is a later one."""
    states: dict[int, str] = {}
    for point in {reading.point for reading in readings}:
        states |= {one.reading.pk: one.state for one in judged_readings(point)}
    return [Badge(states[reading.pk], STATES[states[reading.pk]]) for reading in readings]


def _reading_remarks(reading: MonitorReading) -> list[object]:
    judged = judged_readings(reading.point)
    own = next(one for one in judged if one.reading == reading)
    remarks: list[object] = [[Badge(own.state, STATES[own.state]), own.summary]]
    if own.state != reading.point.state:
        remarks.append([T("The point as it now stands:"), state_badge(reading.point), summary_of(reading.point)])
    return [*remarks, *unchecked_on(reading.point)]


READINGS = Table(
    spec=TableSpec(
        "monitoring-readings",
        T("Monitoring readings"),
        (
            label("point", T("Point"), "点号", "测点", required=True),
            day("read_on", T("Date"), "观测日期", required=True),
            metres("level_m", T("Level H"), "H", "高程", "level"),
            metres("a_m", T("A"), "X", low=-1.3e8, high=1.3e8),
            metres("b_m", T("B"), "Y", low=-1.3e8, high=1.3e8),
            REMARK,
            Column("time", T("Time"), Kind.TIME, hint=T("Needed only if the point is read more than once that day.")),
            Column("line_mm", T("Distance from the line of sight"), unit="mm", low=-1e6, high=1e6),
            Column("settled_mm", T("Cumulative settlement"), unit="mm", low=-1e5, high=1e5, hint=_STATED),
            Column("moved_mm", T("Cumulative displacement"), unit="mm", low=-1e5, high=1e5, hint=_STATED),
        ),
        Figures.MEASURED,
    ),
    model=MonitorReading,
    intro=T(
        "Movements are counted from each point's first reading. Keep to one grid and one height datum for a point."
    ),
    identity=("point", "time", "read_on"),
    links={"point": POINTS},
    contradictions=_reading_contradictions,
    scope="point",
    remarks=_reading_remarks,
    verdicts=_reading_badges,
    following=lambda reading: {"read_on": reading.read_on},
    takes_notes=True,
)


MONITORING = Register((POINTS, READINGS), WRITERS, follow_points, "quality", "edit-monitoring-points", "monitoring")
