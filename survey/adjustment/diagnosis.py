"""Finding the points that keep a network from being adjusted."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from survey.adjustment.cholesky import Factor, Structure
from survey.adjustment.datum import Datum, undetermined, unit_rows
from survey.adjustment.equations import Equations, Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import COORDINATES, Role
from wharfsite.text import T, some


def links(equations: Equations, rows: np.ndarray) -> sparse.csr_array:
    """Which points the given observations join."""
    turned = rows & (equations.back >= 0)
    starts = np.concatenate([equations.at[rows], equations.at[turned]])
    ends = np.concatenate([equations.to[rows], equations.back[turned]])
    return sparse.csr_array((np.ones(len(starts)), (starts, ends)), (len(equations.names),) * 2)


def refuse_disconnected(equations: Equations) -> None:
    """Every unknown point must be joined to a known one; in a free network, to the largest part."""
    fixed = equations.with_role(Role.FIXED)
    names = np.array(equations.names, dtype=object)
    if lacking := list(names[(fixed & equations.observed & np.isnan(equations.given)).any(axis=1)]):
        raise Unadjustable(T("These known points lack coordinates: {names}.", names=some(lacking)), points=lacking)
    wanted = equations.with_role(Role.UNKNOWN) | equations.with_role(Role.DATUM)
    adrift = wanted.any(axis=1) & ~equations.observed.any(axis=1) & ~fixed.any(axis=1)
    for axis, rows in ((0, equations.in_plan), (2, equations.in_height)):
        observed = equations.observed[:, axis]
        if observed.any():
            _, parts = csgraph.connected_components(links(equations, rows), directed=False)
            with_known_point = parts[fixed[:, axis] & observed]
            with_observed_coordinate = parts[equations.at[equations.of(COORDINATES[axis])]]
            anchored = np.concatenate([with_known_point, with_observed_coordinate])
            if not len(anchored):
                largest = np.bincount(parts[observed]).argmax()
                anchored = np.array([largest])
            adrift |= observed & ~np.isin(parts, anchored)
    if adrift.any():
        cause = T("These points are not connected to the rest of the network: {names}.", names=some(names[adrift], 20))
        raise Unadjustable(cause, points=names[adrift])


def refuse_undetermined(
    equations: Equations, xyz: Floats, design: sparse.csr_array, structure: Structure, datum: Datum
) -> None:
    """Look for a movement that no observation notices, by inverse iteration on the geometry without its weights."""
    geometry = unit_rows(design, equations, xyz)
    normal = (geometry.T @ geometry).tocsr()
    scale = np.where(np.arange(equations.size) < equations.coordinate_count, 1.0, normal.diagonal())
    try:
        factor = Factor(structure, (datum.pinned(normal) + sparse.diags_array(1e-11 * scale)).tocsr())
    except np.linalg.LinAlgError:
        raise too_weak() from None
    movement = np.random.default_rng(0).normal(size=equations.size)
    for _ in range(6):
        movement = factor.solve(movement * scale)
        movement /= np.abs(movement).max()
    if np.linalg.norm(geometry @ movement) > 1e-7 * np.linalg.norm(movement):
        return  # even the least noticed movement changes some observation
    count = equations.coordinate_count
    shifts = _least_moved(movement[:count], datum.motions[:count])
    moving = np.unique(equations.owner[:count][np.abs(shifts) > 1e-3 * np.abs(shifts).max()])
    raise undetermined([equations.names[index] for index in moving])


def too_weak() -> Unadjustable:
    """The refusal, for the caller to raise, of normal equations that rounding would spoil."""
    return Unadjustable(T("The weights differ too widely, or the geometry is too weak, for an accurate solution."))


def _least_moved(shifts: Floats, motions: Floats) -> Floats:
    """In a free network, take out whatever motion of the whole leaves most of it still (by reweighting toward L1)."""
    if not motions.size:
        return shifts
    left = shifts
    for _ in range(40):
        weights = 1 / np.sqrt(np.abs(left) + 1e-9)
        left = shifts - motions @ np.linalg.lstsq(motions * weights[:, None], shifts * weights)[0]
    return left
