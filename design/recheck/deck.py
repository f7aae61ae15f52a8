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
from design.mechanics.sharing import bent_shares
from design.recheck.idealise import Idealised, as_landed, idealise
from design.recheck.inputs import Bearing, BentDesign, DeckSegment, LongBeam, Seat
from design.recheck.surround import seating
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, figure

NO_SEGMENT = T("The bent needs a segment, so that its neighbours are known.")


@dataclass(frozen=True)
class Joint:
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
    return LoadCase(placed_loads=(PlacedLoad((0.0, 0.0, bent.beam.axis_level_m), (1.0, 0.0, 0.0)),))


def stiffness_of(frame: Idealised) -> float:
    return float(1 / analyse(frame.bent, [push(frame.bent)], frame.framing).yielded_m[0])


def _ends(deck: tuple[DeckSegment, ...]) -> Iterator[float]:
    """Where the two outer ends lie changes nothing."""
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
    for index, segment in enumerate(design.deck):
        if any(bent.name == design.name for bent in segment.bents):
            return index
    raise BadInput(NO_SEGMENT)


def share_out(design: BentDesign, stiffness_kN_per_m: float) -> Sharing:
    within = own_segment(design)
    bents = [bent for segment in design.deck for bent in segment.bents]
    stiffness = {bent.name: bent.stiffness_kN_per_m or 0.0 for bent in bents} | {design.name: stiffness_kN_per_m}
    if lacking := [name for name, known in stiffness.items() if not known]:
        raise BadInput(T("Bent {name} shares the force, but cannot be solved. Recheck it to see why.", name=lacking[0]))
    segments = [
        (end - start, [(bent.a_m - start, stiffness[bent.name]) for bent in segment.bents])
        for segment, (start, end) in zip(design.deck, pairwise(_ends(design.deck)), strict=True)
    ]
    shares, shears, _ = bent_shares(segments)
    names = [bent.name for bent in bents]
    by_struck = dict(zip(names, shares[:, names.index(design.name)].tolist(), strict=True))
    own = by_struck.pop(design.name)
    ranked = sorted(by_struck, key=by_struck.__getitem__)
    elsewhere = {name: by_struck[name] for name in (ranked[-1], ranked[0])}
    joints = tuple(
        Joint(design.deck[index], float(np.abs(shears[:, index]).max()), names[np.abs(shears[:, index]).argmax()])
        for index in (within - 1, within)
        if 0 <= index < len(design.deck) - 1
    )
    numbers = f"1/{1 / stiffness_kN_per_m:.5g}"
    source = clause("3.1.5")
    working = [Step(T("Lateral stiffness of this bent"), "K = 1/u", numbers, stiffness_kN_per_m, "kN/m", source)]
    working += [
        Step(T("Its share of a force on bent {name}", name=name), "η", "", share, "", source)
        for name, share in ({design.name: own} | elsewhere).items()
    ]
    return Sharing(own, elsewhere, joints, tuple(working))


def seat(design: BentDesign, designed: BentDesign, frame: Idealised, beam: LongBeam) -> Seat:
    """On a cap the beam is held where the piles are. A cross beam stays on the bent's line."""
    lack = BadInput(
        T(
            "Bent {name} has nothing at B = {place} m to hold a longitudinal beam.",
            name=design.name,
            place=figure(beam.b_m, 3),
        )
    )
    assert design.beam
    if beam.bearing == Bearing.CAPS:
        under = {
            name: cap for name, cap in seating(designed).items() if abs(cap.b_m - beam.b_m) * 2000 <= cap.length_mm
        }
        piles = [pile for pile in frame.bent.piles if pile.id in under and under[pile.id].name]
        if not piles:
            raise lack
        stiffness = sum(math.cos(math.atan(pile.rake)) ** 2 / pile.axial_flexibility_m_per_kN for pile in piles)
        place = design.a_m + fmean(pile.t_m for pile in piles)
        return Seat(beam.name, round(place, 6), _kept(1 / stiffness), under[piles[0].id].width_mm / 1000)
    s_m = beam.b_m - design.beam.start_b_m
    if not 0 <= s_m <= design.beam.length_m:
        raise lack
    if beam.bearing == Bearing.RIGID:
        return Seat(beam.name, design.a_m, 0.0)
    pressed = LoadCase(placed_loads=(PlacedLoad((s_m, 0.0, design.beam.axis_level_m), (0.0, 0.0, -1.0)),))
    return Seat(beam.name, design.a_m, _kept(analyse(frame.bent, [pressed], frame.framing).yielded_m[0]))


def _kept(value: float) -> float:
    """To five figures, so that the last bits of a sum never make a recheck stale."""
    return float(f"{value:.5g}")


@lru_cache(maxsize=4096)
def lateral_stiffness(designed: BentDesign) -> float | None:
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
    return replace(design, piles=tuple(replace(pile, placement=None, found=None) for pile in design.piles))
