"""The completion survey's own tables, and its list of what is done."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from qc.columns import badge
from qc.completion.rails import Station, rail_readings
from qc.elements.tables import ELEMENTS
from qc.measuring.columns import ELEMENT
from qc.measuring.recording import Recorder
from qc.measuring.wording import described
from qc.models import Element, Measurement, MonitorPoint, PileVerdict, RailStation, SurveyPoint
from qc.queries import among, touched
from qc.roles import RECORDERS
from qc.rules.judge import recorded
from wharfsite.intake.columns import Column, Figures, TableSpec
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.records.columns import NAME, choice, metres
from wharfsite.records.tables import Register, Table
from wharfsite.records.workbook import upload_of
from wharfsite.text import T, Text, figure
from wharfsite.web.lists import ListColumn

FEATURES = {"corner": T("Corner of the wharf"), "axis": T("Axis of a conveyor or transfer station")}


def _place(key: str, text: Text, required: bool = True) -> Column:
    return metres(key, text, low=-1e5, high=1e5, required=required)


def _difference(key: str, heading: str) -> ListColumn:
    def value(point: SurveyPoint) -> float | None:
        found, designed = getattr(point, key), getattr(point, f"design_{key}")
        return None if found is None or designed is None else recorded(1000 * (found - designed))

    return ListColumn(heading, value, "number")


POINTS = Table(
    TableSpec(
        "survey-points",
        T("Corners and axes"),
        (
            NAME,
            choice("feature", T("Feature"), FEATURES, required=True),
            _place("a_m", T("Measured A")),
            _place("b_m", T("Measured B")),
            metres("level_m", T("Measured level")),
            _place("design_a_m", T("Design A"), False),
            _place("design_b_m", T("Design B"), False),
            metres("design_level_m", T("Design level")),
        ),
        Figures.UNSAID,
    ),
    SurveyPoint,
    T("As built, on the construction grid. They are drawn on the as-built plan."),
    listed=("name", "feature"),
    derived={
        "delta_a_mm": _difference("a_m", "ΔA (mm)"),
        "delta_b_mm": _difference("b_m", "ΔB (mm)"),
        "delta_level_mm": _difference("level_m", "ΔH (mm)"),
    },
    takes_notes=True,
)


def _station_refusals(station: RailStation, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    if station.element.kind != "crane-track" or not station.element.width_mm:
        yield "element", T("This element must be a track, with its gauge as its width.")
    yield from (
        (key, T("Readings rest on this. Add another station instead.")) for key in altered if key in ("element", "a_m")
    )


def _station_remarks(station: RailStation) -> list[object]:
    spot = f"A={figure(station.a_m, 3)}"
    readings = station.element.measurements.filter(current=True, spot__in=(spot, f"{spot} F", f"{spot} B"))
    return [[badge(one.verdict), described(one)] for one in readings.order_by("item", "spot")]


STATIONS = Table(
    TableSpec(
        "rail-stations",
        T("Rail survey"),
        (
            ELEMENT,
            _place("a_m", T("A")),
            metres("design_level_m", T("Design level"), required=True),
            _place("front_b_m", T("Front rail B")),
            metres("front_level_m", T("Front rail level"), required=True),
            _place("back_b_m", T("Back rail B")),
            metres("back_level_m", T("Back rail level"), required=True),
        ),
        Figures.UNSAID,
    ),
    RailStation,
    T(
        "Each station becomes readings of its track. The codes here have no limits for rails: set "
        "them as project rules."
    ),
    ("element", "a_m"),
    {"element": ELEMENTS},
    scope="element",
    refusals=_station_refusals,
    remarks=_station_remarks,
    following=lambda station: {"element": station.element.name, "design_level_m": station.design_level_m},
    takes_notes=True,
)


def _follow(trail: Trail) -> None:
    recorder = Recorder(trail.project, resent=False)
    for track in among(Element.objects.all(), trail.project, "pk", touched(trail, RailStation, "element")):
        counting = set(track.measurements.filter(current=True).values_list("item", "spot", "measured"))
        for row in rail_readings(list(map(Station._make, track.stations.values_list(*Station._fields)))):
            if (row["item"], row["spot"], row["measured"]) not in counting:
                recorder.add(row | {"element": track.name})
    recorder.save(trail)


COMPLETION = Register((POINTS, STATIONS), RECORDERS, _follow, "completion", "completion", "completion")
UPLOAD = upload_of(COMPLETION, T("Upload the completion survey"))


@dataclass(frozen=True)
class Task:
    """`needed` is None for what not every wharf has."""

    title: Text
    count: int
    needed: int | None
    page: str

    @property
    def done(self) -> bool:
        return self.count >= max(self.needed or 0, 1)


def tasks(project: Project) -> list[Task]:
    """Items (1) to (6) of 9.4.3. The seventh is the as-built plan."""
    piles, points = (
        PileVerdict.objects.filter(project=project, current=True),
        SurveyPoint.objects.filter(project=project),
    )
    fixed, elements = (
        MonitorPoint.objects.filter(project=project, place="deck"),
        Element.objects.filter(project=project),
    )
    levelled = Measurement.objects.filter(project=project, item="deck-level", current=True).values("element").distinct()
    tracks = elements.filter(kind="crane-track")
    return [
        Task(
            T("Pile offsets after clamping"),
            piles.filter(provisional=False).exclude(offset_a_mm=None).count(),
            piles.count(),
            "piles",
        ),
        Task(
            T("First readings of the deck's monitoring points"),
            fixed.exclude(read_on=None).count(),
            max(fixed.count(), 1),
            "edit-monitoring-points",
        ),
        Task(T("Corners of the wharf"), points.filter(feature="corner").count(), 4, "edit-survey-points"),
        Task(
            T("Bays of deck with their levels"),
            levelled.count(),
            max(elements.filter(kind="deck").count(), 1),
            "measurements",
        ),
        Task(T("Tracks surveyed"), tracks.exclude(stations=None).count(), tracks.count() or None, "edit-rail-stations"),
        Task(T("Points on the axes of conveyors"), points.filter(feature="axis").count(), None, "edit-survey-points"),
    ]
