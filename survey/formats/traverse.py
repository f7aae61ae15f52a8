"""The classical traverse sheet: a row for each point in turn, with its angle and a distance."""

import math
import re
from itertools import pairwise

from survey.adjustment.network import Kind, Observation, Point, Role
from survey.formats.building import Builder
from wharfsite.errors import BadInput
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import Sheet, row_shown
from wharfsite.intake.spelling import squash
from wharfsite.text import T

_SETTING = re.compile("(导线类型|夹角类型|角度类型|traversetype|angletype)")
_COMPUTED_M = 0.001  # a distance this close to that between two known points was worked out from them

_Leg = tuple[str, str]  # the names of its start and its end
_Layouts = dict[str, list[tuple[Row, _Leg]]]  # for each way of reading the sheet, every distance's row and its leg


def take_settings(sheets: list[Sheet], report: Report) -> bool | None:
    """Whether the sheets say that their angles are right angles (右角). Rows of settings are taken out."""
    said = set()
    for sheet in sheets:
        for index, cells in enumerate(sheet.rows[:200]):
            words = squash(" ".join(cell for cell in cells if isinstance(cell, str)))
            said |= {side in ("右角", "rightangle") for side in re.findall("左角|右角|leftangle|rightangle", words)}
            if _SETTING.match(words):
                report.skip(Place(sheet.name, index + 1), T("A setting"), row_shown(cells))
                sheet.rows[index] = []
                report.rows["empty"] -= 1
    return said.pop() if len(said) == 1 else None


def read_traverse(rows: list[Row], builder: Builder, turns_right: bool | None) -> None:
    """Add a sheet's points, left angles and distances. If `turns_right` is None, the side of its angles is asked."""
    stations = [row for row in rows if row.values["name"]]
    if turns_right is None:
        options = {"left": T("Left: clockwise from the point behind to the point ahead"), "right": T("Right")}
        answer = builder.report.ask(
            "traverse-angles", T("On which side of the traverse are its angles?"), options, rows[0].place("angle_deg")
        )
        if answer is None:
            return
        turns_right = answer == "right"
    if not _take_coordinates(stations, builder) or len(stations) < 2:
        return
    for row in rows:
        if row.values["angle_deg"] is not None and not row.values["name"]:
            builder.report.problem(row.place("angle_deg"), T("An angle needs a point before it and a point after it."))
    _take_angles(stations, builder, turns_right)
    _take_distances(rows, stations, builder)


def _left_angle_deg(row: Row, turns_right: bool) -> float | None:
    angle_deg = row.values["angle_deg"]
    if angle_deg is None:
        return None
    if turns_right:
        angle_deg = -angle_deg
    return angle_deg % 360


def _take_angles(stations: list[Row], builder: Builder, turns_right: bool) -> None:
    names = [row.values["name"] for row in stations]
    lefts = [_left_angle_deg(row, turns_right) for row in stations]
    for index, row in enumerate(stations):
        if lefts[index] is not None:
            with builder.at(row.place("angle_deg")):
                back, ahead = _arms(names, lefts, index, builder.report)
                builder.observe(Observation(Kind.ANGLE, names[index], ahead, lefts[index], back=back))


def _take_distances(rows: list[Row], stations: list[Row], builder: Builder) -> None:
    for row, (start, end) in _legs(rows, stations, builder):
        length_m = row.values["distance_m"]
        between_known_m = _known_length(builder, start, end)
        if between_known_m is not None and abs(length_m - between_known_m) < _COMPUTED_M:
            builder.report.note(
                T(
                    "The distance {start}–{end} is that of the known coordinates, and is not an observation.",
                    start=start,
                    end=end,
                )
            )
            continue
        with builder.at(row.place("distance_m")):
            builder.observe(Observation(Kind.DISTANCE, start, end, length_m))


def _closes(ring: list[float | None]) -> bool:
    """Whether a ring has all its left angles, and they turn through whole circles to within a degree."""
    if None in ring:
        return False
    turned_deg = sum(angle_deg - 180 for angle_deg in ring if angle_deg is not None)
    return abs((turned_deg + 180) % 360 - 180) < 1


