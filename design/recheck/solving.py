"""A bent solved for each of its load cases, with shared forces passed on to the other bents."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from design.codes.jtj291.combinations import Case, Combination, Combinations
from design.mechanics.analysis import analyse
from design.mechanics.bent import HeadPush, LoadCase
from design.mechanics.components import ALONG_S, ALONG_T
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.recheck.arrangements import exclusive_sets, load_cases
from design.recheck.deck import Sharing, push, share_out, stiffness_of
from design.recheck.idealise import Idealised
from design.recheck.inputs import BentDesign, Structure
from design.recheck.supports import NO_SUPPORTS, Supports, supports_of

_SPACING_M = 0.125
_UNIT_PUSH = -1  # the index of the case that `_shared` uses

# The two sides of an envelope: the sign by which a force is multiplied before its greatest is taken.
POSITIVE = 1
NEGATIVE = -1


@dataclass(frozen=True)
class Analysis:
    """A bent's forces for each load case, and the combinations that make design values of them."""

    cases: dict[Case, LoadCase]
    by_case: BentForces
    combinations: Combinations
    sharing: Sharing | None = None
    on_deck_kN: Array | None = None  # by case: the force that a shared load puts into the deck
    of_uniform: BentForces | None = None  # in a flat slab, the part of each case that is due to uniform loads
    pushed: BentForces | None = None  # under 1 kN at each pile's head in turn, along s and then t
    supports: Supports = NO_SUPPORTS

    @cached_property
    def places(self) -> tuple[Any, Array]:
        """Where the beam is examined: the index of each length, and the distance into it.

        They are evenly spaced, with both ends of each length and the faces of the supports.
        """
        stations_m = self.by_case.stations_m
        lengths_m = np.diff(stations_m)
        steps = np.ceil(lengths_m / _SPACING_M - 1e-9).astype(int)
        index = np.repeat(np.arange(len(lengths_m)), steps + 1)
        along_m = (np.arange(len(index)) - np.searchsorted(index, index)) * (lengths_m / steps)[index]
        faces_m = np.array([s_m for s_m in self.supports.faces_s_m if 0 < s_m < stations_m[-1]])
        face_index = np.searchsorted(stations_m, faces_m) - 1
        index = np.concatenate([index, face_index])
        along_m = np.concatenate([along_m, faces_m - stations_m[face_index]])
        order = np.lexsort((along_m, index))
        return index[order], along_m[order]

    @cached_property
    def places_m(self) -> Array:
        """Each of the places as its distance along s."""
        lengths, along_m = self.places
        return self.by_case.stations_m[lengths] + along_m

    @cached_property
    def moments(self) -> Array:
        """The beam's bending moment in kN·m as [case, place], sagging positive."""
        return self.by_case.at("moment_kNm", *self.places)

    def outside_supports(self, name: str) -> Array:
        """The beam's shear or torsion as [case, place], with none within the width of a support."""
        return self.by_case.at(name, *self.places) * self.supports.share_outside(self.places_m)

    @cached_property
    def envelopes(self) -> dict[str, dict[int, Array]]:
        """For each of the beam's forces, the greatest design value at each place of it and of its negative."""
        greatest = self.combinations.greatest
        forces = {"moment_kNm": self.moments}
        forces |= {name: self.outside_supports(name) for name in ("shear_kN", "torsion_kNm")}
        return {name: {POSITIVE: greatest(force), NEGATIVE: greatest(-force)} for name, force in forces.items()}

    def worst(self, effects: Array) -> Combination:
        """The combination that makes the most of an effect, which is given by case."""
        return self.combinations.worst(effects)


def _arranged(design: BentDesign, frame: Idealised) -> tuple[Sharing | None, dict[Case, LoadCase], Combinations]:
    """The bent's shares of any shared force, its load cases, and their combinations."""
    assert design.beam
    sharing = None
    elsewhere = []
    if any(load.shared for load in design.loads):
        sharing = share_out(design, stiffness_of(frame))
        elsewhere = list(sharing.elsewhere)
    cases = load_cases(design, design.beam, elsewhere)
    return sharing, cases, Combinations(list(cases), design.safety_class, exclusive_sets(design.loads))


def solved(design: BentDesign, frame: Idealised, like: Analysis | None = None) -> Analysis:
    """The first-order forces for each load case.

    `like` is an analysis of the same design on another frame, whose cases and shares are kept.
    """
    assert design.beam
    if like:
        sharing = like.sharing
        cases = like.cases
        combinations = like.combinations
        head_pushes = []
    else:
        sharing, cases, combinations = _arranged(design, frame)
        head_pushes = _head_pushes(frame)

    # One solution serves them all: the cases, a flat slab's uniform loads alone, a push at the deck, and the heads'.
    is_flat_slab = design.structure == Structure.FLAT_SLAB
    loads = list(cases.values())
    if is_flat_slab:
        loads += [LoadCase(case.uniform_loads) for case in cases.values()]
    if sharing:
        loads.append(push(frame.bent))
    solution = analyse(frame.bent, loads + head_pushes, frame.framing)

    forces = solution.only(slice(len(loads)))
    count = len(cases)
    of_uniform = forces.only(slice(count, 2 * count)) if is_flat_slab else None
    analysis = Analysis(
        cases,
        forces.only(slice(count)),
        combinations,
        of_uniform=of_uniform,
        pushed=solution.only(slice(len(loads), None)),
        supports=supports_of(design),
    )
    return _shared(analysis, forces, sharing) if sharing else analysis


def _head_pushes(frame: Idealised) -> list[LoadCase]:
    piles = range(len(frame.bent.piles))
    return [LoadCase(head_push=HeadPush(pile, axis)) for pile, axis in product(piles, (ALONG_S, ALONG_T))]


def _shared(analysis: Analysis, forces: BentForces, sharing: Sharing) -> Analysis:
    """The last of `forces` is a unit push at the deck.

    A load puts into the deck the push that would sway this bent as much. The deck takes back all but this bent's share.
    """
    cases = analysis.cases
    factors = np.eye(len(cases), len(forces.sway_mm))
    is_shared = np.array([case.shared for case in cases])
    on_deck = forces.sway_mm[: len(cases)] / forces.sway_mm[_UNIT_PUSH] * is_shared
    for index, case in enumerate(cases):
        if case.shared and case.stance.struck:
            # The load is on another bent, and reaches this one only through the deck.
            factors[index, index] = 0.0
            factors[index, _UNIT_PUSH] = on_deck[index] * sharing.elsewhere[case.stance.struck]
        else:
            factors[index, _UNIT_PUSH] = on_deck[index] * (sharing.own - 1)
    return replace(analysis, by_case=forces.combined(factors), sharing=sharing, on_deck_kN=on_deck)
