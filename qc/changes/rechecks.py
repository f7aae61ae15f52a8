"""The job that runs a bent's recheck, and redoes the findings and lots that rest on it."""

from design.models import Recheck
from design.recheck.run import Comparison, recheck
from design.recheck.statement import governing
from qc.acceptance.lots.signatures import review_after
from qc.calculations.rechecks.inputs import Inputs
from qc.calculations.rechecks.services import inputs_now
from qc.calculations.rechecks.upgrading import carry_confirmation, confirmed_before_the_upgrade, follow_confirmation
from qc.models import Finding
from qc.piles.findings import follow_recheck
from wharfsite import __version__
from wharfsite.jobs.queue import JobKind
from wharfsite.projects.models import Project
from wharfsite.projects.trail import recording
from wharfsite.serialisation import to_stored
from wharfsite.text import T


def _as_record(project: Project, bent: int, inputs: Inputs, result: Comparison) -> Recheck:
    """The recheck as it is to be stored, with all that it was made from."""
    nearest = governing(result.as_built)
    return Recheck(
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


def _bring_up_to_date(project: Project, bent: int) -> None:
    """The sums are done outside the transaction, and kept only if their inputs still hold inside it."""
    fresh = Recheck.objects.filter(bent=bent, stale=False)
    while inputs := inputs_now(project, bent):
        done = fresh.filter(fingerprint=inputs.fingerprint, software=__version__)
        if done.exists():
            return
        result = recheck(inputs.design)
        with recording(project) as trail:
            if done.exists() or inputs_now(project, bent) != inputs:
                continue
            earlier = confirmed_before_the_upgrade(bent, inputs)
            trail.update_many(list(fresh), stale=True)
            made = _as_record(project, bent, inputs, result)
            if earlier:
                carry_confirmation(earlier, made)
            follow_recheck(trail, trail.create(made))
            # The findings are all of one bent, so any one of them leads to the lots of its segment.
            for finding, _ in trail.changed(Finding)[:1]:
                review_after(trail, finding)
            follow_confirmation(trail, made, earlier)
            return


JOB = JobKind(T("Recheck of bents"), _bring_up_to_date)
