"""Resistances that no section of that size could have, such as those typed in N or in the wrong column.

The bounds are generous. They are there to catch a slip of a power of ten, and never stand for a resistance.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from design.piles import PileKind
from design.recheck.doubt import Doubt
from design.recheck.figures import FIGURES
from design.recheck.inputs import BentDesign, Cap, CrossBeam, FrameMember, LongBeam, Section
from wharfsite.text import T, Text, figure

# Ec and fc of C40, C50, C60, C70 and C80 (GB 50010-2010 4.1). No concrete is taken as weaker than C40.
_MODULI_MPA = (32_500, 34_500, 36_000, 37_000, 38_000)
_STRENGTHS_MPA = (19.1, 23.1, 27.5, 31.8, 35.9)
_STRONGEST_STEEL_MPA = 460.0
_STRONGEST_BARS_MPA = 500.0
_STRONGEST_CONCRETE_MPA = 50.0
_MOST_STEEL_RATIO = 0.05


@dataclass(frozen=True)
class _Most:
    """What a section could carry at the very most."""

    compression_kN: float
    tension_kN: float
    shear_kN: float
    moment_kNm: float
    torsion_kNm: float


def _fc_kPa(E_MPa: float | None) -> float:
    return 1000 * float(np.interp(E_MPa or math.inf, _MODULI_MPA, _STRENGTHS_MPA))


def _rectangle(width_mm: float, depth_mm: float, E_MPa: float | None) -> _Most:
    """Of reinforced concrete, bent in the plane of its depth."""
    fc_kPa = _fc_kPa(E_MPa)
    squash_kN = fc_kPa * width_mm * depth_mm / 1e6
    short_m, long_m = sorted((width_mm / 1000, depth_mm / 1000))
    torsion_modulus_m3 = short_m**2 * (3 * long_m - short_m) / 6
    return _Most(
        compression_kN=2 * squash_kN,
        tension_kN=squash_kN,
        shear_kN=0.25 * squash_kN,
        moment_kNm=0.35 * squash_kN * depth_mm / 1000,
        torsion_kNm=0.25 * fc_kPa * torsion_modulus_m3,
    )


def _pile(kind: PileKind, size_mm: float, wall_mm: float | None, E_MPa: float | None) -> _Most:
    """With no wall thickness it is taken as solid."""
    size_m = size_mm / 1000
    bore_m = max(size_m - 2 * wall_mm / 1000, 0.0) if wall_mm else 0.0
    outline_m2 = size_m**2 if kind == PileKind.CONCRETE_SQUARE else math.pi * size_m**2 / 4
    area_m2 = outline_m2 - math.pi * bore_m**2 / 4
    strength_kPa = 1000 * _STRONGEST_STEEL_MPA if kind == PileKind.STEEL_PIPE else _fc_kPa(E_MPa)
    squash_kN = strength_kPa * area_m2
    return _Most(
        compression_kN=2 * squash_kN,
        tension_kN=squash_kN,
        shear_kN=squash_kN / 2,
        moment_kNm=0.4 * squash_kN * size_m,
        torsion_kNm=0.4 * squash_kN * size_m,
    )


def _beyond(owner: Text, name: str, record: object, bounds: dict[str, float]) -> Iterator[Doubt]:
    """`bounds` is by the record's field."""
    for key, most in bounds.items():
        entered = getattr(record, key)
        if entered is not None and round(entered - most, 6) > 0:
            label, unit = FIGURES[key]
            reason = T(
                "{owner}: {what} is {entered} {unit}, but no such section could have more than {most} {unit}.",
                owner=owner,
                what=label,
                entered=figure(entered),
                most=figure(most, 0),
                unit=unit,
            )
            yield Doubt.about("impossible", name, key, entered, reason=reason)


def _of_a_beam(most: _Most) -> dict[str, float]:
    moments = ("sagging_kNm", "hogging_kNm", "middle_sagging_kNm", "middle_hogging_kNm")
    return dict.fromkeys(moments, most.moment_kNm) | {"shear_kN": most.shear_kN}


