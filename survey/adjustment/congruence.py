"""Which marks moved between two epochs: a congruence test, with the worst mark taken out until the rest agree."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import special

from survey.adjustment.equations import Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import COORDINATES, Network, Point, Role
from survey.adjustment.solver import Solution, solve
from survey.adjustment.statistics import SIGNIFICANCE
from wharfsite.text import T, Text, some

MOST_MARKS = 500  # the test inverts a dense matrix for each mark that it takes out

_Coordinate = tuple[str, int]  # a mark's name, and an axis


class Movement(NamedTuple):
    """Later less earlier, in mm, against the marks that stayed."""

    name: str
    moved: bool
    dx_mm: float | None
    dy_mm: float | None
    dz_mm: float | None


@dataclass(frozen=True)
class Congruence:
    """`statistic` and `critical` are those of the first test, of all the common marks together."""

    statistic: float
    critical: float
    movements: list[Movement]
    notes: tuple[Text, ...]

    @property
    def moved(self) -> list[str]:
        """The names of the marks that are flagged."""
        return [movement.name for movement in self.movements if movement.moved]


class _Unknown(NamedTuple):
    """An adjusted coordinate, and its column in its epoch's design matrix."""

    column: int
    value_m: float


class _Outcome(NamedTuple):
    statistic: float
    critical: float


def _freed(solution: Solution, first: Solution) -> Solution:
    """The epoch with no point held, started from the first epoch's coordinates so that both lie alike."""
    places: dict[str, Floats] = {}
    for one in (solution, first):
        for name, xyz, seen in zip(one.equations.names, one.xyz, one.equations.observed, strict=True):
            if seen.any() and (one is solution or name in places):
                places[name] = np.where(seen, xyz, places.get(name, xyz))
    points = {name: Point._make((name, *xyz.tolist(), Role.DATUM, Role.DATUM)) for name, xyz in places.items()}
    relative = [one for one in solution.network.observations if one.kind not in COORDINATES]
    return solve(replace(solution.network, points=points, observations=relative))


def _as_free_epochs(earlier: Solution, later: Solution) -> tuple[list[Solution], list[Text]]:
    """Both epochs freed; or both as they were, with a note, if either needs its known points."""
    try:
        return [_freed(earlier, earlier), _freed(later, earlier)], []
    except Unadjustable:
        note = T("The network does not stand without its known points, so those were held and not tested.")
        return [earlier, later], [note]


def compare_epochs(earlier: Network, later: Network) -> Congruence:
    """Both are adjusted as free networks, so that a known point that has moved is found like any other."""
    epochs, notes = _as_free_epochs(solve(earlier), solve(later))
    unknowns = list(map(_unknowns, epochs))
    common = [coordinate for coordinate in unknowns[0] if coordinate in unknowns[1]]
    marks = _marks_of(common)
    if len(marks) > MOST_MARKS:
        raise Unadjustable(T("Epochs with more than {most} common marks cannot be compared.", most=MOST_MARKS))
    notes += _untested(_marks_of(unknowns[0]), marks)

    test = _test_of(epochs, unknowns, common)
    owners = np.array([marks.index(name) for name, _ in common])
    first = test.of(np.ones(len(common), dtype=bool))
    stayed, agree = test.stable_group(owners)
    if not agree:
        notes.append(
            T("No group of marks agrees between the epochs, so it cannot be told which moved. All are flagged.")
        )
    shifts_mm = dict(zip(common, (1000 * test.relative_to(stayed)).tolist(), strict=True))
    movements = []
    for index, name in enumerate(marks):
        is_stable = agree and stayed[owners == index].all()
        movements.append(_movement(name, not is_stable, shifts_mm))
    return Congruence(first.statistic, first.critical, movements, tuple(notes))


def _untested(earlier_marks: list[str], common_marks: list[str]) -> list[Text]:
    lost = [name for name in earlier_marks if name not in common_marks]
    if not lost:
        return []
    return [T("Not observed again, and so not tested: {names}.", names=some(lost))]


def _movement(name: str, moved: bool, shifts_mm: dict[_Coordinate, float]) -> Movement:
    return Movement(name, moved, shifts_mm.get((name, 0)), shifts_mm.get((name, 1)), shifts_mm.get((name, 2)))


def _unknowns(epoch: Solution) -> dict[_Coordinate, _Unknown]:
    equations = epoch.equations
    return {
        (equations.names[point], int(axis)): _Unknown(equations.unknown[point, axis], epoch.xyz[point, axis])
        for point, axis in np.argwhere(equations.free)
    }


