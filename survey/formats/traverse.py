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
_COMPUTED_M = 0.001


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
    report = builder.report
    stations = [row for row in rows if row.values["name"]]
    if turns_right is None:
        options = {"left": T("Left: clockwise from the point behind to the point ahead"), "right": T("Right")}
        answer = report.ask(
            "traverse-angles", T("On which side of the traverse are its angles?"), options, rows[0].place("angle_deg")
        )
        if answer is None:
            return
        turns_right = answer == "right"
    if not _take_coordinates(stations, builder) or len(stations) < 2:
        return
    names = [row.values["name"] for row in stations]
    lefts = [None if (a := row.values["angle_deg"]) is None else (-a if turns_right else a) % 360 for row in stations]
    for row in (row for row in rows if row.values["angle_deg"] is not None and not row.values["name"]):
        report.problem(row.place("angle_deg"), T("An angle needs a point before it and a point after it."))
    for index, row in enumerate(stations):
        if lefts[index] is not None:
            with builder.at(row.place("angle_deg")):
                back, ahead = _arms(names, lefts, index, report)
                builder.observe(Observation(Kind.ANGLE, names[index], ahead, lefts[index], back=back))
    for row, (start, end) in _legs(rows, stations, builder):
        length = row.values["distance_m"]
        between_known = _known_length(builder, start, end)
        if between_known is not None and abs(length - between_known) < _COMPUTED_M:
            report.note(
                T(
                    "The distance {start}–{end} is that of the known coordinates, and is not an observation.",
                    start=start,
                    end=end,
                )
            )
            continue
        with builder.at(row.place("distance_m")):
            builder.observe(Observation(Kind.DISTANCE, start, end, length))


def _arms(names: list[str], lefts: list[float | None], index: int, report: Report) -> tuple[str, str]:
    """The points before and after an angle. A ring's closing angle may be its own, whatever row follows."""
    first = names.index(names[index])
    is_last = index == len(names) - 1
    if index == 0 and names[0] in names[2:]:
        return names[names.index(names[0], 2) - 1], names[1]
    ring = lefts[first + 1 : index + 1]
    closes = (
        first < index and None not in ring and abs((sum(a - 180 for a in ring if a is not None) + 180) % 360 - 180) < 1
    )
    if first < index and (is_last or closes):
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
        options = {str(n): T("The first {count} and the last {count}", count=n) for n in (2, 1)} | {
            "0": T("None of them")
        }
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
        point = Point(
            row.values["name"], row.values["x_m"], row.values.get("y_m"), plane=Role.FIXED if row in known else None
        )
        builder.listed.append((row.place("x_m"), point))
    return True


def _known_length(builder: Builder, start: str, end: str) -> float | None:
    places = {
        p.name: (p.x, p.y) for _, p in builder.listed if p.plane == Role.FIXED and p.x is not None and p.y is not None
    }
    return math.dist(places[start], places[end]) if start in places and end in places else None


def _legs(rows: list[Row], stations: list[Row], builder: Builder) -> list[tuple[Row, tuple[str, str]]]:
    """A distance stands between its two points' rows, or on the row where its leg starts, or where it ends."""
    measured = [row for row in rows if row.values["distance_m"] is not None]
    legs = list(pairwise(stations))
    ways = {
        "between": {r.number: leg for leg in legs for r in rows if leg[0].number < r.number < leg[1].number},
        "arriving": {leg[1].number: leg for leg in legs},
        "leaving": {leg[0].number: leg for leg in legs},
    }
    found = {
        way: [(row, (own[row.number][0].values["name"], own[row.number][1].values["name"])) for row in measured]
        for way, own in ways.items()
        if all(row.number in own for row in measured)
    }
    ends = [(start.values["name"], end.values["name"]) for start, end in legs]
    turning = [
        end for end, leg in zip(ends, legs, strict=True) if all(row.values["angle_deg"] is not None for row in leg)
    ]
    whole = {way: legs for way, legs in found.items() if set(turning) <= {end for _, end in legs}} or found
    if len(whole) == 1 or not measured:
        return next(iter(whole.values()))
    if not whole:
        builder.report.problem(
            measured[0].place("distance_m"), T("There are more distances than the traverse has legs.")
        )
        return []
    options = {"arriving": T("The leg that arrives at its row's point"), "leaving": T("The leg that leaves it")}
    answer = builder.report.ask(
        "traverse-legs", T("Which leg does a row's distance belong to?"), options, measured[0].place("distance_m")
    )
    return whole.get(answer or "", [])
