"""Check a bent twice, as designed and as built."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from design.codes.jtj291.combinations import Stance
from design.recheck import caveats
from design.recheck.amending import amended, original
from design.recheck.as_found import as_found, unanswered, without_unearned_passes
from design.recheck.caps import cap_checks
from design.recheck.deck import seat
from design.recheck.deck_forces import deck_forces
from design.recheck.detailing import height_check
from design.recheck.doubt import Doubt
from design.recheck.doubting import open_doubts
from design.recheck.flat_slabs import cross_strip_checks
from design.recheck.frame_members import member_checks
from design.recheck.ground import fixity_checks, ground_checks
from design.recheck.idealise import Idealised, as_landed, idealise
from design.recheck.inputs import BentDesign, Cap, Structure
from design.recheck.long_beams import long_beam_result
from design.recheck.members import beam_checks, joint_checks, pile_checks
from design.recheck.serviceability import service_checks, service_values
from design.recheck.shafts import shaft_checks
from design.recheck.simplified import cross_check
from design.recheck.solving import NEGATIVE, POSITIVE, Analysis, solved
from design.recheck.statement import Statement, statement_of
from design.recheck.surround import seating, surround_checks
from design.recheck.sway import with_sway
from wharfsite.errors import BadInput
from wharfsite.results import Check, Outcome, Result
from wharfsite.text import Text

_DRAWN = 120  # about how many points an envelope is drawn with


@dataclass(frozen=True)
class Comparison:
    """The outcome is that of the bent as built. Its result also holds the assumptions and the missing data."""

    as_designed: Result
    as_built: Result
    provisional: bool
    statement: Statement | None = None  # release 0.1.0 stored none
    doubts: tuple[Doubt, ...] = ()  # those that are not overruled

    @property
    def outcome(self) -> Outcome:
        """Whether the bent is adequate as built."""
        return self.as_built.outcome


def as_built(design: BentDesign, with_figures: bool = False, under_construction: bool = False) -> Result:
    """With its remedy and all that is on record.

    The figures are those that decide no verdict, such as the envelopes that are drawn.
    """
    try:
        designed = as_found(amended(design))
    except BadInput as lack:
        return Result(missing=lack.reasons)
    built = _check(as_landed(designed), designed, built=True, with_figures=with_figures)
    doubts = [doubt.reason for doubt in open_doubts(design, under_construction)]
    return replace(
        built,
        checks=tuple(without_unearned_passes(design, built.checks)),
        missing=(*unanswered(design), *doubts, *built.missing),
    )


def with_caveats(design: BentDesign, built: Result) -> Result:
    """The result, with what it assumes and what it leaves unchecked."""
    return replace(built, assumptions=caveats.assumptions(design), not_checked=caveats.not_checked(design, built))


def recheck(design: BentDesign) -> Comparison:
    """Every check of a bent: as it was drawn, and as built with its remedy and all that is on record."""
    built = with_caveats(design, as_built(design, with_figures=True))
    designed = original(design)
    as_designed = _check(designed, designed, built=False, with_figures=True)
    doubts = [doubt.reason for doubt in open_doubts(designed)]
    as_designed = replace(as_designed, missing=(*doubts, *as_designed.missing))
    return Comparison(as_designed, built, design.provisional, statement_of(design, built), open_doubts(design))


def _pile_checks(design: BentDesign, frame: Idealised, analysis: Analysis) -> Iterator[Check]:
    at_heads = list(pile_checks(design.piles, analysis))
    compressions = {check.subject: check for check in at_heads if check.key == "pile-compression"}
    yield from at_heads
    for index, (pile, solved_pile) in enumerate(zip(design.piles, frame.bent.piles, strict=True)):
        yield from ground_checks(pile, compressions[pile.name])
        yield from shaft_checks(design, index, solved_pile, analysis)
        yield from fixity_checks(design, pile, solved_pile)


def _frame_checks(
    design: BentDesign, designed: BentDesign, frame: Idealised, seats: dict[str, Cap], analysis: Analysis
) -> Iterator[Check]:
    assert design.beam
    yield from _pile_checks(design, frame, analysis)
    if design.structure != Structure.DOLPHIN:
        yield from beam_checks(design.beam, analysis)
    if design.structure == Structure.FLAT_SLAB:
        yield from cross_strip_checks(design, frame.bent, seats, analysis)
    yield from cap_checks(design, designed, design.beam, seats, analysis)
    for member in design.members:
        yield from member_checks(member, design.beam, analysis)
    yield from joint_checks(analysis)


def _check(design: BentDesign, designed: BentDesign, built: bool, with_figures: bool) -> Result:
    """`design` has the piles where they are to be taken, and `designed` where the drawings put them.

    A bent that cannot be solved still has its checks of detailing.
    """
    seats = seating(designed)
    detailing = tuple(surround_checks(design, designed, seats)) if design.beam else ()
    detailing += tuple(map(height_check, design.caps))
    try:
        frame = idealise(design, designed)
        first_order = solved(design, frame)
    except BadInput as lack:
        return Result(checks=detailing, missing=_gather(lack.reasons, detailing))
    assert design.beam
    analysis, buckling = with_sway(first_order, frame.bent)
    checks = (
        *_frame_checks(design, designed, frame, seats, analysis),
        buckling,
        *service_checks(design.beam, first_order),
        *detailing,
    )
    lacks: tuple[Text, ...] = ()
    working = frame.working
    if analysis.sharing:
        working += analysis.sharing.working
    values = {}
    if with_figures:
        values = _first_order_figures(design, frame, first_order, built) | _design_figures(design, analysis)
    for beam in design.long_beams:
        try:
            found = long_beam_result(design, beam, seat(design, designed, frame, beam), built)
        except BadInput as lack:
            lacks += lack.reasons
        else:
            checks = checks + found.checks
            working = working + found.working
            values.setdefault("long_beams", {})[beam.name] = found.values
    return Result(values, checks, working, missing=_gather(lacks, checks))


def _first_order_figures(design: BentDesign, frame: Idealised, analysis: Analysis, built: bool) -> dict[str, Any]:
    assert design.beam
    # The factors that add up the loads as they were entered: not moved, reversed or on another bent.
    as_entered = np.array([[case.stance == Stance() for case in analysis.cases]], dtype=float)
    values: dict[str, Any] = {
        "unfactored": analysis.by_case.combined(as_entered).summary(),
        "combinations": sum(len(state.shares) for state in analysis.combinations.states),
        "imbalance": analysis.by_case.imbalance,
    }
    if design.structure == Structure.DOLPHIN:
        del values["unfactored"]["beam"]
    if built:
        values |= {
            "service": service_values(design.beam, analysis),
            "cross_check": cross_check(design, frame, analysis),
        }
    return values


def _design_figures(design: BentDesign, analysis: Analysis) -> dict[str, Any]:
    assert design.beam
    values = {"deck_forces": deck_forces(analysis, design.beam.start_b_m)}
    if design.structure != Structure.DOLPHIN:
        values["envelopes"] = _envelopes(analysis, design.beam.start_b_m)
    return values


def _gather(reasons: tuple[Text, ...], checks: tuple[Check, ...]) -> tuple[Text, ...]:
    """All that is lacking, each thing once."""
    return tuple(dict.fromkeys((*reasons, *(lack for check in checks for lack in check.missing))))


def _envelopes(analysis: Analysis, start_b_m: float) -> dict[str, Any]:
    """The least and greatest design values along the beam, at enough points to draw them."""
    b_m = start_b_m + analysis.places_m
    firsts = np.unique(np.searchsorted(b_m, np.linspace(b_m[0], b_m[-1], _DRAWN)[:-1]))

    def thinned(values: Any, sign: int = POSITIVE) -> list[float]:
        """The greatest in each run of places, so that no peak is lost."""
        return (np.round(sign * np.maximum.reduceat(values, firsts), 3) + 0.0).tolist()

    envelopes = {
        name: {"least": thinned(sides[NEGATIVE], NEGATIVE), "greatest": thinned(sides[POSITIVE])}
        for name, sides in analysis.envelopes.items()
    }
    return {"b_m": np.round((b_m[firsts] + thinned(b_m)) / 2, 3).tolist(), **envelopes}
