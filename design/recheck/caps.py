"""Bending, local bearing and eccentric compression of the caps (JTJ 291-98 4.3.4).

The cap stays at its design position and its piles move under it. Places are in mm from the cap's centre.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from design.codes.jtj291 import caps as code
from design.codes.jtj291 import clause
from design.codes.jtj291.combinations import Combination
from design.mechanics.bent import station
from design.mechanics.frame import Array
from design.recheck.inputs import BentDesign, Cap, CrossBeam, Pile
from design.recheck.judging import Strain, against, together
from design.recheck.solving import Analysis
from wharfsite.results import Check, Step, Verdict
from wharfsite.text import T, Text, figure

A = 0
B = 1
_SIDES = (-1, 1)
_CROSS_BEAM = T("Cross beam")
_LEAST_COUPLE_M = 0.001


@dataclass(frozen=True)
class _Force:
    """A force on the cap's top, for each load case."""

    label: Text
    place_mm: float
    kN: Array


@dataclass(frozen=True)
class _Top:
    """What rests on a cap: the cross beam on its −B and +B sides, and the longitudinal beams together."""

    cross_kN: tuple[Array, Array]
    long_kN: Array
    cross_label: Text = _CROSS_BEAM


def cap_checks(
    design: BentDesign, designed: BentDesign, beam: CrossBeam, seats: dict[str, Cap], analysis: Analysis
) -> Iterator[Check]:
    """`design` has the piles where they are to be taken, and `designed` where the drawings put them."""
    is_vertical = not any(pile.rake for pile in designed.piles)
    for cap in design.caps:
        own = [index for index, pile in enumerate(design.piles) if seats.get(pile.name) is cap]
        if not 1 <= len(own) <= 2:
            lack = T("Cap {name} must stand on one pile or two, but has {count}.", name=cap.name, count=len(own))
            title = T("Cap {name}", name=cap.name)
            yield Check("cap", cap.name, title, clause("4.3.4"), "", Verdict.NO_DATA, missing=(lack,))
            continue
        top = _top(cap, own, design, beam, analysis)
        first = designed.piles[own[0]]
        last = designed.piles[own[-1]]
        pair_axis = None if len(own) == 1 else B if abs(last.b_m - first.b_m) >= abs(last.a_m - first.a_m) else A
        piles = [design.piles[index] for index in own]
        tops = [top]
        if is_vertical and cap.joint_level_m is None:
            tops.append(_with_top_moment(top, cap, _top_moment_kNm(cap, own, piles, analysis)))
        for axis in (B, A):
            sections = _critical_sections(cap, piles, design.a_m, axis, pair_axis)
            yield _worse([_bending(cap, axis, _forces(cap, beam, one, axis), sections, analysis) for one in tops])
        if pair_axis == B and (first.rake or last.rake):
            yield _between_pair(cap, own, design, _forces(cap, beam, top, B), analysis)
        if cap.joint_level_m is not None:
            continue
        cross_area = min(beam.width_mm, cap.width_mm) * _cross_seat_mm(cap)
        what = T("bearing under the cross beam")
        yield _worse([_bearing(cap, "cap-bearing-cross", what, cross_area, one.cross_kN, analysis) for one in tops])
        if cap.long_width_mm:
            area = cap.long_width_mm * _long_seat_mm(cap, beam)
            what = T("bearing under a longitudinal beam")
            yield _bearing(cap, "cap-bearing-long", what, area, (top.long_kN / 2,), analysis)


def _worse(trials: list[Check]) -> Check:
    return max(trials, key=lambda check: round(check.value or 0.0, 6))


def _cross_seat_mm(cap: Cap) -> float:
    return cap.cross_seat_mm or cap.length_mm / 2


def _cross_force_mm(cap: Cap) -> float:
    """From the cap's centre to where the cross beam's force on each side acts."""
    return cap.cross_force_mm or (cap.length_mm - _cross_seat_mm(cap)) / 2


def _top_moment_kNm(cap: Cap, own: list[int], piles: list[Pile], analysis: Analysis) -> Array:
    """By case, what the piles put on the cap's top, about A and over their own centre. Their offset is not in it."""
    on_heads = analysis.by_case.on_heads[:, own]
    force_s_kN = on_heads[:, :, 0]
    lift_kN = on_heads[:, :, 2]
    moment_t_kNm = on_heads[:, :, 4]
    places_m = np.array([pile.b_m for pile in piles])
    rise_m = (cap.height_mm - cap.embedment_mm) / 1000
    return (moment_t_kNm - force_s_kN * rise_m - lift_kN * (places_m - places_m.mean())).sum(axis=1)


