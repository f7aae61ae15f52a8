"""Setting-out data for piles from accepted control (JTJ 291-98 9.4.1)."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from design.models import Pile
from design.piles import PileKind, ScheduledPile, toward_toe
from qc.piles.offsets.geometry import Site
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from survey.control.marks import central_meridian_deg, stations
from survey.formats.writing import Spot, write_points
from survey.setting_out import WEAK_BELOW_DEG, Aim, Axis, aim, azimuth_deg, crossing_deg, is_weak
from wharfsite.errors import BadFields, WrongState
from wharfsite.intake.angles import dms
from wharfsite.intake.columns import Column, Kind
from wharfsite.intake.names import tidy
from wharfsite.projects.models import Project
from wharfsite.reporting.printing import PRINTERS
from wharfsite.reporting.reports import Document, Section
from wharfsite.text import T, Text, fixed

_SAME_MARK_M = 0.01

QUERY = (
    Column("station", T("Station"), Kind.NAME, required=True),
    Column("backsight", T("Backsight point"), Kind.NAME, required=True),
    Column("second", T("Second station"), Kind.NAME, hint=T("For forward intersection.")),
    Column("second_backsight", T("Its backsight"), Kind.NAME, hint=T("Blank takes the first station.")),
    Column(
        "level_m", T("Sighting level"), unit="m", low=-500, high=5000, hint=T("Blank takes each pile's cut-off level.")
    ),
    Column("segment", T("Segment"), Kind.NAME),
    Column("bent", T("Bent"), Kind.NAME),
)


def design_axis(pile: ScheduledPile, site: Site) -> Axis:
    """A pile's designed axis on the national grid, with plan positions as X + iY in m."""
    head = complex(*site.grid.to_national(pile.a_m, pile.b_m))
    along_a, along_b = toward_toe(pile.rake, site.turned(pile.direction_deg or 0.0), 1.0)
    return Axis(head, pile.cutoff_level_m, complex(along_a, along_b) * site.grid.a_axis)


@dataclass(frozen=True)
class Sight:
    """Angles are turned clockwise from the backsight: to the axis, and to a round pile's two edges."""

    angle_deg: float
    distance_m: float
    left_deg: float | None
    right_deg: float | None


@dataclass(frozen=True)
class Line:
    """One pile's point at the sighting level, with a sight from each station. `weak` rays meet at a poor angle."""

    pile: str
    x_m: float
    y_m: float
    level_m: float
    sights: list[Sight]
    crossing_deg: float | None
    weak: bool


def _turned_deg(azimuth: float | None, zero_deg: float) -> float | None:
    return None if azimuth is None else (azimuth - zero_deg) % 360


def _sight(aimed: Aim, zero_deg: float) -> Sight:
    """`zero_deg` is the azimuth of the backsight."""
    return Sight(
        angle_deg=(aimed.azimuth_deg - zero_deg) % 360,
        distance_m=aimed.distance_m,
        left_deg=_turned_deg(aimed.left_deg, zero_deg),
        right_deg=_turned_deg(aimed.right_deg, zero_deg),
    )


def _set_ups(query: dict[str, Any], places: dict[str, complex]) -> list[tuple[str, str]]:
    """One or two stations, each with its backsight. Raises BadFields unless they are distinct, accepted marks."""
    keys = ("station", "backsight", "second", "second_backsight")
    names = {key: tidy(query[key]) for key in keys if query.get(key)}
    faults = [
        (key, T("“{name}” is not a mark of an accepted network.", name=name))
        for key, name in names.items()
        if name not in places
    ]
    if faults:
        raise BadFields(*faults)
    set_ups = [(names["station"], names["backsight"])]
    if "second" in names:
        set_ups.append((names["second"], names.get("second_backsight", names["station"])))
    if any(abs(places[station] - places[backsight]) < _SAME_MARK_M for station, backsight in set_ups):
        raise BadFields(("backsight", T("A point cannot be observed from itself.")))
    return set_ups


def _piles_asked_for(project: Project, query: dict[str, Any]) -> QuerySet[Pile]:
    paths = {"segment": "bent__segment__name", "bent": "bent__name"}
    narrowed = {path: query[key] for key, path in paths.items() if query.get(key)}
    return Pile.objects.filter(project=project, **narrowed).order_by("id")


