"""Running and confirming rechecks."""

from design.models import Bent, Recheck
from design.recheck.run import recheck
from design.recheck.statement import governing
from qc.acceptance.lots.signatures import review_after
from qc.calculations.rechecks.inputs import Inputs, gather
from qc.calculations.rechecks.queuing import KIND
from qc.calculations.rechecks.upgrading import carry_confirmation, confirmed_before_the_upgrade, follow_confirmation
from qc.findings.opening import follow_recheck
from qc.models import Finding, PileReading
from qc.piles.readings.verdicts import NOT_SET_UP, site_of
from qc.roles import DESIGNERS
from wharfsite import __version__
from wharfsite.errors import OWN_MEASUREMENT, NotAllowed, Refusal, WrongState
from wharfsite.jobs.models import Job
from wharfsite.jobs.queue import JobKind, enqueue
from wharfsite.projects.models import WRITERS, Member, Project, User
from wharfsite.projects.trail import change, recording
from wharfsite.results import Outcome
from wharfsite.serialisation import to_stored
from wharfsite.text import T

STALE = T("This recheck is stale: its inputs have changed since it was made.")


def _inputs(project: Project, bent: int) -> Inputs | None:
    site = site_of(project)
    return gather(project, site, [bent]).get(bent) if site else None


def is_fresh(made: Recheck) -> bool:
    """Told from the inputs themselves, and not only from the flag, because a signature rests on it."""
    if made.stale or made.software != __version__:
        return False
    inputs = _inputs(made.project, made.bent_id)
    return inputs is not None and inputs.are_those_of(made)


def request_recheck(member: Member, bent: Bent) -> Job:
    with change(member, WRITERS) as trail:
        if site_of(member.project) is None:
            raise WrongState(NOT_SET_UP)
        return enqueue(trail, KIND, [bent.pk])


def _bring_up_to_date(project: Project, bent: int) -> None:
    """The sums are done outside the transaction, and kept only if their inputs still hold inside it."""
    fresh = Recheck.objects.filter(bent=bent, stale=False)
    while inputs := _inputs(project, bent):
        done = fresh.filter(fingerprint=inputs.fingerprint, software=__version__)
        if done.exists():
            return
        result = recheck(inputs.design)
        nearest = governing(result.as_built)
        with recording(project) as trail:
            if done.exists() or _inputs(project, bent) != inputs:
                continue
            earlier = confirmed_before_the_upgrade(bent, inputs)
            trail.update_many(list(fresh), stale=True)
            made = Recheck(
                project=project,
                bent_id=bent,
                inputs=to_stored(inputs.design),
                readings=inputs.readings,
                fingerprint=inputs.fingerprint,
                software=__version__,
                result=to_stored(result),
                outcome=result.outcome.value,
                utilisation=nearest.utilisation if nearest else None,
                statement=to_stored(result.statement),
                provisional=result.provisional,
            )
            if earlier:
                carry_confirmation(earlier, made)
            follow_recheck(trail, trail.create(made))
            for finding, _ in trail.changed(Finding)[:1]:
                review_after(trail, finding)
            follow_confirmation(trail, made, earlier)
            return


JOB = JobKind(T("Recheck of bents"), _bring_up_to_date)


def measured_any_of(made: Recheck, user: User) -> bool:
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
    return NotAllowed(OWN_MEASUREMENT) if measured_any_of(made, user) else None


def confirm(designer: Member, made: Recheck, comment: str = "") -> None:
    with change(designer, DESIGNERS) as trail:
        made.refresh_from_db()
        if refusal := obstacle(made, designer.user):
            raise refusal
        trail.update(made, confirmed_by=designer.user, confirmed_at=trail.now, comment=comment)
        follow_confirmation(trail, made)
