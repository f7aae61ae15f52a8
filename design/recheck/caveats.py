"""What a recheck assumes, and what it leaves unchecked."""

from collections.abc import Iterator

from design.codes.jtj291.caps import PLANE_FRAME_LIMIT_DEG
from design.recheck.amending import as_it_stands
from design.recheck.as_found import as_found
from design.recheck.coverage import not_entered, unmade
from design.recheck.deck_forces import unchecked_in_deck
from design.recheck.idealise import landed
from design.recheck.inputs import BentDesign, Structure
from wharfsite.results import Result
from wharfsite.text import T, Text, figure, some

_OF_ALL = (
    T("An elastic space frame. Each pile is fixed at its bending length and joined to the beam by a rigid link."),
    T("Design forces allow for sway (P-Δ), with the piles' greatest compression and their stiffnesses as entered."),
    T("In a pile, N/Nr + k·M/Mr may not pass 1. k is 2/3 for concrete in compression, and otherwise 1."),
    T("Only the entered loads act: no self-weight is added."),
    T("Uniform cargo, crowd, plant and vehicle loads take their worst pattern, unless marked as in one piece."),
    T("A load moves only if it has a travel, and is reversed only if it is marked as acting either way."),
    T("Each permanent action is tried at 1.2 and 1.0. Each variable action is tried absent, leading and at ψ = 0.7."),
    T("A load acts at every water level unless it names one."),
    T("As built, each pile has the toe that was recorded, and the lower of the design's mudline and that recorded."),
)
_OF_BEAMS = (
    T("At each deck support the longitudinal beams hold the cross beam along the wharf and resist its twist."),
    T("The beam's shear and torsion are taken outside the width of each cap, or of a pile that has none."),
    T("A cap spreads the forces within it, which takes up to a tenth off the beam's hogging there (4.2.7.4)."),
)
_OF_CAPS = (
    T("Caps stay at their design positions. Each beam's force acts at its seat's centre unless a place is entered."),
    T("Where a cap carries longitudinal beams, the point loads over it are theirs, shared equally by its two sides."),
    T("Local bearing takes βcor = √(Acor/Al), where 4.3.4-5 omits the root, and limits ξ to 1."),
)
_OF_MEMBERS = (
    T("Frame members have rigid joints and stay where they were drawn. Rigid links reach from them to the piles."),
    T("Forces that act together are checked by the sum of each over its resistance, which errs on the safe side."),
)
_OF_SHARING = (
    T("A shared force is tried on this bent, and on the bents that give this one its greatest and least share."),
    T(
        "Each segment is rigid in plan, and each keyed joint passes shear alone. Other bents have "
        "their design stiffness."
    ),
)
_OF_LONG_BEAMS = (
    T("Longitudinal beams are continuous over the segment, between support centres, and checked beside this bent."),
    T("The bents on either side are taken as measured so far, and the others as designed."),
    T("Loads on longitudinal beams do not reach the bent by themselves: their reactions are among its own loads."),
)


def not_checked(design: BentDesign, result: Result | None = None) -> tuple[Text, ...]:
    """The checks that were not made, and what was not entered. With no result, that is all that the structure needs."""
    result = result or Result()
    standing = as_found(as_it_stands(design))
    lines = [*unmade(standing, result.checks), *not_entered(standing)]
    if in_deck := result.values.get("deck_forces"):
        lines.append(unchecked_in_deck(in_deck))
    return tuple(lines)


def provisional_conditions(design: BentDesign) -> Iterator[Text]:
    """A line for the piles that are unmeasured, and one for those not yet read after clamping."""
    piles = [pile for pile in design.piles if not pile.is_lost]
    if names := [pile.name for pile in piles if pile.placement is None]:
        yield T("Provisional: unmeasured piles are taken at their design positions: {names}.", names=some(names))
    if names := [pile.name for pile in piles if pile.placement and pile.placement.provisional]:
        yield T("Provisional: these piles were read after driving, not after clamping: {names}.", names=some(names))


def _of_parts(design: BentDesign) -> Iterator[Text]:
    """What is assumed of each kind of part that the bent has."""
    if design.structure != Structure.DOLPHIN:
        yield from _OF_BEAMS
    if design.caps:
        yield from _OF_CAPS
    if design.members:
        yield from _OF_MEMBERS
    if any(load.shared for load in design.loads):
        yield from _OF_SHARING
    if design.long_beams:
        yield from _OF_LONG_BEAMS
    if design.remedy:
        yield T("As built includes the adopted remedy, with added concrete at 25 kN/m³.")


def _of_raked_piles(design: BentDesign) -> Iterator[Text]:
    """The cross beam lies along B, which is at 90° from +A."""
    turns_deg = [abs(pile.direction_deg % 180 - 90) for pile in map(landed, design.piles) if pile.rake]
    if turns_deg:
        yield T(
            "Raked piles turn up to {turn}° from the cross beam. Their forces come from the space frame, so the "
            "plane-frame factor 1.10 of 4.3.3.2, which holds only within {limit}°, is not applied.",
            turn=figure(max(turns_deg)),
            limit=PLANE_FRAME_LIMIT_DEG,
        )


def assumptions(design: BentDesign) -> tuple[Text, ...]:
    """All that a recheck of this bent assumes, in the order that its sheet prints."""
    said = list(provisional_conditions(design))
    if names := [pile.name for pile in design.piles if pile.placement and pile.placement.rake is not None]:
        said.append(T("These piles are taken at their measured rake: {names}.", names=some(names)))
    said.append(T("The cross beam lies on A = {place} m.", place=figure(design.a_m, 3)))
    said += _OF_ALL
    if design.m_kN_m4 is not None and design.eta is not None:
        said.append(
            T(
                "Where no bending length is given, fixity is η·T below the mudline, with the designer's m = {m} kN/m⁴ "
                "and η = {eta}.",
                m=figure(design.m_kN_m4),
                eta=figure(design.eta, 2),
            )
        )
    said += _of_parts(design)
    if design.caps:
        said += _of_raked_piles(design)
    return tuple(said)
