"""A pile in the ground: its resistance (JTS 167-2018 4.2.7), and the depth that fixes it (JTJ 291-98 4.2.7.3)."""

import math
from collections.abc import Iterator
from dataclasses import replace

from design.codes import jts167
from design.codes.jtj291 import clause
from design.codes.jtj291.pile_support import relative_stiffness_m
from design.mechanics import bent as model
from design.mechanics.pile_in_ground import LONG_PILE_DEPTH
from design.recheck.doubt import Doubt
from design.recheck.inputs import BentDesign, Pile, Section
from design.recheck.judging import unproven
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

# Beyond these, a figure is no soil's.
M_RANGE_KN_M4 = (100, 1_000_000)
ETA_RANGE = (1, 4)


def _length_to_toe_m(pile: Pile, level_m: float | None) -> float | None:
    """Along the pile, from a level down to its toe."""
    if level_m is None or pile.toe_level_m is None:
        return None
    return (level_m - pile.toe_level_m) * math.hypot(1, pile.rake)


def _embedment_m(pile: Pile) -> float | None:
    if pile.mudline_m is None:
        return None
    return _length_to_toe_m(pile, min(pile.mudline_m, pile.cutoff_level_m))


def long_pile_T_m(design: BentDesign, pile: Pile, solved: model.Pile) -> float | None:
    """T, where the m-method holds: m and the mudline are known, and the pile is not known to be short of 4T."""
    if design.m_kN_m4 is None or pile.mudline_m is None:
        return None
    T_m = relative_stiffness_m(solved.EI_kNm2, pile.size_mm / 1000, design.m_kN_m4)
    embedment_m = _embedment_m(pile)
    if embedment_m is not None and round(embedment_m - LONG_PILE_DEPTH * T_m, 6) < 0:
        return None
    return T_m


def fixity_checks(design: BentDesign, pile: Pile, solved: model.Pile) -> Iterator[Check]:
    """Whether the pile is as long as its model needs. One that is not has not failed: it cannot be judged so."""
    section = pile.section or Section("")
    length_m: float | None
    if pile.bending_length_m or section.bending_length_m:
        length_m = _length_to_toe_m(pile, pile.cutoff_level_m)
        if length_m is None:
            return
        least = Step(T("Pile {name}: bending length", name=pile.name), "L", "", solved.bending_length_m, "m")
        lack = T("Pile {name} is shorter than its bending length, so its fixed point is below its toe.", name=pile.name)
    else:
        assert design.m_kN_m4
        length_m = _embedment_m(pile)
        T_m = relative_stiffness_m(solved.EI_kNm2, pile.size_mm / 1000, design.m_kN_m4)
        least = Step(T("Embedment of a long pile"), "4·T", f"4 × {figure(T_m, 3)}", LONG_PILE_DEPTH * T_m, "m")
        lack = T("Pile {name} is too short for the m-method: enter its bending length.", name=pile.name)
    title = T("Pile {name}: {what}", name=pile.name, what=T("length for fixity"))
    source = clause("4.2.7.3")
    if length_m is None:
        lack = T("Pile {name} has no toe level.", name=pile.name)
        yield Check("pile-fixity", pile.name, title, source, "m", Verdict.NO_DATA, missing=(lack,))
        return
    check = Check.judged(
        length_m,
        least.value,
        limit_is_least=True,
        key="pile-fixity",
        subject=pile.name,
        title=title,
        clause=source,
        unit="m",
        working=(least,),
    )
    yield unproven(check, lack)


def _against_ground(compression: Check, ultimate_kN: float, factor: float, title: Text) -> Check:
    resistance = jts167.ground_resistance(ultimate_kN, factor)
    return Check.judged(
        compression.value or 0.0,
        resistance.value,
        key="pile-ground",
        subject=compression.subject,
        title=title,
        clause=jts167.clause("4.2.7"),
        unit="kN",
        combination=compression.combination,
        working=(*compression.working, resistance),
    )


def ground_checks(pile: Pile, compression: Check) -> Iterator[Check]:
    """The pile's compression against Qud/γR, whatever resistance was entered.

    With no γR, it passes only by the greatest of table 4.2.7, and fails only by the least.
    """
    section = pile.section
    if section is None or section.ultimate_kN is None:
        return
    title = T("Pile {name}: {what}", name=pile.name, what=T("bearing in the ground"))
    factor = section.resistance_factor or jts167.safest_factor(section.on_rock)
    check = _against_ground(compression, section.ultimate_kN, factor, title)
    if section.resistance_factor or check.verdict == Verdict.WITHIN:
        yield check
        return
    at_best = _against_ground(compression, section.ultimate_kN, jts167.LEAST_FACTOR, title)
    if at_best.verdict == Verdict.OVER:
        yield at_best
    else:
        lack = T("Pile section {name}: enter γR, since the verdict depends on it.", name=section.name)
        yield replace(check, verdict=Verdict.NO_DATA, missing=(lack,))


def ground_doubts(design: BentDesign) -> Iterator[Doubt]:
    """Figures of the ground that would hold the piles more firmly than any could."""
    for label, entered, (least, most) in (
        (T("Soil modulus m"), design.m_kN_m4, M_RANGE_KN_M4),
        (T("Fixity factor η"), design.eta, ETA_RANGE),
    ):
        if entered is not None and not least <= entered <= most:
            reason = T(
                "{what} is {entered}, outside {least} to {most}.",
                what=label,
                entered=figure(entered, 2),
                least=least,
                most=most,
            )
            yield Doubt.about("ground", least, most, entered, reason=reason)
    for pile in design.piles:
        if pile.mudline_m is not None and pile.mudline_m > pile.cutoff_level_m:
            reason = T(
                "A pile's mudline, at {mudline} m, is above its cut-off level of {head} m. Is the cap buried?",
                mudline=figure(pile.mudline_m, 3),
                head=figure(pile.cutoff_level_m, 3),
            )
            yield Doubt.about("buried", pile.mudline_m, pile.cutoff_level_m, reason=reason)