def _with_top_moment(top: _Top, cap: Cap, moment_kNm: Array) -> _Top:
    """The cross beam holds that moment by a couple on its two seats (4.3.2)."""
    couple_kN = moment_kNm / max(2 * _cross_force_mm(cap) / 1000, _LEAST_COUPLE_M)
    behind_kN, ahead_kN = top.cross_kN
    label = T("Cross beam, with the moment on the cap's top (4.3.2)")
    return _Top((behind_kN + couple_kN, ahead_kN - couple_kN), top.long_kN, label)


def _long_seat_mm(cap: Cap, beam: CrossBeam) -> float:
    return cap.long_seat_mm or max(cap.width_mm - beam.width_mm, 0.0) / 2


def _top(cap: Cap, own: list[int], design: BentDesign, beam: CrossBeam, analysis: Analysis) -> _Top:
    """Cut the cross beam at the cap's centre. Its shear there says how much of the cap's load comes from each side."""
    forces = analysis.by_case
    centre = station(cap.b_m - beam.start_b_m)
    lifts = forces.on_heads[:, :, 2]
    stations = forces.stations_m
    if cap.joint_level_m is not None:
        return _Top((lifts[:, own].sum(axis=1) / 2,) * 2, np.zeros(len(lifts)))
    length = min(max(int(np.searchsorted(stations, centre, "right")) - 1, 0), len(stations) - 2)
    shear = forces.at("shear_kN", [length], centre - stations[[length]])[:, 0] * (0 <= centre < stations[-1])
    on_long = (np.abs(stations - centre).round(6) <= cap.length_mm / 2000) & bool(cap.long_width_mm)
    not_its_own = np.where(on_long, stations <= centre, (stations == centre) / 2)
    behind = [index for index in own if station(design.piles[index].b_m - beam.start_b_m) <= centre]
    long = forces.down_kN @ on_long
    before = lifts[:, behind].sum(axis=1) - shear - forces.down_kN @ not_its_own
    return _Top((before, lifts[:, own].sum(axis=1) - long - before), long)


