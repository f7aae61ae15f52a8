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

from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure, some

Array = NDArray[np.float64]
RIGID = math.inf

_MOVEMENTS = (
    T("move along s"),
    T("move along t"),
    T("move vertically"),
    T("turn about s"),
    T("turn about t"),
    T("turn about z"),
)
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


def solve(frame: Frame, node_loads: Array, member_loads: Array) -> Solution:
    """Solve for loads [case, node, 6] and for uniform loads per metre [case, member, 3], both in global axes."""
    points = np.array([(node.s_m, node.t_m, node.z_m) for node in frame.nodes])
    starts, ends = np.array([(member.start, member.end) for member in frame.members]).T
    spans = points[ends] - points[starts]
    each = np.arange(len(starts))
    lengths = np.linalg.norm(spans, axis=1)
    axes = _axes(spans)
    cases = len(node_loads)
    member_forces = 6 * len(starts)
    freedoms = 6 * len(points)
    springs = [(6 * s.node + i, k) for s in frame.supports for i, k in enumerate(s.springs) if k > 0]
    fixed = [freedom for freedom, stiffness in springs if stiffness == RIGID]
    springs = [spring for spring in springs if spring[1] != RIGID]
    free = np.delete(np.arange(freedoms), fixed)
    held = [freedom for freedom, _ in springs]
    size = member_forces + len(springs)
    carry = _carry_to_start(lengths)
    to_global = np.zeros((len(starts), 6, 6))
    to_global[:, :3, :3] = to_global[:, 3:, 3:] = axes.transpose(0, 2, 1)
    cantilevers, sags = _flexibilities(frame.members, lengths)

    by_member = np.zeros((len(points), 6, len(starts), 6))
    blocks = np.zeros((len(starts), 6, len(starts), 6))
    by_member[ends, :, each] += to_global
    by_member[starts, :, each] -= to_global @ carry
    blocks[each, :, each] = cantilevers
    system = np.zeros((size + len(free), size + len(free)))
    balance = np.zeros((freedoms, size))
    columns = np.arange(member_forces, size)
    balance[:, :member_forces] = by_member.reshape(freedoms, -1)
    balance[held, columns] = 1.0
    system[:member_forces, :member_forces] = -_FLEXIBILITY_SCALE * blocks.reshape(member_forces, -1)
    system[columns, columns] = [-_FLEXIBILITY_SCALE / stiffness for _, stiffness in springs]
    system[size:, :size] = balance[free]
    system[:size, size:] = balance[free].T

    member_loads = member_loads if member_loads.any() else member_loads[:1]  # zeros, which stand for every case
    local_loads = _times(axes, member_loads)
    at_start = _times(lengths[:, None, None] * _carry_to_start(lengths / 2)[:, :, :3], local_loads)
    known = np.zeros((cases, len(system)))
    known[:, :member_forces] = _FLEXIBILITY_SCALE * _times(sags, local_loads).reshape(len(local_loads), -1)
    loads = (node_loads + np.eye(len(points))[:, starts] @ _times(to_global, at_start)).reshape(cases, -1)
    known[:, size:] = loads[:, free]
    released = [6 * index + i for index, member in enumerate(frame.members) if member.pinned_end for i in (4, 5)]
    system[released] = 0.0
    system[:, released] = 0.0
    known[:, released] = 0.0
    system[released, released] = 1.0
    if not _plainly_stable(frame):
        _refuse_mechanism(frame, system[size:, :size], free)
    try:
        unknown: Any = _solved(system, known)
    except np.linalg.LinAlgError as error:
        raise Unsolvable(T("Rigid parts of the frame hold one another, so their forces cannot be shared.")) from error

    movements, reactions = np.zeros((2, cases, freedoms))
    movements[:, free] = unknown[:, size:] / _FLEXIBILITY_SCALE
    reactions[:, fixed] = unknown[:, :size] @ balance[fixed].T - loads[:, fixed]
    reactions -= unknown[:, member_forces:size] @ balance[:, member_forces:].T
    movements = movements.reshape(cases, -1, 6)
    reactions = reactions.reshape(cases, -1, 6)
    end_forces = unknown[:, :member_forces].reshape(cases, -1, 6)
    _refuse_near_mechanism(frame, movements)
    imbalance = _imbalance(points, node_loads, reactions, points[starts] + spans / 2, member_loads * lengths[:, None])
    if not imbalance <= _BALANCE_TOLERANCE:
        raise Unsolvable(T("The reactions do not balance the loads, so the analysis is not used."))
    return Solution(movements, -_times(carry, end_forces) - at_start, end_forces, axes, reactions, imbalance)


def _solved(system: Array, known: Array) -> Any:
    """Where the cases outnumber the loaded freedoms, it is quicker to solve for a unit load on each of those."""
    loaded = np.flatnonzero(known.any(axis=0))
    if len(loaded) >= len(known):
        return np.linalg.solve(system, known.T).T
    return known[:, loaded] @ np.linalg.solve(system, (np.arange(len(system))[:, None] == loaded) * 1.0).T


