"""Solving a bent for its load cases."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from design.mechanics.assembly import Assembly
from design.mechanics.bent import Bent, Framing, LoadCase, station
from design.mechanics.components import (
    ALONG_S,
    ALONG_Z,
    BENDING_Y,
    COMPONENTS,
    FORCE_S,
    FORCE_Z,
    IN_PLAN,
    LOAD_DOWN,
    MOMENT_T,
    SHEAR_Z,
    TORSION,
)
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array, Solution, solve
from design.mechanics.loaded_beam import LoadedBeam, member_at
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

_SHARES = np.linspace(0, 1, 33)  # of a length of bar: the places where its forces are given


def compare(bent: Bent) -> dict[str, Any]:
    """The bent's forces under its loads, as designed (offsets ignored) and as built."""
    designed = replace(bent, piles=tuple(replace(pile, offset_s_mm=0.0, offset_t_mm=0.0) for pile in bent.piles))
    loads = [LoadCase(bent.uniform_loads, bent.point_loads)]
    return {"as_designed": analyse(designed, loads).summary(), "as_built": analyse(bent, loads).summary()}


def analyse(bent: Bent, cases: Sequence[LoadCase], framing: Framing | None = None) -> BentForces:
    """Solve the bent, with its piles at their offsets, for each of the load cases (and not for its own loads)."""
    framing = framing or Framing()
    places = _places(bent, cases, framing)
    built = Assembly(bent, framing, {load for case in cases for load in case.placed_loads})
    stations = sorted({*places, *built.beam_stations})
    beam = _loaded_beam(cases, stations, built.beam_stations)
    placed = _placed_loads(cases, built)
    node_loads = placed.copy()
    # The beam's loads are along, down and clockwise, but the frame's z is up.
    node_loads[:, : len(beam.nodes), [FORCE_S, FORCE_Z, MOMENT_T]] += beam.at_nodes * (1, -1, 1)
    solution = solve(built.frame, node_loads, _bar_weights(cases, built))
    return _forces(bent, built, beam, placed, solution)


def _loaded_beam(cases: Sequence[LoadCase], stations_m: list[float], nodes_m: list[float]) -> LoadedBeam:
    """The point loads and uniform loads that act on the beam's axis."""
    index_of = {s_m: index for index, s_m in enumerate(stations_m)}
    points = np.zeros((len(cases), len(stations_m), 3))
    uniform = np.zeros((len(cases), len(stations_m) - 1))
    for index, case in enumerate(cases):
        for point in case.point_loads:
            points[index, index_of[station(point.s_m)]] += (point.along_kN, point.down_kN, point.moment_t_kNm)
        for load in case.uniform_loads:
            first = index_of[station(load.from_m)]
            last = index_of[station(load.to_m)]
            uniform[index, first:last] += load.down_kN_per_m
    return LoadedBeam(stations_m, nodes_m, points, uniform)


def _placed_loads(cases: Sequence[LoadCase], built: Assembly) -> Array:
    """[case, node, component]: each placed load carried along its arm to a joint, and the pushes on pile heads."""
    placed = np.zeros((len(cases), len(built.nodes), COMPONENTS))
    for index, case in enumerate(cases):
        for load in case.placed_loads:
            s_m, z_m = built.loaded[load]
            arm_m = np.subtract(load.point, (s_m, 0, z_m))
            moment_kNm = np.cross(arm_m, load.force_kN) + np.array([0, load.moment_t_kNm, 0])
            placed[index, built.joints[s_m, z_m]] += (*load.force_kN, *moment_kNm)
        if case.head_push:
            placed[index, built.heads[case.head_push.pile], case.head_push.axis] += 1.0
    return placed


def _bar_weights(cases: Sequence[LoadCase], built: Assembly) -> Array:
    """[case, member, axis], in kN/m."""
    weights = np.zeros((len(cases), len(built.members), 3))
    for index, case in enumerate(cases):
        if case.with_weight_of_bars:
            weights[index, list(built.bars), ALONG_Z] = [-bar.weight_kN_per_m for bar in built.bars.values()]
    return weights


def _places(bent: Bent, cases: Sequence[LoadCase], framing: Framing) -> set[float]:
    """Where the beam is loaded or held. Anything off it is refused."""
    length_m = station(bent.beam.length_m)
    places = []
    faults = []
    for what, own_m in _named_places(bent, cases, framing):
        for s_m in map(station, dict.fromkeys(own_m)):
            places.append(s_m)
            if not 0 <= s_m <= length_m:
                faults.append(
                    T(
                        "{what} lies at s = {place} m, off the beam, which runs from 0 to {length} m.",
                        what=what,
                        place=figure(s_m, 3),
                        length=figure(length_m, 3),
                    )
                )
    faults += _other_faults(bent, cases)
    if faults:
        raise BadInput(*faults)
    return set(places)


