"""What a recheck assumes, and what it leaves unchecked."""

from design.codes.jtj291.caps import PLANE_FRAME_LIMIT_DEG
from design.recheck.idealise import landed
from design.recheck.inputs import BentDesign, Structure
from wharfsite.text import T, Text, figure, some

_OF_ALL = (
    T("A linear space frame. Each pile is fixed at its bending length and joined to the beam by a rigid link."),
    T("Only the entered loads act: no self-weight is added."),
    T("Uniform cargo, crowd, plant and vehicle loads take their worst pattern, unless marked as in one piece."),
    T("A load moves only if it has a travel, and is reversed only if it is marked as acting either way."),
    T("Each permanent action is tried at 1.2 and 1.0. Each variable action is tried absent, leading and at ψ = 0.7."),
    T("A load acts at every water level unless it names one."),
    T("As built, each pile keeps its design length and its design resistances."),
)
_OF_BEAMS = (
    T("At each deck support the longitudinal beams hold the cross beam along the wharf and resist its twist."),
    T("Beam forces are taken at pile centres, with no reduction for the width of a cap."),
    T("A pile that lands just beside a point load leaves a short length of beam in high shear. That shear is checked."),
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


def not_checked(design: BentDesign) -> tuple[Text, ...]:
    beam, dolphin = design.beam, design.structure == Structure.DOLPHIN
    limits = (beam.service_sagging_kNm, beam.service_hogging_kNm, beam.sway_mm) if beam else (None,)
    lines = (
        (True, T("Axial force and moment acting together in a pile; its moment in the ground; buckling.")),
        (not dolphin, T("Lateral bending and axial force in the cross beam; shear and torsion acting together.")),
        (dolphin, T("The strength of the dolphin's block, which is taken as rigid (7.1.9), and its sway along A.")),
        (True, T("Anchorage of piles in uplift, and slabs, for which there are calculators.")),
        (design.caps, T("Tension under a cap, other than between a raked pair that lies along B.")),
        (not (design.long_beams or dolphin), T("Longitudinal beams: none is entered.")),
        (not design.members, T("Fender members and frames: none is entered.")),
        (
            all(load.situation in ("", "persistent") for load in design.loads),
            T("The transient situation: no load is entered for it."),
        ),
        (None in limits, T("Moments and sway in service, where no limit is entered for them.")),
        (True, T("Crack width (4.3.5), slope stability (3.4.9) and earthquake (3.2.11).")),
    )
    return tuple(line for applies, line in lines if applies)


def assumptions(design: BentDesign) -> tuple[Text, ...]:
    piles, said = design.piles, list[Text]()
    if names := [pile.name for pile in piles if pile.placement is None]:
        said.append(T("Provisional: unmeasured piles are taken at their design positions: {names}.", names=some(names)))
    if names := [pile.name for pile in piles if pile.placement and pile.placement.provisional]:
        said.append(
            T("Provisional: these piles were read after driving, not after clamping: {names}.", names=some(names))
        )
    if names := [pile.name for pile in piles if pile.placement and pile.placement.rake is not None]:
        said.append(T("These piles are taken at their measured rake: {names}.", names=some(names)))
    said += [T("The cross beam lies on A = {place} m.", place=figure(design.a_m, 3)), *_OF_ALL]
    if design.m_kN_m4 is not None and design.eta is not None:
        said.append(
            T(
                "Where no bending length is given, fixity is η·T below the mudline, with the designer's m = {m} kN/m⁴ "
                "and η = {eta}.",
                m=figure(design.m_kN_m4),
                eta=figure(design.eta, 2),
            )
        )
    for applies, lines in (
        (design.structure != Structure.DOLPHIN, _OF_BEAMS),
        (design.caps, _OF_CAPS),
        (design.members, _OF_MEMBERS),
        (any(load.shared for load in design.loads), _OF_SHARING),
        (design.long_beams, _OF_LONG_BEAMS),
        (design.remedy, (T("As built includes the adopted remedy, with added concrete at 25 kN/m³."),)),
    ):
        said += lines if applies else ()
    if design.caps and (turns := [abs(pile.direction_deg % 180 - 90) for pile in map(landed, piles) if pile.rake]):
        said.append(
            T(
                "Raked piles turn up to {turn}° from the cross beam. Their forces come from the space frame, so the "
                "plane-frame factor 1.10 of 4.3.3.2, which holds only within {limit}°, is not applied.",
                turn=figure(max(turns)),
                limit=PLANE_FRAME_LIMIT_DEG,
            )
        )
    return tuple(said)
