"""A bent solved for each of its load cases, with shared forces passed on to the other bents."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from design.codes.jtj291.combinations import Case, Combination, Combinations
from design.mechanics.analysis import analyse
from design.mechanics.bent import LoadCase
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array
from design.recheck.arrangements import exclusive_sets, load_cases
from design.recheck.deck import Sharing, push, share_out, stiffness_of
from design.recheck.idealise import Idealised
from design.recheck.inputs import BentDesign, Structure

_SPACING_M = 0.125


@dataclass(frozen=True)
class Analysis:
    cases: dict[Case, LoadCase]
    by_case: BentForces
    combinations: Combinations
    sharing: Sharing | None = None
    on_deck_kN: Array | None = None  # by case: the force that a shared load puts into the deck
    of_uniform: BentForces | None = None  # in a flat slab, the part of each case that is due to uniform loads

    @cached_property
    def places(self) -> tuple[Any, Array]:
        """Where the beam is examined: the index of each length, and the distance into it, with both of its ends."""
        lengths = np.diff(self.by_case.stations_m)
        steps = np.ceil(lengths / _SPACING_M - 1e-9).astype(int)
        index = np.repeat(np.arange(len(lengths)), steps + 1)
        return index, (np.arange(len(index)) - np.searchsorted(index, index)) * (lengths / steps)[index]

    @cached_property
    def places_m(self) -> Array:
        return self.by_case.stations_m[self.places[0]] + self.places[1]

    @cached_property
    def moments(self) -> Array:
        return self.by_case.at("moment_kNm", *self.places)

    @cached_property
    def envelopes(self) -> dict[str, dict[int, Array]]:
        """For each of the beam's forces, its greatest design value at each place, and under −1 that of its negative."""
        greatest, others = self.combinations.greatest, ("shear_kN", "torsion_kNm")
        forces = {"moment_kNm": self.moments} | {name: self.by_case.at(name, *self.places) for name in others}
        return {name: {1: greatest(force), -1: greatest(-force)} for name, force in forces.items()}

    def worst(self, effects: Array) -> Combination:
        return self.combinations.worst(effects)


def solved(design: BentDesign, frame: Idealised, like: Analysis | None = None) -> Analysis:
    """`like` is an analysis of the same design on another frame, whose cases and shares are kept."""
    assert design.beam
    if like:
        sharing, cases, combinations = like.sharing, like.cases, like.combinations
    else:
        shared = any(load.shared for load in design.loads)
        sharing = share_out(design, stiffness_of(frame)) if shared else None
        cases = load_cases(design, design.beam, list(sharing.elsewhere) if sharing else [])
        combinations = Combinations(list(cases), design.safety_class, exclusive_sets(design.loads))
    flat = design.structure == Structure.FLAT_SLAB
    loads = [*cases.values(), *(LoadCase(case.uniform_loads) for case in cases.values() if flat)]
    forces = analyse(frame.bent, loads + [push(frame.bent)] * bool(sharing), frame.framing)
    if not (sharing or flat):
        return Analysis(cases, forces, combinations)
    count, total = len(cases), len(forces.sway_mm)
    uniform = forces.combined(np.eye(count, total, count)) if flat else None
    analysis = Analysis(cases, forces.combined(np.eye(count, total)), combinations, of_uniform=uniform)
    return _shared(analysis, forces, sharing) if sharing else analysis


def _shared(analysis: Analysis, forces: BentForces, sharing: Sharing) -> Analysis:
    """The last of `forces` is a unit push at the deck.

    A load puts into the deck the push that would sway this bent as much. The deck takes back all but this bent's share.
    """
    cases = analysis.cases
    factors = np.eye(len(cases), len(forces.sway_mm))
    on_deck = forces.sway_mm[: len(cases)] / forces.sway_mm[-1] * [case.shared for case in cases]
    for index, case in enumerate(cases):
        if case.shared and case.stance.struck:
            factors[index, [index, -1]] = 0.0, on_deck[index] * sharing.elsewhere[case.stance.struck]
        else:
            factors[index, -1] = on_deck[index] * (sharing.own - 1)
    return replace(analysis, by_case=forces.combined(factors), sharing=sharing, on_deck_kN=on_deck)
