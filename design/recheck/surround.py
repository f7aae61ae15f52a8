"""Which piles stand under which cap, and the concrete left around each (JTJ 291-98 4.3.1 and 7.1.6)."""

import math
from collections.abc import Iterator
from typing import Any

from design.codes.jtj291 import caps, clause
from design.mechanics.bent import Head
from design.piles import PileKind, toward_toe
from design.recheck.inputs import BentDesign, Cap, Pile, Structure
from wharfsite.results import Check, Clause, Step, Verdict
from wharfsite.text import T, Text, figure


def seating(design: BentDesign) -> dict[str, Cap]:
    """The cap over each pile, by design position. A bent with no caps is one long cap: its cross beam (4.2.13)."""
    covers = design.caps
    beam = design.beam
    if beam and (beam.no_caps or beam.structure == Structure.DOLPHIN) and not covers:
        middle = beam.start_b_m + beam.length_m / 2
        covers = (Cap("", middle, beam.length_m * 1000, beam.width_mm, beam.height_mm),)
    seats = {}
    for pile in design.piles:
        # The nearest comes last, and so is kept where two caps cover the pile.
        for cap in sorted(covers, key=lambda cap: -abs(cap.b_m - pile.b_m)):
            if abs(pile.b_m - cap.b_m) * 2000 <= cap.length_mm:
                seats[pile.name] = cap
    return seats


def surround_checks(design: BentDesign, designed: BentDesign, seats: dict[str, Cap]) -> Iterator[Check]:
    """The least concrete around each pile's head, in mm, by 4.3.1 or for a dolphin 7.1.6.

    `design` has the piles where they are to be taken, and `designed` where the drawings put them.
    """
    dolphin = design.structure == Structure.DOLPHIN
    source = clause("7.1.6") if dolphin else clause("4.3.1")
    for pile, drawn in zip(design.piles, designed.piles, strict=True):
        shared: dict[str, Any] = {
            "key": "cap-surround",
            "subject": pile.name,
            "title": T("Pile {name}: concrete around it", name=pile.name),
            "clause": source,
            "unit": "mm",
            "limit_is_least": True,
        }
        if pile.name not in seats:
            lack = T("Pile {name} has no cap: enter one, or mark the bent type as having no caps.", name=pile.name)
            yield Check(verdict=Verdict.NO_DATA, missing=(lack,), **shared)
            continue
        facing_deg = pile.direction_deg if drawn.rake else drawn.direction_deg
        steps = tuple(_clearances(pile, facing_deg, seats[pile.name], design.a_m, source))
        left = min(step.value for step in steps)
        least = _least_mm(pile, dolphin)
        if least is None and left > 0:
            lack = T("Pile {name}: enter the least concrete around it in its pile section.", name=pile.name)
            yield Check(verdict=Verdict.NO_DATA, value=left, working=steps, missing=(lack,), **shared)
        elif least is None:
            yield Check(verdict=Verdict.OVER, value=left, working=steps, **shared)
        else:
            yield Check.judged(left, least, working=steps, **shared)


def _least_mm(pile: Pile, dolphin: bool) -> float | None:
    """The designer's figure fills a gap in the code or tightens it. It never loosens it."""
    section = pile.section
    by_designer = section.surround_mm if section else None
    if dolphin:
        return max(caps.least_edge_mm(pile.size_mm), by_designer or 0.0)
    if section is None and pile.kind == PileKind.CONCRETE_PIPE:
        return None  # the figure depends on how the head is joined
    is_fixed = section is None or section.head == Head.FIXED
    by_code = caps.least_surround_mm(pile.kind, pile.size_mm, is_fixed)
    return max((least for least in (by_code, by_designer) if least is not None), default=None)


def _clearances(pile: Pile, facing_deg: float, cap: Cap, line_a_m: float, source: Clause) -> Iterator[Step]:
    """The clear concrete along each axis, at the pile's head or the cap's soffit, whichever has less.

    A raked square pile faces the way it is raked. A vertical one faces as drawn, whichever way it leans.
    """
    shift_a_mm, shift_b_mm = toward_toe(pile.rake, pile.direction_deg, cap.embedment_mm)
    cos = abs(math.cos(math.radians(facing_deg)))
    sin = abs(math.sin(math.radians(facing_deg)))

    def clearance(label: Text, cap_size_mm: float, head_mm: float, shift_mm: float, reach_mm: float) -> Step:
        centre_mm = max(abs(head_mm), abs(head_mm + shift_mm))
        numbers = f"{figure(cap_size_mm)}/2 − {figure(centre_mm)} − {figure(reach_mm)}"
        return Step(label, "c = Bc/2 − e − r", numbers, cap_size_mm / 2 - centre_mm - reach_mm, "mm", source)

    head_a_mm = (pile.a_m - line_a_m) * 1000
    head_b_mm = (pile.b_m - cap.b_m) * 1000
    yield clearance(T("Clear along A"), cap.width_mm, head_a_mm, shift_a_mm, _reach_mm(pile, cos, sin))
    yield clearance(T("Clear along B"), cap.length_mm, head_b_mm, shift_b_mm, _reach_mm(pile, sin, cos))


def _reach_mm(pile: Pile, along: float, across: float) -> float:
    """How far the pile's outline in plan reaches from its centre along an axis.

    `along` and `across` are the cosine and sine of the angle between that axis and the way that the pile faces.
    """
    half_mm = pile.size_mm / 2
    stretch = math.hypot(1, pile.rake)  # a level cut through a raked pile is longer the way that it is raked
    if pile.kind == PileKind.CONCRETE_SQUARE:
        return half_mm * (stretch * along + across)
    return half_mm * math.hypot(stretch * along, across)
