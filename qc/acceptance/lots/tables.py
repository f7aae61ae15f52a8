"""Inspection lots as users see them."""

from collections.abc import Collection, Iterator

from design.tables.layout import BENTS, SEGMENTS
from qc.acceptance.lots.signatures import STATES, review_signed
from qc.models import Lot
from qc.roles import RECORDERS
from qc.tolerances.items import WORKS
from wharfsite.intake.columns import TableSpec
from wharfsite.projects.trail import Trail
from wharfsite.records.columns import NAME, choice, day, label
from wharfsite.records.tables import Register, Table
from wharfsite.records.workbook import upload_of
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn


def state_badge(lot: Lot) -> Badge:
    """How far the lot has come towards acceptance, for lists and its page."""
    return Badge(lot.state, STATES[lot.state])


def _refusals(lot: Lot, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    if lot.bent and lot.segment and lot.bent.segment_id != lot.segment_id:
        yield "bent", T("This bent is not in that segment.")
    if lot.pk and {"name", "work"} & set(altered) and lot.revisions.exists():
        yield "name", T("A lot that was signed keeps its name and its work item.")


LOTS = Table(
    spec=TableSpec(
        "lots",
        T("Inspection lots"),
        (
            NAME,
            choice("work", T("Work item"), WORKS, required=True),
            label("segment", T("Segment"), hint=T("With no segment and no bent, it is the whole wharf.")),
            label("bent", T("Bent")),
            day("due_on", T("Due on")),
            label("unit", T("Unit work"), hint=T("Blank takes the project's name.")),
            label("division", T("Division"), hint=T("Blank takes foundations or superstructure.")),
            label("contractor", T("Contractor")),
            label("manager", T("Project manager")),
        ),
    ),
    model=Lot,
    intro=T("A lot gathers the records of one work item in one part of the wharf."),
    links={"segment": SEGMENTS, "bent": BENTS},
    listed=("name", "work", "segment", "bent", "due_on"),
    page="lot",
    refusals=_refusals,
    derived={"state": ListColumn(T("State"), state_badge)},
    filters={"work": (T("Work item"), WORKS), "state": (T("State"), STATES)},
    following=lambda lot: {key: getattr(lot, key) for key in ("work", "unit", "division", "contractor", "manager")},
)


def _after_change(trail: Trail) -> None:
    """Review the signed lots of each work item that has an edited lot. A new lot has no `before`."""
    review_signed(trail, {lot.work for lot, before in trail.changed(Lot) if before})


REGISTER = Register((LOTS,), RECORDERS, _after_change, "quality", "edit-lots", "lots")
UPLOAD = upload_of(REGISTER, T("Upload a list of lots"))
