"""Comparing a schedule's A and B with its X and Y, where it gives both."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from design.schedule import DRAWN
from qc.piles.schedule.placing import ON_SITE_M
from survey.grid import Grid
from wharfsite.intake.columns import COMPARED
from wharfsite.intake.own_answers import answer_about_row
from wharfsite.intake.reader import Row, read_extra
from wharfsite.intake.report import LEAVE_OUT, Report
from wharfsite.intake.values import FAULT
from wharfsite.text import T, figure, some

Point = tuple[float, float]

_GRID_ROUNDING_M = 0.001  # of the grid's own origin and azimuth
_CONSTRUCTION = "a-and-b"
_NATIONAL = "x-and-y"


@dataclass(frozen=True)
class TwoPositions:
    """A pile's position as its row gives it on each grid."""

    row: Row
    construction: Point
    national: Point


def given_twice(rows: Sequence[Row], report: Report) -> list[TwoPositions]:
    """The rows that give both pairs, as they stand before X and Y are turned into A and B."""
    columns = [_figures(rows, key, report) for key in ("a_m", "b_m", "x_m", "y_m")]
    twice = []
    unreadable = []
    for row, a_m, b_m, x_m, y_m in zip(rows, *columns, strict=True):
        if row.faulty or None in (a_m, b_m, x_m, y_m):
            continue
        if FAULT in (a_m, b_m, x_m, y_m):
            unreadable.append(row.values["name"])
        else:
            twice.append(TwoPositions(row, (a_m, b_m), (x_m, y_m)))
    if unreadable:
        report.note(
            T("A and B were not compared with X and Y where one pair is unreadable: {names}.", names=some(unreadable))
        )
    return twice


def _figures(rows: Sequence[Row], key: str, report: Report) -> list[float]:
    """A coordinate of each row, whether it is read or only compared. It may also be None or FAULT."""
    compared = read_extra(rows, DRAWN, key + COMPARED, Report(report.answers))
    return [row.values.get(key, other) for row, other in zip(rows, compared, strict=True)]


def compare_positions(twice: Sequence[TwoPositions], grid: Grid | None, report: Report) -> list[Row]:
    """Ask which pair counts where they disagree. The rows that the user leaves out are returned."""
    if not twice:
        return []
    if grid is None:
        report.note(T("X and Y were not compared with A and B, because the project has no construction grid."))
        return []
    allowed_m = _GRID_ROUNDING_M
    allowed_m += _rounding_m([one.construction for one in twice])
    allowed_m += _rounding_m([one.national for one in twice])
    dropped = []
    for one in twice:
        turned = _on_construction_grid(one, grid)
        if math.dist(turned, one.construction) <= allowed_m:
            continue
        answer = _ask_which(one, turned, report)
        a_m, b_m = turned if answer == _NATIONAL else one.construction
        one.row.values |= {"a_m": a_m, "b_m": b_m}
        if answer == LEAVE_OUT:
            dropped.append(one.row)
    return dropped


def _rounding_m(points: Sequence[Point]) -> float:
    """How far rounding may have moved a point. A spreadsheet drops trailing zeros, so 1.5 is taken for 1.50."""
    is_in_cm = all(round(value, 2) == value for point in points for value in point)
    step_m = 0.01 if is_in_cm else 0.001
    return math.hypot(step_m / 2, step_m / 2)


def _on_construction_grid(one: TwoPositions, grid: Grid) -> Point:
    """X and Y as A and B, in the way that agrees best: in either axis order, or as other names for A and B."""
    first_m, second_m = one.national
    ways = [
        grid.to_construction(first_m, grid.easting_like_origin(second_m)),
        grid.to_construction(second_m, grid.easting_like_origin(first_m)),
        one.national,
    ]
    a_m, b_m = min(ways, key=lambda place: math.dist(place, one.construction))
    return round(a_m, 4) + 0.0, round(b_m, 4) + 0.0


def _ask_which(one: TwoPositions, turned: Point, report: Report) -> str | None:
    cause = T(
        "The X and Y of pile {name} give A {a} and B {b}, which is {distance} m from its A and B. "
        "If many piles disagree, check the construction grid.",
        name=one.row.values["name"],
        a=figure(turned[0], 3),
        b=figure(turned[1], 3),
        distance=figure(math.dist(turned, one.construction), 3),
    )
    options = {_CONSTRUCTION: T("Use A and B")}
    if math.hypot(*turned) < ON_SITE_M:
        options[_NATIONAL] = T("Use X and Y")
    return answer_about_row(one.row, "name", "both-grids", cause, options, report)
