"""Bending, local bearing and eccentric compression of the caps (JTJ 291-98 4.3.4).

The cap stays at its design position and its piles move under it. Places are in mm from the cap's centre.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.codes.jtj291 import caps as code
from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Combination
from design.mechanics.frame import Array
from design.recheck.cap_forces import (
    SIDES,
    A,
    B,
    Force,
    Top,
    cross_seat_mm,
    head_forces,
    long_seat_mm,
    on_top,
    placed_forces,
    with_top_moment,
)
from design.recheck.inputs import BentDesign, Cap, CrossBeam, Pile
from design.recheck.judging import Strain, against, together
from design.recheck.solving import Analysis
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure


class _Support(NamedTuple):
    """The piles under a cap, as the drawings have them. `own` has their indexes in the bent."""

    own: list[int]
    pair_axis: int | None
    is_raked: bool
    bent_is_vertical: bool


class _Section(NamedTuple):
    """A critical section: its support's centre, and how far from that toward its own side the lever arm ends."""

    centre_mm: float
    reach_mm: float


@dataclass(frozen=True)
class _Seat:
    """Where one kind of beam bears on a cap. `what` names its check."""

    key: str
    what: Text
    area_mm2: float


def cap_checks(
    design: BentDesign, designed: BentDesign, beam: CrossBeam, seats: dict[str, Cap], analysis: Analysis
) -> Iterator[Check]:
    """Each cap's checks by 4.3.4: bending along B and A, the section between a raked pair, and local bearing.

    `design` has the piles where they are to be taken, and `designed` where the drawings put them. `seats` gives the
    cap over each pile, by the pile's name.
    """
    all_vertical = not any(pile.rake for pile in designed.piles)
    for cap in design.caps:
        own = [index for index, pile in enumerate(design.piles) if seats.get(pile.name) is cap]
        if 1 <= len(own) <= 2:
            pair_axis = _pair_axis([designed.piles[index] for index in own])
            is_raked = any(designed.piles[index].rake for index in own)
            yield from _checks_of(cap, _Support(own, pair_axis, is_raked, all_vertical), design, beam, analysis)
        else:
            yield _wrongly_seated(cap, len(own))


def _checks_of(cap: Cap, support: _Support, design: BentDesign, beam: CrossBeam, analysis: Analysis) -> Iterator[Check]:
    piles = [design.piles[index] for index in support.own]
    carries_beam = cap.joint_level_m is None
    top = on_top(cap, support.own, design, beam, analysis)
    tops = [top]
    if support.bent_is_vertical and carries_beam:
        # With no raked piles the cap's top carries a moment (4.3.2). It is tried with that and without.
        tops.append(with_top_moment(top, cap, support.own, piles, analysis))
    for axis in (B, A):
        sections = _critical_sections(cap, piles, design.a_m, axis, support.pair_axis)
        yield _worse([_bending(cap, axis, placed_forces(cap, beam, one, axis), sections, analysis) for one in tops])
    if support.pair_axis == B and support.is_raked:
        yield _between_pair(cap, support.own, design, placed_forces(cap, beam, top, B), analysis)
    if carries_beam:
        yield from _bearing_checks(cap, beam, tops, analysis)


def _wrongly_seated(cap: Cap, pile_count: int) -> Check:
    lack = T("Cap {name} must stand on one pile or two, but has {count}.", name=cap.name, count=pile_count)
    title = T("Cap {name}", name=cap.name)
    return Check("cap", cap.name, title, clause("4.3.4"), "", Verdict.NO_DATA, missing=(lack,))


def _pair_axis(piles: list[Pile]) -> int | None:
    """The axis along which a cap's two piles lie further apart, or None for a single pile."""
    if len(piles) == 1:
        return None
    first, second = piles
    return B if abs(second.b_m - first.b_m) >= abs(second.a_m - first.a_m) else A


def _worse(trials: list[Check]) -> Check:
    return max(trials, key=lambda check: round(check.value or 0.0, 6))


