"""A linear space frame of Euler-Bernoulli members, in kN and m.

Member forces and node movements are solved together (the mixed method):

    equilibrium      B·q = p
    compatibility    Bᵀ·u = F·q + d

q holds each member's forces at its end, F its flexibility as a cantilever and d its deflection under its own load.
A member 1 mm long has a stiffness 10¹² times its neighbours', which ruins a stiffness matrix; here it merely has a
flexibility near zero. A rigid link or a fixed support has exactly zero.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from design.mechanics.components import (
    ABOUT_AXES,
    ALONG_AXES,
    ALONG_S,
    ALONG_T,
    ALONG_Z,
    AXIAL,
    BENDING_Y,
    BENDING_Z,
    COMPONENTS,
    FORCE_S,
    FORCE_T,
    FORCE_Z,
    MOMENT_S,
    MOMENT_T,
    MOMENT_Z,
    SHEAR_Y,
    SHEAR_Z,
    TORSION,
)
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure, some

Array = NDArray[np.float64]
RIGID = math.inf

_SHIFTS = (T("move along s"), T("move along t"), T("move vertically"))
_TURNS = (T("turn about s"), T("turn about t"), T("turn about z"))
_MOVEMENTS = (*_SHIFTS, *_TURNS)
_FLEXIBILITY_SCALE = 1e6  # brings m/kN near to 1, beside the direction cosines in B
_RANK_TOLERANCE = 1e-10
_BALANCE_TOLERANCE = 1e-7
_LARGEST_TURN_RAD = 1.0


class Unsolvable(BadInput):
    """The frame has no answer that can be trusted."""


class Mechanism(Unsolvable):
    """Part of the frame can move without straining anything."""


@dataclass(frozen=True)
class Node:
    """A joint. Its name is for the message that refuses a mechanism."""

    name: Text
    s_m: float
    t_m: float
    z_m: float


@dataclass(frozen=True)
class Member:
    """Local x runs from start to end, and local y is horizontal. With no stiffness given it is a rigid link."""

    start: int
    end: int
    axial_flexibility_m_per_kN: float = 0.0
    EIy_kNm2: float = RIGID
    EIz_kNm2: float = RIGID
    GJ_kNm2: float = RIGID
    pinned_end: bool = False


@dataclass(frozen=True)
class Support:
    """Springs along and about s, t and z: 0 is free and RIGID is fixed."""

    node: int
    springs: tuple[float, float, float, float, float, float]


@dataclass(frozen=True)
class Frame:
    """Members and supports name their nodes by index."""

    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    supports: tuple[Support, ...]


@dataclass(frozen=True)
class Solution:
    """Arrays indexed [load case, node or member, component], three forces and then three moments."""

    movements: Array
    start_forces: Array  # on the member, in its own axes
    end_forces: Array
    axes: Array  # [member, local axis, global component]
    reactions: Array  # on the frame, by node
    imbalance: float  # of loads against reactions, relative to the loads


class _Members:
    """The geometry and flexibility of a frame's members, as arrays that are indexed first by member."""

    def __init__(self, frame: Frame, points: Array) -> None:
        self.count = len(frame.members)
        self.starts, self.ends = np.array([(member.start, member.end) for member in frame.members]).T
        spans = points[self.ends] - points[self.starts]
        self.middles = points[self.starts] + spans / 2
        self.lengths = np.linalg.norm(spans, axis=1)
        self.axes = np.array([_own_axes(*span) for span in spans.tolist()])
        self.carry = _carry_to_start(self.lengths)
        self.to_global = np.zeros((self.count, COMPONENTS, COMPONENTS))
        self.to_global[:, ALONG_AXES, ALONG_AXES] = self.axes.transpose(0, 2, 1)
        self.to_global[:, ABOUT_AXES, ABOUT_AXES] = self.axes.transpose(0, 2, 1)
        self.cantilevers, self.sags = _flexibilities(frame.members, self.lengths)


