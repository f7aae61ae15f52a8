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
    spans = np.array([points[member.end] - points[member.start] for member in frame.members])
    lengths = np.linalg.norm(spans, axis=1)
    axes = np.array([_axes(span) for span in spans])
    local_loads = np.einsum("mij,cmj->cmi", axes, member_loads)
    cases, member_forces, freedoms = len(node_loads), 6 * len(frame.members), 6 * len(points)
    springs = [(6 * s.node + i, k) for s in frame.supports for i, k in enumerate(s.springs) if k > 0]

    size = member_forces + len(springs)
    balance, flexibility = np.zeros((freedoms, size)), np.zeros((size, size))
    own_deflection, loads = np.zeros((cases, size)), node_loads.astype(float)
    carried = np.ones(size, dtype=bool)
    for index, (member, length) in enumerate(zip(frame.members, lengths, strict=True)):
        own, to_global = slice(6 * index, 6 * index + 6), np.kron(np.eye(2), axes[index].T)
        balance[6 * member.end : 6 * member.end + 6, own] += to_global
        balance[6 * member.start : 6 * member.start + 6, own] -= to_global @ _carry_to_start(length)
        flexibility[own, own] = _cantilever(member, length)
        own_deflection[:, own] = local_loads[:, index] @ _deflection_under_load(member, length).T
        loads[:, member.start] += local_loads[:, index] @ (to_global @ _load_at_start(length)).T
        carried[6 * index + 4 : 6 * index + 6] = not member.pinned_end
    for column, (freedom, stiffness) in enumerate(springs, start=member_forces):
        balance[freedom, column], flexibility[column, column] = 1.0, 1.0 / stiffness

    balance, flexibility = balance[:, carried], flexibility[np.ix_(carried, carried)]
    _refuse_mechanism(frame, balance)
    system = np.block([[-_FLEXIBILITY_SCALE * flexibility, balance.T], [balance, np.zeros((freedoms, freedoms))]])
    known = np.hstack([_FLEXIBILITY_SCALE * own_deflection[:, carried], loads.reshape(cases, freedoms)])
    try:
        unknown = np.linalg.solve(system, known.T).T
    except np.linalg.LinAlgError as error:
        raise Unsolvable(T("Rigid parts of the frame hold one another, so their forces cannot be shared.")) from error

    forces = np.zeros((cases, size))
    forces[:, carried] = unknown[:, :-freedoms]
    movements = unknown[:, -freedoms:].reshape(cases, -1, 6) / _FLEXIBILITY_SCALE
    end_forces = forces[:, :member_forces].reshape(cases, -1, 6)
    start_forces = -np.einsum("mij,cmj->cmi", np.array([_carry_to_start(x) for x in lengths]), end_forces)
    start_forces -= np.einsum("mij,cmj->cmi", np.array([_load_at_start(x) for x in lengths]), local_loads)
    reactions = np.zeros((cases, freedoms))
    for column, (freedom, _) in enumerate(springs, start=member_forces):
        reactions[:, freedom] -= forces[:, column]
    by_node = reactions.reshape(cases, -1, 6)

    _refuse_near_mechanism(frame, movements)
    middles = points[[member.start for member in frame.members]] + spans / 2
    imbalance = _imbalance(points, node_loads, by_node, middles, member_loads * lengths[:, None])
    if not imbalance <= _BALANCE_TOLERANCE:
        raise Unsolvable(T("The reactions do not balance the loads, so the analysis is not used."))
    return Solution(movements, start_forces, end_forces, axes, by_node, imbalance)


def _axes(span: Array) -> Array:
    length = np.linalg.norm(span)
    x = span / length if length > 0 else np.array([0.0, 0.0, 1.0])
    level = math.hypot(x[0], x[1])
    y = np.array([-x[1] / level, x[0] / level, 0.0]) if level > 1e-12 else np.array([0.0, 1.0, 0.0])
    return np.array([x, y, np.cross(x, y)])


def _carry_to_start(length: float) -> Array:
    carry = np.eye(6)
    carry[4, 2], carry[5, 1] = -length, length
    return carry


def _load_at_start(length: float) -> Array:
    return length * _carry_to_start(length / 2)[:, :3]


def _cantilever(member: Member, length: float) -> Array:
    about_y, about_z = length / member.EIy_kNm2, length / member.EIz_kNm2
    along = (member.axial_flexibility_m_per_kN, about_z * length**2 / 3, about_y * length**2 / 3)
    flexibility = np.diag([*along, length / member.GJ_kNm2, about_y, about_z])
    flexibility[1, 5] = flexibility[5, 1] = about_z * length / 2
    flexibility[2, 4] = flexibility[4, 2] = -about_y * length / 2
    return flexibility


def _deflection_under_load(member: Member, length: float) -> Array:
    deflection = np.zeros((6, 3))
    deflection[0, 0] = member.axial_flexibility_m_per_kN * length / 2
    deflection[1, 1], deflection[5, 1] = length**4 / 8 / member.EIz_kNm2, length**3 / 6 / member.EIz_kNm2
    deflection[2, 2], deflection[4, 2] = length**4 / 8 / member.EIy_kNm2, -(length**3) / 6 / member.EIy_kNm2
    return deflection


def _refuse_mechanism(frame: Frame, balance: Array) -> None:
    """A frame is stable when its forces can balance any load: a matter of geometry, whatever the stiffnesses."""
    values = np.linalg.svd(balance, compute_uv=False)
    rank = int(np.sum(values > _RANK_TOLERANCE * values[0]))
    if rank == len(balance):
        return
    free = np.linalg.norm(np.linalg.svd(balance)[0][:, rank:], axis=1).reshape(-1, 6) > 1e-6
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
    centre = points.mean(axis=0)

    def about_centre(places: Array, actions: Array) -> Array:
        moments = np.cross(places - centre, actions[:, :, :3])
        return np.concatenate([actions[:, :, :3], moments + actions[:, :, 3:]], axis=2)

    on_members = np.concatenate([member_totals, np.zeros_like(member_totals)], axis=2)
    applied = np.concatenate([about_centre(points, loads), about_centre(middles, on_members)], axis=1)
    left_over = applied.sum(axis=1) + about_centre(points, reactions).sum(axis=1)
    return float((np.abs(left_over).max(axis=1) / np.maximum(np.abs(applied).sum(axis=(1, 2)), 1.0)).max())