def _critical_sections(
    cap: Cap, piles: list[Pile], line_a_m: float, axis: int, pair_axis: int | None
) -> dict[int, _Section]:
    """The critical section on each side of the cap, for bending along an axis (4.3.4.1)."""
    places_mm = [((pile.a_m - line_a_m) * 1000, (pile.b_m - cap.b_m) * 1000) for pile in piles]
    if pair_axis is None or pair_axis == axis:
        # Each side is levered from its outermost pile.
        sections = [
            _Section(place_mm[axis], code.critical_section_mm(pile.kind, pile.size_mm, across_pair=False))
            for pile, place_mm in zip(piles, places_mm, strict=True)
        ]
        return {-1: min(sections), 1: max(sections)}
    # Across a pair, both sides are levered from the line through the piles, where it passes the cap's centre.
    first, second = places_mm
    apart_mm = second[pair_axis] - first[pair_axis]
    toward_second = min(max(-first[pair_axis] / apart_mm, 0.0), 1.0) if apart_mm else 0.5
    line_mm = first[axis] + toward_second * (second[axis] - first[axis])
    reach_mm = min(code.critical_section_mm(pile.kind, pile.size_mm, across_pair=True) for pile in piles)
    return dict.fromkeys(SIDES, _Section(line_mm, reach_mm))


def _bending(cap: Cap, axis: int, forces: list[Force], sections: dict[int, _Section], analysis: Analysis) -> Check:
    """Bending along one axis, on the side that has the greater design moment (4.3.4.1)."""
    letter = "AB"[axis]
    levers_mm = [[_lever_mm(side, force, sections[side]) for force in forces] for side in SIDES]
    moments_kNmm = np.array(levers_mm) @ np.array([force.kN for force in forces])  # [side, case]
    worse = analysis.combinations.greatest(moments_kNmm.T).argmax()
    side = SIDES[worse]
    governing = analysis.worst(moments_kNmm[worse])
    working = _moment_working(letter, side, forces, sections[side], governing)
    moment_kNm = working[-1].value

    steel_mm2 = cap.As_b_mm2 if axis == B else cap.As_a_mm2
    resistance_kNm = None
    if steel_mm2 is not None and cap.fy_MPa is not None and cap.h0_mm is not None:
        resistance = code.bending_resistance(steel_mm2, cap.fy_MPa, cap.h0_mm)
        working.append(resistance)
        resistance_kNm = resistance.value
    combination = governing.describe() if moment_kNm > 0 else None
    return against(
        moment_kNm,
        resistance_kNm,
        T("Cap {name}: enter its top steel along {axis}, fy and h0.", name=cap.name, axis=letter),
        key=f"cap-bending-{letter.lower()}",
        subject=cap.name,
        title=T("Cap {name}: bending along {axis}", name=cap.name, axis=letter),
        clause=clause("4.3.4.1"),
        unit="kN·m",
        combination=combination,
        working=tuple(working),
    )


def _lever_mm(side: int, force: Force, section: _Section) -> float:
    return code.lever_arm_mm(
        force_mm=side * force.place_mm, offset_mm=-side * section.centre_mm, reach_mm=section.reach_mm
    )


def _moment_working(
    letter: str, side: int, forces: list[Force], section: _Section, governing: Combination
) -> list[Step]:
    """The steps to the moment at one side's critical section, from the forces that lie beyond it."""
    side_name = f"+{letter}" if side > 0 else f"−{letter}"
    working = []
    terms = []
    moment_kNm = 0.0
    for force in forces:
        lever_mm = _lever_mm(side, force, section)
        if lever_mm > 0:
            load = governing.step(T("{beam}: force F toward {side}", beam=force.label, side=side_name), force.kN, "kN")
            working += [load, _lever_step(side, force, section, lever_mm)]
            terms.append(f"{figure(load.value)} × {figure(lever_mm / 1000, 4)}")
            moment_kNm += code.MOMENT.of(F=load.value, a=lever_mm)
    label = T("Moment on the {side} side", side=side_name) if terms else T("No force lies beyond the critical section")
    working.append(Step(label, "M = ΣF·a", " + ".join(terms), moment_kNm, "kN·m", clause("4.3.4-1")))
    return working


def _lever_step(side: int, force: Force, section: _Section, lever_mm: float) -> Step:
    label = T("Lever arm: force's place, less pile's place, less distance to the critical section")
    numbers = f"{figure(side * force.place_mm)} − ({figure(side * section.centre_mm)}) − {figure(section.reach_mm)}"
    return Step(label, "a = xF − xp − d", numbers, lever_mm, "mm", clause("4.3.4.1"))


