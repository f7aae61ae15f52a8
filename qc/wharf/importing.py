"""A drawn pile schedule into the project's design."""

from dataclasses import asdict

from design.axes import Placed
from design.piles import Directions
from design.schedule import DRAWN, read_schedule_rows
from design.tables import BENTS, PILES, WHARF
from qc.schedules.placing import ask_for_grid, on_national_grid, propose_bents
from qc.schedules.reading import settle_rows
from survey.tables import GRID
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Sheet
from wharfsite.records.batch import Batch
from wharfsite.records.importing import Importer


def _read(batch: Batch, sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    rows = read_schedule_rows(sheets, report, spec)
    national = on_national_grid(rows)
    if national and batch.find(GRID, {}) is None and (proposed := ask_for_grid(national, report)):
        batch.put(GRID, asdict(proposed))
    grid = batch.find(GRID, {})
    wharf = batch.find(WHARF, {})
    directions = Directions(wharf.directions) if wharf else Directions.A_TO_B
    known = [Placed(pile.name, pile.a_m, pile.b_m) for pile in batch.known(PILES, {}).values()]
    rows = settle_rows(rows, grid.grid if grid else None, directions, report, known)
    new = [row for row in national if rows and "bent" not in row.values and not batch.find(PILES, row.values)]
    if new:
        propose_bents(new, {bent.name for bent in batch.known(BENTS, {}).values()}, report)
    return rows


SCHEDULE_IMPORTER = Importer(DRAWN, _read)
