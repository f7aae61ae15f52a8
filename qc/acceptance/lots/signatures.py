"""Whether what was signed still holds."""

from collections.abc import Collection

from design.models import Pile
from qc.acceptance.lots.sheet import sheet_of
from qc.inspection.assessment import Sheet
from qc.models import Finding, Lot, LotRevision
from qc.models.lots import SIGNED
from qc.queries import among
from qc.tolerances.items import WORKS
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail
from wharfsite.serialisation import from_stored
from wharfsite.text import T

STATES = {
    "draft": T("Draft"),
    "submitted": T("Submitted"),
    "accepted": T("Accepted"),
    "returned": T("Returned"),
    "outdated": T("Changed since it was signed"),
}


def signed_sheet(revision: LotRevision) -> Sheet:
    """The sheet as it was last signed: by the supervisor if the revision is decided, or else by the contractor."""
    return from_stored(Sheet, revision.decided or revision.submitted)


def segments_of(project: Project, piles: Collection[int]) -> set[int | None]:
    """The ids of the segments that these piles stand in, with None for a pile that is in none."""
    return set(among(Pile.objects.all(), project, "pk", piles).values_list("bent__segment", flat=True))


def _may_be_touched(lot: Lot, segments: Collection[int | None] | None) -> bool:
    """Whether a change in these segments can bear on the lot. A change or a lot with no segment may be anywhere."""
    segment = lot.bent.segment_id if lot.bent else lot.segment_id
    if segments is None or None in segments:
        return True
    return segment is None or segment in segments


def _is_outdated(lot: Lot) -> bool:
    """Whether a signed lot's figures have changed, or an accepted one could no longer be accepted."""
    now = sheet_of(lot)
    then = signed_sheet(lot.revisions.latest("number"))
    accepted = lot.state == "accepted"
    if now.figures(accepted) != then.figures(accepted):
        return True
    return accepted and bool(now.faults or now.holds)


def review_signed(
    trail: Trail, works: Collection[str] | None = None, segments: Collection[int | None] | None = None
) -> None:
    """Call after any change to what lots rest on. A revision stays as it was signed, but its lot then needs a new one.

    `works` and `segments` narrow it to the lots that the change can have touched.
    """
    if works is None:
        works = WORKS
    lots = Lot.objects.filter(project=trail.project, state__in=SIGNED)
    for lot in lots.select_related("project", "segment", "bent").filter(work__in=list(works)):
        if _may_be_touched(lot, segments) and _is_outdated(lot):
            trail.update(lot, state="outdated")


def review_after(trail: Trail, finding: Finding) -> None:
    """A finding that opens or ends touches only the lots of its own segment."""
    if finding.pile_id:
        review_signed(trail, None, segments_of(trail.project, [finding.pile_id]))
    elif finding.element:
        review_signed(trail, None, [finding.element.segment_id])
