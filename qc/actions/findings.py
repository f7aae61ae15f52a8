"""Ending a finding by one of the routes of JTS 257-2008 1.5.0.7."""

from design.models import Recheck
from qc.acceptance.lots.signatures import review_after
from qc.actions.reinspection import NO_FRESH_RECHECK, RESTS_ON_A_REMEDY, against_reinspection
from qc.calculations.rechecks import upgrading
from qc.calculations.rechecks.queuing import queue_after_records
from qc.calculations.rechecks.records import OF_RESISTANCE
from qc.calculations.rechecks.services import is_fresh, measured_any_of
from qc.findings.cases import case_of, frozen_case_of
from qc.models import Finding, PileVerdict, Route
from qc.piles.readings.verdicts import lean_left_unanswered
from qc.roles import DESIGNERS, SUPERVISORS
from wharfsite.errors import OWN_MEASUREMENT, BadFields, NotAllowed, Refusal, WrongState
from wharfsite.projects.models import Member, User
from wharfsite.projects.trail import change, digest
from wharfsite.results import Outcome, Verdict
from wharfsite.text import T

NEED_A_DOCUMENT = (Route.APPRAISAL, Route.REPAIR)


def _bent_of(finding: Finding) -> int | None:
    """The bent whose recheck answers the finding: one on a pile's offset or resistance, or on a recheck itself."""
    kind, _, record = finding.subject.partition(" ")
    if kind == upgrading.SUBJECT:
        return int(record)
    if finding.pile and kind in ("", *OF_RESISTANCE):
        return finding.pile.bent_id
    return None


def current_recheck(finding: Finding) -> Recheck | None:
    """The recheck that is not marked stale of the bent that answers the finding, if there is one."""
    return Recheck.objects.filter(bent=_bent_of(finding), stale=False).defer("inputs", "result").first()


def _against_outside_calculation(finding: Finding) -> Refusal | None:
    """A calculation made elsewhere may answer what a recheck cannot tell, but not what it shows to fail."""
    latest = Recheck.objects.filter(bent=_bent_of(finding)).defer("inputs", "result").order_by("id").last()
    if latest is None:
        return None
    if not is_fresh(latest):
        return WrongState(NO_FRESH_RECHECK)
    if latest.outcome == Outcome.NOT_ADEQUATE:
        return WrongState(T("The recheck does not show the bent to be adequate."))
    return None


def figures_of(finding: Finding) -> int:
    """A number that changes whenever what the finding says does."""
    return finding.verdict_id or int(digest(frozen_case_of(finding))[:12], 16)


def _against_case(finding: Finding, route: str, user: User) -> Refusal | None:
    """The obstacle for a finding on anything but a pile's offset."""
    case = case_of(finding)
    if user.pk in case.authors:
        return NotAllowed(OWN_MEASUREMENT)
    if route == Route.REINSPECTION and case.verdict != Verdict.WITHIN:
        return WrongState(T("The latest reading is not within its limit."))
    if route == Route.RECALCULATION and finding.endorsed_by_id in (None, user.pk):
        return WrongState(T("A designer has not yet accepted it by calculation."))
    if route == Route.RECALCULATION:
        return _against_outside_calculation(finding)
    if route == Route.REINSPECTION:
        return against_reinspection(finding, user)
    return None


def endorse(designer: Member, finding: Finding, calculation: str, verdict: int | None = None) -> None:
    """Accept a case by a calculation made elsewhere. It lapses if the case's figures change."""
    with change(designer, DESIGNERS) as trail:
        finding.refresh_from_db()
        _refuse_if_changed(finding, verdict)
        if finding.closed_at:
            raise WrongState(T("This finding is already closed."))
        if not finding.subject:
            raise WrongState(T("A pile's offset is accepted by confirming the recheck of its bent."))
        if designer.user_id in case_of(finding).authors:
            raise NotAllowed(OWN_MEASUREMENT)
        if case_of(finding).recheck == Outcome.NOT_ADEQUATE:
            raise WrongState(T("The recheck shows the wall not to be adequate."))
        if refusal := _against_outside_calculation(finding):
            raise refusal
        trail.update(finding, endorsed_by=designer.user, calculation=calculation)


