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
_LEAST_GROUP_REDUNDANCY = 0.05  # a group with less gives no estimate of its variance
_CHUNK = 20_000  # observations at a time, to bound the memory used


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
        if not self.ellipse:
            return None
        return math.hypot(self.ellipse.a_mm, self.ellipse.b_mm)


class Side(NamedTuple):
    """An observed line. `length_mm` and `azimuth_sec` are standard deviations, and the ellipse is the relative one."""

    start: str
    end: str
    length_m: float
    azimuth_deg: float
    length_mm: float
    azimuth_sec: float
    ellipse: Ellipse

    @property
    def relative(self) -> float:
        """The standard deviation of its length, as a fraction of that length."""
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
        """The two-sided χ² test of the unit weight, or None if there are no residuals to test."""
        if self.sigma0_ratio is None or self.sigma0_range is None:
            return None
        low, high = self.sigma0_range
        return low <= self.sigma0_ratio <= high

    @property
    def suspects(self) -> list[Residual]:
        """The observations that fail Baarda's w test, worst first."""
        return sorted((r for r in self.residuals if r.w and r.w > CRITICAL_W), key=lambda r: -(r.w or 0))

    @property
    def weakest_point(self) -> AdjustedPoint | None:
        """The point with the greatest point error, or None if no position was adjusted."""
        return max((point for point in self.points if point.ellipse), key=lambda p: p.error_mm or 0, default=None)

    @property
    def weakest_height(self) -> AdjustedPoint | None:
        """The point whose height has the greatest standard deviation, if any was adjusted."""
        return max(
            (point for point in self.points if point.sz_mm is not None), key=lambda p: p.sz_mm or 0, default=None
        )

    @property
    def weakest_side(self) -> Side | None:
        """The side with the greatest relative error of length, if there are any sides."""
        return max(self.sides, key=lambda side: side.relative, default=None)


def adjust(network: Network) -> Adjustment:
    """Raises Unadjustable. Suspect observations are ranked, and never removed."""
    return assess(solve(network))


def assess(solution: Solution) -> Adjustment:
    """A solution's precisions and tests. Precisions are scaled by the a posteriori unit weight unless `a_priori`."""
    network = solution.network
    freedom = solution.degrees_of_freedom
    inverse = solution.factor.sparse_inverse()
    ratio = None
    accepted = None
    a_priori = True
    scale = 1.0
    if freedom and not solution.planned:
        ratio = math.sqrt(solution.square_sum / freedom)
        accepted = _sigma0_range(freedom)
        a_priori = network.a_priori or (network.cautious and ratio < 1)
        if not a_priori:
            scale = ratio
    covariances = _Covariances(solution, inverse, scale)
    residuals, redundancy = _residuals(solution, inverse)
    return Adjustment(
        solution.planned,
        freedom,
        solution.datum.defect,
        solution.iterations,
        ratio,
        accepted,
        a_priori,
        _points(solution, covariances),
        _sides(solution, covariances),
        residuals,
        _groups(solution, redundancy),
        solution.reduced.unused,
    )


def _sigma0_range(freedom: int) -> tuple[float, float]:
    """The least and greatest ratios of unit weight that the χ² test accepts."""
    low = math.sqrt(special.chdtri(freedom, 1 - SIGNIFICANCE / 2) / freedom)
    high = math.sqrt(special.chdtri(freedom, SIGNIFICANCE / 2) / freedom)
    return low, high


class _Covariances:
    """Covariances in mm² of coordinates that are tied together, in the network's datum. A known one (−1) has none."""

    def __init__(self, solution: Solution, inverse: sparse.csr_array, ratio: float) -> None:
        datum = solution.datum
        self.inverse = inverse
        self.scale = (1000 * ratio) ** 2
        self.motions = datum.motions
        # The S-transformation of Q is Q − G·Rᵀ − R·Gᵀ, where R = Q·C − G·(Cᵀ·Q·C)/2 is `self.reach`.
        reach = solution.factor.solve(datum.measure) if datum.defect else datum.measure
        self.reach = reach - datum.motions @ (datum.measure.T @ reach) / 2

    def __call__(self, first: Indices, second: Indices) -> Floats:
        if not len(first):
            return np.zeros(0)
        shift = (self.motions[first] * self.reach[second] + self.reach[first] * self.motions[second]).sum(axis=1)
        return np.where((first < 0) | (second < 0), 0.0, self.scale * (self.inverse[first, second] - shift))


def _ellipses(xx: Floats, yy: Floats, xy: Floats) -> list[Ellipse]:
    """From variances and covariances in mm². The semi-axes are the roots of their matrix's eigenvalues."""
    middle = (xx + yy) / 2
    spread = np.hypot((xx - yy) / 2, xy)
    turn = np.degrees(np.arctan2(2 * xy, xx - yy) / 2) % 180
    return list(map(Ellipse._make, np.column_stack([_root(middle + spread), _root(middle - spread), turn]).tolist()))


