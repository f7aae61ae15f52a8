"""A bent's frame members as bars, and how they meet its piles."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from design.mechanics import sections
from design.mechanics.assembly import JOINED_M, nearest_on
from design.mechanics.bent import Bar, Framing, Place, station
from design.piles import toward_toe
from design.recheck.inputs import BentDesign, CrossBeam, FrameMember, Pile
from design.recheck.surround import seating
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

_NEAR_M = 0.2


def _place(beam: CrossBeam, b_m: float, level_m: float) -> Place:
    return station(b_m - beam.start_b_m), station(level_m)


def _pile_at(member: FrameMember, piles: tuple[Pile, ...]) -> str:
    """The name of the one pile whose face passes near the member's end."""

    def gap(pile: Pile) -> float:
        _, shift_b_m = toward_toe(pile.rake, pile.direction_deg, pile.cutoff_level_m - member.to_level_m)
        return abs(pile.b_m + shift_b_m - member.to_b_m) - pile.size_mm / 2000

    near = [pile.name for pile in piles if gap(pile) <= _NEAR_M]
    if len(near) != 1:
        raise BadInput(
            T("Member {name} must end at one pile, but {count} pass there.", name=member.name, count=len(near))
        )
    return near[0]


def _bar(member: FrameMember, beam: CrossBeam, piles: tuple[Pile, ...]) -> Bar:
    """A steel tube if it has a wall thickness, and otherwise a concrete rectangle."""
    width_m = member.width_mm / 1000
    depth_m = member.depth_mm / 1000
    E_kPa = member.E_MPa * 1000
    if member.wall_mm:
        upright = sections.tube(depth_m, member.wall_mm / 1000)
        flat = upright
        G_kPa = sections.STEEL_G_OVER_E * E_kPa
    else:
        upright = sections.rectangle(width_m, depth_m)
        flat = sections.rectangle(depth_m, width_m)
        G_kPa = sections.CONCRETE_G_OVER_E * E_kPa
    start = _place(beam, member.from_b_m, member.from_level_m)
    end = _place(beam, member.to_b_m, member.to_level_m)
    if math.dist(start, end) < _NEAR_M:
        raise BadInput(T("Member {name} has no length.", name=member.name))
    pile = _pile_at(member, piles) if member.on_pile else ""
    return Bar(
        member.name,
        start,
        end,
        EA_kN=E_kPa * upright.area_m2,
        EI_in_plane_kNm2=E_kPa * upright.inertia_m4,
        EI_out_of_plane_kNm2=E_kPa * flat.inertia_m4,
        GJ_kNm2=G_kPa * upright.torsion_m4,
        weight_kN_per_m=member.weight_kN_per_m,
        pile=pile,
        braced=member.braced,
    )


class _Axis(NamedTuple):
    """The beam's or a bar's. An end within `joined_m` is on it, and one within `near_m` was meant to be."""

    start: Place
    end: Place
    joined_m: float
    near_m: float


def _missed_by_m(end: Place, axes: list[_Axis]) -> float | None:
    """How far an end is from the nearest axis that it just misses, unless it is on another besides its own."""
    joined = 0
    misses_m = []
    for axis in axes:
        gap_m, _ = nearest_on(axis.start, axis.end, end)
        if gap_m <= axis.joined_m:
            joined += 1
        elif gap_m <= axis.near_m:
            misses_m.append(gap_m)
    if joined >= 2:
        return None
    return min(misses_m, default=None)


def _near_misses(bars: tuple[Bar, ...], beam: CrossBeam) -> Iterator[Text]:
    """An end that stops just short of something was meant to join it, and would otherwise hang free unnoticed."""
    level_m = station(beam.axis_level_m)
    near_beam_m = max(_NEAR_M, beam.height_mm / 2000)
    axes = [_Axis((0.0, level_m), (station(beam.length_m), level_m), joined_m=0.0, near_m=near_beam_m)]
    axes += [_Axis(bar.start, bar.end, JOINED_M, _NEAR_M) for bar in bars]
    for bar in bars:
        for end in (bar.start, bar.end):
            gap_m = _missed_by_m(end, axes)
            if gap_m is not None:
                yield T(
                    "Member {name} ends {gap} mm from the axis of the beam or of another member. Put its end on it.",
                    name=bar.name,
                    gap=figure(1000 * gap_m),
                )


def _is_on_a_bar(place: Place, bars: tuple[Bar, ...]) -> bool:
    for bar in bars:
        gap_m, _ = nearest_on(bar.start, bar.end, place)
        if gap_m <= JOINED_M:
            return True
    return False


def framing(designed: BentDesign, beam: CrossBeam, axial_stiffness: Callable[[Pile], float]) -> Framing:
    """The bars and their joints with the piles, or BadInput for those that do not meet.

    Members stay where they were drawn. Rigid links reach from them to wherever the piles landed.
    """
    bars = tuple(_bar(member, beam, designed.piles) for member in designed.members)
    faults = list(_near_misses(bars, beam))
    seats = {}
    for pile_name, cap in seating(designed).items():
        if cap.joint_level_m is None:
            continue
        seats[pile_name] = _place(beam, cap.b_m, cap.joint_level_m)
        if not _is_on_a_bar(seats[pile_name], bars):
            faults.append(T("No member passes through the joint of cap {name}.", name=cap.name))
    if faults:
        raise BadInput(*dict.fromkeys(faults))
    linked = {bar.pile for bar in bars}
    pile_EA_kN = {pile.name: axial_stiffness(pile) for pile in designed.piles if pile.name in linked}
    return Framing(bars, seats, pile_EA_kN)
