"""Starting values for every observed point: those given, and the rest found from the observations."""

import math
from collections import defaultdict, deque

import numpy as np

from survey.adjustment.equations import Equations, Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import COORDINATES, Kind
from survey.adjustment.placing import place_points
from survey.adjustment.sightings import Sightings
from wharfsite.text import T, some


def approximate(equations: Equations) -> tuple[Floats, Unadjustable | None]:
    """Coordinates for all, and a refusal if some could not be found.

    Those are then put anywhere, so that the caller can first see whether the observations determine them at all.
    """
    xyz = equations.given.copy()
    for axis, kind in enumerate(COORDINATES):
        rows = equations.of(kind) & np.isnan(xyz[equations.at, axis])
        xyz[equations.at[rows], axis] = equations.values[rows]
    mirrored: list[str] = []
    if np.isnan(xyz[equations.observed]).any():
        _by_slope_distances(equations, xyz)
    if np.isnan(xyz[equations.observed[:, 0], :2]).any():
        mirrored = _in_plan(equations, xyz)
    if np.isnan(xyz[equations.observed[:, 2], 2]).any():
        _in_height(equations, xyz)
    lost = equations.observed & np.isnan(xyz)
    if not lost.any():
        return xyz, None
    middle = np.array([np.median(values[~np.isnan(values)]) if not np.isnan(values).all() else 0.0 for values in xyz.T])
    xyz[lost] = (middle + np.random.default_rng(0).uniform(-300, 300, xyz.shape))[lost]
    names = mirrored or [equations.names[index] for index in np.flatnonzero(lost.any(axis=1))]
    cause = (
        T(
            "The observations fit two mirror positions of {names}. Give approximate coordinates to choose.",
            names=some(names),
        )
        if mirrored
        else T("No approximate coordinates could be found for {names}. Give some.", names=some(names))
    )
    return xyz, Unadjustable(cause, points=names)


def _in_plan(equations: Equations, xyz: Floats) -> list[str]:
    observed = {equations.names[index]: index for index in np.flatnonzero(equations.observed[:, 0]).tolist()}
    known = {name: complex(*xyz[index, :2]) for name, index in observed.items() if not np.isnan(xyz[index, :2]).any()}
    frame = place_points(Sightings(equations.observations), known, list(observed))
    for name, where in frame.places.items():
        xyz[observed[name], :2] = where.real, where.imag
    return list(frame.doubtful)


def _in_height(equations: Equations, xyz: Floats) -> None:
    by_zenith = equations.lengths_m(xyz) * np.tan(math.pi / 2 - equations.values) - equations.raised
    rises = np.select(
        [equations.of(Kind.LEVEL, Kind.TRIG, Kind.DZ), equations.of(Kind.ZENITH)],
        [np.nan_to_num(equations.values), by_zenith],
        np.nan,
    )
    steps: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for start, end, rise in zip(equations.at.tolist(), equations.to.tolist(), rises.tolist(), strict=True):
        if not math.isnan(rise):
            steps[start].append((end, rise))
            steps[end].append((start, -rise))
    heights = xyz[:, 2]
    if np.isnan(heights[equations.observed[:, 2]]).all() and steps:
        heights[next(iter(steps))] = 0.0
    waiting = deque(np.flatnonzero(~np.isnan(heights)).tolist())
    while waiting:
        start = waiting.popleft()
        for end, rise in steps[start]:
            if math.isnan(heights[end]):
                heights[end] = heights[start] + rise
                waiting.append(end)


def _by_slope_distances(equations: Equations, xyz: Floats) -> None:
    """A point with slope distances to four placed points, not all in one plane, lies where their spheres meet."""
    rows = np.flatnonzero(equations.of(Kind.SLOPE) & ~np.isnan(equations.values))
    levelled = equations.of(Kind.ZENITH, Kind.LEVEL, Kind.TRIG, Kind.DZ)
    better_ways = set(equations.at[levelled]) | set(equations.to[levelled])
    spheres: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for row in rows:
        spheres[equations.at[row]].append((equations.to[row], equations.values[row]))
        spheres[equations.to[row]].append((equations.at[row], equations.values[row]))
    placed = True
    while placed:
        placed = False
        for point in [point for point in spheres if point not in better_ways and np.isnan(xyz[point]).any()]:
            known = np.array(
                [(*xyz[other], radius) for other, radius in spheres[point] if not np.isnan(xyz[other]).any()]
            )
            if len(known) >= 4:
                middle = known[:, :3].mean(axis=0)
                centres = known[:, :3] - middle
                powers = (centres**2).sum(axis=1) - known[:, 3] ** 2
                found, _, rank, _ = np.linalg.lstsq(2 * centres, powers - powers.mean(), rcond=1e-2)
                if rank == 3:
                    xyz[point] = np.where(np.isnan(xyz[point]), middle + found, xyz[point])
                    placed = True
