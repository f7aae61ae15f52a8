"""A construction grid proposed from a layout of piles that is known only on the national grid."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from survey.grid import Grid

_NEIGHBOURS = 8
_SAME_DIRECTION_DEG = 0.3
_SAME_LINE_M = 0.05
_MOST_SAMPLED = 500  # piles whose neighbours vote on the direction


def lines_of(places_m: Sequence[float], gap_m: float) -> list[int]:
    """For each place, the number of the line that it is on, from 0. A gap of more than `gap_m` starts a new line."""
    order = np.argsort(places_m)
    numbers = np.empty(len(order), dtype=int)
    numbers[order] = np.concatenate([[0], np.cumsum(np.diff(np.asarray(places_m)[order]) > gap_m)])
    return numbers.tolist()


def propose_grid(points: Sequence[tuple[float, float]], bents: Sequence[str | None]) -> Grid | None:
    """Axes that follow the rows and bents of the points (X, Y), or None if they are too few to show any.

    A runs across the `bents` where they are named, else the long way; and from the first point toward the last.
    The origin is where the least A and the least B of any pile meet.
    """
    places = np.array([complex(x, y) for x, y in points])
    if len(set(places.tolist())) < 3:
        return None
    centred = places - places.mean()
    axis = _refined(centred, _commonest_direction(centred))
    turned = centred / axis
    if _spread(turned.imag, bents) < _spread(turned.real, bents):
        axis *= 1j
    if ((centred[-1] - centred[0]) / axis).real < 0:
        axis = -axis
    azimuth_deg = round(math.degrees(cmath.phase(axis)) % 360, 5) % 360
    axis = cmath.rect(1, math.radians(azimuth_deg))
    turned = centred / axis
    origin = places.mean() + complex(turned.real.min(), turned.imag.min()) * axis
    return Grid(round(float(origin.real), 4), round(float(origin.imag), 4), azimuth_deg)


def _commonest_direction(places: np.ndarray) -> complex:
    """Of the steps between neighbours, to within a right angle."""
    from scipy.spatial import KDTree

    plane = np.column_stack([places.real, places.imag])
    _, nearest = KDTree(plane).query(plane[:_MOST_SAMPLED], k=min(_NEIGHBOURS + 1, len(places)))
    steps = (places[np.asarray(nearest)] - places[:_MOST_SAMPLED, None]).ravel()
    steps = steps[np.abs(steps) > 0.5]
    if not len(steps):
        return 1 + 0j
    angles_deg = np.degrees(np.angle(steps)) % 90
    apart_deg = np.abs((angles_deg[:, None] - angles_deg + 45) % 90 - 45)
    votes = (apart_deg < _SAME_DIRECTION_DEG).sum(axis=1)
    longest = np.argmax(np.where(votes == votes.max(), np.abs(steps), 0))
    return complex(steps[longest] / abs(steps[longest]))


def _refined(places: np.ndarray, axis: complex) -> complex:
    """Turn the axis so that the piles of each row and each bent lie on it as nearly as they can."""
    for _ in range(3):
        turned = places / axis
        # One least-squares slope for all the lines, each taken about its own middle.
        rise = run = 0.0
        for along, across in ((turned.real, turned.imag), (turned.imag, -turned.real)):
            lines = np.array(lines_of(across.tolist(), _SAME_LINE_M))
            counts = np.bincount(lines)
            along = along - (np.bincount(lines, along) / counts)[lines]
            across = across - (np.bincount(lines, across) / counts)[lines]
            rise += float(along @ across)
            run += float(along @ along)
        axis *= cmath.rect(1, math.atan2(rise, run))
    return axis


def _spread(places_m: np.ndarray, bents: Sequence[str | None]) -> float:
    """Less along A than along B: the size of a named bent, or else the opposite of the wharf's size."""
    if None in bents or len(set(bents)) == len(bents):
        return -float(np.ptp(places_m))
    names = np.array(bents)
    return sum(float(np.ptp(places_m[names == name])) for name in list(dict.fromkeys(bents))[:50])
