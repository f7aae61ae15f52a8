"""One bent as a space frame: a cross beam on piles, held by the deck.

Axes are right-handed: s along the cross beam, t along the wharf, z up. The dataclasses have the shape of the file
that `wharfsite recheck` reads.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from design.mechanics.forces import BentForces
from design.mechanics.frame import RIGID, Frame, Member, Node, Solution, Support, solve
from design.mechanics.loaded_beam import LoadedBeam
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

Number = Annotated[float, Field(allow_inf_nan=False, ge=-1e9, le=1e9)]
Length = Annotated[float, Field(allow_inf_nan=False, gt=0, le=1e4)]
Stiffness = Annotated[float, Field(allow_inf_nan=False, ge=1e-3)]


class Head(StrEnum):
    FIXED = "fixed"
    PINNED = "pinned"


HEADS = {Head.FIXED: T("Fixed"), Head.PINNED: T("Pinned")}


@dataclass(frozen=True)
class Beam:
    length_m: Length
    axis_level_m: Number
    EA_kN: Stiffness
    EI_vertical_kNm2: Stiffness
    EI_lateral_kNm2: Stiffness
    GJ_kNm2: Stiffness


@dataclass(frozen=True)
class DeckSupport:
    """A longitudinal beam, which holds the cross beam along t and resists its twist."""

    s_m: Number
    twist_kNm_per_rad: Annotated[float, Field(allow_inf_nan=False, ge=0)]


@dataclass(frozen=True)
class Pile:
    """`rake` is horizontal over vertical, and `toe_direction_deg` turns from +s toward +t."""

    id: str
    s_m: Number
    t_m: Number
    head_level_m: Number
    rake: Annotated[float, Field(allow_inf_nan=False, ge=0, le=1)]
    toe_direction_deg: Number
    head: Head
    bending_length_m: Length
    EI_kNm2: Stiffness
    GJ_kNm2: Stiffness
    axial_flexibility_m_per_kN: Annotated[float, Field(allow_inf_nan=False, gt=0, le=1)]
    offset_s_mm: Number = 0.0
    offset_t_mm: Number = 0.0


@dataclass(frozen=True)
class UniformLoad:
    from_m: Number
    to_m: Number
    down_kN_per_m: Number


@dataclass(frozen=True)
class PointLoad:
    s_m: Number
    down_kN: Number = 0.0
    along_kN: Number = 0.0
    moment_t_kNm: Number = 0.0


@dataclass(frozen=True)
class LoadCase:
    uniform_loads: tuple[UniformLoad, ...] = ()
    point_loads: tuple[PointLoad, ...] = ()


@dataclass(frozen=True)
class Bent:
    beam: Beam
    piles: Annotated[tuple[Pile, ...], Field(min_length=1, max_length=60)]
    deck_supports: Annotated[tuple[DeckSupport, ...], Field(max_length=60)]
    uniform_loads: Annotated[tuple[UniformLoad, ...], Field(max_length=60)] = ()
    point_loads: Annotated[tuple[PointLoad, ...], Field(max_length=120)] = ()


def compare(bent: Bent) -> dict[str, Any]:
    """The bent's forces under its loads, as designed (offsets ignored) and as built."""
    designed = replace(bent, piles=tuple(replace(pile, offset_s_mm=0.0, offset_t_mm=0.0) for pile in bent.piles))
    loads = [LoadCase(bent.uniform_loads, bent.point_loads)]
    return {"as_designed": analyse(designed, loads).summary(), "as_built": analyse(bent, loads).summary()}


def station(s_m: float) -> float:
    """A place on the beam. Places within a micrometre are one place, so that rounding error makes no member."""
    return round(s_m, 6) + 0.0


def analyse(bent: Bent, cases: Sequence[LoadCase]) -> BentForces:
    """Solve the bent, with its piles at their offsets, for each of the load cases (and not for its own loads)."""
    stations = _stations(bent, cases)
    at = {s: index for index, s in enumerate(stations)}
    points, uniform = np.zeros((len(cases), len(stations), 3)), np.zeros((len(cases), len(stations) - 1))
    for index, case in enumerate(cases):
        for point in case.point_loads:
            points[index, at[station(point.s_m)]] += (point.along_kN, point.down_kN, point.moment_t_kNm)
        for load in case.uniform_loads:
            uniform[index, at[station(load.from_m)] : at[station(load.to_m)]] += load.down_kN_per_m
    held = (*map(_head_s, bent.piles), *(support.s_m for support in bent.deck_supports))
    nodes = sorted({stations[0], stations[-1], *map(station, held)})
    frame, beam = _frame(bent, {s: n for n, s in enumerate(nodes)}), LoadedBeam(stations, nodes, points, uniform)
    node_loads = np.zeros((len(cases), len(frame.nodes), 6))
    node_loads[:, : len(nodes), [0, 2, 4]] = beam.at_nodes * (1, -1, 1)
    return _forces(bent, beam, solve(frame, node_loads, np.zeros((len(cases), len(frame.members), 3))))