def _line(pile: Pile, site: Site, level_m: float | None, station_places: list[complex], zeros_deg: list[float]) -> Line:
    """Sighted at `level_m`, or at the pile's cut-off level if that is None. A square pile has no edges to sight."""
    axis = design_axis(pile.scheduled, site)
    if level_m is None:
        level_m = pile.cutoff_level_m
    radius_m = None if pile.kind == PileKind.CONCRETE_SQUARE else pile.size_mm / 2000
    aims = [aim(station, axis, level_m, radius_m) for station in station_places]
    crossing = crossing_deg(*aims) if len(aims) == 2 else None
    place = axis.at(level_m)
    weak = crossing is not None and is_weak(crossing)
    return Line(pile.name, place.real, place.imag, level_m, list(map(_sight, aims, zeros_deg)), crossing, weak)


def _cells(line: Line) -> list[object]:
    """A line as a row of the printed table."""
    cells: list[object] = [line.pile, fixed(line.x_m, 3), fixed(line.y_m, 3), fixed(line.level_m, 3)]
    for sight in line.sights:
        edges = (None if edge is None else dms(edge, 0) for edge in (sight.left_deg, sight.right_deg))
        cells += [dms(sight.angle_deg, 0), fixed(sight.distance_m, 3), *edges]
    if line.crossing_deg is not None:
        mark = "▲ " if line.weak else ""
        cells.append(f"{mark}{line.crossing_deg:.0f}°")
    return cells


class SettingOut:
    """The angles and distances to the piles that a `QUERY` asks for, from one station or two."""

    def __init__(self, project: Project, query: dict[str, Any]) -> None:
        site = site_of(project)
        marks = stations(project)
        if site is None:
            raise WrongState(NOT_SET_UP)
        places = {tidy(name): complex(mark.x_m or 0, mark.y_m or 0) for name, mark in marks.items()}
        self.project = project
        self.set_ups = _set_ups(query, places)
        self.facts: list[Text] = []
        station_places = []
        zeros_deg = []
        for station, backsight in self.set_ups:
            zero_deg = azimuth_deg(places[station], places[backsight])
            station_places.append(places[station])
            zeros_deg.append(zero_deg)
            self.facts.append(
                T(
                    "At {station} ({x}, {y}), backsight {backsight} on azimuth {azimuth}.",
                    station=station,
                    x=fixed(places[station].real, 4),
                    y=fixed(places[station].imag, 4),
                    backsight=backsight,
                    azimuth=dms(zero_deg),
                )
            )
        piles = _piles_asked_for(project, query)
        self.lines = [_line(pile, site, query.get("level_m"), station_places, zeros_deg) for pile in piles]

    def section(self) -> Section:
        """The table for a page or a printed sheet, under the set-ups and any warning of weak geometry."""
        lines: list[Text] = [
            *self.facts,
            T("Angles turn clockwise from the backsight. Distances are horizontal, on the grid, to the pile's axis."),
        ]
        if weak := sum(line.weak for line in self.lines):
            lines.append(
                T(
                    "▲ Weak geometry at {count} piles: the rays meet at under {least}° or over {most}°.",
                    count=weak,
                    least=int(WEAK_BELOW_DEG),
                    most=int(180 - WEAK_BELOW_DEG),
                )
            )
        headings: list[object] = [T("Pile"), "X (m)", "Y (m)", "H (m)"]
        for station, _ in self.set_ups:
            headings += [
                T("{place}: {cause}", place=station, cause=what)
                for what in (T("angle"), "D (m)", T("left edge"), T("right edge"))
            ]
        if len(self.set_ups) == 2:
            headings.append(T("Rays meet at"))
        return Section(T("Setting out"), lines, headings, list(map(_cells, self.lines)))

    def export(self, extension: str) -> bytes:
        """A file of this type: a printed sheet to be signed, or else just the piles' points for an instrument."""
        if extension in PRINTERS:
            title = T("{place}: {cause}", place=T("Setting out"), cause=self.project.name)
            document = Document(title, [self.section()], (T("Computed by"), T("Checked by")))
            return PRINTERS[extension](document)
        spots = [Spot(line.pile, line.x_m, line.y_m, line.level_m) for line in self.lines]
        return write_points(spots, extension, central_meridian_deg(self.project))
