"""What follows from a change to driving records, tests, events and sheet piles."""

from collections.abc import Collection

from qc.acceptance.lots.signatures import review_signed, segments_of
from qc.calculations.rechecks.queuing import queue_after_records
from qc.elements.sheet_piles.tables import SHEETS
from qc.elements.sheet_piles.verdicts import follow_sheets
from qc.models import Burst, DrivingRecord, PileEvent, PileTest, SheetRecord
from qc.piles.driving.tables import BURSTS, PILE_EVENTS, PILE_TESTS, POURS, RECORDS
from qc.piles.driving.verdicts import follow_tests_and_breaks, rejudge_driving
from qc.queries import touched
from qc.roles import RECORDERS
from qc.tolerances.items import SUPERSTRUCTURE, Work
from wharfsite.projects.trail import Trail
from wharfsite.records.tables import Register


def review_lots_over(trail: Trail, piles: Collection[int]) -> None:
    """The signed lots of these piles, and of the work that stands on them."""
    review_signed(trail, (Work.PILING, *SUPERSTRUCTURE), segments_of(trail.project, piles))


def redo_stopping(trail: Trail, piles: Collection[int]) -> None:
    """Judge these piles' driving records again, and review the lots that rest on them."""
    if piles:
        rejudge_driving(trail, piles)
        review_lots_over(trail, piles)


def follow_driving(trail: Trail) -> None:
    """Redo the verdicts, findings, signed lots and rechecks that rest on what a change to this register touched."""
    follow_tests_and_breaks(trail)
    follow_sheets(trail, touched(trail, SheetRecord, "element"))
    redo_stopping(trail, touched(trail, DrivingRecord, "pile") | touched(trail, Burst, "pile"))
    if trail.changed(SheetRecord):
        review_signed(trail, (Work.SHEET_PILING,))
    if keys := touched(trail, PileTest, "pile") | touched(trail, PileEvent, "pile"):
        review_lots_over(trail, keys)
    queue_after_records(trail)


DRIVING = Register(
    (POURS, SHEETS, PILE_EVENTS, PILE_TESTS, BURSTS, RECORDS),
    RECORDERS,
    follow_driving,
    "quality",
    "edit-driving-records",
    "driving",
)