def _refuse_if_changed(finding: Finding, seen: int | None) -> None:
    if seen not in (None, figures_of(finding)):
        raise WrongState(T("The verdict has changed since you opened this page. Look at it again."))


def obstacle(finding: Finding, route: str, user: User) -> Refusal | None:
    """Why this person cannot end the finding by this route now, if there is a reason."""
    verdict = finding.verdict
    if finding.closed_at:
        return WrongState(T("This finding is already closed."))
    if verdict is None:
        return _against_case(finding, route, user)
    return _against_reading(verdict, user) or _against_route(finding, verdict, route, user)


def _against_reading(verdict: PileVerdict, user: User) -> Refusal | None:
    """By any route, a finding on an offset ends only on a reading after clamping that someone else took."""
    if verdict.reading is None or verdict.offset_a_mm is None:
        return WrongState(T("The pile has no reading that can be judged. Measure it again."))
    if verdict.provisional:
        return WrongState(T("A reading taken after driving cannot be signed off. Measure the pile after clamping."))
    if verdict.reading.recorded_by_id == user.pk:
        return NotAllowed(OWN_MEASUREMENT)
    return None


def _against_route(finding: Finding, verdict: PileVerdict, route: str, user: User) -> Refusal | None:
    """What reinspection, and the routes that rest on a recheck, ask of a finding on an offset. Others ask nothing."""
    is_reinspection = route == Route.REINSPECTION
    if not (is_reinspection or _rests_on_recheck(finding, route)):
        return None
    if is_reinspection and verdict.verdict != Verdict.WITHIN:
        return WrongState(T("The pile's latest reading is not within its limit."))
    if lean_left_unanswered(verdict):
        return WrongState(T("The pile's verticality was over its limit, and the latest reading does not include it."))
    if is_reinspection:
        return against_reinspection(finding, user)
    if route == Route.RECALCULATION and finding.remedy_id:
        return WrongState(RESTS_ON_A_REMEDY)
    return _against_recalculation(current_recheck(finding), user)


def _rests_on_recheck(finding: Finding, route: str) -> bool:
    """A recalculation always does, and a repair does if it carries out an adopted remedy."""
    return route == Route.RECALCULATION or (route == Route.REPAIR and finding.remedy_id is not None)


def _against_recalculation(recheck: Recheck | None, user: User) -> Refusal | None:
    """The recheck must be fresh, adequate and confirmed, and the closer neither confirmed it nor measured for it."""
    if recheck is None or not is_fresh(recheck):
        return WrongState(NO_FRESH_RECHECK)
    if recheck.outcome != Outcome.ADEQUATE:
        return WrongState(T("The recheck does not show the bent to be adequate."))
    if recheck.confirmed_by_id is None:
        return WrongState(T("A designer has not yet confirmed the recheck."))
    if recheck.confirmed_by_id == user.pk:
        return NotAllowed(T("The designer who confirmed the recheck cannot also close the finding."))
    if measured_any_of(recheck, user):
        return NotAllowed(OWN_MEASUREMENT)
    return None


def close(
    supervisor: Member, finding: Finding, route: str, document: str = "", comment: str = "", verdict: int | None = None
) -> None:
    """`verdict` is the one that the supervisor looked at. If there is another by now, nothing is signed."""
    with change(supervisor, SUPERVISORS) as trail:
        finding.refresh_from_db()
        _refuse_if_changed(finding, verdict)
        if refusal := obstacle(finding, route, supervisor.user):
            raise refusal
        if route in NEED_A_DOCUMENT and not document:
            raise BadFields(("document", T("Name the testing body's report or the agreed repair plan.")))
        if route == Route.REFUSAL and not comment:
            raise BadFields(("comment", T("Say why it is refused.")))
        recheck = current_recheck(finding) if _rests_on_recheck(finding, route) else None
        signature = {"closed_by": supervisor.user, "closed_at": trail.now}
        trail.update(finding, route=route, recheck=recheck, document=document, comment=comment, **signature)
        review_after(trail, finding)
        queue_after_records(trail)
