"""A drawn pile schedule into the project's design."""

from dataclasses import asdict

from design.axes import Placed
from design.piles import Directions, Waters
from design.schedule import DRAWN, is_update, read_schedule_rows
from design.tables import BENTS, PILES, WHARF
from qc.piles.readings.verdicts import agreed_limits
from qc.piles.schedule.limits import PileLimits
from qc.piles.schedule.placing import ask_for_grid, on_national_grid, propose_bents
from qc.piles.schedule.reading import settle_rows
from qc.project_rules.versions import in_force
from survey.grid import Grid
from survey.tables import GRID
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.names import name_key
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.records.batch import Batch
from wharfsite.records.importing import Importer


def _limits(batch: Batch, spec: TableSpec) -> PileLimits:
    wharf = batch.find(WHARF, {})
    piles = {name_key(pile.name): pile for pile in batch.known(PILES, {}).values()}
    agreed = agreed_limits(batch.project)
    _, book = in_force(batch.project)
    waters = Waters(wharf.waters) if wharf else None
    return PileLimits(
        waters=waters,
        own=book.own,
        agreed={key: agreed[pile.pk] for key, pile in piles.items() if pile.pk in agreed},
        on_record={key: pile.scheduled for key, pile in piles.items()},
        is_update=is_update(spec),
    )


def _grid_for(batch: Batch, national: list[Row], report: Report) -> Grid | None:
    """The project's grid. If it has none, one that the user accepts from the piles' layout is put in the batch."""
    if national and batch.find(GRID, {}) is None and (proposed := ask_for_grid(national, report)):
        batch.put(GRID, asdict(proposed))
    stored = batch.find(GRID, {})
    return stored.grid if stored else None


def _read(batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    """The rows to save. New piles that are given in X and Y with no bent are offered one."""
    rows = read_schedule_rows(sheets, report, spec)
    national = on_national_grid(rows)
    grid = _grid_for(batch, national, report)
    wharf = batch.find(WHARF, {})
    directions = Directions(wharf.directions) if wharf else Directions.A_TO_B
    known = [Placed(pile.name, pile.a_m, pile.b_m) for pile in batch.known(PILES, {}).values()]
    rows = settle_rows(rows, grid, directions, report, known, _limits(batch, spec))
    if not rows:
        return rows
    new = [row for row in national if "bent" not in row.values and not batch.find(PILES, row.values)]
    if new:
        propose_bents(new, {bent.name for bent in batch.known(BENTS, {}).values()}, report)
    return rows


SCHEDULE_IMPORTER = Importer(DRAWN, _read)
