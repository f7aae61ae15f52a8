"""Gauss-Newton iteration to the least-squares solution, or a refusal that says why there is none."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from survey.adjustment.approximate import approximate
from survey.adjustment.cholesky import Factor, Structure
from survey.adjustment.datum import Datum, find_datum
from survey.adjustment.diagnosis import links, refuse_disconnected, refuse_undetermined, too_weak
from survey.adjustment.equations import Equations, Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import Network, Point, Role
from survey.adjustment.reduction import Reduced, reduce_sights, take_means
from survey.adjustment.weights import weigh
from wharfsite.text import T, figure, some

MOST_ITERATIONS = 60
_CONVERGED_M = 1e-6
_STILL_LINEAR = 1e-5  # a step below this share of the shortest line leaves the normal matrix as it was
_SOUND_PIVOT = 1e-8  # below this, look for points that are not determined
_LEAST_PIVOT = 1e-14  # below this, rounding spoils the solution
_SAFE_STEP_M = 0.01  # a step this short is never shortened
_ANCHORS = (Role.FIXED, Role.DATUM)


@dataclass(frozen=True)
class Solution:
    """`design` is the matrix that `factor` was made from. Residuals are adjusted less observed, in m and rad."""

    network: Network
    reduced: Reduced
    equations: Equations
    xyz: Floats
    sigmas: Floats
    weights: sparse.csr_array
    design: sparse.csr_array
    factor: Factor
    datum: Datum
    residuals: Floats
    iterations: int

    @property
    def planned(self) -> bool:
        """Whether this is a pre-analysis, of observations that have no values yet."""
        return bool(np.isnan(self.equations.values).all())

    @property
    def degrees_of_freedom(self) -> int:
        """The redundancy: observations, less unknowns, plus the datum defect."""
        return len(self.residuals) - self.equations.size + self.datum.defect

    @property
    def square_sum(self) -> float:
        """vᵀPv, which is about the degrees of freedom if the standard deviations are right."""
        return float(self.residuals @ (self.weights @ self.residuals))

    def cofactors(self, unknowns: np.ndarray) -> Floats:
        """The dense cofactor matrix of some unknowns, in the network's datum."""
        picks = np.zeros((self.equations.size, len(unknowns)))
        picks[unknowns, np.arange(len(unknowns))] = 1.0
        picks -= self.datum.measure @ (self.datum.motions.T @ picks)
        return picks.T @ self.factor.solve(picks)


def as_free(network: Network) -> Network:
    """The same network with nothing held: its known points become its datum, or all its points if it has none."""
    points = network.all_points().values()
    plane_anchors = sum(point.plane in _ANCHORS for point in points)
    height_anchors = sum(point.height in _ANCHORS for point in points)
    named = {name for one in network.observations for name in (one.at, one.to, one.back)}
    freed = {point.name: _freed(point, plane_anchors, height_anchors) for point in points if point.name in named}
    return replace(network, points=freed)


def _freed(point: Point, plane_anchors: int, height_anchors: int) -> Point:
    """One known point cannot stop a rotation, so every point that has coordinates then joins it in the datum."""
    if point.plane in _ANCHORS or (plane_anchors < 2 and point.x is not None) or not plane_anchors:
        point = point._replace(plane=Role.DATUM)
    if point.height in _ANCHORS or not height_anchors:
        point = point._replace(height=Role.DATUM)
    return point


def as_planned(network: Network) -> Network:
    """The same network with its values set aside, for a pre-analysis."""
    return replace(network, observations=[one._replace(value=None) for one in network.observations])


def _ones_at(matrix: sparse.csr_array) -> sparse.csr_array:
    return sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)


def _structure(equations: Equations, xyz: Floats, design: sparse.csr_array, weights: sparse.csr_array) -> Structure:
    """The pattern of the normal matrix. Each point's own coordinates are tied too, for the sake of its ellipse."""
    ties = _ones_at(design)
    count = equations.coordinate_count
    own = sparse.csr_array((np.ones(count), (equations.owner[:count], np.arange(count))), (len(xyz), equations.size))
    pattern = (ties.T @ (_ones_at(weights) @ ties) + own.T @ own).tocsr()
    places = xyz[:, :2]
    if np.isnan(places[equations.owner]).any():
        places = _steps_from_corners(equations)
    return Structure(pattern, places[equations.owner])