def _head_s(pile: Pile) -> float:
    return pile.s_m + pile.offset_s_mm / 1000


def _stations(bent: Bent, cases: Sequence[LoadCase]) -> list[float]:
    uniform = [load for case in cases for load in case.uniform_loads]
    places: list[tuple[Text, float]] = [(T("Pile {name}", name=pile.id), _head_s(pile)) for pile in bent.piles]
    places += [(T("A deck support"), support.s_m) for support in bent.deck_supports]
    places += [(T("A point load"), load.s_m) for case in cases for load in case.point_loads]
    places += [(T("A uniform load"), s) for load in uniform for s in (load.from_m, load.to_m)]
    length = station(bent.beam.length_m)
    faults = [
        T(
            "{what} lies at s = {place} m, off the beam, which runs from 0 to {length} m.",
            what=what,
            place=figure(s, 3),
            length=figure(length, 3),
        )
        for what, s in places
        if not 0 <= station(s) <= length
    ]
    faults += [
        T("The uniform load from {start} m must end further along the beam.", start=figure(load.from_m, 3))
        for load in uniform
        if load.to_m <= load.from_m
    ]
    names = Counter(pile.id for pile in bent.piles)
    faults += [T("Pile {name} is listed twice.", name=name) for name, count in names.items() if count > 1]
    if length <= 0:
        faults.append(T("The beam has no length."))
    if faults:
        raise BadInput(*faults)
    return sorted({0.0, length, *(station(s) for _, s in places)})


def _frame(bent: Bent, at: dict[float, int]) -> Frame:
    """Members are the beam's lengths in order, and then a link and a pile for each pile."""
    beam = bent.beam
    nodes = [Node(T("the beam at s = {place} m", place=figure(s, 3)), s, 0.0, beam.axis_level_m) for s in at]
    members = [
        Member(at[s], at[end], (end - s) / beam.EA_kN, beam.EI_vertical_kNm2, beam.EI_lateral_kNm2, beam.GJ_kNm2)
        for s, end in pairwise(at)
    ]
    twists: dict[int, float] = {}
    for support in bent.deck_supports:
        node = at[station(support.s_m)]
        twists[node] = twists.get(node, 0.0) + support.twist_kNm_per_rad
    supports = [Support(node, (0, RIGID, 0, twist, 0, 0)) for node, twist in twists.items()]
    for pile in bent.piles:
        s, t, turn = station(_head_s(pile)), pile.t_m + pile.offset_t_mm / 1000, math.radians(pile.toe_direction_deg)
        drop = pile.bending_length_m / math.hypot(1, pile.rake)
        foot_s, foot_t = s + drop * pile.rake * math.cos(turn), t + drop * pile.rake * math.sin(turn)
        head, foot = len(nodes), len(nodes) + 1
        nodes.append(Node(T("the head of pile {name}", name=pile.id), s, t, pile.head_level_m))
        nodes.append(Node(T("the foot of pile {name}", name=pile.id), foot_s, foot_t, pile.head_level_m - drop))
        stiffness = (pile.axial_flexibility_m_per_kN, pile.EI_kNm2, pile.EI_kNm2, pile.GJ_kNm2)
        members += [Member(at[s], head), Member(foot, head, *stiffness, pinned_end=pile.head == Head.PINNED)]
        supports.append(Support(foot, (RIGID, RIGID, RIGID, RIGID, RIGID, RIGID)))
    return Frame(tuple(nodes), tuple(members), tuple(supports))


def _forces(bent: Bent, beam: LoadedBeam, solution: Solution) -> BentForces:
    lengths = len(beam.nodes) - 1
    starts, heads = solution.start_forces[:, :lengths], solution.end_forces[:, lengths + 1 :: 2]
    shear, moment = beam.internal_forces(starts[:, :, 2], starts[:, :, 4])
    return BentForces(
        piles=tuple(pile.id for pile in bent.piles),
        stations_m=beam.stations,
        imbalance=solution.imbalance,
        axial_kN=-heads[:, :, 0],
        head_moments_kNm=heads[:, :, 4:],
        vertical_kN=-np.einsum("cpi,pi->cp", heads[:, :, :3], solution.axes[lengths + 1 :: 2, :, 2]),
        start_moment_kNm=moment,
        start_shear_kN=shear,
        torsion_kNm=starts[:, beam.member_at(beam.stations[:-1]), 3],
        down_kN_per_m=beam.uniform,
        sway_mm=solution.movements[:, 0, 0] * 1000,
    )