class _Unknowns:
    """Their order is: the members' end forces, the springs' forces, and the movements of the free freedoms."""

    def __init__(self, frame: Frame) -> None:
        self.freedoms = COMPONENTS * len(frame.nodes)
        self.fixed: list[int] = []
        self.sprung: list[int] = []
        self.spring_stiffnesses: list[float] = []
        for support in frame.supports:
            for freedom, stiffness in enumerate(support.springs, start=COMPONENTS * support.node):
                if stiffness == RIGID:
                    self.fixed.append(freedom)
                elif stiffness > 0:
                    self.sprung.append(freedom)
                    self.spring_stiffnesses.append(stiffness)
        self.free = np.delete(np.arange(self.freedoms), self.fixed)

        member_count = COMPONENTS * len(frame.members)
        self.force_count = member_count + len(self.sprung)
        self.count = self.force_count + len(self.free)
        self.member_forces = slice(0, member_count)
        self.spring_forces = slice(member_count, self.force_count)
        self.spring_columns = np.arange(member_count, self.force_count)
        self.forces = slice(0, self.force_count)
        self.movements = slice(self.force_count, self.count)


def solve(frame: Frame, node_loads: Array, member_loads: Array) -> Solution:
    """Solve for loads [case, node, 6] and for uniform loads per metre [case, member, 3], both in global axes."""
    cases = len(node_loads)
    points = np.array([(node.s_m, node.t_m, node.z_m) for node in frame.nodes])
    members = _Members(frame, points)
    unknowns = _Unknowns(frame)
    balance = _equilibrium_matrix(members, unknowns)
    system = _system_matrix(members, unknowns, balance)

    # As a cantilever, each member passes its own load to its start node (in p) and deflects under it (d).
    if not member_loads.any():
        member_loads = member_loads[:1]  # zeros, which stand for every case
    local_loads = _times(members.axes, member_loads)
    carry_from_middle = _carry_to_start(members.lengths / 2)[:, :, ALONG_AXES]
    at_start = _times(members.lengths[:, None, None] * carry_from_middle, local_loads)
    from_members = np.eye(len(points))[:, members.starts] @ _times(members.to_global, at_start)
    loads = (node_loads + from_members).reshape(cases, -1)
    deflections = _times(members.sags, local_loads).reshape(len(local_loads), -1)
    known = np.zeros((cases, unknowns.count))
    known[:, unknowns.member_forces] = _FLEXIBILITY_SCALE * deflections
    known[:, unknowns.movements] = loads[:, unknowns.free]

    _release_pins(frame, system, known)
    if not _plainly_stable(frame):
        _refuse_mechanism(frame, system[unknowns.movements, unknowns.forces], unknowns.free)
    try:
        found = _solved(system, known)
    except np.linalg.LinAlgError as error:
        raise Unsolvable(T("Rigid parts of the frame hold one another, so their forces cannot be shared.")) from error

    movements, reactions = _at_nodes(found, unknowns, balance, loads)
    _refuse_near_mechanism(frame, movements)
    imbalance = _imbalance(points, node_loads, reactions, members.middles, member_loads * members.lengths[:, None])
    if not imbalance <= _BALANCE_TOLERANCE:  # so that NaN is refused too
        raise Unsolvable(T("The reactions do not balance the loads, so the analysis is not used."))
    end_forces = found[:, unknowns.member_forces].reshape(cases, -1, COMPONENTS)
    start_forces = -_times(members.carry, end_forces) - at_start
    return Solution(movements, start_forces, end_forces, members.axes, reactions, imbalance)