def beam_doubts(beam: CrossBeam) -> Iterator[Doubt]:
    """The cross beam's resistances that exceed what its rectangle of concrete could carry."""
    most = _rectangle(beam.width_mm, beam.height_mm, beam.E_MPa)
    return _beyond(T("Cross beam"), "beam", beam, _of_a_beam(most) | {"torsion_kNm": most.torsion_kNm})


def long_beam_doubts(beam: LongBeam) -> Iterator[Doubt]:
    """A longitudinal beam's resistances that exceed what its rectangle of concrete could carry."""
    most = _rectangle(beam.width_mm, beam.height_mm, beam.E_MPa)
    return _beyond(T("Longitudinal beam {name}", name=beam.name), f"long {beam.name}", beam, _of_a_beam(most))


def section_doubts(section: Section, kind: PileKind, size_mm: float) -> Iterator[Doubt]:
    """A pile section's resistances that exceed what a pile of this type and size could carry."""
    most = _pile(kind, size_mm, section.wall_mm, section.E_MPa)
    bounds = {
        "ultimate_kN": 2 * most.compression_kN,
        "compression_kN": most.compression_kN,
        "shaft_compression_kN": most.compression_kN,
        "uplift_kN": min(most.tension_kN, section.ultimate_kN or math.inf),
        "shaft_tension_kN": most.tension_kN,
        "moment_kNm": most.moment_kNm,
        "shaft_kNm": most.moment_kNm,
    }
    return _beyond(T("Pile section {name}", name=section.name), f"section {section.name}", section, bounds)


def cap_doubts(cap: Cap) -> Iterator[Doubt]:
    """A cap's steel, effective depth, strengths and resistances that are too great to be true."""
    most = _rectangle(cap.width_mm, cap.height_mm, None)
    bounds = {
        "As_b_mm2": _MOST_STEEL_RATIO * cap.width_mm * cap.height_mm,
        "As_a_mm2": _MOST_STEEL_RATIO * cap.length_mm * cap.height_mm,
        "h0_mm": cap.height_mm,
        "fy_MPa": _STRONGEST_BARS_MPA,
        "fc_MPa": _STRONGEST_CONCRETE_MPA,
        "compression_kN": most.compression_kN,
        "tension_kN": most.tension_kN,
        "moment_kNm": most.moment_kNm,
    }
    return _beyond(T("Cap {name}", name=cap.name), f"cap {cap.name}", cap, bounds)


def member_doubts(member: FrameMember) -> Iterator[Doubt]:
    """A frame member's resistances that exceed what its steel tube or concrete rectangle could carry."""
    if member.wall_mm:
        upright = _pile(PileKind.STEEL_PIPE, member.depth_mm, member.wall_mm, None)
        flat = upright
    else:
        upright = _rectangle(member.width_mm, member.depth_mm, member.E_MPa)
        flat = _rectangle(member.depth_mm, member.width_mm, member.E_MPa)
    bounds = {
        "compression_kN": upright.compression_kN,
        "tension_kN": upright.tension_kN,
        "shear_kN": upright.shear_kN,
        "in_plane_kNm": upright.moment_kNm,
        "out_of_plane_kNm": flat.moment_kNm,
        "torsion_kNm": upright.torsion_kNm,
    }
    return _beyond(T("Member {name}", name=member.name), f"member {member.name}", member, bounds)


def resistance_doubts(design: BentDesign) -> Iterator[Doubt]:
    """Those of every part of the bent. Piles that share a section repeat its doubts."""
    if design.beam:
        yield from beam_doubts(design.beam)
    for pile in design.piles:
        if pile.section:
            yield from section_doubts(pile.section, pile.kind, pile.size_mm)
    for cap in design.caps:
        yield from cap_doubts(cap)
    for member in design.members:
        yield from member_doubts(member)
    for beam in design.long_beams:
        yield from long_beam_doubts(beam)
