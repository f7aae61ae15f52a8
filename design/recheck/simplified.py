"""The simplified bent of JTJ 291-98 4.2.7.2, as a cross-check: hinged piles, and raked pairs for horizontal force."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

from design.mechanics.bent import DeckSupport, Head, Pile
from design.recheck.idealise import Idealised
from design.recheck.inputs import BentDesign, Structure
from design.recheck.solving import Analysis, solved
from wharfsite.errors import BadInput

_PAIR_M = 3.0
_LEAST_LEAN = 0.02
_LIMP = 1.0
_STIFF = 1e9


def _hinged(piles: tuple[Pile, ...], level_m: float) -> tuple[Pile, ...] | None:
    """A pair meets the beam over the crossing of its axes (4.2.2). Any other pile is taken as vertical."""
    lean = {pile: pile.rake * math.cos(math.radians(pile.toe_direction_deg)) for pile in piles}
    ordered = sorted(piles, key=lambda pile: pile.s_m)
    places = {}
    for first, second in pairwise(ordered):
        opposed = lean[first] * lean[second] < 0 and min(abs(lean[first]), abs(lean[second])) > _LEAST_LEAN
        if opposed and first not in places and second.s_m - first.s_m <= _PAIR_M:
            first_s, second_s = (p.s_m + lean[p] * (p.head_level_m - level_m) for p in (first, second))
            places[first] = places[second] = (first_s * lean[second] - second_s * lean[first]) / (
                lean[second] - lean[first]
            )
    bars = (
        replace(
            pile,
            s_m=places.get(pile, pile.s_m),
            t_m=0.0,
            head_level_m=level_m,
            rake=abs(lean[pile]) * (pile in places),
            toe_direction_deg=180.0 * (lean[pile] < 0),
            head=Head.FIXED,
            EI_kNm2=_LIMP,
            GJ_kNm2=_LIMP,
        )
        for pile in piles
    )
    return tuple(bars) if places else None


def _figures(analysis: Analysis) -> dict[str, Any]:
    greatest = analysis.combinations.greatest
    moments = analysis.moments
    axial = greatest(analysis.by_case.axial_kN).round(3).tolist()
    sagging, hogging = (round(max(float(greatest(sign * moments).max()), 0.0), 3) for sign in (1, -1))
    return {
        "piles": dict(zip(analysis.by_case.piles, axial, strict=True)),
        "sagging_kNm": sagging,
        "hogging_kNm": hogging,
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
