"""The simplified bent of JTJ 291-98 4.2.7.2, as a cross-check: hinged piles, and raked pairs for horizontal force."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

from design.mechanics.bent import DeckSupport, Head, Pile
from design.mechanics.frame import Array
from design.recheck.idealise import Idealised
from design.recheck.inputs import BentDesign, Structure
from design.recheck.solving import Analysis, solved
from wharfsite.errors import BadInput

_PAIR_M = 3.0  # the furthest apart that the heads of a pair stand
_LEAST_LEAN = 0.02
_LIMP = 1.0  # kN·m²: a pile with so little stiffness acts as if hinged at both ends
_STIFF = 1e9  # kN·m/rad


def _lean(pile: Pile) -> float:
    """Its rake in the bent's plane, positive with the toe toward +s."""
    return pile.rake * math.cos(math.radians(pile.toe_direction_deg))


def _are_a_pair(first: Pile, second: Pile) -> bool:
    are_opposed = _lean(first) * _lean(second) < 0
    are_raked = min(abs(_lean(first)), abs(_lean(second))) > _LEAST_LEAN
    return are_opposed and are_raked and second.s_m - first.s_m <= _PAIR_M


def _crossing_s_m(first: Pile, second: Pile, level_m: float) -> float:
    """Where the two axes cross, from where each passes the beam's level."""
    first_s_m = first.s_m + _lean(first) * (first.head_level_m - level_m)
    second_s_m = second.s_m + _lean(second) * (second.head_level_m - level_m)
    return (first_s_m * _lean(second) - second_s_m * _lean(first)) / (_lean(second) - _lean(first))


def _hinged(piles: tuple[Pile, ...], level_m: float) -> tuple[Pile, ...] | None:
    """A pair meets the beam over the crossing of its axes (4.2.2). Any other pile is taken as vertical."""
    paired_s_m: dict[Pile, float] = {}
    for first, second in pairwise(sorted(piles, key=lambda pile: pile.s_m)):
        if first not in paired_s_m and _are_a_pair(first, second):
            paired_s_m[first] = paired_s_m[second] = _crossing_s_m(first, second, level_m)
    if not paired_s_m:
        return None
    hinged = []
    for pile in piles:
        rake = abs(_lean(pile)) if pile in paired_s_m else 0.0
        toe_direction_deg = 180.0 if _lean(pile) < 0 else 0.0
        hinged.append(
            replace(
                pile,
                s_m=paired_s_m.get(pile, pile.s_m),
                t_m=0.0,
                head_level_m=level_m,
                rake=rake,
                toe_direction_deg=toe_direction_deg,
                head=Head.FIXED,
                EI_kNm2=_LIMP,
                GJ_kNm2=_LIMP,
            )
        )
    return tuple(hinged)


def _figures(analysis: Analysis) -> dict[str, Any]:
    """The design compression in each pile, and the beam's design sagging and hogging."""
    greatest = analysis.combinations.greatest

    def largest(moments: Array) -> float:
        return round(max(float(greatest(moments).max()), 0.0), 3)

    axial_kN = greatest(analysis.by_case.axial_kN).round(3).tolist()
    return {
        "piles": dict(zip(analysis.by_case.piles, axial_kN, strict=True)),
        "sagging_kNm": largest(analysis.moments),
        "hogging_kNm": largest(-analysis.moments),
    }


def cross_check(design: BentDesign, frame: Idealised, analysis: Analysis) -> dict[str, Any] | None:
    """Design values by both methods, for a plain beam on at least one raked pair. It decides no verdict."""
    beam = frame.bent.beam
    piles = _hinged(frame.bent.piles, beam.axis_level_m)
    if piles is None or design.structure != Structure.BEAM or design.members:
        return None
    plane = replace(frame.bent, piles=piles, deck_supports=(DeckSupport(0, _STIFF), DeckSupport(beam.length_m, _STIFF)))
    try:
        return {
            "frame": _figures(analysis),
            "simplified": _figures(solved(design, replace(frame, bent=plane), analysis)),
        }
    except BadInput:
        return None
