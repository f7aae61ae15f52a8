"""The contractor submits a lot, and the supervisor accepts or returns it."""

from collections.abc import Collection, Iterator

from design.tables.layout import BENTS, SEGMENTS
from qc.lots.assessment import Sheet
from qc.lots.gathering import sheet_of
from qc.lots.standing import STATES, review_signed
from qc.models import Lot, LotRevision
from qc.roles import CONTRACTORS, RECORDERS, SUPERVISORS
from qc.rules.items import WORKS
from wharfsite.documents import to_stored
from wharfsite.errors import BadFields, NotAllowed, WrongState
from wharfsite.intake.columns import TableSpec
from wharfsite.projects.models import Member
from wharfsite.projects.trail import Trail, change, digest
from wharfsite.records.columns import NAME, choice, day, label
from wharfsite.records.tables import Register, Table
from wharfsite.records.workbook import upload_of
from wharfsite.text import T, Text
from wharfsite.web.lists import Badge, ListColumn


def state_badge(lot: Lot) -> Badge:
    return Badge(lot.state, STATES[lot.state])


def _refusals(lot: Lot, altered: Collection[str]) -> Iterator[tuple[str, Text]]:
    if lot.bent and lot.segment and lot.bent.segment_id != lot.segment_id:
        yield "bent", T("This bent is not in that segment.")
    if lot.pk and {"name", "work"} & set(altered) and lot.revisions.exists():
        yield "name", T("A lot that was signed keeps its name and its work item.")


LOTS = Table(
    TableSpec(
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
    Lot,
    T("A lot gathers the records of one work item in one part of the wharf."),
    links={"segment": SEGMENTS, "bent": BENTS},
    listed=("name", "work", "segment", "bent", "due_on"),
    page="lot",
    refusals=_refusals,
    derived={"state": ListColumn(T("State"), state_badge)},
    filters={"work": (T("Work item"), WORKS), "state": (T("State"), STATES)},
    following=lambda lot: {key: getattr(lot, key) for key in ("work", "unit", "division", "contractor", "manager")},
)


def _after_change(trail: Trail) -> None:
    review_signed(trail, {lot.work for lot, before in trail.changed(Lot) if before})


REGISTER = Register((LOTS,), RECORDERS, _after_change, "quality", "edit-lots", "lots")
UPLOAD = upload_of(REGISTER, T("Upload a list of lots"))


def fingerprint_of(sheet: Sheet) -> str:
    return digest(to_stored(sheet))


def _sheet_to_sign(lot: Lot, states: Collection[str], seen: str | None) -> Sheet:
    lot.refresh_from_db()
    if lot.state not in states:
        raise WrongState(T("This cannot be done in the lot's state: {state}.", state=STATES[lot.state]))
    sheet = sheet_of(lot)
    if seen not in (None, fingerprint_of(sheet)):
        raise WrongState(T("The lot has changed since you opened this page. Look at it again."))
    return sheet


def _must_pass(faults: Collection[Text], inspected: bool) -> None:
    if faults:
        raise WrongState(*faults)
    if not inspected:
        raise BadFields(("inspected", T("Confirm that the items to be inspected are in order.")))


def submit(
    member: Member, lot: Lot, inspected: bool = False, comment: str = "", fingerprint: str | None = None
) -> None:
    """A new revision. One that corrects an earlier revision says what was corrected."""
    with change(member, CONTRACTORS) as trail:
        sheet = _sheet_to_sign(lot, ("draft", "returned", "outdated"), fingerprint)
        _must_pass(sheet.faults, inspected)
        number = lot.revisions.count() + 1
        if number > 1 and not comment:
            raise BadFields(("comment", T("Say what was corrected since the last revision.")))
        signed = {"submitted": to_stored(sheet), "submitted_by": member.user, "submitted_at": trail.now}
        trail.create(LotRevision(project=trail.project, lot=lot, number=number, statement=comment, **signed))
        trail.update(lot, state="submitted")


def decide(
    supervisor: Member,
    lot: Lot,
    accept: bool,
    inspected: bool = False,
    comment: str = "",
    fingerprint: str | None = None,
) -> None:
    with change(supervisor, SUPERVISORS) as trail:
        sheet, revision = _sheet_to_sign(lot, ("submitted",), fingerprint), lot.revisions.latest("number")
        if accept:
            authors = {revision.submitted_by_id, *sheet.authors, *(p.author for p in sheet.points if not p.spot)}
            if supervisor.user_id in authors:
                raise NotAllowed(T("Nobody approves their own measurement."))
            _must_pass([*sheet.faults, *sheet.holds], inspected)
        elif not comment:
            raise BadFields(("comment", T("Say why it is returned.")))
        signed = {"decided": to_stored(sheet), "decided_by": supervisor.user, "decided_at": trail.now}
        trail.update(revision, accepted=accept, comment=comment, **signed)
        trail.update(lot, state="accepted" if accept else "returned")