def _between_pair(cap: Cap, own: list[int], design: BentDesign, forces: list[_Force], analysis: Analysis) -> Check:
    """The section midway between a raked pair, in eccentric compression (4.3.4.3), from the free body on each side.

    The deck's horizontal force acts on the cap's top, half on each side. The couple that the top carries is left out,
    which gives one of the two free bodies more moment than the section has.
    """
    own = sorted(own, key=lambda index: design.piles[index].b_m)
    places = [design.piles[index].b_m - cap.b_m for index in own]
    heads = analysis.by_case.on_heads[:, own]
    middle = sum(places) / 2
    half = cap.height_mm / 2000
    moments = []
    total = heads[:, :, 0].sum(axis=1)
    for side, place, head in zip(_SIDES, places, heads.transpose(1, 0, 2), strict=True):
        on_top = sum(force.kN * max(side * (force.place_mm / 1000 - middle), 0.0) for force in forces)
        turning = head[:, 4] - head[:, 0] * (half - cap.embedment_mm / 1000) - total / 2 * half
        moments.append(head[:, 2] * abs(place - middle) - side * turning - on_top)
    axial = np.stack([(heads[:, 1, 0] - heads[:, 0, 0]) / 2] * 2, axis=1)
    strains = (
        Strain(T("Axial force, tension positive"), "kN", axial, cap.tension_kN, cap.compression_kN),
        Strain(T("Moment, sagging positive"), "kN·m", np.stack(moments, axis=1), cap.moment_kNm, cap.moment_kNm),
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


def _forces(cap: Cap, beam: CrossBeam, top: _Top, axis: int) -> list[_Force]:
    """Along its own line a beam bears at the centre of each seat; across it, at the centre of each half width."""
    if cap.joint_level_m is not None:
        return [_Force(T("The frame"), 0.0, top.cross_kN[0] + top.cross_kN[1])]
    if axis == B:
        cross_at = _cross_force_mm(cap)
        cross = top.cross_kN
        long_at = (cap.long_width_mm or 0.0) / 4
    else:
        half = (top.cross_kN[0] + top.cross_kN[1]) / 2
        cross_at = min(beam.width_mm, cap.width_mm) / 4
        cross = (half, half)
        long_at = cap.long_force_mm or (cap.width_mm - _long_seat_mm(cap, beam)) / 2
    forces = [_Force(top.cross_label, side * cross_at, kN) for side, kN in zip(_SIDES, cross, strict=True)]
    if cap.long_width_mm:
        forces += [_Force(T("Longitudinal beam"), side * long_at, top.long_kN / 2) for side in _SIDES]
    return forces


def _critical_sections(
    cap: Cap, piles: list[Pile], line_a_m: float, axis: int, pair_axis: int | None
) -> dict[int, tuple[float, float]]:
    """For each side: the support's centre, and how far from it toward that side the lever arm ends."""
    places = [((pile.a_m - line_a_m) * 1000, (pile.b_m - cap.b_m) * 1000) for pile in piles]
    if pair_axis is None or pair_axis == axis:
        reaches = [code.critical_section_mm(pile.kind, pile.size_mm, across_pair=False) for pile in piles]
        supports = [(place[axis], reach) for place, reach in zip(places, reaches, strict=True)]
        return {-1: min(supports), 1: max(supports)}
    first, second = places
    run = second[pair_axis] - first[pair_axis]
    share = min(max(-first[pair_axis] / run, 0.0), 1.0) if run else 0.5
    line = first[axis] + share * (second[axis] - first[axis])
    reach = min(code.critical_section_mm(pile.kind, pile.size_mm, across_pair=True) for pile in piles)
    return dict.fromkeys(_SIDES, (line, reach))


def _bending(
    cap: Cap, axis: int, forces: list[_Force], sections: dict[int, tuple[float, float]], analysis: Analysis
) -> Check:
    letter = "AB"[axis]
    levers = [[_lever_mm(side, force, *sections[side]) for force in forces] for side in _SIDES]
    moments = np.array(levers) @ np.array([force.kN for force in forces])
    worse = analysis.combinations.greatest(moments.T).argmax()
    governing = analysis.worst(moments[worse])
    working = _moment(letter, _SIDES[worse], forces, *sections[_SIDES[worse]], governing)
    moment = working[-1].value
    steel = cap.As_b_mm2 if axis == B else cap.As_a_mm2
    resistance = None
    if steel is not None and cap.fy_MPa is not None and cap.h0_mm is not None:
        working.append(code.bending_resistance(steel, cap.fy_MPa, cap.h0_mm))
        resistance = working[-1].value
    return against(
        moment,
        resistance,
        T("Cap {name}: enter its top steel along {axis}, fy and h0.", name=cap.name, axis=letter),
        key=f"cap-bending-{letter.lower()}",
        subject=cap.name,
        title=T("Cap {name}: bending along {axis}", name=cap.name, axis=letter),
        clause=clause("4.3.4.1"),
        unit="kN·m",
        combination=governing.describe() if moment > 0 else None,
        working=tuple(working),
    )


def _lever_mm(side: int, force: _Force, centre_mm: float, reach_mm: float) -> float:
    return code.lever_arm_mm(side * force.place_mm, -side * centre_mm, reach_mm)


def _moment(
    letter: str, side: int, forces: list[_Force], centre_mm: float, reach_mm: float, governing: Combination
) -> list[Step]:
    """The moment at one side's critical section, from the forces that lie beyond it."""
    name = ("+" if side > 0 else "−") + letter
    levers = [(force, _lever_mm(side, force, centre_mm, reach_mm)) for force in forces]
    beyond = [(force, lever) for force, lever in levers if lever > 0]
    working = []
    terms = []
    moment = 0.0
    for force, lever in beyond:
        label = T("{beam}: force F toward {side}", beam=force.label, side=name)
        load = governing.step(label, force.kN, "kN")
        numbers = f"{figure(side * force.place_mm)} − ({figure(side * centre_mm)}) − {figure(reach_mm)}"
        label = T("Lever arm: force's place, less pile's place, less distance to the critical section")
        working += [load, Step(label, "a = xF − xp − d", numbers, lever, "mm", clause("4.3.4.1"))]
        terms.append(f"{figure(load.value)} × {figure(lever / 1000, 4)}")
        moment += code.MOMENT.of(F=load.value, a=lever)
    label = T("Moment on the {side} side", side=name) if beyond else T("No force lies beyond the critical section")
    working.append(Step(label, "M = ΣF·a", " + ".join(terms), moment, "kN·m", clause("4.3.4-1")))
    return working


def _bearing(cap: Cap, key: str, what: Text, area_mm2: float, seats_kN: tuple[Array, ...], analysis: Analysis) -> Check:
    heaviest = seats_kN[analysis.combinations.greatest(np.transpose(seats_kN)).argmax() if seats_kN[1:] else 0]
    governing = analysis.worst(heaviest)
    force = governing.step(T("Force on the more loaded seat"), heaviest, "kN")
    resistance: tuple[Step, ...] = ()
    if cap.fc_MPa is not None and area_mm2 > 0:
        resistance = code.bearing_resistance(
            area_mm2=area_mm2,
            base_ratio=cap.base_ratio,
            core_ratio=cap.core_ratio,
            fc_MPa=cap.fc_MPa,
            mesh_ratio=cap.mesh_ratio,
            fy_MPa=cap.fy_MPa or 0.0,
            height_mm=cap.height_mm,
            width_mm=cap.width_mm,
            uniform=cap.uniform_bearing,
        )
    return against(
        force.value,
        resistance[-1].value if resistance else None,
        T("Cap {name}: enter fc, and a seat length for each beam that rests on it.", name=cap.name),
        title=T("Cap {name}: {what}", name=cap.name, what=what),
        combination=governing.describe(),
        working=(force, *resistance),
        key=key,
        subject=cap.name,
        clause=clause("4.3.4.2"),
        unit="kN",
    )
