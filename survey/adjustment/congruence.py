"""Which marks moved between two epochs: a congruence test, with the worst mark taken out until the rest agree."""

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

MOST_MARKS = 500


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
        return [movement.name for movement in self.movements if movement.moved]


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


def compare_epochs(earlier: Network, later: Network) -> Congruence:
    """Both are adjusted as free networks, so that a known point that has moved is found like any other."""
    epochs = [solve(earlier), solve(later)]
    notes = list[Text]()
    try:
        epochs = [_freed(epoch, epochs[0]) for epoch in epochs]
    except Unadjustable:
        notes.append(T("The network does not stand without its known points, so those were held and not tested."))
    columns = [
        {
            (epoch.equations.names[p], int(axis)): (epoch.equations.unknown[p, axis], epoch.xyz[p, axis])
            for p, axis in np.argwhere(epoch.equations.free)
        }
        for epoch in epochs
    ]
    keys = [key for key in columns[0] if key in columns[1]]
    marks = list(dict.fromkeys(name for name, _ in keys))
    if len(marks) > MOST_MARKS:
        raise Unadjustable(T("Epochs with more than {most} common marks cannot be compared.", most=MOST_MARKS))
    if lost := [name for name in dict.fromkeys(name for name, _ in columns[0]) if name not in marks]:
        notes.append(T("Not observed again, and so not tested: {names}.", names=some(lost)))
    picks = [np.array([own[key][0] for key in keys], dtype=int) for own in columns]
    shifts = np.array([columns[1][key][1] - columns[0][key][1] for key in keys])
    motions = _span(np.hstack([epoch.datum.motions[pick] for epoch, pick in zip(epochs, picks, strict=True)]))
    if len(keys) <= motions.shape[1]:
        raise Unadjustable(T("The epochs share too few marks to be compared."))
    cofactors = epochs[0].cofactors(picks[0]) + epochs[1].cofactors(picks[1])
    test = _Test(shifts, cofactors, motions, epochs)
    owners = np.array([marks.index(name) for name, _ in keys])
    first = test.of(owners >= 0)
    stayed = owners >= 0
    apart = False
    while not apart and (outcome := test.of(stayed))[0] > outcome[1]:
        without = stayed & (owners != test.worst(stayed, owners))
        apart = without.sum() <= motions.shape[1]
        stayed = stayed if apart else without
    if apart:
        notes.append(
            T("No group of marks agrees between the epochs, so it cannot be told which moved. All are flagged.")
        )
    moves = dict(zip(keys, (1000 * test.relative_to(stayed)).tolist(), strict=True))
    movements = [
        Movement(name, apart or not stayed[owners == index].all(), *(moves.get((name, axis)) for axis in range(3)))
        for index, name in enumerate(marks)
    ]
    return Congruence(*first, movements, tuple(notes))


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
        self.variance = max(sum(epoch.square_sum for epoch in epochs) / self.freedom, 1e-6) if self.freedom else 1.0

    def _fit(self, kept: np.ndarray) -> tuple[Floats, Floats]:
        """The weights of the kept shifts with the datum taken out, and the matrix that gives that datum."""
        weights = np.linalg.inv(self.cofactors[np.ix_(kept, kept)])
        motions = self.motions[kept]
        gain = np.linalg.pinv(motions.T @ weights @ motions, hermitian=True) @ motions.T @ weights
        return weights - weights @ motions @ gain, gain

    def of(self, kept: np.ndarray) -> tuple[float, float]:
        rank = int(kept.sum()) - self.motions.shape[1]
        statistic = self.shifts[kept] @ self._fit(kept)[0] @ self.shifts[kept] / rank / self.variance
        critical = (
            special.fdtri(rank, self.freedom, 1 - SIGNIFICANCE)
            if self.freedom
            else special.chdtri(rank, SIGNIFICANCE) / rank
        )
        return float(statistic), float(critical)

    def worst(self, kept: np.ndarray, owners: np.ndarray) -> int:
        """The mark whose release explains the most."""
        weights = self._fit(kept)[0]
        owners = owners[kept]
        pull = weights @ self.shifts[kept]

        def explained(mark: int) -> float:
            own = owners == mark
            return float(pull[own] @ np.linalg.pinv(weights[np.ix_(own, own)], hermitian=True) @ pull[own])

        return max(np.unique(owners).tolist(), key=explained)

    def relative_to(self, kept: np.ndarray) -> Floats:
        return self.shifts - self.motions @ (self._fit(kept)[1] @ self.shifts[kept])