def _steps_from_corners(equations: Equations) -> Floats:
    """What serves a levelling network for coordinates: how many lines each point is from three far-apart points."""
    graph = links(equations, equations.at >= 0)
    steps = []
    corner = int(equations.owner[0])
    for _ in range(3):
        from_corner = csgraph.dijkstra(graph, False, [corner], unweighted=True)[0]
        steps.append(np.nan_to_num(from_corner, posinf=0))
        corner = int(np.argmax(np.min(steps, axis=0)))
    return np.column_stack(steps)


def _check_values(reduced: Reduced) -> None:
    observations = reduced.observations
    blank = [one.label for one in observations if one.value is None]
    if not observations:
        raise Unadjustable(T("The network has no observations that can be adjusted."))
    if 0 < len(blank) < len(observations):
        raise Unadjustable(T("These observations have no value: {list}.", list=some(blank)))


def _checked_equations(network: Network, reduced: Reduced) -> Equations:
    """Raises Unadjustable for the faults that show before any coordinates are sought."""
    _check_values(reduced)
    equations = Equations(network, reduced.observations)
    refuse_disconnected(equations)
    if not equations.coordinate_count:
        raise Unadjustable(T("Every observed point is known, so there is nothing to adjust."))
    return equations


def solve(network: Network) -> Solution:
    """Raises Unadjustable. A network whose observations have no values is analysed at its given coordinates."""
    reduced = take_means(reduce_sights(network), network)
    equations = _checked_equations(network, reduced)
    xyz, lost = approximate(equations)
    start = xyz[equations.free]
    orientations = equations.orientations(xyz)
    count = equations.coordinate_count
    sigmas, weights = weigh(equations, xyz, network.precision)
    computed, design = equations.linearise(xyz, orientations)
    structure = _structure(equations, xyz, design, weights)
    misfits = equations.misfits(computed)
    if lost:  # prefer the deeper cause, if no starting values could have helped
        refuse_undetermined(equations, xyz, design, structure, find_datum(equations, xyz, design))
        raise lost
    lengths = equations.lengths_m(xyz)[equations.in_plan & (equations.at != equations.to)]
    linear_m = _STILL_LINEAR * lengths.min(initial=np.inf)
    worst_at_start = misfits * equations.to_stated / sigmas

    drift = np.inf  # how far points may have moved, in m, since the normal matrix was factorised
    for iteration in range(1, MOST_ITERATIONS + 1):
        if iteration == 1 or drift > linear_m:
            factored = design
            datum = find_datum(equations, xyz, design)
            drift = 0.0
            factor = _factorise(equations, xyz, design, weights, structure, datum)
        # The datum keeps the whole movement from the start least, and not each step's.
        moved = np.concatenate([xyz[equations.free] - start, np.zeros(equations.size - count)])
        step = datum.project(moved + factor.solve(design.T @ (weights @ misfits))) - moved
        size = float(np.abs(step[:count]).max())
        before = misfits @ (weights @ misfits)
        for share in 0.5 ** np.arange(8):  # a step that makes the fit much worse is shortened
            trial = xyz.copy()
            trial[equations.free] += share * step[:count]
            computed, design = equations.linearise(trial, orientations + share * step[count:])
            misfits = equations.misfits(computed)
            if size < _SAFE_STEP_M or misfits @ (weights @ misfits) <= before + len(misfits):
                break
        xyz = trial
        orientations = orientations + share * step[count:]
        drift = drift + size
        if size < _CONVERGED_M:
            return Solution(
                network, reduced, equations, xyz, sigmas, weights, factored, factor, datum, -misfits, iteration
            )
    raise _not_converged(reduced, worst_at_start, size)


def _not_converged(reduced: Reduced, misfits_in_sigmas: Floats, size: float) -> Unadjustable:
    worst = [reduced.observations[index].label for index in np.argsort(-np.abs(misfits_in_sigmas))[:3]]
    return Unadjustable(
        T(
            "The adjustment did not converge: points still moved by {size} m. Check the approximate coordinates, and "
            "the observations that fit them worst: {list}.",
            size=figure(size, 6),
            list=worst,
        )
    )


def _factorise(
    equations: Equations,
    xyz: Floats,
    design: sparse.csr_array,
    weights: sparse.csr_array,
    structure: Structure,
    datum: Datum,
) -> Factor:
    """Factorise the normal matrix AᵀPA, or raise Unadjustable with the reason why it is singular."""
    try:
        factor = Factor(structure, datum.pinned((design.T @ (weights @ design)).tocsr()))
    except np.linalg.LinAlgError:
        factor = None
    if factor is None or factor.least_pivot < _SOUND_PIVOT:
        refuse_undetermined(equations, xyz, design, structure, datum)
    if factor is None or factor.least_pivot < _LEAST_PIVOT:
        raise too_weak()
    return factor
