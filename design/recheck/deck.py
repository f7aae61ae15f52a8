"""A bent in the deck: its share of a horizontal force (3.1.5), and its hold on longitudinal beams (4.2.6)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from statistics import fmean

import numpy as np

from design.codes.jtj291 import clause
from design.mechanics.analysis import analyse
from design.mechanics.bent import Bent, LoadCase, PlacedLoad
from design.mechanics.frame import Array
from design.mechanics.sharing import Segment, bent_shares
from design.recheck.idealise import Idealised, as_landed, idealise
from design.recheck.inputs import Bearing, BentDesign, DeckSegment, LongBeam, Seat
from design.recheck.surround import seating
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, figure

NO_SEGMENT = T("The bent needs a segment, so that its neighbours are known.")


@dataclass(frozen=True)
class Joint:
    """A keyed joint, and the bent on which a force gives it the most shear."""

    segment: DeckSegment  # at whose +A end it lies
    shear: float  # the largest, per unit force
    struck: str


@dataclass(frozen=True)
class Sharing:
    """This bent's share of a force on itself, and its greatest and least shares of one on another bent."""

    own: float
    elsewhere: dict[str, float]
    joints: tuple[Joint, ...]
    working: tuple[Step, ...]


def push(bent: Bent) -> LoadCase:
    """A force of 1 kN along s, on the beam's axis."""
    return LoadCase(placed_loads=(PlacedLoad((0.0, 0.0, bent.beam.axis_level_m), (1.0, 0.0, 0.0)),))


def stiffness_of(frame: Idealised) -> float:
    """The bent's lateral stiffness at the deck, in kN/m."""
    return float(1 / analyse(frame.bent, [push(frame.bent)], frame.framing).yielded_m[0])


def _ends(deck: tuple[DeckSegment, ...]) -> Iterator[float]:
    """A at each end of each segment. Where the two outer ends lie changes nothing."""
    yield deck[0].bents[0].a_m - 1
    for segment, following in pairwise(deck):
        last = segment.bents[-1].a_m
        first = following.bents[0].a_m
        joint = (last + first) / 2 if segment.joint_a_m is None else segment.joint_a_m
        if not last < joint < first:
            raise BadInput(
                T("The joint of segment {name} must lie between its bents and the next's.", name=segment.name)
            )
        yield joint
    yield deck[-1].bents[-1].a_m + 1


def own_segment(design: BentDesign) -> int:
    """The index in `design.deck` of the segment that has this bent."""
    for index, segment in enumerate(design.deck):
        if any(bent.name == design.name for bent in segment.bents):
            return index
    raise BadInput(NO_SEGMENT)


def _segments(design: BentDesign, own_stiffness_kN_per_m: float) -> list[Segment]:
    """The deck as `bent_shares` takes it."""
    stiffnesses = {bent.name: bent.stiffness_kN_per_m or 0.0 for segment in design.deck for bent in segment.bents}
    stiffnesses[design.name] = own_stiffness_kN_per_m
    for name, stiffness in stiffnesses.items():
        if not stiffness:
            raise BadInput(T("Bent {name} shares the force, but cannot be solved. Recheck it to see why.", name=name))
    segments: list[Segment] = []
    for segment, (start_m, end_m) in zip(design.deck, pairwise(_ends(design.deck)), strict=True):
        bents = [(bent.a_m - start_m, stiffnesses[bent.name]) for bent in segment.bents]
        segments.append((end_m - start_m, bents))
    return segments


def _joints_beside(deck: tuple[DeckSegment, ...], within: int, shears: Array, names: list[str]) -> Iterator[Joint]:
    """Those at the two ends of one segment. `shears` is [struck bent, joint]."""
    for index in (within - 1, within):
        if 0 <= index < len(deck) - 1:
            sizes = np.abs(shears[:, index])
            yield Joint(deck[index], float(sizes.max()), names[sizes.argmax()])