def _arms(names: list[str], lefts: list[float | None], index: int, report: Report) -> tuple[str, str]:
    """The points before and after an angle. A ring's closing angle may be its own, whatever row follows."""
    first = names.index(names[index])
    is_last = index == len(names) - 1
    if index == 0 and names[0] in names[2:]:
        again = names.index(names[0], 2)  # where the ring comes back to its first point
        return names[again - 1], names[1]
    if first < index and (is_last or _closes(lefts[first + 1 : index + 1])):
        if not is_last and names[index + 1] != names[first + 1]:
            report.note(
                T(
                    "The last angle at {name} closes the ring, so it was taken toward {ahead}.",
                    name=names[index],
                    ahead=names[first + 1],
                )
            )
        return names[index - 1], names[first + 1]
    if index == 0 or is_last:
        raise BadInput(T("An angle needs a point before it and a point after it."))
    return names[index - 1], names[index + 1]


def _take_coordinates(stations: list[Row], builder: Builder) -> bool:
    """Coordinates on some rows are the known points. On every row, the sheet is already worked, and hides which."""
    given = [row for row in stations if row.values.get("x_m") is not None]
    known = given
    if given and len(given) == len(stations):
        options = {str(n): T("The first {count} and the last {count}", count=n) for n in (2, 1)}
        options["0"] = T("None of them")
        count = builder.report.ask(
            "traverse-known",
            T("Every point has coordinates. Which are the known ones?"),
            options,
            given[0].place("x_m"),
        )
        if count is None:
            return False
        known = given[: int(count)] + given[len(given) - int(count) :]
    for row in given:
        role = Role.FIXED if row in known else None
        point = Point(row.values["name"], row.values["x_m"], row.values.get("y_m"), plane=role)
        builder.listed.append((row.place("x_m"), point))
    return True


def _known_length(builder: Builder, start: str, end: str) -> float | None:
    places = {
        p.name: (p.x, p.y) for _, p in builder.listed if p.plane == Role.FIXED and p.x is not None and p.y is not None
    }
    return math.dist(places[start], places[end]) if start in places and end in places else None


def _legs(rows: list[Row], stations: list[Row], builder: Builder) -> list[tuple[Row, _Leg]]:
    """Each row that has a distance, with its leg. If the sheet can be read in more ways than one, it is asked."""
    measured = [row for row in rows if row.values["distance_m"] is not None]
    possible = _possible_layouts(rows, stations, measured)
    likely = _covering(possible, _turning_legs(stations)) or possible
    if len(likely) == 1 or not measured:
        return next(iter(likely.values()))
    place = measured[0].place("distance_m")
    if not likely:
        builder.report.problem(place, T("There are more distances than the traverse has legs."))
        return []
    options = {"arriving": T("The leg that arrives at its row's point"), "leaving": T("The leg that leaves it")}
    answer = builder.report.ask("traverse-legs", T("Which leg does a row's distance belong to?"), options, place)
    return likely.get(answer or "", [])


def _possible_layouts(rows: list[Row], stations: list[Row], measured: list[Row]) -> _Layouts:
    """The layouts in which every distance has a leg."""
    layouts = {}
    for layout, leg_of in _legs_by_row(rows, stations).items():
        if all(row.number in leg_of for row in measured):
            layouts[layout] = [(row, leg_of[row.number]) for row in measured]
    return layouts


def _legs_by_row(rows: list[Row], stations: list[Row]) -> dict[str, dict[int, _Leg]]:
    """A distance stands between its two points' rows, or on the row where its leg ends, or where it starts."""
    between = {}
    arriving = {}
    leaving = {}
    for start, end in pairwise(stations):
        leg = (start.values["name"], end.values["name"])
        arriving[end.number] = leg
        leaving[start.number] = leg
        for row in rows:
            if start.number < row.number < end.number:
                between[row.number] = leg
    return {"between": between, "arriving": arriving, "leaving": leaving}


def _turning_legs(stations: list[Row]) -> set[_Leg]:
    """The legs with an angle at each end. These are no mere backsights, and so should have been measured."""
    return {
        (start.values["name"], end.values["name"])
        for start, end in pairwise(stations)
        if start.values["angle_deg"] is not None and end.values["angle_deg"] is not None
    }


def _covering(layouts: _Layouts, wanted: set[_Leg]) -> _Layouts:
    """The layouts that give each of these legs a distance."""
    return {layout: pairs for layout, pairs in layouts.items() if wanted <= {leg for _, leg in pairs}}
