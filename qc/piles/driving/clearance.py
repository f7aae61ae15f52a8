"""The clearance in space between piles (JTJ 291-98 11.1.1)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

NEAR_M = 0.5
_STEPS = 30  # of a search that keeps 0.618 of a pile's length each time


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


def _closest(heads: np.ndarray, runs: np.ndarray, spreads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For pairs, the least of distance less spread, and its level. It is convex, so a golden section finds it."""
    lengths = np.linalg.norm(runs, axis=2)
    ways = runs / lengths[:, :, None]
    offset = heads[0] - heads[1]
    products = ((offset, offset), (offset, ways[0]), (offset, ways[1]), (ways[0], ways[1]))
    square, along_first, along_second, cosine = (np.einsum("ij,ij->i", one, other) for one, other in products)
    lean = spreads[1] / np.sqrt(1 - spreads[1] ** 2)

    def gap(s: np.ndarray) -> np.ndarray:
        foot = along_second + s * cosine
        height = np.sqrt(np.maximum(square + 2 * s * along_first + s * s - foot * foot, 0))
        t = np.clip(foot + lean * height, 0, lengths[1])
        return np.hypot(height, t - foot) - spreads[0] * s - spreads[1] * t

    low = np.zeros(len(offset))
    high = lengths[0]
    for _ in range(_STEPS):
        inset = 0.381966 * (high - low)
        nearer = gap(low + inset) < gap(high - inset)
        low = np.where(nearer, low, low + inset)
        high = np.where(nearer, high - inset, high)
    return gap(low), heads[0][:, 2] + low * ways[0][:, 2]


def gaps(shafts: Sequence[Shaft], near_m: float = NEAR_M) -> list[Gap]:
    """Every pair that may come within `near_m`, worst first."""
    if len(shafts) < 2:
        return []
    heads, toes, radii, slacks, spreads = (np.array(column, dtype=float) for column in zip(*shafts, strict=True))
    runs = toes - heads
    reach = radii + slacks + spreads * np.linalg.norm(runs, axis=1) + near_m / 2
    middles = (heads + toes)[:, :2] / 2
    halves = np.abs(runs[:, :2]) / 2 + reach[:, None]
    scaled = middles / halves.max(axis=0)
    pairs = KDTree(scaled).query_pairs(2, p=math.inf, output_type="ndarray").T
    pairs = pairs[:, (np.abs(middles[pairs[0]] - middles[pairs[1]]) <= halves[pairs].sum(axis=0)).all(axis=1)]
    least, level = _closest(heads[pairs], runs[pairs], spreads[pairs])
    least -= (radii + slacks)[pairs].sum(axis=0)
    pairs, least, level = (values[..., least <= near_m] for values in (pairs, least, level))
    nominal = _closest(heads[pairs], runs[pairs], 0 * spreads[pairs])[0] - radii[pairs].sum(axis=0)
    columns = (*pairs.tolist(), *((np.round(values, 3) + 0.0).tolist() for values in (nominal, least, level)))
    return sorted(map(Gap._make, zip(*columns, strict=True)), key=lambda gap: (gap.least_m, gap.first, gap.second))