def _named_places(bent: Bent, cases: Sequence[LoadCase], framing: Framing) -> Iterator[tuple[Text, list[float]]]:
    """Each thing that holds or loads the beam, with its places along s."""
    for pile in bent.piles:
        if pile.id not in framing.seats:
            yield T("Pile {name}", name=pile.id), [pile.below_head(0)[ALONG_S]]
    yield T("A deck support"), [support.s_m for support in bent.deck_supports]
    yield T("A point load"), [load.s_m for case in cases for load in case.point_loads]
    ends_m: list[float] = []
    for case in cases:
        for load in case.uniform_loads:
            ends_m += (load.from_m, load.to_m)
    yield T("A uniform load"), ends_m


def _other_faults(bent: Bent, cases: Sequence[LoadCase]) -> Iterator[Text]:
    for case in cases:
        for load in case.uniform_loads:
            if load.to_m <= load.from_m:
                yield T(
                    "The uniform load from {start} m must end further along the beam.", start=figure(load.from_m, 3)
                )
    for name, count in Counter(pile.id for pile in bent.piles).items():
        if count > 1:
            yield T("Pile {name} is listed twice.", name=name)
    if station(bent.beam.length_m) <= 0:
        yield T("The beam has no length.")


def _along_bars(built: Assembly, solution: Solution) -> tuple[tuple[tuple[str, float, float], ...], Array]:
    """The forces at 33 places on each length of bar. Between its ends only its weight acts."""
    places = []
    forces = [np.zeros((len(solution.end_forces), 0, COMPONENTS))]
    for index, bar in built.bars.items():
        member = built.members[index]
        start = built.nodes[member.start]
        end = built.nodes[member.end]
        run = end.s_m - start.s_m
        rise = end.z_m - start.z_m
        first = -solution.start_forces[:, index, None]
        last = solution.end_forces[:, index, None]
        along = first + (last - first) * _SHARES[:, None]
        # The weight, which is the change in shear, adds a parabola to the moment's straight line.
        shear_change_kN = (last - first)[:, :, SHEAR_Z]
        along[:, :, BENDING_Y] -= shear_change_kN * np.hypot(run, rise) * _SHARES * (1 - _SHARES) / 2
        places += [(bar.name, start.s_m + share * run, start.z_m + share * rise) for share in _SHARES.tolist()]
        forces.append(along)
    return tuple(places), np.concatenate(forces, axis=1)


def _forces(bent: Bent, built: Assembly, beam: LoadedBeam, placed: Array, solution: Solution) -> BentForces:
    """Read the forces in the beam, the piles and the bars out of the frame's solution."""
    in_beam = solution.start_forces[:, : len(beam.nodes) - 1]
    shear_kN, moment_kNm = beam.internal_forces(in_beam[:, :, SHEAR_Z], in_beam[:, :, BENDING_Y])

    # A pile's lengths are listed from the head down and point up, so each one's end is its top.
    top_lengths = [lengths[0] for lengths in built.piles]
    heads = solution.end_forces[:, top_lengths]
    # The forces, and then the moments, turned into global axes.
    heads_global = (heads.reshape(len(heads), -1, 2, 3) @ solution.axes[top_lengths]).reshape(heads.shape)

    below = [(pile, index) for pile, lengths in enumerate(built.piles) for index in lengths[1:]]
    joints = [(pile, built.nodes[built.members[index].end].z_m) for pile, index in below]
    lower_lengths = np.array([index for _, index in below], dtype=int)
    below_joints = solution.end_forces[:, lower_lengths]
    above_joints = -solution.start_forces[:, lower_lengths - 1]

    bar_places, in_bars = _along_bars(built, solution)
    held_nodes = [built.joints[place] for place in built.held]
    return BentForces(
        piles=tuple(pile.id for pile in bent.piles),
        cuts=(*((pile, None) for pile in range(len(top_lengths))), *joints, *joints),
        bar_places=bar_places,
        held=tuple(built.held),
        stations_m=beam.stations,
        imbalance=solution.imbalance,
        in_piles=np.concatenate([heads, below_joints, above_joints], axis=1),
        on_heads=-heads_global,
        in_bars=in_bars,
        start_moment_kNm=moment_kNm,
        start_shear_kN=shear_kN,
        torsion_kNm=in_beam[:, member_at(beam.nodes, beam.stations[:-1]), TORSION],
        down_kN_per_m=beam.uniform,
        down_kN=beam.points[:, :, LOAD_DOWN],
        on_deck=-solution.reactions[:, held_nodes],
        head_sway_m=solution.movements[:, built.heads, IN_PLAN],
        sway_mm=solution.movements[:, 0, ALONG_S] * 1000,  # of the first node, at the beam's start
        yielded_m=(placed * solution.movements).sum(axis=(1, 2)),
    )
