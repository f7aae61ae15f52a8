"""What follows from a change to monitoring points or their readings: their states, and findings on alarms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from qc.findings.cases import Case, follow_cases
from qc.findings.own_limits import refuse_own_limit
from qc.models import MonitorPoint, MonitorReading
from qc.monitoring.series import QUANTITIES, Epoch, Moved, latest, movements, state_of
from qc.queries import among, touched
from wharfsite.projects.trail import Trail
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure

_VERDICTS = {"alarm": Verdict.OVER, "normal": Verdict.WITHIN, "warning": Verdict.WITHIN, "no-limit": Verdict.NO_LIMIT}


def epoch_of(reading: MonitorReading) -> Epoch:
    """A stored reading as plain figures, for `series` to work on."""
    return Epoch(
        day=reading.read_on,
        level_m=reading.level_m,
        a_m=reading.a_m,
        b_m=reading.b_m,
        time=reading.time,
        line_mm=reading.line_mm,
        settled_mm=reading.settled_mm,
        moved_mm=reading.moved_mm,
    )


def moves_of(point: MonitorPoint) -> list[Moved]:
    """The point's movements at each of its readings, in order of time, in mm and mm a day."""
    return movements([epoch_of(one) for one in point.readings.all()])


def _figure_or_dash(value: float | None) -> str:
    return "—" if value is None else figure(value, 2)


def _summary(day: date | None, values: Mapping[str, float | None]) -> Text:
    return T(
        "On {day}: settlement {settled} mm, displacement {moved} mm, rate {rate} mm a day.",
        day=day or "—",
        settled=_figure_or_dash(values["settlement_mm"]),
        moved=_figure_or_dash(values["displacement_mm"]),
        rate=_figure_or_dash(values["rate_mm_per_day"]),
    )


def summary_of(point: MonitorPoint) -> Text:
    """The point's latest settlement, displacement and rate, in one sentence."""
    return _summary(point.read_on, vars(point))


@dataclass(frozen=True)
class JudgedReading:
    """A reading with its own movements, and their state by the point's present levels."""

    reading: MonitorReading
    moved: Moved
    state: str

    @property
    def summary(self) -> Text:
        """This reading's own settlement, displacement and rate, in one sentence."""
        return _summary(self.moved.day, self.moved._asdict())


def judged_readings(point: MonitorPoint) -> list[JudgedReading]:
    """Each of the point's readings with its movements and its state, in order of time."""
    readings = sorted(point.readings.all(), key=lambda reading: (reading.read_on, reading.time))
    moves = movements([epoch_of(reading) for reading in readings])
    return [
        JudgedReading(reading, moved, state_of(latest([moved]), vars(point)))
        for reading, moved in zip(readings, moves, strict=True)
    ]


def _case(point: MonitorPoint, summary: Text, state: str, readings: Iterable[MonitorReading]) -> Case:
    authors = sorted({author for reading in readings for author in reading.authors})
    verdict = _VERDICTS.get(state, Verdict.UNMEASURED)
    return Case(point.name, summary, verdict, "monitoring-point", point.pk, tuple(authors))


def _entered(trail: Trail) -> set[int]:
    """The ids of the readings that this change has added, or whose figures it has corrected."""
    changed = trail.changed(MonitorReading)
    return {reading.pk for reading, before in changed if not before or before.keys() - {"remark", "authors"}}


def _restate(trail: Trail, point: MonitorPoint, judged: list[JudgedReading]) -> Case:
    """Store the point's latest movements and its state. Gives its case, whose authors read it on the last day."""
    values = latest([one.moved for one in judged])
    read_on = judged[-1].moved.day if judged else None
    trail.update(point, state=state_of(values, vars(point)), read_on=read_on, **values)
    of_last_day = [one.reading for one in judged if one.moved.day == read_on]
    return _case(point, summary_of(point), point.state, of_last_day)


def _last_new_alarm(judged: list[JudgedReading], entered: set[int]) -> JudgedReading | None:
    for one in reversed(judged):
        if one.state == "alarm" and one.reading.pk in entered:
            return one
    return None


def _is_alarm_by(old_levels: Mapping[str, Any], point: MonitorPoint) -> bool:
    """Whether the point's latest movements pass an alarm level that it had before this change."""
    values = {key: getattr(point, key) for key in QUANTITIES}
    return state_of(values, {**vars(point), **old_levels}) == "alarm"


def follow_points(trail: Trail) -> None:
    """A reading past an alarm opens a finding, even where a later one in the same file is back below it."""
    old_levels = {point.pk: before for point, before in trail.changed(MonitorPoint)}
    keys = old_levels.keys() | touched(trail, MonitorReading, "point")
    entered = _entered(trail)
    passing_alarms = {}
    cases = {}
    silenced_by_their_reader = []
    for point in among(MonitorPoint.objects.prefetch_related("readings"), trail.project, "pk", keys):
        judged = judged_readings(point)
        subject = f"monitoring {point.pk}"
        cases[subject] = _restate(trail, point, judged)
        if point.state == "alarm":
            continue
        if alarm := _last_new_alarm(judged, entered):
            passing_alarms[subject] = _case(point, alarm.summary, "alarm", [alarm.reading])
        # Whoever read a point may not end its alarm by raising the level.
        is_its_reader = trail.user and trail.user.pk in cases[subject].authors
        if is_its_reader and _is_alarm_by(old_levels.get(point.pk, {}), point):
            silenced_by_their_reader.append(point.name)
    refuse_own_limit(silenced_by_their_reader)
    follow_cases(trail, passing_alarms)
    follow_cases(trail, cases)
