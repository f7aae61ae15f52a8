"""Solving a bent for its load cases."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from design.mechanics.assembly import Assembly
from design.mechanics.bent import Bent, Framing, LoadCase, station
from design.mechanics.forces import BentForces
from design.mechanics.frame import Array, Solution, solve
from design.mechanics.loaded_beam import LoadedBeam, member_at
from wharfsite.errors import BadInput
from wharfsite.text import T, Text, figure

_SHARES = np.linspace(0, 1, 33)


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
    at = {s: index for index, s in enumerate(stations)}
    points = np.zeros((len(cases), len(stations), 3))
    uniform = np.zeros((len(cases), len(stations) - 1))
    placed = np.zeros((len(cases), len(built.nodes), 6))
    weights = np.zeros((len(cases), len(built.members), 3))
    for index, case in enumerate(cases):
        for point in case.point_loads:
            points[index, at[station(point.s_m)]] += (point.along_kN, point.down_kN, point.moment_t_kNm)
        for load in case.uniform_loads:
            uniform[index, at[station(load.from_m)] : at[station(load.to_m)]] += load.down_kN_per_m
        for one in case.placed_loads:
            s, z = built.loaded[one]
            moment = np.cross(np.subtract(one.point, (s, 0, z)), one.force_kN) + np.array([0, one.moment_t_kNm, 0])
            placed[index, built.joints[s, z]] += (*one.force_kN, *moment)
        if case.head_push:
            placed[index, built.heads[case.head_push.pile], case.head_push.axis] += 1.0
        if case.with_weight_of_bars:
            weights[index, list(built.bars), 2] = [-bar.weight_kN_per_m for bar in built.bars.values()]
    beam = LoadedBeam(stations, built.beam_stations, points, uniform)
    node_loads = placed.copy()
    node_loads[:, : len(beam.nodes), [0, 2, 4]] += beam.at_nodes * (1, -1, 1)
    return _forces(bent, built, beam, placed, solve(built.frame, node_loads, weights))


def _places(bent: Bent, cases: Sequence[LoadCase], framing: Framing) -> set[float]:
    """Where the beam is loaded or held. Anything off it is refused."""
    uniform = [load for case in cases for load in case.uniform_loads]
    length = station(bent.beam.length_m)
    places: list[tuple[Text, list[float]]] = [
        *((T("Pile {name}", name=p.id), [p.below_head(0)[0]]) for p in bent.piles if p.id not in framing.seats),
        (T("A deck support"), [support.s_m for support in bent.deck_supports]),
        (T("A point load"), [load.s_m for case in cases for load in case.point_loads]),
        (T("A uniform load"), [s for load in uniform for s in (load.from_m, load.to_m)]),
    ]
    stations = [(what, station(s)) for what, own in places for s in dict.fromkeys(own)]
    faults = [
        T(
            "{what} lies at s = {place} m, off the beam, which runs from 0 to {length} m.",
            what=what,
            place=figure(s, 3),
            length=figure(length, 3),
        )
        for what, s in stations
        if not 0 <= s <= length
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
    return {s for _, s in stations}


def _along_bars(built: Assembly, solution: Solution) -> tuple[tuple[tuple[str, float, float], ...], Array]:
    """The forces at 33 places on each length of bar. Between its ends only its weight acts."""
    places = []
    forces = [np.zeros((len(solution.end_forces), 0, 6))]
    for index, bar in built.bars.items():
        start, end = (built.nodes[node] for node in (built.members[index].start, built.members[index].end))
        run = end.s_m - start.s_m
        rise = end.z_m - start.z_m
        first = -solution.start_forces[:, index, None]
        last = solution.end_forces[:, index, None]
        along = first + (last - first) * _SHARES[:, None]
        along[:, :, 4] -= (last - first)[:, :, 2] * np.hypot(run, rise) * _SHARES * (1 - _SHARES) / 2
        places += [(bar.name, start.s_m + share * run, start.z_m + share * rise) for share in _SHARES.tolist()]
        forces.append(along)
    return tuple(places), np.concatenate(forces, axis=1)


def _forces(bent: Bent, built: Assembly, beam: LoadedBeam, placed: Array, solution: Solution) -> BentForces:
    starts = solution.start_forces[:, : len(beam.nodes) - 1]
    tops = [lengths[0] for lengths in built.piles]
    shear, moment = beam.internal_forces(starts[:, :, 2], starts[:, :, 4])
    below = [(pile, index) for pile, lengths in enumerate(built.piles) for index in lengths[1:]]
    joints = [(pile, built.nodes[built.members[index].end].z_m) for pile, index in below]
    heads = solution.end_forces[:, tops]
    lower = np.array([index for _, index in below], dtype=int)
    bar_places, in_bars = _along_bars(built, solution)
    held_nodes = [built.joints[place] for place in built.held]
    return BentForces(
        piles=tuple(pile.id for pile in bent.piles),
        cuts=(*((pile, None) for pile in range(len(tops))), *joints, *joints),
        bar_places=bar_places,
        held=tuple(built.held),
        stations_m=beam.stations,
        imbalance=solution.imbalance,
        in_piles=np.concatenate([heads, solution.end_forces[:, lower], -solution.start_forces[:, lower - 1]], axis=1),
        on_heads=-(heads.reshape(len(heads), -1, 2, 3) @ solution.axes[tops]).reshape(heads.shape),
        in_bars=in_bars,
        start_moment_kNm=moment,
        start_shear_kN=shear,
        torsion_kNm=starts[:, member_at(beam.nodes, beam.stations[:-1]), 3],
        down_kN_per_m=beam.uniform,
        down_kN=beam.points[:, :, 1],
        on_deck=-solution.reactions[:, held_nodes],
        head_sway_m=solution.movements[:, built.heads, :2],
        sway_mm=solution.movements[:, 0, 0] * 1000,
        yielded_m=(placed * solution.movements).sum(axis=(1, 2)),
    )
