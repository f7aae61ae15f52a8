"""Setting-out data for piles from accepted control (JTJ 291-98 9.4.1)."""

from dataclasses import dataclass
from typing import Any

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
    """On the national grid."""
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
    pile: str
    x_m: float
    y_m: float
    level_m: float
    sights: list[Sight]
    crossing_deg: float | None
    weak: bool


def _sight(aimed: Aim, zero_deg: float) -> Sight:
    left, right = (None if edge is None else (edge - zero_deg) % 360 for edge in (aimed.left_deg, aimed.right_deg))
    return Sight((aimed.azimuth_deg - zero_deg) % 360, aimed.distance_m, left, right)


class SettingOut:
    def __init__(self, project: Project, query: dict[str, Any]) -> None:
        site = site_of(project)
        marks = stations(project)
        if site is None:
            raise WrongState(NOT_SET_UP)
        places = {tidy(name): complex(mark.x_m or 0, mark.y_m or 0) for name, mark in marks.items()}
        names = {
            key: tidy(query[key]) for key in ("station", "backsight", "second", "second_backsight") if query.get(key)
        }
        if faults := [
            (key, T("“{name}” is not a mark of an accepted network.", name=n))
            for key, n in names.items()
            if n not in places
        ]:
            raise BadFields(*faults)
        self.project = project
        self.set_ups = [(names["station"], names["backsight"])]
        if "second" in names:
            self.set_ups.append((names["second"], names.get("second_backsight", names["station"])))
        if any(abs(places[station] - places[backsight]) < 0.01 for station, backsight in self.set_ups):
            raise BadFields(("backsight", T("A point cannot be observed from itself.")))
        zeros = [azimuth_deg(places[station], places[backsight]) for station, backsight in self.set_ups]
        self.facts = [
            T(
                "At {station} ({x}, {y}), backsight {backsight} on azimuth {azimuth}.",
                station=station,
                x=fixed(places[station].real, 4),
                y=fixed(places[station].imag, 4),
                backsight=backsight,
                azimuth=dms(zero),
            )
            for (station, backsight), zero in zip(self.set_ups, zeros, strict=True)
        ]
        narrowed = {
            path: query[key]
            for key, path in (("segment", "bent__segment__name"), ("bent", "bent__name"))
            if query.get(key)
        }
        self.lines = []
        for pile in Pile.objects.filter(project=project, **narrowed).order_by("id"):
            axis = design_axis(pile.scheduled, site)
            level = pile.cutoff_level_m if query.get("level_m") is None else query["level_m"]
            radius = None if pile.kind == PileKind.CONCRETE_SQUARE else pile.size_mm / 2000
            aims = [aim(places[station], axis, level, radius) for station, _ in self.set_ups]
            crossing = crossing_deg(*aims) if len(aims) == 2 else None
            place = axis.at(level)
            weak = crossing is not None and is_weak(crossing)
            self.lines.append(
                Line(pile.name, place.real, place.imag, level, list(map(_sight, aims, zeros)), crossing, weak)
            )

    def section(self) -> Section:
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

        def row(line: Line) -> list[object]:
            cells: list[object] = [line.pile, fixed(line.x_m, 3), fixed(line.y_m, 3), fixed(line.level_m, 3)]
            for sight in line.sights:
                edges = (None if edge is None else dms(edge, 0) for edge in (sight.left_deg, sight.right_deg))
                cells += [dms(sight.angle_deg, 0), fixed(sight.distance_m, 3), *edges]
            return cells if line.crossing_deg is None else [*cells, f"{'▲ ' * line.weak}{line.crossing_deg:.0f}°"]

        return Section(
            T("Setting out"),
            lines,
            headings + [T("Rays meet at")] * (len(self.set_ups) - 1),
            list(map(row, self.lines)),
        )

    def export(self, extension: str) -> bytes:
        if extension in PRINTERS:
            title = T("{place}: {cause}", place=T("Setting out"), cause=self.project.name)
            document = Document(title, [self.section()], (T("Computed by"), T("Checked by")))
            return PRINTERS[extension](document)
        spots = [Spot(line.pile, line.x_m, line.y_m, line.level_m) for line in self.lines]
        return write_points(spots, extension, central_meridian_deg(self.project))
