"""The clearance in space between piles (JTJ 291-98 11.1.1)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

NEAR_M = 0.5
_STEPS = 30  # of a search that keeps 0.618 of a pile's length each time
_GOLDEN_INSET = 0.381966
_LEVEL = 2  # its place in (A, B, level)
_PLAN = slice(2)


class Shaft(NamedTuple):
    """A pile's axis from head to toe, as (A, B, level).

    It may lie `slack_m` from there at its head, and `spread` further for each metre along it.
    """

    head: tuple[float, float, float]
    toe: tuple[float, float, float]
    radius_m: float
    slack_m: float = 0.0
    spread: float = 0.0


class Gap(NamedTuple):
    """Between two shafts' surfaces, by their positions in the list: as they are placed, and at worst."""

    first: int
    second: int
    nominal_m: float
    least_m: float
    level_m: float


def _dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The scalar product of each row with its fellow."""
    return np.einsum("ij,ij->i", one, other)


def _closest(heads: np.ndarray, runs: np.ndarray, spreads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For pairs, the least of distance less spread, and its level. It is convex, so a golden section finds it.

    Each array holds the first shafts of all the pairs, and then the second. A run goes from head to toe.
    """
    lengths_m = np.linalg.norm(runs, axis=2)
    first_length_m, second_length_m = lengths_m
    first_way, second_way = runs / lengths_m[:, :, None]
    first_head, second_head = heads
    first_spread, second_spread = spreads
    offset = first_head - second_head
    square = _dot(offset, offset)
    along_first = _dot(offset, first_way)
    along_second = _dot(offset, second_way)
    cosine = _dot(first_way, second_way)
    lean = second_spread / np.sqrt(1 - second_spread**2)

    def gap(s: np.ndarray) -> np.ndarray:
        """From the point `s` m down the first axis to the worst point, `t` m down the second."""
        # The perpendicular from that point to the second axis has this foot and this height.
        foot = along_second + s * cosine
        height = np.sqrt(np.maximum(square + 2 * s * along_first + s * s - foot * foot, 0))
        # The second shaft spreads as it goes down, so its worst point lies past the foot.
        t = np.clip(foot + lean * height, 0, second_length_m)
        return np.hypot(height, t - foot) - first_spread * s - second_spread * t

    low = np.zeros(len(offset))
    high = first_length_m
    for _ in range(_STEPS):
        inset = _GOLDEN_INSET * (high - low)
        nearer = gap(low + inset) < gap(high - inset)
        low = np.where(nearer, low, low + inset)
        high = np.where(nearer, high - inset, high)
    return gap(low), first_head[:, _LEVEL] + low * first_way[:, _LEVEL]


def _overlapping_in_plan(heads: np.ndarray, toes: np.ndarray, reach_m: np.ndarray) -> np.ndarray:
    """The pairs whose boxes in plan meet, once each is widened by its reach: a row of firsts and a row of seconds."""
    middles = (heads + toes)[:, _PLAN] / 2
    halves = np.abs((toes - heads)[:, _PLAN]) / 2 + reach_m[:, None]
    # In units of the largest half-box, two boxes can meet only if their middles are within 2 along each axis.
    scaled = middles / halves.max(axis=0)
    pairs = KDTree(scaled).query_pairs(2, p=math.inf, output_type="ndarray").T
    firsts, seconds = pairs
    do_meet = (np.abs(middles[firsts] - middles[seconds]) <= halves[pairs].sum(axis=0)).all(axis=1)
    return pairs[:, do_meet]


def _rounded_m(values_m: np.ndarray) -> list[float]:
    """To 1 mm, with no negative zero."""
    return (np.round(values_m, 3) + 0.0).tolist()


def gaps(shafts: Sequence[Shaft], near_m: float = NEAR_M) -> list[Gap]:
    """Every pair that may come within `near_m`, worst first."""
    if len(shafts) < 2:
        return []
    heads = np.array([shaft.head for shaft in shafts], dtype=float)
    toes = np.array([shaft.toe for shaft in shafts], dtype=float)
    radii_m = np.array([shaft.radius_m for shaft in shafts], dtype=float)
    slacks_m = np.array([shaft.slack_m for shaft in shafts], dtype=float)
    spreads = np.array([shaft.spread for shaft in shafts], dtype=float)
    runs = toes - heads
    reach_m = radii_m + slacks_m + spreads * np.linalg.norm(runs, axis=1) + near_m / 2
    pairs = _overlapping_in_plan(heads, toes, reach_m)

    least_m, level_m = _closest(heads[pairs], runs[pairs], spreads[pairs])
    least_m -= (radii_m + slacks_m)[pairs].sum(axis=0)
    is_near = least_m <= near_m
    pairs = pairs[:, is_near]
    least_m = least_m[is_near]
    level_m = level_m[is_near]

    between_axes_m, _ = _closest(heads[pairs], runs[pairs], 0 * spreads[pairs])
    nominal_m = between_axes_m - radii_m[pairs].sum(axis=0)
    columns = (*pairs.tolist(), _rounded_m(nominal_m), _rounded_m(least_m), _rounded_m(level_m))
    found = map(Gap._make, zip(*columns, strict=True))
    return sorted(found, key=lambda gap: (gap.least_m, gap.first, gap.second))
