"""A bent's frame members as bars, and how they meet its piles."""

import math
from collections.abc import Callable, Iterator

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
    def gap(pile: Pile) -> float:
        shift = toward_toe(pile.rake, pile.direction_deg, pile.cutoff_level_m - member.to_level_m)[1]
        return abs(pile.b_m + shift - member.to_b_m) - pile.size_mm / 2000

    near = [pile.name for pile in piles if gap(pile) <= _NEAR_M]
    if len(near) != 1:
        raise BadInput(
            T("Member {name} must end at one pile, but {count} pass there.", name=member.name, count=len(near))
        )
    return near[0]


def _bar(member: FrameMember, beam: CrossBeam, piles: tuple[Pile, ...]) -> Bar:
    width = member.width_mm / 1000
    depth = member.depth_mm / 1000
    E = member.E_MPa * 1000
    upright = sections.rectangle(width, depth)
    flat = sections.rectangle(depth, width)
    G = sections.CONCRETE_G_OVER_E * E
    if member.wall_mm:
        upright = flat = sections.tube(depth, member.wall_mm / 1000)
        G = sections.STEEL_G_OVER_E * E
    ends = _place(beam, member.from_b_m, member.from_level_m), _place(beam, member.to_b_m, member.to_level_m)
    if math.dist(*ends) < _NEAR_M:
        raise BadInput(T("Member {name} has no length.", name=member.name))
    stiffness = E * upright.area_m2, E * upright.inertia_m4, E * flat.inertia_m4, G * upright.torsion_m4
    pile = _pile_at(member, piles) if member.on_pile else ""
    return Bar(member.name, *ends, *stiffness, member.weight_kN_per_m, pile, member.braced)


def _near_misses(bars: tuple[Bar, ...], beam: CrossBeam) -> Iterator[Text]:
    """An end that stops just short of something was meant to join it, and would otherwise hang free unnoticed."""
    level = station(beam.axis_level_m)
    lines = [(((0.0, level), (station(beam.length_m), level)), 0.0, max(_NEAR_M, beam.height_mm / 2000))]
    lines += [((bar.start, bar.end), JOINED_M, _NEAR_M) for bar in bars]
    for bar in bars:
        for end in (bar.start, bar.end):
            gaps = [(nearest_on(*line, end)[0], joined, near) for line, joined, near in lines]
            if sum(gap <= joined for gap, joined, _ in gaps) < 2 and (
                missed := [gap for gap, joined, near in gaps if joined < gap <= near]
            ):
                yield T(
                    "Member {name} ends {gap} mm from the axis of the beam or of another member. Put its end on it.",
                    name=bar.name,
                    gap=figure(1000 * min(missed)),
                )


def framing(designed: BentDesign, beam: CrossBeam, axial_stiffness: Callable[[Pile], float]) -> Framing:
    """Members stay where they were drawn. Rigid links reach from them to wherever the piles landed."""
    bars = tuple(_bar(member, beam, designed.piles) for member in designed.members)
    seats = {
        name: (cap.name, _place(beam, cap.b_m, cap.joint_level_m))
        for name, cap in seating(designed).items()
        if cap.joint_level_m is not None
    }
    faults = list(_near_misses(bars, beam)) + [
        T("No member passes through the joint of cap {name}.", name=name)
        for name, place in seats.values()
        if all(nearest_on(bar.start, bar.end, place)[0] > JOINED_M for bar in bars)
    ]
    if faults:
        raise BadInput(*dict.fromkeys(faults))
    joined = {pile.name: axial_stiffness(pile) for pile in designed.piles if any(bar.pile == pile.name for bar in bars)}
    return Framing(bars, {pile: place for pile, (_, place) in seats.items()}, joined)
