"""The grid and the design as one register, with the refresh that follows any change to them."""

from functools import partial

from design.tables import PILES, TABLES
from qc.changes.refresh import refresh
from qc.piles.schedule_import import SCHEDULE_IMPORTER
from qc.roles import DESIGN_EDITORS
from survey.tables import GRID
from wharfsite.records.tables import Register
from wharfsite.records.workbook import plan_import
from wharfsite.text import T
from wharfsite.uploads.kinds import UploadKind

REGISTER = Register((GRID, *TABLES), DESIGN_EDITORS, refresh, overview="wharf", then="dashboard")

UPLOAD = UploadKind(
    T("Import a schedule or design"),
    T(
        "A pile schedule on its own, or the whole design workbook. Importing adds and updates "
        "records, and never deletes one."
    ),
    DESIGN_EDITORS,
    [table.spec for table in REGISTER.tables],
    partial(plan_import, REGISTER, importers={PILES: SCHEDULE_IMPORTER}),
    forms=[SCHEDULE_IMPORTER.spec],
)
