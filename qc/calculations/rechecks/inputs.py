"""What a bent's recheck would be made from, as things stand now."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from design.loading import Designs
from design.models import Bent, Pile, Recheck
from design.neighbours import Neighbours
from design.recheck.inputs import BentDesign, LingeringFinding, Placement
from qc import frozen
from qc.calculations.rechecks.records import PileHistory, concrete_findings, histories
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
    """A bent as it was built, and the ids of the pile readings that this rests on."""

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
        design = replace(self.design, piles=piles, concrete_findings=(), lingering_findings=(), overruled=())
        return Inputs(design, self.readings)

    def are_those_of(self, made: Recheck) -> bool:
        """Whether a stored recheck was made from these inputs, as far as its release took them in."""
        covered = self.without_records() if made.software == "0.1.0" else self
        return covered.fingerprint == made.fingerprint


def _placement(verdict: PileVerdict, site: Site) -> Placement | None:
    """Where the pile landed, with its rake and direction if either was measured. None if it has no offset."""
    if verdict.reading is None or verdict.offset_a_mm is None or verdict.offset_b_mm is None:
        return None
    basis = basis_of(verdict)
    reading = verdict.reading.plain(basis.pile.name)
    rake, direction_deg = axis(basis.pile, reading, site)
    offset_a_mm = float(verdict.offset_a_mm)
    offset_b_mm = float(verdict.offset_b_mm)
    is_axis_measured = bool(rake) and (bool(reading.rake) or reading.direction_deg is not None)
    if is_axis_measured:
        return Placement(offset_a_mm, offset_b_mm, rake, direction_deg, verdict.provisional)
    leans_over = judge(verdict.verticality_mm_per_m, basis.judgement.verticality_limit) == Verdict.OVER
    return Placement(offset_a_mm, offset_b_mm, provisional=verdict.provisional, lean_unknown=leans_over)


def _with_neighbours(asked: list[Bent], neighbours: Neighbours) -> dict[int, Bent]:
    """By id, these bents and all that share a deck with them."""
    needed = {}
    for bent in asked:
        needed[bent.pk] = bent
        for segment in neighbours.of(bent):
            needed.update({other.pk: other for other in segment})
    return needed


def _piles_by_bent(project: Project, bents: Collection[int]) -> dict[int | None, list[Pile]]:
    piles: dict[int | None, list[Pile]] = defaultdict(list)
    for pile in among(Pile.objects.all(), project, "bent", bents).order_by("id"):
        piles[pile.bent_id].append(pile)
    return piles


def _verdicts_by_pile(project: Project, rows: Iterable[list[Bent]]) -> dict[int, PileVerdict]:
    """The current verdicts of those piles in these bents that have a reading."""
    bents = {bent.pk for row in rows for bent in row}
    measured = PileVerdict.objects.filter(current=True).exclude(reading=None).select_related("reading")
    return {verdict.pile_id: verdict for verdict in among(measured, project, "pile__bent", bents)}


def _placements(piles: list[Pile], verdicts: dict[int, PileVerdict], site: Site) -> dict[int, Placement]:
    placements = {}
    for pile in piles:
        if pile.pk in verdicts and (placement := _placement(verdicts[pile.pk], site)):
            placements[pile.pk] = placement
    return placements


def _readings(bents: list[Bent], piles: dict[int | None, list[Pile]], verdicts: dict[int, PileVerdict]) -> list[int]:
    """The ids of the readings that count, bent by bent and pile by pile. This order is in the fingerprint."""
    readings = []
    for bent in bents:
        for pile in piles[bent.pk]:
            verdict = verdicts.get(pile.pk)
            if verdict and verdict.reading_id:
                readings.append(verdict.reading_id)
    return readings


def _lingering(piles: list[Pile], on_record: dict[int, PileHistory]) -> tuple[LingeringFinding, ...]:
    found = []
    for pile in piles:
        history = on_record.get(pile.pk, PileHistory())
        found += [LingeringFinding(number, pile.name) for number in history.lingering]
    return tuple(found)


def gather(project: Project, site: Site, bents: Collection[int]) -> dict[int, Inputs]:
    """By bent id, in a number of queries that does not grow with the bents that are asked for."""
    if not bents:
        return {}
    designs = Designs(project, site.turned)
    neighbours = Neighbours(designs)
    # With many keys, `among` gives all of the project's.
    asked = [bent for bent in among(Bent.objects.all(), project, "pk", bents) if bent.pk in bents]
    needed = _with_neighbours(asked, neighbours)
    piles = _piles_by_bent(project, needed)
    # A recheck rests on the bent's own offsets, and on those that set the spans of its longitudinal beams.
    resting_on = {bent.pk: [bent, *neighbours.beside(bent)] for bent in asked}
    verdicts = _verdicts_by_pile(project, resting_on.values())
    on_record = histories(project, needed)
    found = {pile: history.as_found() for pile, history in on_record.items()}

    without_deck = {}
    for pk, bent in needed.items():
        without_deck[pk] = designs.bent(bent, piles[pk], _placements(piles[pk], verdicts, site), found)

    on_concrete = concrete_findings(project, bents)
    gathered = {}
    for bent in asked:
        design = neighbours.in_deck(bent, without_deck)
        design = replace(
            design,
            concrete_findings=tuple(on_concrete[bent.pk]),
            lingering_findings=_lingering(piles[bent.pk], on_record),
        )
        design = designs.with_overrulings(bent, design)
        gathered[bent.pk] = Inputs(design, _readings(resting_on[bent.pk], piles, verdicts))
    return gathered
