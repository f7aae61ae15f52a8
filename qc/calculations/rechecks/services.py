"""Asking for a recheck, and confirming it."""

from design.models import Bent, Recheck
from qc.calculations.rechecks.inputs import Inputs, gather
from qc.calculations.rechecks.queuing import KIND
from qc.calculations.rechecks.upgrading import follow_confirmation
from qc.models import PileReading
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.roles import DESIGNERS
from wharfsite import __version__
from wharfsite.errors import OWN_MEASUREMENT, NotAllowed, Refusal, WrongState
from wharfsite.jobs.models import Job
from wharfsite.jobs.queue import enqueue
from wharfsite.projects.models import WRITERS, Member, Project, User
from wharfsite.projects.trail import change
from wharfsite.results import Outcome
from wharfsite.text import T

STALE = T("This recheck is stale: its inputs have changed since it was made.")


def inputs_now(project: Project, bent: int) -> Inputs | None:
    """What the bent's recheck would be made from today. None if the bent is gone, or the project is not set up."""
    site = site_of(project)
    if site is None:
        return None
    return gather(project, site, [bent]).get(bent)


def is_fresh(made: Recheck) -> bool:
    """Told from the inputs themselves, and not only from the flag, because a signature rests on it."""
    if made.stale or made.software != __version__:
        return False
    inputs = inputs_now(made.project, made.bent_id)
    return inputs is not None and inputs.are_those_of(made)


def request_recheck(member: Member, bent: Bent) -> Job:
    """Queue a bent's recheck, whether or not a finding calls for one. Gives the job."""
    with change(member, WRITERS) as trail:
        if site_of(member.project) is None:
            raise WrongState(NOT_SET_UP)
        return enqueue(trail, KIND, [bent.pk])


def measured_any_of(made: Recheck, user: User) -> bool:
    """Whether this person recorded any pile reading that the recheck rests on, and so may not sign it."""
    return PileReading.objects.filter(pk__in=made.readings, recorded_by=user).exists()


def obstacle(made: Recheck, user: User) -> Refusal | None:
    """Why this person cannot confirm the recheck now, if there is a reason."""
    if made.confirmed_at:
        return WrongState(T("This recheck is already confirmed."))
    if not is_fresh(made):
        return WrongState(STALE)
    if made.provisional:
        return WrongState(
            T("A provisional recheck cannot be confirmed. Every pile of the bent needs a reading after clamping.")
        )
    if made.outcome == Outcome.CANNOT_TELL:
        return WrongState(T("The recheck lacks data, so there is nothing to confirm yet."))
    if measured_any_of(made, user):
        return NotAllowed(OWN_MEASUREMENT)
    return None


def confirm(designer: Member, made: Recheck, comment: str = "") -> None:
    """Sign a recheck's outcome, adequate or not, as the designer's own. Raises the `obstacle`, if there is one."""
    with change(designer, DESIGNERS) as trail:
        made.refresh_from_db()
        if refusal := obstacle(made, designer.user):
            raise refusal
        trail.update(made, confirmed_by=designer.user, confirmed_at=trail.now, comment=comment)
        follow_confirmation(trail, made)