def _times(matrices: Array, vectors: Array) -> Array:
    """Each member's matrix times its vector in each case."""
    return (matrices @ vectors.transpose(1, 2, 0)).transpose(2, 0, 1)


def _axes(spans: Array) -> Array:
    def axes(s: float, t: float, z: float) -> list[tuple[float, float, float]]:
        length = math.hypot(s, t, z)
        s, t, z = (s / length, t / length, z / length) if length else (0.0, 0.0, 1.0)
        level = math.hypot(s, t)
        cos, sin = (s / level, t / level) if level > 1e-12 else (1.0, 0.0)
        return [(s, t, z), (-sin, cos, 0.0), (-z * cos, -z * sin, s * cos + t * sin)]

    return np.array([axes(*span) for span in spans.tolist()])


def _carry_to_start(lengths: Array) -> Array:
    carry = np.tile(np.eye(6), (len(lengths), 1, 1))
    carry[:, 4, 2] = -lengths
    carry[:, 5, 1] = lengths
    return carry


def _flexibilities(members: tuple[Member, ...], lengths: Array) -> tuple[Array, Array]:
    """As cantilevers: the movement of each member's end under forces there, and under uniform loads."""
    axial, EIy, EIz, GJ = np.array(
        [(m.axial_flexibility_m_per_kN, m.EIy_kNm2, m.EIz_kNm2, m.GJ_kNm2) for m in members]
    ).T
    about_y = lengths / EIy
    about_z = lengths / EIz
    tip = np.zeros((len(members), 6, 6))
    sag = np.zeros((len(members), 6, 3))
    tip[:, 0, 0] = axial
    tip[:, 3, 3] = lengths / GJ
    sag[:, 0, 0] = axial * lengths / 2
    for across, about, turn, sign in ((1, 5, about_z, 1), (2, 4, about_y, -1)):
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
    while reached := {node for start, end in pairs if (start in firm) != (end in firm) for node in (start, end)}:
        firm |= reached
    return len(firm) == len(frame.nodes)


def _refuse_mechanism(frame: Frame, balance: Array, freedoms: Any) -> None:
    """A frame is stable when its forces can balance any load: a matter of geometry, whatever the stiffnesses."""
    values = np.linalg.svd(balance, compute_uv=False)
    rank = int(np.sum(values > _RANK_TOLERANCE * values[0]))
    if rank == len(balance):
        return
    free = np.zeros((len(frame.nodes), 6), dtype=bool)
    free.flat[freedoms] = np.linalg.norm(np.linalg.svd(balance)[0][:, rank:], axis=1) > 1e-6
    raise Mechanism(
        T(
            "The frame is a mechanism: {places} can {movements} with nothing to resist it.",
            places=some((node.name for node, moves in zip(frame.nodes, free, strict=True) if moves.any()), 4),
            movements=[name for name, moves in zip(_MOVEMENTS, free.T, strict=True) if moves.any()],
        )
    )


def _refuse_near_mechanism(frame: Frame, movements: Array) -> None:
    turns = np.abs(movements[:, :, 3:]).max(axis=0)
    node, axis = np.unravel_index(np.argmax(turns), turns.shape)
    if turns[node, axis] > _LARGEST_TURN_RAD:
        raise Mechanism(
            T(
                "The frame is all but a mechanism: {place} would {movement} by {angle} rad.",
                place=frame.nodes[node].name,
                movement=_MOVEMENTS[3 + axis],
                angle=figure(turns[node, axis]),
            )
        )


def _imbalance(points: Array, loads: Array, reactions: Array, middles: Array, member_totals: Array) -> float:
    """Add up loads and reactions about the frame's centre, without the matrices that produced them."""
    about_centre = np.tile(np.eye(6), (len(points) + len(middles), 1, 1))
    arms = np.concatenate([points, middles]) - points.mean(axis=0)
    about_centre[:, [5, 3, 4], [1, 2, 0]] = arms
    about_centre[:, [4, 5, 3], [2, 0, 1]] = -arms
    at_nodes = about_centre[: len(points)]
    at_middles = about_centre[len(points) :, :, :3]
    left_over = size = np.zeros((len(loads), 6))
    for arm, actions in ((at_nodes, loads), (at_middles, member_totals)):
        left_over = left_over + _total(arm, actions)
        size = size + _total(np.abs(arm), np.abs(actions))
    left_over = left_over + _total(at_nodes, reactions)
    return float((np.abs(left_over).max(axis=1) / np.maximum(size.sum(axis=1), 1.0)).max())


def _total(matrices: Array, vectors: Array) -> Array:
    return vectors.reshape(len(vectors), -1) @ matrices.transpose(0, 2, 1).reshape(-1, 6)
