"""The datum: the ways in which a network can move as a whole, and the minimum-trace choice among them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from survey.adjustment.equations import Equations, Floats
from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import Role
from wharfsite.text import T, some

_MOTIONS = (
    T("shift in plan"),
    T("shift in plan"),
    T("shift in height"),
    T("rotate"),
    T("change scale"),
    T("change scale"),
    T("tilt"),
    T("tilt"),
)
_SHIFTS = _MOTIONS[:3]
_ROTATION = 3  # its place among the motions
_FREE = 1e-9  # a singular value below this counts as nil


def unit_rows(design: sparse.csr_array, equations: Equations, xyz: Floats) -> sparse.csr_array:
    """The design matrix with geometry alone in it: an angle counts as the sideways movement of its target."""
    return (sparse.diags_array(np.where(equations.angular, equations.lengths_m(xyz), 1.0)) @ design).tocsr()


def _motions(equations: Equations, xyz: Floats) -> Floats:
    """Each of `_MOTIONS` as a change of every unknown, of about 1 m."""
    known = np.where(equations.observed, xyz, 0.0)
    centre = known.sum(axis=0) / np.maximum(equations.observed.sum(axis=0), 1)
    centred = np.where(equations.observed, known - centre, 0.0)
    size = max(float(np.abs(centred).max()), 1.0)
    x, y, z = centred.T / size
    nil = np.zeros(len(xyz))
    one = np.ones(len(xyz))
    fields = [
        (one, nil, nil),
        (nil, one, nil),
        (nil, nil, one),
        (-y, x, nil),
        (x, y, nil),
        (nil, nil, z),
        (z, nil, -x),
        (nil, z, -y),
    ]
    motions = np.zeros((equations.size, len(fields)))
    motions[: equations.coordinate_count] = np.array([np.column_stack(field)[equations.free] for field in fields]).T
    motions[equations.coordinate_count :, _ROTATION] = 1 / size  # the sets' orientations turn with the network
    return motions


@dataclass(frozen=True)
class Datum:
    """`motions` (G) change no observation. `measure` (C) says how much of each a change has, at the datum points."""

    motions: Floats
    measure: Floats

    @property
    def defect(self) -> int:
        """How many independent motions the observations and the known points leave free."""
        return self.motions.shape[1]

    def pinned(self, normal: sparse.csr_array) -> sparse.csr_array:
        """The normal matrix with as many coordinates weighted as the defect. Its inverse is a generalised inverse."""
        if not self.defect:
            return normal
        _, best_first = qr(self.measure.T, mode="r", pivoting=True)
        pins = best_first[: self.defect]
        weight = float(normal.diagonal()[pins].max()) or 1.0
        return (normal + sparse.csr_array((np.full(self.defect, weight), (pins, pins)), normal.shape)).tocsr()

    def project(self, change: Floats) -> Floats:
        """The S-transformation: the same network, moved so that its datum points have changed least."""
        return change - self.motions @ (self.measure.T @ change)


def find_datum(equations: Equations, xyz: Floats, design: sparse.csr_array) -> Datum:
    """The motions of the whole that no observation notices. Raises Unadjustable if no datum point holds one."""
    candidates = _motions(equations, xyz)
    count = equations.coordinate_count
    # Some candidates move nothing, or repeat others: a levelling network cannot rotate. Keep an orthonormal set.
    _, sizes, mixes = np.linalg.svd(np.linalg.qr(candidates[:count], mode="r"), full_matrices=False)
    distinct = mixes[sizes > _FREE].T / sizes[sizes > _FREE]
    # The free motions are the mixtures of those that have no effect on any observation.
    effects = np.linalg.qr(unit_rows(design, equations, xyz) @ (candidates @ distinct), mode="r")
    _, sizes, ways = np.linalg.svd(effects)
    free = distinct @ ways[int((sizes > _FREE).sum()) :].T
    motions = candidates @ free
    # Each of them must move some datum point, or keeping those points still would not settle it.
    chosen = np.zeros(equations.size, dtype=bool)
    chosen[:count] = equations.with_role(Role.DATUM)[equations.free]
    at_datum = motions * chosen[:, None]
    spread = at_datum.T @ at_datum
    if free.size and np.linalg.eigvalsh(spread)[0] < _FREE:
        sizes, loose = np.linalg.eigh(spread)
        raise _no_datum(equations, free @ loose[:, sizes < _FREE], motions @ loose[:, sizes < _FREE])
    return Datum(motions, at_datum @ np.linalg.inv(spread))


def _no_datum(equations: Equations, mixes: Floats, motions: Floats) -> Unadjustable:
    """The refusal that names the points which can move, and in what ways."""
    count = equations.coordinate_count
    moving = equations.owner[:count][np.abs(motions[:count]).max(axis=1) > 1e-6]
    names = [equations.names[index] for index in np.unique(moving)]
    if len(names) <= 2:  # one or two points can move in any way at all, which says nothing of the datum
        return undetermined(names)
    used = np.abs(mixes).max(axis=1) > 1e-6 * np.abs(mixes).max()
    ways = [way for way, moves in zip(_MOTIONS, used, strict=True) if moves]
    if len(set(ways)) > mixes.shape[1]:  # a turn about a known point is no shift
        ways = [way for way in ways if way not in _SHIFTS] or ways
    cause = T(
        "The datum is incomplete: {names} can {ways} together. Give more known points, or adjust it as a free network.",
        names=some(names),
        ways=list(dict.fromkeys(ways)),
    )
    return Unadjustable(cause, points=names)


def undetermined(names: list[str]) -> Unadjustable:
    """The refusal, for the caller to raise, of points that could move without changing any observation."""
    return Unadjustable(
        T("The observations do not determine these points: {names}.", names=some(names, 20)), points=names
    )
