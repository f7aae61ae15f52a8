"""Moments in a rectangular plate on four simple supports under a patch load, by Levy's series."""

from dataclasses import dataclass
from itertools import product

import numpy as np

POISSON = 1 / 6
_TERMS = np.arange(1, 3001)[:, None]
_NAVIER_TERMS = np.arange(1, 301)
_GRID_LINES = 81
_IMAGES = np.arange(-4, 5)


@dataclass(frozen=True)
class Patch:
    """A unit load, `a1` by `b1`, centred at (`x`, `y`) from a corner of an `la` by `lb` plate. One side may be 0."""

    la: float
    lb: float
    a1: float
    b1: float
    x: float
    y: float


def _beam_moment(patch: Patch, x: float) -> float:
    """The moment at x in a simple beam of span `la` that carries the whole patch."""
    start = patch.x - patch.a1 / 2
    covered = min(max(x - patch.x + patch.a1 / 2, 0), patch.a1)
    passed = covered / patch.a1 * (x - start - covered / 2) if patch.a1 else max(x - patch.x, 0)
    return (1 - patch.x / patch.la) * x - passed


def moments(patch: Patch, x: float, y: float) -> tuple[float, float]:
    """Per unit width, spanning la and lb. Each harmonic is that of an endless strip, mirrored in the two other edges.

    The part of a patch's series that converges slowly is a simple beam's moment, and is summed in closed form.
    """
    alpha = _TERMS * np.pi / patch.la
    load = 2 / patch.la * np.sin(alpha * patch.x) * np.sinc(_TERMS * patch.a1 / 2 / patch.la) * np.sin(alpha * x)
    mirrored = np.concatenate([2 * _IMAGES * patch.lb + side * patch.y for side in (1, -1)])
    signs = np.repeat([1, -1], len(_IMAGES))
    beam = 0.0
    if patch.b1:
        gaps = np.concatenate([y - mirrored + patch.b1 / 2, y - mirrored - patch.b1 / 2])
        signs = np.concatenate([signs, -signs]) * np.sign(gaps)
        u = alpha * np.abs(gaps)
        even = -np.exp(-u)
        odd = -(1 + u) * np.exp(-u)
        scale = load / (4 * alpha**2 * patch.b1)
        beam = signs.sum() / 2 * _beam_moment(patch, x) / patch.b1
    else:
        u = alpha * np.abs(y - mirrored)
        even = np.exp(-u)
        odd = u * np.exp(-u)
        scale = load / (4 * alpha)
    both = (scale * even * signs).sum() * (1 + POISSON)
    difference = (scale * odd * signs).sum() * (1 - POISSON)
    return float(beam + both + difference), float(POISSON * beam + both - difference)


def largest_moment(patch: Patch, which: int) -> tuple[float, float, float]:
    """The greatest of one of the two moments anywhere on the plate, and its x and y."""
    from scipy.optimize import minimize

    def negated(place: tuple[float, float] | np.ndarray) -> float:
        return -moments(patch, place[0], place[1])[which]

    shares = (-0.35, 0.0, 0.35)
    starts = product((patch.x + share * patch.a1 for share in shares), (patch.y + share * patch.b1 for share in shares))
    bounds = ((0, patch.la), (0, patch.lb))
    best = minimize(negated, np.array(min(starts, key=negated)), method="Nelder-Mead", bounds=bounds, tol=1e-4)
    return -float(best.fun), float(best.x[0]), float(best.x[1])


def _mean_sines(wave_numbers: np.ndarray, extent: tuple[float, float]) -> np.ndarray:
    """The mean of sin(k·x) over an extent, for each k."""
    start, end = extent
    return (np.cos(wave_numbers * start) - np.cos(wave_numbers * end)) / (wave_numbers * (end - start))


def _grid_sines(wave_numbers: np.ndarray, side: float, extents: list[tuple[float, float]]) -> np.ndarray:
    """sin(k·x) as [place, k], at even steps along a side and at the middle of each load."""
    middles = [sum(extent) / 2 for extent in extents]
    return np.sin(np.outer([*np.linspace(0, side, _GRID_LINES), *middles], wave_numbers))


def moment_fields(
    la: float, lb: float, loads: list[tuple[tuple[float, float], tuple[float, float], float]]
) -> list[np.ndarray]:
    """Both moments over a grid, under many patches at once, each as its two extents and its load: Navier's series."""
    alpha = _NAVIER_TERMS * np.pi / la
    beta = _NAVIER_TERMS * np.pi / lb
    terms = np.zeros((len(alpha), len(beta)))
    for along, across, load in loads:
        terms += 4 * load / (la * lb) * np.outer(_mean_sines(alpha, along), _mean_sines(beta, across))
    terms /= np.add.outer(alpha**2, beta**2) ** 2
    xs = _grid_sines(alpha, la, [along for along, _, _ in loads])
    ys = _grid_sines(beta, lb, [across for _, across, _ in loads])
    spanning_la = xs @ (terms * np.add.outer(alpha**2, POISSON * beta**2)) @ ys.T
    spanning_lb = xs @ (terms * np.add.outer(POISSON * alpha**2, beta**2)) @ ys.T
    return [spanning_la, spanning_lb]
