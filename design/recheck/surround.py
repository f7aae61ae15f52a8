"""Which piles stand under which cap, and the concrete left around each (JTJ 291-98 4.3.1 and 7.1.6)."""

import math
from collections.abc import Iterator
from typing import Any

from design.codes.jtj291 import caps, clause
from design.mechanics.bent import Head
from design.piles import PileKind, toward_toe
from design.recheck.inputs import BentDesign, Cap, Pile, Structure
from wharfsite.results import Check, Clause, Step, Verdict
from wharfsite.text import T, figure


def seating(design: BentDesign) -> dict[str, Cap]:
    """The cap over each pile, by design position. A bent with no caps is one long cap: its cross beam (4.2.13)."""
    covers = design.caps
    beam = design.beam
    if beam and (beam.no_caps or beam.structure == Structure.DOLPHIN) and not covers:
        middle = beam.start_b_m + beam.length_m / 2
        covers = (Cap("", middle, beam.length_m * 1000, beam.width_mm, beam.height_mm),)
    return {
        pile.name: cap
        for pile in design.piles
        for cap in sorted(covers, key=lambda cap: -abs(cap.b_m - pile.b_m))
        if abs(pile.b_m - cap.b_m) * 2000 <= cap.length_mm
    }


def surround_checks(design: BentDesign, designed: BentDesign, seats: dict[str, Cap]) -> Iterator[Check]:
    dolphin = design.structure == Structure.DOLPHIN
    source = clause("7.1.6" if dolphin else "4.3.1")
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
        steps = tuple(
            _clearances(pile, (pile if drawn.rake else drawn).direction_deg, seats[pile.name], design.a_m, source)
        )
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
    if dolphin:
        return max(caps.least_edge_mm(pile.size_mm), (section and section.surround_mm) or 0.0)
    if section is None and pile.kind == PileKind.CONCRETE_PIPE:
        return None  # the figure depends on how the head is joined
    by_code = caps.least_surround_mm(pile.kind, pile.size_mm, section is None or section.head == Head.FIXED)
    return max((x for x in (by_code, section.surround_mm if section else None) if x is not None), default=None)


def _clearances(pile: Pile, facing_deg: float, cap: Cap, line_a_m: float, source: Clause) -> Iterator[Step]:
    """The clear concrete along each axis, at the pile's head or the cap's soffit, whichever has less.

    A raked square pile faces the way it is raked. A vertical one faces as drawn, whichever way it leans.
    """
    head = ((pile.a_m - line_a_m) * 1000, (pile.b_m - cap.b_m) * 1000)
    shift = toward_toe(pile.rake, pile.direction_deg, cap.embedment_mm)
    turn = math.radians(facing_deg)
    stretch = math.hypot(1, pile.rake)
    half = pile.size_mm / 2
    cos = abs(math.cos(turn))
    sin = abs(math.sin(turn))
    for axis, (label, size, along, across) in enumerate(
        ((T("Clear along A"), cap.width_mm, cos, sin), (T("Clear along B"), cap.length_mm, sin, cos))
    ):
        centre = max(abs(head[axis]), abs(head[axis] + shift[axis]))
        if pile.kind == PileKind.CONCRETE_SQUARE:
            reach = half * (stretch * along + across)
        else:
            reach = half * math.hypot(stretch * along, across)
        numbers = f"{figure(size)}/2 − {figure(centre)} − {figure(reach)}"
        yield Step(label, "c = Bc/2 − e − r", numbers, size / 2 - centre - reach, "mm", source)
