"""A drawn schedule's rows, as the register keeps them: on the construction grid, with whole plan directions."""

from collections.abc import Sequence

from design.axes import Axes, Placed
from design.leaning import settle_directions
from design.piles import SITINGS, Directions, ScheduledPile, Siting, Waters
from design.schedule import DRAWN, piles_of, read_schedule_rows
from qc.piles.schedule.both_grids import compare_positions, given_twice
from qc.piles.schedule.limits import PileLimits, compare_limits
from qc.piles.schedule.placing import on_national_grid, place_rows
from survey.grid import Grid
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import Sheet
from wharfsite.text import T


def settle_rows(
    rows: Sequence[Row],
    grid: Grid | None,
    directions: Directions,
    report: Report,
    known: Sequence[Placed] = (),
    limits: PileLimits | None = None,
) -> list[Row]:
    """The rows with only the register's own keys; none while a question is open.

    `known` are the piles on record. `limits` are what the schedule's own are compared with.
    """
    positioned = _positioned(rows, grid, report)
    if positioned is None:
        return []
    rows = positioned
    _drop_x_and_y(rows, report)
    _ask_about_sockets(rows, report)
    compare_limits(rows, limits or PileLimits(waters=None), report)
    axes = _axes_of(rows, known, grid)
    _convert_azimuths(rows, grid, directions, report)
    if not settle_directions(rows, axes, directions, report):
        return []
    return [row for row in rows if "x_m" not in row.layout or "a_m" in row.values]


def _positioned(rows: Sequence[Row], grid: Grid | None, report: Report) -> list[Row] | None:
    """The rows with A and B from their X and Y, less any that the user leaves out. None if they cannot be placed."""
    twice = given_twice(rows, report)
    national = on_national_grid(rows)
    if national and not (grid and place_rows(national, grid, report)):
        return None
    dropped = {id(row) for row in compare_positions(twice, grid, report)}
    return [row for row in rows if id(row) not in dropped]


def _drop_x_and_y(rows: Sequence[Row], report: Report) -> None:
    """The register keeps only A and B. A blank X or Y is a fault in a row that has no A."""
    for row in rows:
        for key in ("x_m", "y_m"):
            if key not in row.values:
                continue
            value = row.values.pop(key)
            if value is None and "a_m" not in row.values:
                report.problem(row.place(key), T("A value is required."))


def _axes_of(rows: Sequence[Row], known: Sequence[Placed], grid: Grid | None) -> Axes:
    """The wharf's axes, as the piles on record and those of the file show them."""
    placed = [
        Placed(row.values["name"], row.values["a_m"], row.values["b_m"])
        for row in rows
        if not row.faulty and None not in (row.values.get("a_m"), row.values.get("b_m"))
    ]
    azimuth_deg = grid.azimuth_deg if grid else None
    return Axes.of([*known, *placed], azimuth_deg)


def _convert_azimuths(rows: Sequence[Row], grid: Grid | None, directions: Directions, report: Report) -> None:
    """Bring each plan direction from what its heading says to the project's own way of measuring it."""
    for row in rows:
        if row.faulty or row.values.get("direction_deg") is None:
            continue
        words = row.source("direction_deg").headings[0].words
        if grid:
            row.values["direction_deg"] = directions.of_heading(row.values["direction_deg"], words, grid.azimuth_deg)
        elif directions != Directions.AZIMUTH and "方位角" in words:
            report.problem(Place(), T("Set the construction grid first: the file gives azimuths."))


def _ask_about_sockets(rows: Sequence[Row], report: Report) -> None:
    """A pile that is socketed in rock has a wider tolerance, which a word in its type does not earn unasked."""
    options = {siting.value: SITINGS[siting] for siting in (Siting.ROCK_SOCKET, Siting.WATER)}
    for row in rows:
        if "siting" not in row.layout and "嵌岩" in row.text("kind") + row.text("size_mm"):
            cause = T("Some piles are called 嵌岩. Which tolerance holds for them?")
            if answer := report.ask("socketed", cause, options, row.place("kind")):
                row.values["siting"] = Siting(answer)


def read_drawn_schedule(
    sheets: list[Sheet], grid: Grid, directions: Directions, report: Report, waters: Waters | None = None
) -> dict[str, ScheduledPile]:
    """The piles of a file on its own, by name."""
    rows = read_schedule_rows(sheets, report, DRAWN)
    return piles_of(settle_rows(rows, grid, directions, report, limits=PileLimits(waters)), report)
