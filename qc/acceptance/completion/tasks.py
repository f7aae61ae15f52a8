"""How far the completion survey has come."""

from dataclasses import dataclass

from django.db.models import Count

from qc.acceptance.completion.rails import LEAST_STATIONS
from qc.models import Element, Measurement, MonitorPoint, PileVerdict, SurveyPoint
from qc.piles.readings.points import replacements_in
from wharfsite.projects.models import Project
from wharfsite.text import T, Text

_CORNERS = 4


@dataclass(frozen=True)
class Task:
    """`needed` is None for what not every wharf has."""

    title: Text
    count: int
    needed: int | None
    page: str

    @property
    def done(self) -> bool:
        """Whether as many are on record as are needed, and at least one."""
        return self.count >= max(self.needed or 0, 1)


def tasks(project: Project) -> list[Task]:
    """Items (1) to (6) of JTJ 291-98 9.4.3. The seventh is the as-built plan."""
    piles = PileVerdict.objects.filter(project=project, current=True)
    piles = piles.exclude(pile__in=replacements_in(project).values("pile"))
    points = SurveyPoint.objects.filter(project=project)
    deck_points = MonitorPoint.objects.filter(project=project, place="deck")
    elements = Element.objects.filter(project=project)
    levelled = Measurement.objects.filter(project=project, item="deck-level", current=True).values("element").distinct()
    tracks = elements.filter(kind="crane-track")
    surveyed = tracks.annotate(count=Count("stations")).filter(count__gte=LEAST_STATIONS)
    return [
        Task(
            T("Pile offsets after clamping"),
            piles.filter(provisional=False).exclude(offset_a_mm=None).count(),
            piles.count(),
            "piles",
        ),
        Task(
            T("First readings of the deck's monitoring points"),
            deck_points.exclude(read_on=None).count(),
            max(deck_points.count(), 1),
            "edit-monitoring-points",
        ),
        Task(T("Corners of the wharf"), points.filter(feature="corner").count(), _CORNERS, "edit-survey-points"),
        Task(
            T("Bays of deck with their levels"),
            levelled.count(),
            max(elements.filter(kind="deck").count(), 1),
            "measurements",
        ),
        Task(T("Tracks surveyed"), surveyed.count(), tracks.count() or None, "edit-rail-stations"),
        Task(T("Points on the axes of conveyors"), points.filter(feature="axis").count(), None, "edit-survey-points"),
    ]
