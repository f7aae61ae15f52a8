"""What follows from a change to monitoring points or their readings: their states, and findings on alarms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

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
    return Epoch(reading.read_on, *(getattr(reading, name) for name in Epoch._fields[1:]))


def moves_of(point: MonitorPoint) -> list[Moved]:
    return movements([epoch_of(one) for one in point.readings.all()])


def _summary(day: date | None, values: Mapping[str, float | None]) -> Text:
    settled, moved, rate = ("—" if (value := values[key]) is None else figure(value, 2) for key in QUANTITIES)
    return T(
        "On {day}: settlement {settled} mm, displacement {moved} mm, rate {rate} mm a day.",
        day=day or "—",
        settled=settled,
        moved=moved,
        rate=rate,
    )


def summary_of(point: MonitorPoint) -> Text:
    return _summary(point.read_on, vars(point))


@dataclass(frozen=True)
class JudgedReading:
    """A reading with its own movements, and their state by the point's present levels."""

    reading: MonitorReading
    moved: Moved
    state: str

    @property
    def summary(self) -> Text:
        return _summary(self.moved.day, self.moved._asdict())


def judged_readings(point: MonitorPoint) -> list[JudgedReading]:
    """In order of time."""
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
        values = latest([one.moved for one in judged])
        read_on = judged[-1].moved.day if judged else None
        trail.update(point, state=state_of(values, vars(point)), read_on=read_on, **values)
        subject = f"monitoring {point.pk}"
        of_last_day = [one.reading for one in judged if one.moved.day == read_on]
        cases[subject] = _case(point, summary_of(point), point.state, of_last_day)
        if point.state == "alarm":
            continue
        if alarms := [one for one in judged if one.state == "alarm" and one.reading.pk in entered]:
            passing_alarms[subject] = _case(point, alarms[-1].summary, "alarm", [alarms[-1].reading])
        by_old_levels = state_of(values, vars(point) | old_levels.get(point.pk, {}))
        if by_old_levels == "alarm" and trail.user and trail.user.pk in cases[subject].authors:
            silenced_by_their_reader.append(point.name)
    refuse_own_limit(silenced_by_their_reader)
    follow_cases(trail, passing_alarms)
    follow_cases(trail, cases)
