"""Check a bent twice, as designed and as built, and say what the answer rests on."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from design.codes.jtj291.caps import PLANE_FRAME_LIMIT_DEG
from design.codes.jtj291.combinations import Persistent
from design.mechanics.bent import analyse
from design.recheck.arrangements import exclusive_sets
from design.recheck.caps import cap_checks
from design.recheck.idealise import idealise, landed
from design.recheck.inputs import BentDesign
from design.recheck.members import Analysis, beam_checks, pile_checks
from design.recheck.surround import seating, surround_checks
from wharfsite.errors import BadInput
from wharfsite.results import Check, Outcome, Result
from wharfsite.text import T, Text, figure, some

NOT_CHECKED = (
    T("Axial force and moment acting together in a pile; pile moments below the head; buckling."),
    T("Lateral bending and axial force in the cross beam; shear and torsion acting together."),
    T("Tension in a cap's underside, anchorage of piles in uplift, and eccentric compression in caps (4.3.4.3)."),
    T("Longitudinal beams, slabs and fender members."),
    T("Transient and serviceability combinations, and water levels."),
    T("Crack width (4.3.5), slope stability (3.4.9) and earthquake (3.2.11)."),
)
_DRAWN = 120
_ASSUMED = (
    T("A linear space frame. Each pile is fixed at its bending length and joined to the beam by a rigid link."),
    T("At each deck support the longitudinal beams hold the cross beam along the wharf and resist its twist."),
    T("Only the entered loads act: no self-weight is added, and none is shared out."),
    T("Uniform cargo, crowd, plant and vehicle loads take their worst pattern, unless marked as in one piece."),
    T("A load moves only if it has a travel, and is reversed only if it is marked as acting either way."),
    T("Each permanent action is tried at 1.2 and 1.0. Each variable action is tried absent, leading and at ψ = 0.7."),
    T("Beam forces are taken at pile centres, with no reduction for the width of a cap."),
    T("A pile that lands just beside a point load leaves a short length of beam in high shear. That shear is checked."),
    T("As built, each pile keeps its design length and its design resistances."),
)
_ASSUMED_OF_CAPS = (
    T("Caps stay at their design positions. Each beam's force acts at its seat's centre unless a place is entered."),
    T("Where a cap carries longitudinal beams, the point loads over it are theirs, shared equally by its two sides."),
    T("Local bearing takes βcor = √(Acor/Al), where 4.3.4-5 omits the root, and limits ξ to 1."),
)


@dataclass(frozen=True)
class Comparison:
    """The outcome is that of the bent as built. Its result also holds the assumptions and the missing data."""

    as_designed: Result
    as_built: Result
    provisional: bool

    @property
    def outcome(self) -> Outcome:
        return self.as_built.outcome


def as_built(design: BentDesign) -> Result:
    built = _check(replace(design, piles=tuple(map(landed, design.piles))), design)
    leaning = tuple(
        T("Pile {name} leans past its limit: measure the direction of its lean.", name=pile.name)
        for pile in design.piles
        if pile.placement and pile.placement.lean_unknown
    )
    return replace(built, missing=built.missing + leaning)


def recheck(design: BentDesign) -> Comparison:
    built = replace(as_built(design), assumptions=_assumptions(design), not_checked=NOT_CHECKED)
    return Comparison(_check(design, design), built, design.provisional)


def _check(design: BentDesign, designed: BentDesign) -> Result:
    seats = seating(designed)
    surrounds = tuple(surround_checks(design, designed, seats)) if design.beam else ()
    try:
        frame = idealise(design)
        combinations = Persistent(list(frame.cases), design.safety_class, exclusive_sets(design))
        analysis = Analysis(frame.cases, analyse(frame.bent, list(frame.cases.values())), combinations)
    except BadInput as lack:
        return Result(checks=surrounds, missing=_gather(lack.reasons, surrounds))
    assert design.beam
    checks = (
        *pile_checks(design.piles, analysis),
        *beam_checks(design.beam, analysis),
        *cap_checks(design, designed, design.beam, seats, analysis),
        *surrounds,
    )
    as_entered = np.array([[not (case.moved_m or case.reversed) for case in frame.cases]], dtype=float)
    values = {
        "unfactored": analysis.by_case.combined(as_entered).summary(),
        "envelopes": _envelopes(analysis, design.beam.start_b_m),
        "combinations": len(combinations.shares),
        "imbalance": analysis.by_case.imbalance,
    }
    return Result(values, checks, frame.working, missing=_gather((), checks))


def _gather(reasons: tuple[Text, ...], checks: tuple[Check, ...]) -> tuple[Text, ...]:
    return tuple(dict.fromkeys((*reasons, *(lack for check in checks for lack in check.missing))))


def _envelopes(analysis: Analysis, start_b_m: float) -> dict[str, Any]:
    """The least and greatest design values along the beam, at enough points to draw them."""
    lengths, along = analysis.places
    b_m = start_b_m + analysis.by_case.stations_m[lengths] + along
    firsts = np.unique(np.searchsorted(b_m, np.linspace(b_m[0], b_m[-1], _DRAWN)[:-1]))

    def thinned(values: Any, sign: int = 1) -> list[float]:
        return (np.round(sign * np.maximum.reduceat(values, firsts), 3) + 0.0).tolist()

    envelopes = {
        name: {"least": thinned(sides[-1], -1), "greatest": thinned(sides[1])}
        for name, sides in analysis.envelopes.items()
    }
    return {"b_m": np.round((b_m[firsts] + thinned(b_m)) / 2, 3).tolist(), **envelopes}


def _assumptions(design: BentDesign) -> tuple[Text, ...]:
    piles, said = design.piles, list[Text]()
    if names := [pile.name for pile in piles if pile.placement is None]:
        said.append(T("Provisional: unmeasured piles are taken at their design positions: {names}.", names=some(names)))
    if names := [pile.name for pile in piles if pile.placement and pile.placement.provisional]:
        said.append(
            T("Provisional: these piles were read after driving, not after clamping: {names}.", names=some(names))
        )
    if names := [pile.name for pile in piles if pile.placement and pile.placement.rake is not None]:
        said.append(T("These piles are taken at their measured rake: {names}.", names=some(names)))
    said += [T("The cross beam lies on A = {place} m.", place=figure(design.a_m, 3)), *_ASSUMED]
    if design.m_kN_m4 is not None and design.eta is not None:
        said.append(
            T(
                "Where no bending length is given, fixity is η·T below the mudline, with the designer's m = {m} kN/m⁴ "
                "and η = {eta}.",
                m=figure(design.m_kN_m4),
                eta=figure(design.eta, 2),
            )
        )
    if design.caps:
        said += _ASSUMED_OF_CAPS
    if turns := [abs(pile.direction_deg % 180 - 90) for pile in map(landed, piles) if pile.rake]:
        said.append(
            T(
                "Raked piles turn up to {turn}° from the cross beam. Their forces come from the space frame, so the "
                "plane-frame factor 1.10 of 4.3.3.2, which holds only within {limit}°, is not applied.",
                turn=figure(max(turns)),
                limit=PLANE_FRAME_LIMIT_DEG,
            )
        )
    return tuple(said)