def _equilibrium_matrix(members: _Members, unknowns: _Unknowns) -> Array:
    """B, as [freedom, force]. It has rows for the fixed freedoms too, which give their reactions."""
    each = np.arange(members.count)
    by_member = np.zeros((unknowns.freedoms // COMPONENTS, COMPONENTS, members.count, COMPONENTS))
    by_member[members.ends, :, each] += members.to_global
    by_member[members.starts, :, each] -= members.to_global @ members.carry
    balance = np.zeros((unknowns.freedoms, unknowns.force_count))
    balance[:, unknowns.member_forces] = by_member.reshape(unknowns.freedoms, -1)
    balance[unknowns.sprung, unknowns.spring_columns] = 1.0
    return balance


def _system_matrix(members: _Members, unknowns: _Unknowns, balance: Array) -> Array:
    """Compatibility [−F, Bᵀ] above equilibrium [B, 0]."""
    each = np.arange(members.count)
    blocks = np.zeros((members.count, COMPONENTS, members.count, COMPONENTS))
    blocks[each, :, each] = members.cantilevers
    flexibility = blocks.reshape(COMPONENTS * members.count, -1)
    springs = unknowns.spring_columns
    system = np.zeros((unknowns.count, unknowns.count))
    system[unknowns.member_forces, unknowns.member_forces] = -_FLEXIBILITY_SCALE * flexibility
    system[springs, springs] = [-_FLEXIBILITY_SCALE / stiffness for stiffness in unknowns.spring_stiffnesses]
    system[unknowns.movements, unknowns.forces] = balance[unknowns.free]
    system[unknowns.forces, unknowns.movements] = balance[unknowns.free].T
    return system


def _release_pins(frame: Frame, system: Array, known: Array) -> None:
    """In place, replace the equation of each bending moment at a pinned end with "it is zero"."""
    released = []
    for index, member in enumerate(frame.members):
        if member.pinned_end:
            released += [COMPONENTS * index + BENDING_Y, COMPONENTS * index + BENDING_Z]
    system[released] = 0.0
    system[:, released] = 0.0
    known[:, released] = 0.0
    system[released, released] = 1.0


def _at_nodes(found: Array, unknowns: _Unknowns, balance: Array, loads: Array) -> tuple[Array, Array]:
    """The movements and the reactions, each as [case, node, component]."""
    cases = len(found)
    fixed = unknowns.fixed
    movements = np.zeros((cases, unknowns.freedoms))
    movements[:, unknowns.free] = found[:, unknowns.movements] / _FLEXIBILITY_SCALE
    reactions = np.zeros((cases, unknowns.freedoms))
    reactions[:, fixed] = found[:, unknowns.forces] @ balance[fixed].T - loads[:, fixed]
    reactions -= found[:, unknowns.spring_forces] @ balance[:, unknowns.spring_forces].T
    return movements.reshape(cases, -1, COMPONENTS), reactions.reshape(cases, -1, COMPONENTS)


def _solved(system: Array, known: Array) -> Any:
    """Where the cases outnumber the loaded freedoms, it is quicker to solve for a unit load on each of those."""
    loaded = np.flatnonzero(known.any(axis=0))
    if len(loaded) >= len(known):
        return np.linalg.solve(system, known.T).T
    unit_loads = (np.arange(len(system))[:, None] == loaded).astype(float)
    return known[:, loaded] @ np.linalg.solve(system, unit_loads).T


def _times(matrices: Array, vectors: Array) -> Array:
    """Each member's matrix times its vector in each case."""
    return (matrices @ vectors.transpose(1, 2, 0)).transpose(2, 0, 1)


def _own_axes(s: float, t: float, z: float) -> list[tuple[float, float, float]]:
    """A member's x, y and z as unit vectors, from its span. One with no length is taken as vertical."""
    length = math.hypot(s, t, z)
    if not length:
        return _own_axes(0.0, 0.0, 1.0)
    s /= length
    t /= length
    z /= length
    in_plan = math.hypot(s, t)
    if in_plan > 1e-12:
        cos = s / in_plan
        sin = t / in_plan
    else:
        cos = 1.0
        sin = 0.0
    return [(s, t, z), (-sin, cos, 0.0), (-z * cos, -z * sin, s * cos + t * sin)]


def _carry_to_start(lengths: Array) -> Array:
    """Matrices that move forces back along a member by these lengths. Each shear adds a moment."""
    carry = np.tile(np.eye(COMPONENTS), (len(lengths), 1, 1))
    carry[:, BENDING_Y, SHEAR_Z] = -lengths
    carry[:, BENDING_Z, SHEAR_Y] = lengths
    return carry


def _flexibilities(members: tuple[Member, ...], lengths: Array) -> tuple[Array, Array]:
    """As cantilevers: the movement of each member's end under forces there, and under uniform loads."""
    axial, EIy, EIz, GJ = np.array(
        [(m.axial_flexibility_m_per_kN, m.EIy_kNm2, m.EIz_kNm2, m.GJ_kNm2) for m in members]
    ).T
    about_y = lengths / EIy
    about_z = lengths / EIz
    tip = np.zeros((len(members), COMPONENTS, COMPONENTS))
    sag = np.zeros((len(members), COMPONENTS, 3))
    tip[:, AXIAL, AXIAL] = axial
    tip[:, TORSION, TORSION] = lengths / GJ
    sag[:, AXIAL, AXIAL] = axial * lengths / 2
    for across, about, turn, sign in ((SHEAR_Y, BENDING_Z, about_z, 1), (SHEAR_Z, BENDING_Y, about_y, -1)):
        tip[:, across, across] = turn * lengths**2 / 3
        tip[:, about, about] = turn
        tip[:, across, about] = tip[:, about, across] = sign * turn * lengths / 2
        sag[:, across, across] = turn * lengths**3 / 8
        sag[:, about, across] = sign * turn * lengths**2 / 6
    return tip, sag


def _plainly_stable(frame: Frame) -> bool:
    """Whether unhinged members lead from every node to a support that holds it in all six ways."""
    firm = {support.node for support in frame.supports if all(support.springs)}
    pairs = [(member.start, member.end) for member in frame.members if not member.pinned_end]
    while leading_out := [(start, end) for start, end in pairs if (start in firm) != (end in firm)]:
        firm.update(*leading_out)
    return len(firm) == len(frame.nodes)


def _refuse_mechanism(frame: Frame, balance: Array, freedoms: Any) -> None:
    """A frame is stable when its forces can balance any load: a matter of geometry, whatever the stiffnesses."""
    values = np.linalg.svd(balance, compute_uv=False)
    rank = int(np.sum(values > _RANK_TOLERANCE * values[0]))
    if rank == len(balance):
        return
    # The left singular vectors past the rank are the movements that strain nothing.
    left_vectors, _, _ = np.linalg.svd(balance)
    free = np.zeros((len(frame.nodes), COMPONENTS), dtype=bool)
    free.flat[freedoms] = np.linalg.norm(left_vectors[:, rank:], axis=1) > 1e-6
    raise Mechanism(
        T(
            "The frame is a mechanism: {places} can {movements} with nothing to resist it.",
            places=some((node.name for node, moves in zip(frame.nodes, free, strict=True) if moves.any()), 4),
            movements=[name for name, moves in zip(_MOVEMENTS, free.T, strict=True) if moves.any()],
        )
    )


def _refuse_near_mechanism(frame: Frame, movements: Array) -> None:
    turns = np.abs(movements[:, :, ABOUT_AXES]).max(axis=0)
    node, axis = np.unravel_index(np.argmax(turns), turns.shape)
    if turns[node, axis] > _LARGEST_TURN_RAD:
        raise Mechanism(
            T(
                "The frame is all but a mechanism: {place} would {movement} by {angle} rad.",
                place=frame.nodes[node].name,
                movement=_TURNS[axis],
                angle=figure(turns[node, axis]),
            )
        )


def _imbalance(points: Array, loads: Array, reactions: Array, middles: Array, member_totals: Array) -> float:
    """Add up loads and reactions about the frame's centre, without the matrices that produced them."""
    about_centre = np.tile(np.eye(COMPONENTS), (len(points) + len(middles), 1, 1))
    arms = np.concatenate([points, middles]) - points.mean(axis=0)
    # The moment of a force is arm × force.
    about_centre[:, MOMENT_S, FORCE_Z] = arms[:, ALONG_T]
    about_centre[:, MOMENT_S, FORCE_T] = -arms[:, ALONG_Z]
    about_centre[:, MOMENT_T, FORCE_S] = arms[:, ALONG_Z]
    about_centre[:, MOMENT_T, FORCE_Z] = -arms[:, ALONG_S]
    about_centre[:, MOMENT_Z, FORCE_T] = arms[:, ALONG_S]
    about_centre[:, MOMENT_Z, FORCE_S] = -arms[:, ALONG_T]
    at_nodes = about_centre[: len(points)]
    at_middles = about_centre[len(points) :, :, ALONG_AXES]
    left_over = np.zeros((len(loads), COMPONENTS))
    size = np.zeros((len(loads), COMPONENTS))
    for arm, actions in ((at_nodes, loads), (at_middles, member_totals)):
        left_over = left_over + _total(arm, actions)
        size = size + _total(np.abs(arm), np.abs(actions))
    left_over = left_over + _total(at_nodes, reactions)
    return float((np.abs(left_over).max(axis=1) / np.maximum(size.sum(axis=1), 1.0)).max())


def _total(matrices: Array, vectors: Array) -> Array:
    """For each case, the sum over all places of each one's matrix times its vector."""
    return vectors.reshape(len(vectors), -1) @ matrices.transpose(0, 2, 1).reshape(-1, COMPONENTS)
