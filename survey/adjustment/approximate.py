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
    middle = np.array([_median_of_known(values) for values in xyz.T])
    xyz[lost] = (middle + np.random.default_rng(0).uniform(-300, 300, xyz.shape))[lost]
    if mirrored:
        cause = T(
            "The observations fit two mirror positions of {names}. Give approximate coordinates to choose.",
            names=some(mirrored),
        )
        return xyz, Unadjustable(cause, points=mirrored)
    names = [equations.names[index] for index in np.flatnonzero(lost.any(axis=1))]
    cause = T("No approximate coordinates could be found for {names}. Give some.", names=some(names))
    return xyz, Unadjustable(cause, points=names)


def _median_of_known(values: Floats) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if len(known) else 0.0


def _in_plan(equations: Equations, xyz: Floats) -> list[str]:
    """Fill in X and Y where they can be found. Gives the points that are left with two possible places."""
    observed = {equations.names[index]: index for index in np.flatnonzero(equations.observed[:, 0]).tolist()}
    known = {name: complex(*xyz[index, :2]) for name, index in observed.items() if not np.isnan(xyz[index, :2]).any()}
    frame = place_points(Sightings(equations.observations), known, list(observed))
    for name, where in frame.places.items():
        xyz[observed[name], :2] = where.real, where.imag
    return list(frame.doubtful)


def _in_height(equations: Equations, xyz: Floats) -> None:
    """Fill in heights, outward from those that are known. With none known, one point starts at zero."""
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
            known = [(other, radius_m) for other, radius_m in spheres[point] if not np.isnan(xyz[other]).any()]
            found = _where_spheres_meet(xyz, known)
            if found is not None:
                xyz[point] = np.where(np.isnan(xyz[point]), found, xyz[point])
                placed = True


def _where_spheres_meet(xyz: Floats, spheres: list[tuple[int, float]]) -> Floats | None:
    """Each sphere is its centre's number and its radius in m. Their equations, less their mean, are linear."""
    if len(spheres) < 4:
        return None
    table = np.array([(*xyz[centre], radius_m) for centre, radius_m in spheres])
    centres = table[:, :3]
    radii_m = table[:, 3]
    middle = centres.mean(axis=0)
    offsets = centres - middle
    powers = (offsets**2).sum(axis=1) - radii_m**2
    found, _, rank, _ = np.linalg.lstsq(2 * offsets, powers - powers.mean(), rcond=1e-2)
    return middle + found if rank == 3 else None
