"""What a bent's recheck would be made from, as things stand now."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from design.loading import Designs
from design.models import Bent, Pile, Recheck
from design.neighbours import Neighbours
from design.recheck.inputs import BentDesign, Placement
from qc import frozen
from qc.calculations.rechecks.records import concrete_findings, histories
from qc.models import PileVerdict
from qc.piles.offsets.geometry import Site, axis
from qc.piles.readings.verdicts import basis_of
from qc.queries import among
from qc.tolerances.judge import judge
from wharfsite.freezing import frozen_json
from wharfsite.projects.models import Project
from wharfsite.projects.trail import digest
from wharfsite.results import Verdict


@dataclass(frozen=True)
class Inputs:
    design: BentDesign
    readings: list[int]

    @property
    def fingerprint(self) -> str:
        """A digest of the design and the readings, which is the same in every release."""
        written = frozen_json(self, frozen.RECHECK_INPUTS)
        hashed = [written.pop("design"), written.pop("readings")]
        if written:  # fields that are later than release 0.1.0
            hashed.append(written)
        return digest(hashed)

    def without_records(self) -> "Inputs":
        """As release 0.1.0 gathered them. It heeded no record but the offsets, so its fingerprints cover no other."""
        piles = tuple(replace(pile, found=None) for pile in self.design.piles)
        return Inputs(replace(self.design, piles=piles, concrete_findings=(), overruled=()), self.readings)

    def are_those_of(self, made: Recheck) -> bool:
        covered = self.without_records() if made.software == "0.1.0" else self
        return covered.fingerprint == made.fingerprint


def _placement(verdict: PileVerdict, site: Site) -> Placement | None:
    if verdict.reading is None or verdict.offset_a_mm is None or verdict.offset_b_mm is None:
        return None
    basis = basis_of(verdict)
    reading = verdict.reading.plain(basis.pile.name)
    rake, direction = axis(basis.pile, reading, site)
    measured = bool(rake) and (bool(reading.rake) or reading.direction_deg is not None)
    leans_over = judge(verdict.verticality_mm_per_m, basis.judgement.verticality_limit) == Verdict.OVER
    return Placement(
        float(verdict.offset_a_mm),
        float(verdict.offset_b_mm),
        rake if measured else None,
        direction if measured else None,
        verdict.provisional,
        lean_unknown=leans_over and not measured,
    )


def gather(project: Project, site: Site, bents: Collection[int]) -> dict[int, Inputs]:
    """By bent id, in a number of queries that does not grow with the bents that are asked for."""
    if not bents:
        return {}
    designs = Designs(project, site.turned)
    neighbours = Neighbours(designs)
    asked = [b for b in among(Bent.objects.all(), project, "pk", bents) if b.pk in bents]
    needed = {one.pk: one for bent in asked for own in ([bent], *neighbours.of(bent)) for one in own}
    piles: dict[int | None, list[Pile]] = defaultdict(list)
    for pile in among(Pile.objects.all(), project, "bent", needed).order_by("id"):
        piles[pile.bent_id].append(pile)
    resting_on = {bent.pk: [bent, *neighbours.beside(bent)] for bent in asked}
    measured = PileVerdict.objects.filter(current=True).exclude(reading=None).select_related("reading")
    read = {one.pk for own in resting_on.values() for one in own}
    verdicts = {verdict.pile_id: verdict for verdict in among(measured, project, "pile__bent", read)}
    found = {pile: history.as_found() for pile, history in histories(project, needed).items()}
    alone = {}
    readings = {}
    for pk, bent in needed.items():
        own = [verdicts[pile.pk] for pile in piles[pk] if pile.pk in verdicts]
        placements = {verdict.pile_id: place for verdict in own if (place := _placement(verdict, site))}
        alone[pk] = designs.bent(bent, piles[pk], placements, found)
        readings[pk] = [verdict.reading_id for verdict in own if verdict.reading_id]
    on_concrete = concrete_findings(project, bents)
    gathered = {}
    for bent in asked:
        design = replace(neighbours.in_deck(bent, alone), concrete_findings=tuple(on_concrete[bent.pk]))
        rested_on = [pk for one in resting_on[bent.pk] for pk in readings[one.pk]]
        gathered[bent.pk] = Inputs(designs.with_overrulings(bent, design), rested_on)
    return gathered
