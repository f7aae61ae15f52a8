"""Reading → verdict → finding → recheck. Whatever changes an input calls `refresh` inside its own transaction."""

from collections.abc import Collection

from design.models import Pile, SoilLayer, Wall
from qc.acceptance.lots.signatures import review_signed
from qc.calculations.rechecks.queuing import queue_where_due
from qc.changes.driving import redo_stopping, review_lots_over
from qc.elements.register.segments import follow_layout
from qc.elements.sheet_piles.verdicts import follow_sheets
from qc.piles.findings import follow_verdicts
from qc.piles.readings.verdicts import rejudge, site_of
from wharfsite.projects.trail import Trail


def refresh(trail: Trail, piles: Collection[int] | None = None) -> None:
    """Redo what rests on the given piles' readings and limits, or with None on anything in the project."""
    if any(map(trail.changed, (Wall, SoilLayer))):
        follow_sheets(trail, None)
    site = site_of(trail.project)
    if site is None:
        return
    verdicts = rejudge(trail, site, piles)
    follow_verdicts(trail, verdicts)
    if piles is None:
        edited = [pile.pk for pile, before in trail.changed(Pile) if before]
        redo_stopping(trail, edited)
        queue_where_due(trail, site, None)
        follow_layout(trail)
        review_signed(trail)
    else:
        queue_where_due(trail, site, {verdict.pile.bent_id for verdict in verdicts})
        review_lots_over(trail, piles)