def _root(variances: Floats) -> Floats:
    return np.sqrt(np.maximum(variances, 0.0))


def _optional(values: Floats, present: np.ndarray) -> list:
    """The values as lists, with None wherever `present` is false."""
    return np.where(present, values, None).tolist()  # type: ignore[call-overload]


def _points(solution: Solution, covariances: _Covariances) -> list[AdjustedPoint]:
    equations = solution.equations
    x, y, z = equations.unknown.T
    variances = np.column_stack([covariances(axis, axis) for axis in (x, y, z)])
    places = _optional(solution.xyz, equations.observed)
    sigmas = _optional(_root(variances), equations.free)
    ellipses = _ellipses(variances[:, 0], variances[:, 1], covariances(x, y))
    observed = map(any, equations.observed.tolist())
    points = []
    for name, place, sigmas_mm, ellipse, seen in zip(equations.names, places, sigmas, ellipses, observed, strict=True):
        if seen:
            own_ellipse = None if sigmas_mm[0] is None else ellipse
            points.append(AdjustedPoint._make((name, *place, *sigmas_mm, own_ellipse)))
    return points


def _sides(solution: Solution, covariances: _Covariances) -> list[Side]:
    """Every observed line with an unknown end, and the precision of that end relative to the other."""
    equations = solution.equations
    count = len(solution.xyz)
    starts = np.tile(equations.at[equations.in_plan], 2)
    ends = np.concatenate([equations.to[equations.in_plan], equations.back[equations.in_plan]])
    kept = (ends >= 0) & (starts != ends) & (equations.free[starts, 0] | equations.free[ends, 0])
    # Each line becomes one number, the same from either end, so that repeats can be dropped.
    lines = np.minimum(starts, ends)[kept] * count + np.maximum(starts, ends)[kept]
    start, end = np.divmod(np.unique(lines), count)

    def relative(axis: int, other_axis: int) -> Floats:
        """The covariance of two components of end less start."""
        signed = ((start, -1), (end, 1))
        unknown = equations.unknown
        total = np.zeros(len(start))
        for points, sign in signed:
            for others, other_sign in signed:
                total = total + sign * other_sign * covariances(unknown[points, axis], unknown[others, other_axis])
        return total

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
    explained = np.zeros(design.shape[0])  # the diagonal of P·A·Q·Aᵀ
    absorbed = np.zeros(design.shape[0])  # the diagonal of P·A·Q·Aᵀ·P
    for start in range(0, design.shape[0], _CHUNK):
        rows = slice(start, start + _CHUNK)
        gain = weighted[rows] @ inverse
        explained[rows] = gain.multiply(design[rows]).sum(axis=1)
        absorbed[rows] = gain.multiply(weighted[rows]).sum(axis=1)
    redundancy = 1 - explained
    variances = weights.diagonal() - absorbed  # of the weighted residuals P·v
    checked = variances > _UNCHECKED * weights.diagonal()
    deviations = np.sqrt(np.where(checked, variances, 1.0))
    table = zip(
        solution.reduced.observations,
        solution.reduced.sources,
        solution.sigmas.tolist(),
        (solution.residuals * to_stated).tolist(),
        np.where(checked, redundancy, 0.0).tolist(),
        _optional(np.abs(weights @ solution.residuals) / deviations, checked & (not solution.planned)),
        _optional(DETECTABLE / deviations * to_stated, checked),
        strict=True,
    )
    return list(map(Residual._make, table)), redundancy


def _groups(solution: Solution, redundancy: Floats) -> list[Group]:
    """Förstner's estimate: each group's share of vᵀPv over its share of the redundancy."""
    names, member = _group_numbers(solution.reduced.observations)
    counts = np.bincount(member)
    redundancies = np.bincount(member, redundancy)
    square_sums = np.bincount(member, solution.residuals * (solution.weights @ solution.residuals))
    groups = []
    for name, count, freedom, square_sum in zip(names, counts, redundancies, square_sums, strict=True):
        ratio = None
        if freedom > _LEAST_GROUP_REDUNDANCY and not solution.planned:
            ratio = math.sqrt(max(square_sum, 0) / freedom)
        groups.append(Group(name, int(count), float(freedom), ratio))
    return groups


def _group_numbers(observations: list[Observation]) -> tuple[list[Text], Indices]:
    """The groups' names, and the number of each observation's group: the one that it states, or else its kind's."""
    together = dict.fromkeys(BASELINES, T("Baselines")) | dict.fromkeys(COORDINATES, T("Observed coordinates"))
    labels = [one.group or one.kind for one in observations]
    names = {label: together.get(label) or KINDS.get(label) or verbatim(label) for label in dict.fromkeys(labels)}  # type: ignore[call-overload]
    groups = list(dict.fromkeys(names.values()))
    numbers = {label: groups.index(name) for label, name in names.items()}
    return groups, np.fromiter(map(numbers.__getitem__, labels), int)
