"""From engineering data to the frame that is solved. s is B less the beam's start, and t is A less the bent's line."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from design.codes.jtj291 import pile_support
from design.codes.jtj291.actions import PERMANENT
from design.mechanics import bent as model
from design.mechanics import sections
from design.mechanics.frame import RIGID
from design.mechanics.sections import CONCRETE_G_OVER_E, STEEL_G_OVER_E
from design.piles import PileKind
from design.recheck.framing import framing
from design.recheck.inputs import BentDesign, CrossBeam, Pile, Placement, Section, Structure
from wharfsite.errors import BadInput
from wharfsite.results import Step
from wharfsite.text import T, Text, figure

KPA_PER_MPA = 1000


@dataclass(frozen=True)
class Idealised:
    """The frame that is solved, and the working of its stiffnesses and lengths."""

    bent: model.Bent
    framing: model.Framing
    working: tuple[Step, ...]


def landed(pile: Pile) -> Pile:
    """The pile at its measured position and rake, or at its design ones where those were not measured."""
    place = pile.placement or Placement()
    rake = pile.rake if place.rake is None else place.rake
    direction_deg = pile.direction_deg if place.direction_deg is None else place.direction_deg
    return replace(
        pile,
        a_m=pile.a_m + place.offset_a_mm / 1000,
        b_m=pile.b_m + place.offset_b_mm / 1000,
        rake=rake,
        direction_deg=direction_deg,
    )


def as_landed(design: BentDesign) -> BentDesign:
    """The bent with each pile at its measured position and rake."""
    return replace(design, piles=tuple(map(landed, design.piles)))


def _lacks(design: BentDesign) -> Iterator[Text]:
    """What keeps the bent as a whole from being a frame."""
    if design.beam is None:
        yield T("Bent {name} has no bent type, so its cross beam and loads are unknown.", name=design.name)
    elif not any(load.kind == PERMANENT for load in design.loads):
        yield T("The bent type has no permanent load.")
    if not design.piles:
        yield T("The bent has no piles.")
    if design.structure == Structure.DOLPHIN and (design.deck_supports or design.caps):
        yield T("A dolphin stands alone on its piles: it has no deck supports or caps.")


def idealise(design: BentDesign, designed: BentDesign) -> Idealised:
    """Build the frame, or raise BadInput with everything that it lacks.

    `design` has the piles where they are to be taken, and `designed` where the drawings put them.
    """
    missing = list(_lacks(design))
    working: list[Step] = []
    beam = design.beam
    piles = []
    for pile in design.piles:
        try:
            piles.append(_pile(design, pile, working))
        except BadInput as lack:
            missing += lack.reasons
    if missing or beam is None:
        raise BadInput(*dict.fromkeys(missing))
    supports = tuple(model.DeckSupport(s.b_m - beam.start_b_m, s.twist_kNm_per_rad) for s in design.deck_supports)
    bent = model.Bent(_beam(beam, working), tuple(piles), supports)
    return Idealised(bent, framing(designed, beam, _axial_stiffness), tuple(working))


def _given(label: Text, symbol: str, value: float, unit: str) -> Step:
    return Step(T("{what}, as given", what=label), symbol, "", value, unit)


def _stiffness(label: Text, formula: str, given: float | None, modulus_MPa: float, size: float, unit: str) -> Step:
    """A modulus times a property of the section, unless the designer has given the figure."""
    if given is not None:
        return _given(label, formula, given, unit)
    modulus = modulus_MPa * KPA_PER_MPA
    return Step(label, formula, f"{figure(modulus, 0)} × {figure(size, 6)}", modulus * size, unit)


def _beam(beam: CrossBeam, working: list[Step]) -> model.Beam:
    if beam.structure == Structure.DOLPHIN:
        return model.Beam(beam.length_m, beam.axis_level_m, RIGID, RIGID, RIGID, RIGID)
    width = beam.width_mm / 1000
    height = beam.height_mm / 1000
    E = beam.E_MPa
    upright = sections.rectangle(width, height)
    flat = sections.rectangle(height, width)
    G = CONCRETE_G_OVER_E * E
    steps = (
        _stiffness(T("Cross beam: axial stiffness"), "EA", beam.EA_kN, E, upright.area_m2, "kN"),
        _stiffness(T("Cross beam: vertical stiffness"), "EI", beam.EI_vertical_kNm2, E, upright.inertia_m4, "kN·m²"),
        _stiffness(T("Cross beam: lateral stiffness"), "EI", beam.EI_lateral_kNm2, E, flat.inertia_m4, "kN·m²"),
        _stiffness(T("Cross beam: torsional stiffness"), "GJ", beam.GJ_kNm2, G, upright.torsion_m4, "kN·m²"),
    )
    working += steps
    return model.Beam(beam.length_m, beam.axis_level_m, *(step.value for step in steps))


def shape_of(pile: Pile, section: Section) -> tuple[float, sections.Section]:
    """The modulus and the section's properties. A square pile with no wall thickness is solid."""
    size = pile.size_mm / 1000
    square = pile.kind == PileKind.CONCRETE_SQUARE
    if section.E_MPa is None or (section.wall_mm is None and not square):
        raise BadInput(T("Pile section {name}: enter its modulus and its wall thickness.", name=section.name))
    wall = size / 2 if section.wall_mm is None else section.wall_mm / 1000
    if square:
        return section.E_MPa, sections.hollow_square(size, size - 2 * wall)
    return section.E_MPa, sections.tube(size, wall)


