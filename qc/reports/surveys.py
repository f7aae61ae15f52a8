"""The records of monitoring and of the completion survey."""

from collections.abc import Iterator
from datetime import date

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


def monitoring(point: MonitorPoint) -> Iterator[Section]:
    judged = judged_readings(point)
    moves = [one.moved for one in judged]
    epochs = [epoch_of(one.reading) for one in judged]
    facts = [(T("Place"), PLACES[point.place]), (T("State"), STATES[point.state]), (T("Due on"), due_on(point))]
    has_line = any(epoch.line_mm is not None for epoch in epochs)
    line_heading = [T("{label} ({unit})", label=T("Distance from the line of sight"), unit="mm")] if has_line else []
    rows = []
    for epoch, one in zip(epochs, judged, strict=True):
        when = f"{epoch.day} {epoch.time}" if epoch.time else epoch.day
        read = [fixed(figure, 4) for figure in (epoch.level_m, epoch.a_m, epoch.b_m)]
        rows.append((when, *read, *([epoch.line_mm] if has_line else []), *one.moved[1:], STATES[one.state]))
    headings = (T("Date"), "H (m)", "A (m)", "B (m)", *line_heading, *map(_heading, QUANTITIES), T("State"))
    title = T("{place} {name}", place=T("Monitoring point"), name=point.name)
    yield Section(title, unchecked_on(point), headings, rows, facts=facts)
    for key in QUANTITIES:
        values = [(move.day.toordinal(), value) for move in moves if (value := getattr(move, key)) is not None]
        if len(values) > 1:
            levels = ((level, getattr(point, f"{level}_{key}")) for level in ("warning", "alarm"))
            lines = [
                Series([(values[0][0], at), (values[-1][0], at)], "limit", STATES[level]) for level, at in levels if at
            ]
            chart = line_chart(
                [*lines, Series(values)], T("Date"), _heading(key), lambda n: f"{date.fromordinal(int(n)):%m-%d}"
            )
            yield Section(QUANTITIES[key], drawing=chart)


def completion(project: Project) -> list[Section]:
    def state(done: bool, needed: int | None) -> Badge:
        return (
            Badge("done", T("Done"))
            if done
            else Badge("open", T("Not done"))
            if needed
            else Badge("none", T("None yet"))
        )

    points = SurveyPoint.objects.filter(project=project).order_by("id")
    anchor = Measurement(project=project)
    listed = [
        (Link(task.title, url(task.page, anchor)), task.count, task.needed, state(task.done, task.needed))
        for task in tasks(project)
    ]
    readings = Measurement.objects.filter(Q(work=Work.COMPLETION) | Q(item="deck-level"), project=project, current=True)
    ranges = readings.values_list("item").annotate(
        count=Count("id"),
        least=Min("deviation"),
        most=Max("deviation"),
        over=Count("id", filter=Q(verdict="over")),
        unjudged=Count("id", filter=Q(verdict="no-limit")),
    )
    return [
        Section(
            T("Completion survey, by JTJ 291-98 9.4.3"), (), (T("Item"), T("Count"), T("Needed"), T("State")), listed
        ),
        Section(
            T("Deck, tracks and the whole wharf"),
            [T("Deviations are in mm, and gradients in mm/m.")],
            (T("Item"), T("Points"), T("Least"), T("Greatest"), T("Over limit"), T("No limit")),
            [
                (Link(label_of(item), url("measurements", anchor, query={"item": item})), *figures)
                for item, *figures in ranges
            ],
        ),
        Section(
            T("Corners and axes"),
            (),
            (
                T("Point"),
                T("Feature"),
                "A (m)",
                "B (m)",
                "H (m)",
                *(column.heading for column in POINTS.derived.values()),
            ),
            [
                (
                    p.name,
                    FEATURES[p.feature],
                    *(fixed(v, 3) for v in (p.a_m, p.b_m, p.level_m)),
                    *(c.value(p) for c in POINTS.derived.values()),
                )
                for p in points
            ],
        ),
    ]
