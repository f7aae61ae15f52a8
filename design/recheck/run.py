"""Check a bent twice, as designed and as built."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from design.codes.jtj291.combinations import Stance
from design.recheck import caveats
from design.recheck.amending import amended, original
from design.recheck.caps import cap_checks
from design.recheck.deck import seat
from design.recheck.flat_slabs import cross_strip_checks
from design.recheck.frame_members import member_checks
from design.recheck.idealise import Idealised, as_landed, idealise
from design.recheck.inputs import BentDesign, Cap, Structure
from design.recheck.long_beams import long_beam_result
from design.recheck.members import beam_checks, joint_checks, pile_checks
from design.recheck.service import service_checks, service_values
from design.recheck.simplified import cross_check
from design.recheck.solving import Analysis, solved
from design.recheck.surround import seating, surround_checks
from wharfsite.errors import BadInput
from wharfsite.results import Check, Outcome, Result
from wharfsite.text import T, Text

_DRAWN = 120


@dataclass(frozen=True)
class Comparison:
    """The outcome is that of the bent as built. Its result also holds the assumptions and the missing data."""

    as_designed: Result
    as_built: Result
    provisional: bool

    @property
    def outcome(self) -> Outcome:
        return self.as_built.outcome


def as_built(design: BentDesign, with_figures: bool = False) -> Result:
    """With its remedy. The figures are those that decide no verdict, such as the envelopes that are drawn."""
    try:
        designed = amended(design)
    except BadInput as lack:
        return Result(missing=lack.reasons)
    built = _check(as_landed(designed), designed, True, with_figures)
    leaning = tuple(
        T("Pile {name} leans past its limit: measure the direction of its lean.", name=pile.name)
        for pile in design.piles
        if pile.placement and pile.placement.lean_unknown
    )
    return replace(built, missing=built.missing + leaning)


def recheck(design: BentDesign) -> Comparison:
    built, designed = as_built(design, with_figures=True), original(design)
    built = replace(built, assumptions=caveats.assumptions(design), not_checked=caveats.not_checked(design))
    return Comparison(_check(designed, designed, False, True), built, design.provisional)


def _frame_checks(
    design: BentDesign, designed: BentDesign, frame: Idealised, seats: dict[str, Cap], analysis: Analysis
) -> Iterator[Check]:
    assert design.beam
    yield from pile_checks(design.piles, analysis)
    if design.structure != Structure.DOLPHIN:
        yield from beam_checks(design.beam, analysis)
    if design.structure == Structure.FLAT_SLAB:
        yield from cross_strip_checks(design, frame.bent, seats, analysis)
    yield from cap_checks(design, designed, design.beam, seats, analysis)
    for member in design.members:
        yield from member_checks(member, design.beam, analysis)
    yield from joint_checks(analysis)
    yield from service_checks(design.beam, analysis)


def _check(design: BentDesign, designed: BentDesign, built: bool, with_figures: bool) -> Result:
    seats = seating(designed)
    surrounds = tuple(surround_checks(design, designed, seats)) if design.beam else ()
    try:
        frame = idealise(design, designed)
        analysis = solved(design, frame)
    except BadInput as lack:
        return Result(checks=surrounds, missing=_gather(lack.reasons, surrounds))
    checks, lacks = (*_frame_checks(design, designed, frame, seats, analysis), *surrounds), tuple[Text, ...]()
    working = (*frame.working, *(analysis.sharing.working if analysis.sharing else ()))
    values = _figures(design, frame, analysis, built) if with_figures else {}
    for beam in design.long_beams:
        try:
            found = long_beam_result(design, beam, seat(design, designed, frame, beam), built)
        except BadInput as lack:
            lacks += lack.reasons
        else:
            checks, working = checks + found.checks, working + found.working
            values.setdefault("long_beams", {})[beam.name] = found.values
    return Result(values, checks, working, missing=_gather(lacks, checks))


def _figures(design: BentDesign, frame: Idealised, analysis: Analysis, built: bool) -> dict[str, Any]:
    assert design.beam
    as_entered = np.array([[case.stance == Stance() for case in analysis.cases]], dtype=float)
    values: dict[str, Any] = {
        "unfactored": analysis.by_case.combined(as_entered).summary(),
        "combinations": sum(len(state.shares) for state in analysis.combinations.states),
        "imbalance": analysis.by_case.imbalance,
    }
    if design.structure == Structure.DOLPHIN:
        del values["unfactored"]["beam"]
    else:
        values["envelopes"] = _envelopes(analysis, design.beam.start_b_m)
    if built:
        values |= {
            "service": service_values(design.beam, analysis),
            "cross_check": cross_check(design, frame, analysis),
        }
    return values


def _gather(reasons: tuple[Text, ...], checks: tuple[Check, ...]) -> tuple[Text, ...]:
    return tuple(dict.fromkeys((*reasons, *(lack for check in checks for lack in check.missing))))


def _envelopes(analysis: Analysis, start_b_m: float) -> dict[str, Any]:
    """The least and greatest design values along the beam, at enough points to draw them."""
    b_m = start_b_m + analysis.places_m
    firsts = np.unique(np.searchsorted(b_m, np.linspace(b_m[0], b_m[-1], _DRAWN)[:-1]))

    def thinned(values: Any, sign: int = 1) -> list[float]:
        return (np.round(sign * np.maximum.reduceat(values, firsts), 3) + 0.0).tolist()

    envelopes = {
        name: {"least": thinned(sides[-1], -1), "greatest": thinned(sides[1])}
        for name, sides in analysis.envelopes.items()
    }
    return {"b_m": np.round((b_m[firsts] + thinned(b_m)) / 2, 3).tolist(), **envelopes}