def _between_pair(cap: Cap, own: list[int], design: BentDesign, forces: list[Force], analysis: Analysis) -> Check:
    """The section midway between a raked pair, in eccentric compression (4.3.4.3), from the free body on each side.

    The deck's horizontal force acts on the cap's top, half on each side. The couple that the top carries is left out,
    which gives one of the two free bodies more moment than the section has.
    """
    own = sorted(own, key=lambda index: design.piles[index].b_m)
    places_m = [design.piles[index].b_m - cap.b_m for index in own]
    section_m = sum(places_m) / 2
    heads = head_forces(analysis, own)
    push_kN = heads.force_s_kN.sum(axis=1)

    # Moments are about the section's mid-height.
    half_height_m = cap.height_mm / 2000
    head_arm_m = half_height_m - cap.embedment_mm / 1000
    moments_kNm = []
    for pile, side in enumerate(SIDES):
        of_lift_kNm = heads.lift_kN[:, pile] * abs(places_m[pile] - section_m)
        of_top_kNm = sum(force.kN * max(side * (force.place_mm / 1000 - section_m), 0.0) for force in forces)
        of_head_kNm = heads.moment_t_kNm[:, pile] - heads.force_s_kN[:, pile] * head_arm_m
        turning_kNm = of_head_kNm - push_kN / 2 * half_height_m
        moments_kNm.append(of_lift_kNm - side * turning_kNm - of_top_kNm)
    tension_kN = (heads.force_s_kN[:, 1] - heads.force_s_kN[:, 0]) / 2
    axial_kN = np.stack([tension_kN, tension_kN], axis=1)  # the same from either side

    strains = (
        Strain(T("Axial force, tension positive"), "kN", axial_kN, cap.tension_kN, cap.compression_kN),
        Strain(T("Moment, sagging positive"), "kN·m", np.stack(moments_kNm, axis=1), cap.moment_kNm, cap.moment_kNm),
    )
    return together(
        analysis.combinations,
        strains,
        lambda side: T("From the {side} side", side=("−B", "+B")[side]),
        T("Cap {name}: enter the resistances of its section between the raked piles.", name=cap.name),
        key="cap-eccentric",
        subject=cap.name,
        title=T("Cap {name}: {what}", name=cap.name, what=T("eccentric compression")),
        clause=clause("4.3.4.3"),
    )


def _bearing_checks(cap: Cap, beam: CrossBeam, tops: list[Top], analysis: Analysis) -> Iterator[Check]:
    """Local bearing under the cross beam, and under the longitudinal beams if the cap carries any."""
    area_mm2 = min(beam.width_mm, cap.width_mm) * cross_seat_mm(cap)
    seat = _Seat("cap-bearing-cross", T("bearing under the cross beam"), area_mm2)
    yield _worse([_bearing(cap, seat, top.cross_kN, analysis) for top in tops])
    if cap.long_width_mm:
        area_mm2 = cap.long_width_mm * long_seat_mm(cap, beam)
        seat = _Seat("cap-bearing-long", T("bearing under a longitudinal beam"), area_mm2)
        on_each_seat_kN = tops[0].long_kN / 2  # the moment on the top does not alter it
        yield _bearing(cap, seat, (on_each_seat_kN,), analysis)


def _bearing(cap: Cap, seat: _Seat, seats_kN: tuple[Array, ...], analysis: Analysis) -> Check:
    """Local bearing (4.3.4.2) on the more loaded of like seats. `seats_kN` has the force on each, by case."""
    heaviest_kN = seats_kN[0]
    if len(seats_kN) > 1:
        heaviest_kN = seats_kN[analysis.combinations.greatest(np.transpose(seats_kN)).argmax()]
    governing = analysis.worst(heaviest_kN)
    force = governing.step(T("Force on the more loaded seat"), heaviest_kN, "kN")
    resistance: tuple[Step, ...] = ()
    resistance_kN = None
    if cap.fc_MPa is not None and seat.area_mm2 > 0:
        resistance = code.bearing_resistance(
            area_mm2=seat.area_mm2,
            base_ratio=cap.base_ratio,
            core_ratio=cap.core_ratio,
            fc_MPa=cap.fc_MPa,
            mesh_ratio=cap.mesh_ratio,
            fy_MPa=cap.fy_MPa or 0.0,
            height_mm=cap.height_mm,
            width_mm=cap.width_mm,
            uniform=cap.uniform_bearing,
        )
        resistance_kN = resistance[-1].value
    return against(
        force.value,
        resistance_kN,
        T("Cap {name}: enter fc, and a seat length for each beam that rests on it.", name=cap.name),
        title=T("Cap {name}: {what}", name=cap.name, what=seat.what),
        combination=governing.describe(),
        working=(force, *resistance),
        key=seat.key,
        subject=cap.name,
        clause=clause("4.3.4.2"),
        unit="kN",
    )