def share_out(design: BentDesign, stiffness_kN_per_m: float) -> Sharing:
    """What this bent, of the given lateral stiffness, takes of a horizontal force on the deck (3.1.5)."""
    within = own_segment(design)
    shares, shears, _ = bent_shares(_segments(design, stiffness_kN_per_m))
    names = [bent.name for segment in design.deck for bent in segment.bents]
    by_struck = dict(zip(names, shares[:, names.index(design.name)].tolist(), strict=True))
    own = by_struck.pop(design.name)
    ranked = sorted(by_struck, key=by_struck.__getitem__)
    greatest = ranked[-1]
    least = ranked[0]
    elsewhere = {greatest: by_struck[greatest], least: by_struck[least]}
    joints = tuple(_joints_beside(design.deck, within, shears, names))

    numbers = f"1/{1 / stiffness_kN_per_m:.5g}"
    source = clause("3.1.5")
    working = [Step(T("Lateral stiffness of this bent"), "K = 1/u", numbers, stiffness_kN_per_m, "kN/m", source)]
    for name, share in ({design.name: own} | elsewhere).items():
        working.append(Step(T("Its share of a force on bent {name}", name=name), "η", "", share, "", source))
    return Sharing(own, elsewhere, joints, tuple(working))


def _seat_on_cap(design: BentDesign, designed: BentDesign, frame: Idealised, beam: LongBeam) -> Seat | None:
    """The beam is held where the cap's piles are, by their vertical stiffness together."""
    caps = {}  # under the beam, by pile
    for pile_name, cap in seating(designed).items():
        if cap.name and abs(cap.b_m - beam.b_m) * 2000 <= cap.length_mm:
            caps[pile_name] = cap
    piles = [pile for pile in frame.bent.piles if pile.id in caps]
    if not piles:
        return None
    stiffness_kN_per_m = sum(math.cos(math.atan(pile.rake)) ** 2 / pile.axial_flexibility_m_per_kN for pile in piles)
    a_m = design.a_m + fmean(pile.t_m for pile in piles)
    cap_width_m = caps[piles[0].id].width_mm / 1000
    return Seat(beam.name, round(a_m, 6), _kept(1 / stiffness_kN_per_m), cap_width_m)


def _seat_on_cross_beam(design: BentDesign, frame: Idealised, beam: LongBeam) -> Seat | None:
    """A cross beam stays on the bent's line. Its flexibility is how far it yields to 1 kN there."""
    assert design.beam
    s_m = beam.b_m - design.beam.start_b_m
    if not 0 <= s_m <= design.beam.length_m:
        return None
    if beam.bearing == Bearing.RIGID:
        return Seat(beam.name, design.a_m, 0.0)
    pressed = LoadCase(placed_loads=(PlacedLoad((s_m, 0.0, design.beam.axis_level_m), (0.0, 0.0, -1.0)),))
    return Seat(beam.name, design.a_m, _kept(analyse(frame.bent, [pressed], frame.framing).yielded_m[0]))


def seat(design: BentDesign, designed: BentDesign, frame: Idealised, beam: LongBeam) -> Seat:
    """Where this bent holds a longitudinal beam, and how softly (4.2.6). Raises BadInput if nothing does."""
    assert design.beam
    if beam.bearing == Bearing.CAPS:
        found = _seat_on_cap(design, designed, frame, beam)
    else:
        found = _seat_on_cross_beam(design, frame, beam)
    if found is None:
        raise BadInput(
            T(
                "Bent {name} has nothing at B = {place} m to hold a longitudinal beam.",
                name=design.name,
                place=figure(beam.b_m, 3),
            )
        )
    return found


def _kept(value: float) -> float:
    """To five figures, so that the last bits of a sum never make a recheck stale."""
    return float(f"{value:.5g}")


@lru_cache(maxsize=4096)
def lateral_stiffness(designed: BentDesign) -> float | None:
    """In kN/m, to five figures. It is None for a bent that cannot be solved."""
    try:
        return _kept(stiffness_of(idealise(designed, designed)))
    except BadInput:
        return None


@lru_cache(maxsize=4096)
def seats(designed: BentDesign, beams: tuple[LongBeam, ...]) -> tuple[Seat, ...]:
    """With the piles as they landed. A beam that the bent cannot hold is left out."""
    design = as_landed(designed)
    found = []
    for beam in beams:
        try:
            found.append(seat(design, designed, idealise(design, designed), beam))
        except BadInput:
            continue
    return tuple(found)


def unmeasured(design: BentDesign) -> BentDesign:
    """The bent with its piles as drawn, without their placements or records."""
    return replace(design, piles=tuple(replace(pile, placement=None, found=None) for pile in design.piles))
