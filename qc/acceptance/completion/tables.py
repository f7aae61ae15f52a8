"""The completion survey's own tables."""

from collections.abc import Collection, Iterator

from django.db.models import QuerySet

from qc.elements.columns import ELEMENT
from qc.elements.readings.wording import described
from qc.elements.register.tables import ELEMENTS
from qc.models import RailStation, SurveyPoint
from qc.models.elements import Measurement
from qc.tolerances.judge import recorded
from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.records.columns import NAME, choice, metres, place
from wharfsite.records.tables import Table
from wharfsite.results import Verdict
from wharfsite.text import T, Text, figure
from wharfsite.web.lists import Badge, ListColumn, verdict_badge

FEATURES = {"corner": T("Corner of the wharf"), "axis": T("Axis of a conveyor or transfer station")}


def _difference(key: str, heading: str) -> ListColumn:
    """A column of measured less design, in mm, for one coordinate of a point."""

    def difference_mm(point: SurveyPoint) -> float | None:
        measured_m = getattr(point, key)
        design_m = getattr(point, f"design_{key}")
        if measured_m is None or design_m is None:
            return None
        return recorded(1000 * (measured_m - design_m))

    return ListColumn(heading, difference_mm, "number")


POINTS = Table(
    spec=TableSpec(
        "survey-points",
        T("Corners and axes"),
        (
            NAME,
            choice("feature", T("Feature"), FEATURES, required=True),
            place("a_m", T("Measured A"), required=True),
            place("b_m", T("Measured B"), required=True),
            metres("level_m", T("Measured level")),
            place("design_a_m", T("Design A")),
            place("design_b_m", T("Design B")),
            metres("design_level_m", T("Design level")),
        ),
        Figures.UNSAID,
    ),
    model=SurveyPoint,
    intro=T("As built, on the construction grid. They are drawn on the as-built plan."),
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
    for key in altered:
        if key in ("element", "a_m"):
            yield key, T("Readings rest on this. Add another station instead.")


def _readings_at(station: RailStation) -> QuerySet[Measurement]:
    """The readings that count at a station: of the track, of its front rail (F) and of its back rail (B)."""
    spot = f"A={figure(station.a_m, 3)}"
    readings = station.element.measurements.filter(current=True, spot__in=(spot, f"{spot} F", f"{spot} B"))
    return readings.order_by("item", "spot")


def _worst_at(station: RailStation) -> Badge:
    verdicts = set(_readings_at(station).values_list("verdict", flat=True))
    for verdict in (Verdict.OVER, Verdict.NO_LIMIT, Verdict.WITHIN):
        if verdict in verdicts:
            return verdict_badge(verdict)
    return verdict_badge(Verdict.UNMEASURED)


_STILL_READ = T("Its readings still count. A supervisor must withdraw them before it can be deleted.")
STATIONS = Table(
    spec=TableSpec(
        "rail-stations",
        T("Rail survey"),
        (
            ELEMENT,
            place("a_m", T("A"), required=True),
            metres("design_level_m", T("Design level"), required=True),
            place("front_b_m", T("Front rail B"), required=True),
            metres("front_level_m", T("Front rail level"), required=True),
            place("back_b_m", T("Back rail B"), required=True),
            metres("back_level_m", T("Back rail level"), required=True),
        ),
        Figures.UNSAID,
    ),
    model=RailStation,
    intro=T(
        "Each station becomes readings of its track. The codes here have no limits for rails: set "
        "them as project rules."
    ),
    identity=("element", "a_m"),
    links={"element": ELEMENTS},
    scope="element",
    refusals=_station_refusals,
    remarks=lambda station: [[verdict_badge(one.verdict), described(one)] for one in _readings_at(station)],
    verdicts=lambda stations: [_worst_at(station) for station in stations],
    kept=lambda station: _STILL_READ if _readings_at(station).exists() else None,
    following=lambda station: {"element": station.element.name, "design_level_m": station.design_level_m},
    takes_notes=True,
)