def _axial_stiffness(pile: Pile) -> float:
    E, shape = shape_of(pile, pile.section or Section(""))
    return E * KPA_PER_MPA * shape.area_m2


def _length_to(pile: Pile, level_m: float | None, lack: Text) -> float:
    if level_m is None:
        raise BadInput(lack)
    return max(pile.cutoff_level_m - level_m, 0.0) * math.hypot(1, pile.rake)


def free_length_m(pile: Pile) -> float:
    """Along the pile, from its head to the mudline."""
    return _length_to(pile, pile.mudline_m, T("Pile {name} has no mudline level.", name=pile.name))


def _flexibility(pile: Pile, section: Section) -> Step:
    """The pile's axial flexibility K: as given, or that of a pile on rock or of one held by friction."""
    if section.flexibility_m_per_kN is not None:
        return _given(T("Pile {name}: axial flexibility", name=pile.name), "K", section.flexibility_m_per_kN, "m/kN")
    EA = _axial_stiffness(pile)
    if section.on_rock:
        length = _length_to(pile, pile.toe_level_m, T("Pile {name} has no toe level.", name=pile.name))
        return pile_support.rock_flexibility(pile.name, length, EA)
    if section.ultimate_kN is None:
        raise BadInput(T("Pile section {name}: enter its ultimate capacity Qud, or K from a test.", name=section.name))
    return pile_support.friction_flexibility(
        pile.name, free_length_m(pile), EA, section.soil_factor, section.ultimate_kN
    )


def _bending_length(design: BentDesign, pile: Pile, section: Section, EI: float) -> Step:
    """From the head to the point of fixity: as given, or by the m-method."""
    if given := pile.bending_length_m or section.bending_length_m:
        return _given(T("Pile {name}: bending length", name=pile.name), "L", given, "m")
    if design.m_kN_m4 is None or design.eta is None:
        raise BadInput(T("Enter m and η for the wharf, or a bending length for each pile or pile section."))
    step = pile_support.bending_length(
        pile.name, free_length_m(pile), EI, pile.size_mm / 1000, design.m_kN_m4, design.eta
    )
    if pile.toe_level_m is not None:
        whole_length_m = (pile.cutoff_level_m - pile.toe_level_m) * math.hypot(1, pile.rake)
        if step.value > whole_length_m:
            raise BadInput(T("Pile {name} is too short for the m-method: enter its bending length.", name=pile.name))
    return step


def fixity_depth_m(design: BentDesign, pile: Pile) -> float:
    """Along the pile, from the mudline to its point of fixity."""
    return max(_pile(design, pile, []).bending_length_m - free_length_m(pile), 0.0)


def _pile_stiffnesses(pile: Pile, section: Section) -> tuple[Step, Step]:
    """EI and GJ. A section that gives both needs no modulus or wall thickness for them."""
    if section.EI_kNm2 and section.GJ_kNm2:
        E_MPa = 0.0
        shape = sections.Section(0, 0, 0)
    else:
        E_MPa, shape = shape_of(pile, section)
    G_over_E = STEEL_G_OVER_E if pile.kind == PileKind.STEEL_PIPE else CONCRETE_G_OVER_E
    bending = T("Pile {name}: bending stiffness", name=pile.name)
    torsion = T("Pile {name}: torsional stiffness", name=pile.name)
    EI = _stiffness(bending, "EI", section.EI_kNm2, E_MPa, shape.inertia_m4, "kN·m²")
    GJ = _stiffness(torsion, "GJ", section.GJ_kNm2, E_MPa * G_over_E, shape.torsion_m4, "kN·m²")
    return EI, GJ


def _pile(design: BentDesign, pile: Pile, working: list[Step]) -> model.Pile:
    """The pile as the frame takes it. Its steps are added to `working`."""
    section = pile.section
    if section is None:
        raise BadInput(
            T("Pile {name} needs a pile section: enter one of its type and size, or pick one.", name=pile.name)
        )
    EI, GJ = _pile_stiffnesses(pile, section)

    # Both are tried, so that the designer is told of all that is lacking at once.
    lacks = list[Text]()
    try:
        flexibility = _flexibility(pile, section)
    except BadInput as lack:
        lacks += lack.reasons
    try:
        bending_length = _bending_length(design, pile, section, EI.value)
    except BadInput as lack:
        lacks += lack.reasons
    if lacks:
        raise BadInput(*lacks)
    working += [EI, GJ, flexibility, bending_length]
    start_b_m = design.beam.start_b_m if design.beam else 0.0
    return model.Pile(
        id=pile.name,
        s_m=pile.b_m - start_b_m,
        t_m=pile.a_m - design.a_m,
        head_level_m=pile.cutoff_level_m,
        rake=pile.rake,
        toe_direction_deg=90 - pile.direction_deg,  # the frame turns from +B toward +A
        head=section.head,
        bending_length_m=bending_length.value,
        EI_kNm2=EI.value,
        GJ_kNm2=GJ.value,
        axial_flexibility_m_per_kN=flexibility.value,
    )
