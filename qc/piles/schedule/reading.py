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
    twice = given_twice(rows, report)
    national = on_national_grid(rows)
    if national and not (grid and place_rows(national, grid, report)):
        return []
    dropped = {id(row) for row in compare_positions(twice, grid, report)}
    rows = [row for row in rows if id(row) not in dropped]
    for row in rows:
        given = {key: row.values.pop(key) for key in ("x_m", "y_m") if key in row.values}
        for key in (key for key, value in given.items() if value is None and "a_m" not in row.values):
            report.problem(row.place(key), T("A value is required."))
    _ask_about_sockets(rows, report)
    compare_limits(rows, limits or PileLimits(waters=None), report)
    placed = [
        Placed(row.values["name"], row.values["a_m"], row.values["b_m"])
        for row in rows
        if not row.faulty and None not in (row.values.get("a_m"), row.values.get("b_m"))
    ]
    axes = Axes.of([*known, *placed], grid.azimuth_deg if grid else None)
    for row in (row for row in rows if not row.faulty and row.values.get("direction_deg") is not None):
        words = row.source("direction_deg").headings[0].words
        if grid:
            row.values["direction_deg"] = directions.of_heading(row.values["direction_deg"], words, grid.azimuth_deg)
        elif directions != Directions.AZIMUTH and "方位角" in words:
            report.problem(Place(), T("Set the construction grid first: the file gives azimuths."))
    if not settle_directions(rows, axes, directions, report):
        return []
    return [row for row in rows if "x_m" not in row.layout or "a_m" in row.values]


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
