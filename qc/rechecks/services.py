"""Queuing, running and confirming rechecks."""

from collections.abc import Collection

from design.models import Bent, LongBeam, Recheck
from design.recheck.run import recheck
from qc.findings.opening import follow_recheck
from qc.lots.standing import review_after
from qc.models import Finding, PileReading
from qc.offsets.geometry import Site
from qc.piling.judging import NOT_SET_UP, site_of
from qc.queries import among
from qc.rechecks.inputs import Inputs, gather
from qc.roles import DESIGNERS
from wharfsite import __version__
from wharfsite.documents import to_stored
from wharfsite.errors import OWN_MEASUREMENT, NotAllowed, Refusal, WrongState
from wharfsite.jobs.models import Job
from wharfsite.jobs.queue import JobKind, enqueue
from wharfsite.projects.models import WRITERS, Member, Project, User
from wharfsite.projects.trail import Trail, change, recording
from wharfsite.results import Outcome
from wharfsite.text import T

KIND = "recheck"
BENTS_IN_A_JOB = 50  # so that workers share a large change, and a single recheck does not wait for all of it


def _inputs(project: Project, bent: int) -> Inputs | None:
    site = site_of(project)
    return gather(project, site, [bent]).get(bent) if site else None


def is_fresh(made: Recheck) -> bool:
    """Told from the inputs themselves, and not only from the flag, because a signature rests on it."""
    inputs = None if made.stale else _inputs(made.project, made.bent_id)
    return inputs is not None and inputs.fingerprint == made.fingerprint


def queue_where_due(trail: Trail, site: Site, bents: Collection[int | None] | None) -> None:
    """Mark stale each recheck whose inputs have changed. Queue those again, and any bent with a finding and none."""
    project = trail.project
    touched = bents
    if bents is not None and LongBeam.objects.filter(project=project).exists():
        segments = among(Bent.objects.all(), project, "pk", bents).values("segment")
        touched = {*bents, *Bent.objects.filter(segment__in=segments).values_list("pk", flat=True)}
    fresh = among(Recheck.objects.filter(stale=False).only("bent", "fingerprint"), project, "bent", touched)
    made = {r.bent_id: r for r in fresh}
    now = gather(project, site, made.keys())
    outdated = [r.pk for bent, r in made.items() if now[bent].fingerprint != r.fingerprint]
    stale = [Recheck.objects.select_related("bent").get(pk=pk) for pk in outdated]
    trail.update_many(stale, stale=True)
    findings = among(Finding.objects.filter(closed_at=None, subject=""), project, "pile__bent", bents)
    with_findings = findings.values_list("pile__bent", flat=True)
    due = {bent for bent in with_findings if bent and bent not in made and (bents is None or bent in bents)}
    queued = sorted(due | {r.bent_id for r in stale})
    for first in range(0, len(queued), BENTS_IN_A_JOB):
        enqueue(trail, KIND, queued[first : first + BENTS_IN_A_JOB])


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
        governing = result.as_built.governing
        with recording(project) as trail:
            if done.exists() or _inputs(project, bent) != inputs:
                continue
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
                utilisation=governing.utilisation if governing else None,
                provisional=result.provisional,
            )
            follow_recheck(trail, trail.create(made))
            for finding, _ in trail.changed(Finding)[:1]:
                review_after(trail, finding)
            return


JOB = JobKind(T("Recheck of bents"), _bring_up_to_date)


def measured_any_of(made: Recheck, user: User) -> bool:
    return PileReading.objects.filter(pk__in=made.readings, recorded_by=user).exists()


def obstacle(made: Recheck, user: User) -> Refusal | None:
    """Why this person cannot confirm the recheck now, if there is a reason."""
    if made.confirmed_at:
        return WrongState(T("This recheck is already confirmed."))
    if not is_fresh(made):
        return WrongState(T("This recheck is stale: its inputs have changed since it was made."))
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
