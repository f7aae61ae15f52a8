"""The contractor submits a lot, and the supervisor accepts or returns it."""

from collections.abc import Collection

from qc import frozen
from qc.acceptance.lots.doubts import doubts_of
from qc.acceptance.lots.sheet import sheet_of
from qc.acceptance.lots.signatures import STATES
from qc.inspection.assessment import Sheet
from qc.models import Lot, LotRevision
from qc.roles import CONTRACTORS, SUPERVISORS
from wharfsite.errors import OWN_MEASUREMENT, BadFields, NotAllowed, WrongState
from wharfsite.freezing import frozen_json
from wharfsite.projects.models import Member
from wharfsite.projects.trail import change, digest
from wharfsite.serialisation import to_stored
from wharfsite.text import T, Text


def fingerprint_of(sheet: Sheet) -> str:
    """A digest of the whole sheet, by which a signer says which one they looked at."""
    return digest(frozen_json(sheet, frozen.SHEET))


def _sheet_to_sign(lot: Lot, states: Collection[str], seen: str | None) -> Sheet:
    """The lot's sheet, if the lot is in one of `states`, and the sheet still has the fingerprint `seen`."""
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


def _authors_of(revision: LotRevision, sheet: Sheet) -> set[int]:
    """The ids of those whose work the lot is. A supervisor's spot readings do not make them one."""
    readers = {point.author for point in sheet.points if not point.spot}
    return {revision.submitted_by_id, *sheet.authors, *readers}


def submit(
    member: Member, lot: Lot, inspected: bool = False, comment: str = "", fingerprint: str | None = None
) -> None:
    """A new revision. One that corrects an earlier revision says what was corrected."""
    with change(member, CONTRACTORS) as trail:
        sheet = _sheet_to_sign(lot, ("draft", "returned", "outdated"), fingerprint)
        _must_pass([*sheet.faults, *doubts_of(lot)], inspected)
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
    """Accept a submitted lot, or return it with a reason. Nobody accepts what they submitted or measured.

    `fingerprint` is that of the sheet which the supervisor looked at. If it has changed, nothing is signed.
    """
    with change(supervisor, SUPERVISORS) as trail:
        sheet = _sheet_to_sign(lot, ("submitted",), fingerprint)
        revision = lot.revisions.latest("number")
        if accept:
            if supervisor.user_id in _authors_of(revision, sheet):
                raise NotAllowed(OWN_MEASUREMENT)
            _must_pass([*sheet.faults, *sheet.holds, *doubts_of(lot)], inspected)
        elif not comment:
            raise BadFields(("comment", T("Say why it is returned.")))
        signed = {"decided": to_stored(sheet), "decided_by": supervisor.user, "decided_at": trail.now}
        trail.update(revision, accepted=accept, comment=comment, **signed)
        state = "accepted" if accept else "returned"
        trail.update(lot, state=state)
