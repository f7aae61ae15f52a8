"""Which rechecks a change makes stale, and which are due."""

from collections.abc import Collection

from django.db.models import Q

from design.models import Bent, LongBeam, Pile, Recheck
from qc.calculations.rechecks.inputs import gather
from qc.calculations.rechecks.records import CAST_CONCRETE, OF_RESISTANCE
from qc.models import DrivingRecord, Element, Finding, Measurement, PileEvent, PileTest, Route
from qc.piles.offsets.geometry import Site
from qc.piles.readings.verdicts import site_of
from qc.queries import among, touched
from wharfsite import __version__
from wharfsite.jobs.queue import enqueue, pending_items
from wharfsite.projects.models import Project
from wharfsite.projects.trail import Trail, recording

KIND = "recheck"
BENTS_IN_A_JOB = 50  # so that workers share a large change, and a single recheck does not wait for all of it


def _enqueue(trail: Trail, bents: Collection[int]) -> None:
    queued = sorted(bents)
    for first in range(0, len(queued), BENTS_IN_A_JOB):
        enqueue(trail, KIND, queued[first : first + BENTS_IN_A_JOB])


def _with_their_neighbours(project: Project, bents: Collection[int | None] | None) -> Collection[int | None] | None:
    """Longitudinal beams tie a bent's recheck to the others of its segment."""
    if bents is None or not LongBeam.objects.filter(project=project).exists():
        return bents
    segments = among(Bent.objects.all(), project, "pk", bents).values("segment")
    return {*bents, *Bent.objects.filter(segment__in=segments).values_list("pk", flat=True)}


def _calling_for_a_recheck(project: Project, bents: Collection[int | None] | None) -> set[int]:
    """Those with an open finding on a pile's offset or on its resistance."""
    subjects = Q(subject="")
    for kind in OF_RESISTANCE:
        subjects |= Q(subject__startswith=f"{kind} ")
    findings = among(Finding.objects.filter(subjects, closed_at=None), project, "pile__bent", bents)
    found = {bent for bent in findings.values_list("pile__bent", flat=True) if bent}
    return found if bents is None else found.intersection(bents)


def queue_where_due(trail: Trail, site: Site, bents: Collection[int | None] | None) -> None:
    """Mark stale each recheck whose inputs have changed. Queue those again, and any bent with a finding and none."""
    project = trail.project
    fresh = Recheck.objects.filter(stale=False).only("bent", "fingerprint", "software")
    made = {one.bent_id: one for one in among(fresh, project, "bent", _with_their_neighbours(project, bents))}
    now = gather(project, site, made.keys())
    outdated = [one.pk for bent, one in made.items() if not now[bent].are_those_of(one)]
    stale = [Recheck.objects.select_related("bent").get(pk=pk) for pk in outdated]
    trail.update_many(stale, stale=True)
    unchecked = _calling_for_a_recheck(project, bents) - made.keys()
    _enqueue(trail, unchecked | {one.bent_id for one in stale})


def _may_have_lost_a_pile(trail: Trail) -> bool:
    endings = {finding.route for finding, _ in trail.changed(Finding) if finding.pile_id}
    return bool(trail.changed(PileEvent)) or not endings.isdisjoint((Route.REFUSAL, Route.REPAIR))


def queue_after_records(trail: Trail) -> None:
    """Call after a change to driving records, tests, events, findings or cast concrete.

    A pile that is lost changes its bent's share of a ship's force, and so may touch any bent.
    """
    project = trail.project
    piles: set[int] = set()
    for model in (DrivingRecord, PileTest, PileEvent, Finding, Measurement):
        piles |= touched(trail, model, "pile")
    elements = touched(trail, Finding, "element") | touched(trail, Measurement, "element")
    concrete = among(Element.objects.filter(kind=CAST_CONCRETE), project, "pk", elements)
    bents = set(among(Pile.objects.all(), project, "pk", piles).values_list("bent", flat=True))
    bents |= set(concrete.values_list("bent", flat=True))
    bents |= touched(trail, Element, "bent")
    bents.discard(None)
    if bents and (site := site_of(project)):
        to_review = None if _may_have_lost_a_pile(trail) else bents
        queue_where_due(trail, site, to_review)


def queue_after_upgrade() -> None:
    """Run again each recheck that another version of the program made."""
    earlier = Recheck.objects.filter(stale=False).exclude(software=__version__)
    for project in Project.objects.filter(pk__in=earlier.values("project")):
        with recording(project) as trail:
            bents = set(earlier.filter(project=project).values_list("bent", flat=True))
            _enqueue(trail, bents - pending_items(project, KIND))
