"""The records of monitoring and of the completion survey."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.db.models import Count, Max, Min, Q

from qc.acceptance.completion.tables import FEATURES, POINTS
from qc.acceptance.completion.tasks import tasks
from qc.models import Measurement, MonitorPoint, SurveyPoint
from qc.monitoring.series import QUANTITIES, STATES
from qc.monitoring.tables import PLACES, UNITS, due_on, unchecked_on
from qc.monitoring.verdicts import epoch_of, judged_readings
from qc.tolerances.items import Work
from qc.tolerances.rulebook import label_of
from wharfsite.projects.models import Project
from wharfsite.reporting.charts import Series, line_chart
from wharfsite.reporting.reports import Section
from wharfsite.text import T, fixed
from wharfsite.web.lists import Badge, Link
from wharfsite.web.pages import url


def _heading(key: str) -> object:
    return T("{label} ({unit})", label=QUANTITIES[key], unit=UNITS[key])


def _readings_table(point: MonitorPoint, judged: Sequence[Any]) -> Section:
    epochs = [epoch_of(one.reading) for one in judged]
    facts = [(T("Place"), PLACES[point.place]), (T("State"), STATES[point.state]), (T("Due on"), due_on(point))]
    has_line = any(epoch.line_mm is not None for epoch in epochs)
    line_heading = [T("{label} ({unit})", label=T("Distance from the line of sight"), unit="mm")] if has_line else []
    rows = []
    for epoch, one in zip(epochs, judged, strict=True):
        when = f"{epoch.day} {epoch.time}" if epoch.time else epoch.day
        read: list[object] = [fixed(figure, 4) for figure in (epoch.level_m, epoch.a_m, epoch.b_m)]
        if has_line:
            read.append(epoch.line_mm)
        _day, *quantities = one.moved
        rows.append((when, *read, *quantities, STATES[one.state]))
    headings = (T("Date"), "H (m)", "A (m)", "B (m)", *line_heading, *map(_heading, QUANTITIES), T("State"))
    title = T("{place} {name}", place=T("Monitoring point"), name=point.name)
    return Section(title, unchecked_on(point), headings, rows, facts=facts)


def _chart(point: MonitorPoint, key: str, values: list[tuple[int, float]]) -> str:
    """One quantity by day, with the point's warning and alarm levels where it has them."""
    first_day, _first = values[0]
    last_day, _last = values[-1]
    levels = []
    for state in ("warning", "alarm"):
        if level := getattr(point, f"{state}_{key}"):
            levels.append(Series([(first_day, level), (last_day, level)], "limit", STATES[state]))
    return line_chart(
        [*levels, Series(values)], T("Date"), _heading(key), lambda day: f"{date.fromordinal(int(day)):%m-%d}"
    )


def monitoring(point: MonitorPoint) -> Iterator[Section]:
    """The table of a point's readings and movements, and then a chart of each quantity that has two values or more."""
    judged = judged_readings(point)
    yield _readings_table(point, judged)
    moves = [one.moved for one in judged]
    for key in QUANTITIES:
        values = [(move.day.toordinal(), getattr(move, key)) for move in moves if getattr(move, key) is not None]
        if len(values) > 1:
            yield Section(QUANTITIES[key], drawing=_chart(point, key, values))


def _task_state(done: bool, needed: int | None) -> Badge:
    if done:
        return Badge("done", T("Done"))
    if needed:
        return Badge("open", T("Not done"))
    return Badge("none", T("None yet"))


def _task_section(project: Project, anchor: Measurement) -> Section:
    rows = [
        (Link(task.title, url(task.page, anchor)), task.count, task.needed, _task_state(task.done, task.needed))
        for task in tasks(project)
    ]
    headings = (T("Item"), T("Count"), T("Needed"), T("State"))
    return Section(T("Completion survey, by JTJ 291-98 9.4.3"), (), headings, rows)


def _deviation_section(project: Project, anchor: Measurement) -> Section:
    readings = Measurement.objects.filter(Q(work=Work.COMPLETION) | Q(item="deck-level"), project=project, current=True)
    ranges = readings.values_list("item").annotate(
        count=Count("id"),
        least=Min("deviation"),
        most=Max("deviation"),
        over=Count("id", filter=Q(verdict="over")),
        unjudged=Count("id", filter=Q(verdict="no-limit")),
    )
    rows = [
        (Link(label_of(item), url("measurements", anchor, query={"item": item})), *figures) for item, *figures in ranges
    ]
    headings = (T("Item"), T("Points"), T("Least"), T("Greatest"), T("Over limit"), T("No limit"))
    units = T("Deviations are in mm, and gradients in mm/m.")
    return Section(T("Deck, tracks and the whole wharf"), [units], headings, rows)


def _point_section(project: Project) -> Section:
    derived = POINTS.derived.values()
    rows = []
    for point in SurveyPoint.objects.filter(project=project).order_by("id"):
        place = [fixed(figure_m, 3) for figure_m in (point.a_m, point.b_m, point.level_m)]
        worked_out = [column.value(point) for column in derived]
        rows.append((point.name, FEATURES[point.feature], *place, *worked_out))
    headings = (T("Point"), T("Feature"), "A (m)", "B (m)", "H (m)", *(column.heading for column in derived))
    return Section(T("Corners and axes"), (), headings, rows)


def completion(project: Project) -> list[Section]:
    """The completion survey (JTJ 291-98 9.4.3): what is done, each item's range of deviations, and the corners."""
    anchor = Measurement(project=project)  # `url` wants a record of the project, and any will do
    return [_task_section(project, anchor), _deviation_section(project, anchor), _point_section(project)]
