"""How good an adjustment is: precisions, reliability, and the tests of its observations."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from survey.adjustment.equations import Floats, Indices
from survey.adjustment.network import BASELINES, COORDINATES, KINDS, Network, Observation
from survey.adjustment.solver import Solution, solve
from wharfsite.text import T, Text, verbatim

CRITICAL_W = 3.29  # Baarda's test of one observation, at 0.1 %
DETECTABLE = 4.13  # the bias, in its own standard deviations, that this test finds four times in five
SIGNIFICANCE = 0.05
_UNCHECKED = 1e-4  # a redundancy number below which nothing else checks an observation
_CHUNK = 20_000


class Ellipse(NamedTuple):
    """The standard ellipse: its semi-axes in mm, and the azimuth of the longer."""

    a_mm: float
    b_mm: float
    azimuth_deg: float


class AdjustedPoint(NamedTuple):
    """A known coordinate has no standard deviation, and one that is neither known nor observed has no value."""

    name: str
    x: float | None
    y: float | None
    z: float | None
    sx_mm: float | None
    sy_mm: float | None
    sz_mm: float | None
    ellipse: Ellipse | None

    @property
    def error_mm(self) -> float | None:
        """The point error, √(sx² + sy²)."""
        return math.hypot(*self.ellipse[:2]) if self.ellipse else None


class Side(NamedTuple):
    start: str
    end: str
    length_m: float
    azimuth_deg: float
    length_mm: float
    azimuth_sec: float
    ellipse: Ellipse

    @property
    def relative(self) -> float:
        return self.length_mm / self.length_m / 1000

    @property
    def ratio(self) -> int:
        """N of its relative error 1/N, rounded down."""
        return int(1 / max(self.relative, 1e-9))


class Residual(NamedTuple):
    """In mm or ″, adjusted less observed. `w` and the detectable bias are None where nothing checks the observation."""

    observation: Observation
    sources: tuple[int, ...]
    sigma: float
    residual: float
    redundancy: float
    w: float | None
    detectable: float | None


@dataclass(frozen=True)
class Group:
    """`ratio` is what the group's standard deviations should be multiplied by, to match its residuals."""

    name: Text
    count: int
    redundancy: float
    ratio: float | None


@dataclass(frozen=True)
class Adjustment:
    """`sigma0_ratio` is a posteriori over a priori. The global test passes while it lies within `sigma0_range`."""

    planned: bool
    degrees_of_freedom: int
    datum_defect: int
    iterations: int
    sigma0_ratio: float | None
    sigma0_range: tuple[float, float] | None
    a_priori: bool
    points: list[AdjustedPoint]
    sides: list[Side]
    residuals: list[Residual]
    groups: list[Group]
    unused: dict[int, Text]

    @property
    def passes_global_test(self) -> bool | None:
        if self.sigma0_ratio is None or self.sigma0_range is None:
            return None
        return self.sigma0_range[0] <= self.sigma0_ratio <= self.sigma0_range[1]

    @property
    def suspects(self) -> list[Residual]:
        return sorted((r for r in self.residuals if r.w and r.w > CRITICAL_W), key=lambda r: -(r.w or 0))

    @property
    def weakest_point(self) -> AdjustedPoint | None:
        return max((point for point in self.points if point.ellipse), key=lambda p: p.error_mm or 0, default=None)

    @property
    def weakest_height(self) -> AdjustedPoint | None:
        return max(
            (point for point in self.points if point.sz_mm is not None), key=lambda p: p.sz_mm or 0, default=None
        )

    @property
    def weakest_side(self) -> Side | None:
        return max(self.sides, key=lambda side: side.relative, default=None)


def adjust(network: Network) -> Adjustment:
    """Raises Unadjustable. Suspect observations are ranked, and never removed."""
    return assess(solve(network))


def assess(solution: Solution) -> Adjustment:
    freedom = solution.degrees_of_freedom
    inverse = solution.factor.sparse_inverse()
    ratio = math.sqrt(solution.square_sum / freedom) if freedom and not solution.planned else None
    low, high = (
        math.sqrt(special.chdtri(freedom, p) / freedom) if freedom else 0.0
        for p in (1 - SIGNIFICANCE / 2, SIGNIFICANCE / 2)
    )
    a_priori = solution.network.a_priori or ratio is None or (solution.network.cautious and ratio < 1)
    covariances = _Covariances(solution, inverse, 1.0 if a_priori or ratio is None else ratio)
    residuals, redundancy = _residuals(solution, inverse)
    return Adjustment(
        solution.planned,
        freedom,
        solution.datum.defect,
        solution.iterations,
        ratio,
        None if ratio is None else (low, high),
        a_priori,
        _points(solution, covariances),
        _sides(solution, covariances),
        residuals,
        _groups(solution, redundancy),
        solution.reduced.unused,
    )


class _Covariances:
    """Covariances in mm² of coordinates that are tied together, in the network's datum. A known one (−1) has none."""

    def __init__(self, solution: Solution, inverse: sparse.csr_array, ratio: float) -> None:
        datum = solution.datum
        self.inverse = inverse
        self.scale = (1000 * ratio) ** 2
        self.motions = datum.motions
        reach = solution.factor.solve(datum.measure) if datum.defect else datum.measure
        self.reach = reach - datum.motions @ (datum.measure.T @ reach) / 2

    def __call__(self, first: Indices, second: Indices) -> Floats:
        if not len(first):
            return np.zeros(0)
        shift = (self.motions[first] * self.reach[second] + self.reach[first] * self.motions[second]).sum(axis=1)
        return np.where((first < 0) | (second < 0), 0.0, self.scale * (self.inverse[first, second] - shift))