def _marks_of(coordinates: Iterable[_Coordinate]) -> list[str]:
    return list(dict.fromkeys(name for name, _ in coordinates))


def _test_of(epochs: list[Solution], unknowns: list[dict[_Coordinate, _Unknown]], common: list[_Coordinate]) -> "_Test":
    """The test of the coordinates that both epochs have. They must be more than a change of datum can absorb."""
    earlier, later = epochs
    before, after = unknowns
    earlier_columns = np.array([before[coordinate].column for coordinate in common], dtype=int)
    later_columns = np.array([after[coordinate].column for coordinate in common], dtype=int)
    shifts_m = np.array([after[coordinate].value_m - before[coordinate].value_m for coordinate in common])
    motions = _span(np.hstack([earlier.datum.motions[earlier_columns], later.datum.motions[later_columns]]))
    if len(common) <= motions.shape[1]:
        raise Unadjustable(T("The epochs share too few marks to be compared."))
    cofactors = earlier.cofactors(earlier_columns) + later.cofactors(later_columns)
    return _Test(shifts_m, cofactors, motions, epochs)


def _span(motions: Floats) -> Floats:
    """The distinct motions among those of both epochs, which differ only by where they were taken."""
    if not motions.size:
        return np.zeros((len(motions), 0))
    ways, sizes, _ = np.linalg.svd(motions, full_matrices=False)
    return ways[:, sizes > 1e-3 * sizes[0]]


class _Test:
    """The shifts of marks that stayed are a change of datum plus noise. What is left over is tested."""

    def __init__(self, shifts: Floats, cofactors: Floats, motions: Floats, epochs: list[Solution]) -> None:
        self.shifts = shifts
        self.motions = motions
        self.cofactors = cofactors + np.diag(cofactors).mean() * motions @ motions.T  # regular, and the same test
        self.freedom = sum(epoch.degrees_of_freedom for epoch in epochs)
        self.variance = 1.0  # of unit weight, pooled over both epochs
        if self.freedom:
            self.variance = max(sum(epoch.square_sum for epoch in epochs) / self.freedom, 1e-6)

    def _fit(self, kept: np.ndarray) -> tuple[Floats, Floats]:
        """The weights of the kept shifts with the datum taken out, and the matrix that gives that datum."""
        weights = np.linalg.inv(self.cofactors[np.ix_(kept, kept)])
        motions = self.motions[kept]
        gain = np.linalg.pinv(motions.T @ weights @ motions, hermitian=True) @ motions.T @ weights
        return weights - weights @ motions @ gain, gain

    def of(self, kept: np.ndarray) -> _Outcome:
        """The F test of the kept shifts; or χ², if nothing is redundant and the variance is the a priori one."""
        rank = int(kept.sum()) - self.motions.shape[1]
        weights, _ = self._fit(kept)
        statistic = self.shifts[kept] @ weights @ self.shifts[kept] / rank / self.variance
        if self.freedom:
            critical = special.fdtri(rank, self.freedom, 1 - SIGNIFICANCE)
        else:
            critical = special.chdtri(rank, SIGNIFICANCE) / rank
        return _Outcome(float(statistic), float(critical))

    def stable_group(self, owners: np.ndarray) -> tuple[np.ndarray, bool]:
        """Take out the worst mark until the rest agree, or too few are left to test. `owners` is each shift's mark.

        Gives which shifts were kept, and whether they agree.
        """
        kept = np.ones(len(owners), dtype=bool)
        outcome = self.of(kept)
        while outcome.statistic > outcome.critical:
            without = kept & (owners != self.worst(kept, owners))
            if without.sum() <= self.motions.shape[1]:
                return kept, False
            kept = without
            outcome = self.of(kept)
        return kept, True

    def worst(self, kept: np.ndarray, owners: np.ndarray) -> int:
        """The mark whose release explains the most."""
        weights, _ = self._fit(kept)
        owners = owners[kept]
        pull = weights @ self.shifts[kept]

        def explained(mark: int) -> float:
            own = owners == mark
            return float(pull[own] @ np.linalg.pinv(weights[np.ix_(own, own)], hermitian=True) @ pull[own])

        return max(np.unique(owners).tolist(), key=explained)

    def relative_to(self, kept: np.ndarray) -> Floats:
        """Every shift, in m, in the datum of the kept ones."""
        _, gain = self._fit(kept)
        return self.shifts - self.motions @ (gain @ self.shifts[kept])
