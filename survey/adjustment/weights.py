"""Weights: from each observation's own standard deviation or covariances, or else from the instrument."""

import math
from collections import defaultdict

import numpy as np
from scipy import sparse

from survey.adjustment.equations import Equations, Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import Kind, Precision
from wharfsite.text import T, some

HELD = 0.001  # mm or ″: small enough to hold an observation, and large enough to leave the sums accurate


def _by_instrument(equations: Equations, xyz: Floats, precision: Precision) -> Floats:
    """In mm or ″; NaN where the instrument says nothing."""
    ahead = equations.lengths_m(xyz)
    behind = equations.lengths_m(xyz, equations.back)
    centring = math.sqrt(2) * precision.centring_mm

    def pointing(lengths_m: Floats) -> Floats:
        """A direction's error with that of centring. 648/π turns mm per m into seconds."""
        return np.hypot(precision.direction_sec, centring / np.maximum(lengths_m, 1e-3) * 648 / math.pi)

    measured = np.where(np.isnan(equations.values), ahead, equations.values)
    km, setups = np.array([(one.length_km, one.setups) for one in equations.observations], dtype=float).T
    km = np.where(np.isnan(km) & np.isnan(setups), ahead / 1000, km)
    by_length = precision.level_mm_per_root_km * np.sqrt(km)
    by_setups = precision.level_mm_per_setup * np.sqrt(setups)
    if precision.by_setups:
        levelled = np.where(by_setups > 0, by_setups, by_length)
    else:
        levelled = np.where(by_length > 0, by_length, by_setups)
    rules = {
        (Kind.DIRECTION, Kind.AZIMUTH): pointing(ahead),
        (Kind.ANGLE,): np.hypot(pointing(ahead), pointing(behind)),
        (Kind.ZENITH,): np.full(len(ahead), precision.zenith_sec),
        (Kind.DISTANCE, Kind.SLOPE): np.hypot(
            precision.distance_mm + precision.distance_ppm * measured / 1000, centring
        ),
        (Kind.LEVEL,): levelled,
        (Kind.TRIG,): np.hypot(math.radians(precision.zenith_sec / 3600) * km * 1e6, 1.5),
    }
    sigmas = np.select([equations.of(*kinds) for kinds in rules], list(rules.values()), np.nan)
    return np.where(sigmas > 0, sigmas, np.nan)


def weigh(equations: Equations, xyz: Floats, precision: Precision) -> tuple[Floats, sparse.csr_array]:
    """Each observation's standard deviation in mm or ″, and the weight matrix in m and rad."""
    observations = equations.observations
    sigmas = np.array([one.sigma for one in observations], dtype=float)
    blocks: dict[str, list[int]] = defaultdict(list)
    for index, one in enumerate(observations):
        if one.covariances:
            blocks[one.series].append(index)
            sigmas[index] = math.sqrt(max(one.covariances[one.place], 0.0))
    if np.isnan(sigmas).any():
        sigmas = np.where(np.isnan(sigmas), _by_instrument(equations, xyz, precision), sigmas)
    if lacking := [observations[index].label for index in np.flatnonzero(np.isnan(sigmas))]:
        raise Unadjustable(
            T("These need a standard deviation, a length or a number of set-ups: {list}.", list=some(lacking))
        )
    sigmas = np.maximum(sigmas, HELD)
    return sigmas, _weight_matrix(equations, sigmas, list(blocks.values()))


def _weight_matrix(equations: Equations, sigmas: Floats, blocks: list[list[int]]) -> sparse.csr_array:
    """The inverse covariance matrix of each block of correlated observations, and 1/σ² for the rest."""
    observations = equations.observations
    alone = np.ones(len(sigmas), dtype=bool)
    parts = []  # each is entries, their rows and their columns
    for members in blocks:
        matrix = np.array([[observations[i].covariances[observations[j].place] for j in members] for i in members])
        if np.linalg.eigvalsh(matrix)[0] <= 0:
            raise Unadjustable(
                T(
                    "The covariance matrix of {observation} is not positive definite.",
                    observation=observations[members[0]].label,
                )
            )
        scale = equations.to_stated[members]
        weights = np.linalg.inv(matrix) * np.outer(scale, scale)
        parts.append((weights.ravel(), np.repeat(members, len(members)), np.tile(members, len(members))))
        alone[members] = False
    rows = np.flatnonzero(alone)
    parts.append(((equations.to_stated[rows] / sigmas[rows]) ** 2, rows, rows))
    entries, row, column = map(np.concatenate, zip(*parts, strict=True))
    return sparse.csr_array((entries, (row, column)), (len(sigmas), len(sigmas)))