def _ellipses(xx: Floats, yy: Floats, xy: Floats) -> list[Ellipse]:
    middle = (xx + yy) / 2
    spread = np.hypot((xx - yy) / 2, xy)
    turn = np.degrees(np.arctan2(2 * xy, xx - yy) / 2) % 180
    return list(map(Ellipse._make, np.column_stack([_root(middle + spread), _root(middle - spread), turn]).tolist()))


def _root(variances: Floats) -> Floats:
    return np.sqrt(np.maximum(variances, 0.0))


def _optional(values: Floats, present: np.ndarray) -> list:
    return np.where(present, values, None).tolist()  # type: ignore[call-overload]


def _points(solution: Solution, covariances: _Covariances) -> list[AdjustedPoint]:
    equations = solution.equations
    x, y, z = equations.unknown.T
    variances = np.column_stack([covariances(axis, axis) for axis in (x, y, z)])
    places = _optional(solution.xyz, equations.observed)
    sigmas = _optional(_root(variances), equations.free)
    ellipses = _ellipses(variances[:, 0], variances[:, 1], covariances(x, y))
    return [
        AdjustedPoint._make((name, *place, *sigma, ellipse if sigma[0] is not None else None))
        for name, place, sigma, ellipse, seen in zip(
            equations.names, places, sigmas, ellipses, map(any, equations.observed.tolist()), strict=True
        )
        if seen
    ]


def _sides(solution: Solution, covariances: _Covariances) -> list[Side]:
    """Every observed line with an unknown end, and the precision of that end relative to the other."""
    equations = solution.equations
    count = len(solution.xyz)
    starts = np.tile(equations.at[equations.in_plan], 2)
    ends = np.concatenate([equations.to[equations.in_plan], equations.back[equations.in_plan]])
    kept = (ends >= 0) & (starts != ends) & (equations.free[starts, 0] | equations.free[ends, 0])
    start, end = np.divmod(np.unique(np.minimum(starts, ends)[kept] * count + np.maximum(starts, ends)[kept]), count)

    def relative(one: int, other: int) -> Floats:
        signed = ((start, -1), (end, 1))
        unknown = equations.unknown
        return sum(
            (s * t * covariances(unknown[p, one], unknown[q, other]) for p, s in signed for q, t in signed),
            np.zeros(len(start)),
        )

    xx = relative(0, 0)
    yy = relative(1, 1)
    xy = relative(0, 1)
    north, east = (solution.xyz[end, :2] - solution.xyz[start, :2]).T
    length = np.maximum(np.hypot(north, east), 1e-9)
    azimuth = np.arctan2(east, north)
    along = xx * np.cos(azimuth) ** 2 + yy * np.sin(azimuth) ** 2 + xy * np.sin(2 * azimuth)
    across = np.degrees(_root(xx + yy - along) / 1000 / length) * 3600
    names = np.array(equations.names, dtype=object)
    columns = (names[start], names[end], length, np.degrees(azimuth) % 360, _root(along), across)
    return list(map(Side._make, zip(*(column.tolist() for column in columns), _ellipses(xx, yy, xy), strict=True)))


def _residuals(solution: Solution, inverse: sparse.csr_array) -> tuple[list[Residual], Floats]:
    """Baarda's w and detectable bias in the form that also holds for correlated observations."""
    design = solution.design
    weights = solution.weights
    to_stated = solution.equations.to_stated
    weighted = (weights @ design).tocsr()
    explained, absorbed = np.zeros((2, design.shape[0]))
    for start in range(0, design.shape[0], _CHUNK):
        rows = slice(start, start + _CHUNK)
        spread = weighted[rows] @ inverse
        explained[rows], absorbed[rows] = (spread.multiply(other[rows]).sum(axis=1) for other in (design, weighted))
    redundancy = 1 - explained
    left = weights.diagonal() - absorbed
    checked = left > _UNCHECKED * weights.diagonal()
    spread = np.sqrt(np.where(checked, left, 1.0))
    w = _optional(np.abs(weights @ solution.residuals) / spread, checked & (not solution.planned))
    figures = (solution.sigmas, solution.residuals * to_stated, np.where(checked, redundancy, 0.0))
    columns = (*(figure.tolist() for figure in figures), w, _optional(DETECTABLE / spread * to_stated, checked))
    reduced = solution.reduced
    return list(map(Residual._make, zip(reduced.observations, reduced.sources, *columns, strict=True))), redundancy


def _groups(solution: Solution, redundancy: Floats) -> list[Group]:
    """Förstner's estimate: each group's share of vᵀPv over its share of the redundancy."""
    together = dict.fromkeys(BASELINES, T("Baselines")) | dict.fromkeys(COORDINATES, T("Observed coordinates"))
    labels = [one.group or one.kind for one in solution.reduced.observations]
    names = {label: together.get(label) or KINDS.get(label) or verbatim(label) for label in dict.fromkeys(labels)}  # type: ignore[call-overload]
    groups = list(dict.fromkeys(names.values()))
    numbers = {label: groups.index(name) for label, name in names.items()}
    member = np.fromiter(map(numbers.__getitem__, labels), int)
    shares = solution.residuals * (solution.weights @ solution.residuals)
    return [
        Group(
            name,
            int(count),
            float(free),
            math.sqrt(max(share, 0) / free) if free > 0.05 and not solution.planned else None,
        )
        for name, count, free, share in zip(
            groups, *(np.bincount(member, w) for w in (None, redundancy, shares)), strict=True
        )
    ]
