"""Sparse normal equations by nested dissection and a multifrontal Cholesky on dense blocks.

Precisions need the inverse only where the matrix itself has entries. Takahashi's recurrence gives just those, for
about the cost of the factorisation, where solving for every column would cost as many solves as there are unknowns.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from survey.adjustment.equations import Floats, Indices

_LEAF = 96  # unknowns that are few enough to be factorised as one dense block
_SEPARATOR = 2  # the side of an unknown that is in neither half, 0 or 1


@dataclass
class _Front:
    """Unknowns `start` to `stop` of the new order, and the later ones that they are tied to."""

    start: int
    stop: int
    children: "list[_Front]"
    border: Indices = field(default_factory=lambda: np.zeros(0, dtype=int))  # those later unknowns
    in_parent: Indices = field(default_factory=lambda: np.zeros(0, dtype=int))  # the border among its parent's members

    @property
    def members(self) -> Indices:
        return np.concatenate([np.arange(self.start, self.stop), self.border])


class Structure:
    """The order of elimination for a pattern. `places` are coordinates of the unknowns, used only to cut it well."""

    def __init__(self, pattern: sparse.csr_array, places: Floats) -> None:
        self.size = pattern.shape[0]
        self.fronts: list[_Front] = []  # children before parents
        self._ordered: list[Indices] = []
        self._side = np.zeros(self.size, dtype=np.int8)
        links = sparse.triu(pattern, 1, "coo")
        self._dissect(np.arange(self.size), links.row, links.col, places)
        self.order = np.concatenate(self._ordered)
        self.rank = np.argsort(self.order)
        self.pattern = self.reordered(pattern)
        for front in self.fronts:
            tied = [self.pattern.indices[self.pattern.indptr[front.start] : self.pattern.indptr[front.stop]]]
            later = np.unique(np.concatenate(tied + [child.border for child in front.children]))
            front.border = later[later >= front.stop]
            for child in front.children:
                child.in_parent = np.searchsorted(front.members, child.border)

    def _dissect(self, nodes: Indices, first: Indices, second: Indices, places: Floats) -> _Front:
        """Halve the nodes across their longest extent, and order each half before the nodes that separate them.

        `first` and `second` are the two ends of each link between the nodes.
        """
        children = []
        if len(nodes) > _LEAF:
            spots = places[nodes]
            side = self._side
            along = spots[:, np.argmax(np.ptp(spots, axis=0))]
            side[nodes] = 0
            side[nodes[np.argsort(along, kind="stable")[len(nodes) // 2 :]]] = 1
            crossing = side[first] != side[second]
            ends = np.unique(np.concatenate([first[crossing], second[crossing]]))
            separator = min((ends[side[ends] == half] for half in (0, 1)), key=len)
            side[separator] = _SEPARATOR
            inside = [(side[first] == half) & (side[second] == half) for half in (0, 1)]
            halves = [(nodes[side[nodes] == half], first[kept], second[kept]) for half, kept in enumerate(inside)]
            children = [self._dissect(*half, places) for half in halves if len(half[0])]
            nodes = separator
        start = self.fronts[-1].stop if self.fronts else 0
        self._ordered.append(nodes)
        self.fronts.append(_Front(start, start + len(nodes), children))
        return self.fronts[-1]

    def reordered(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """The upper triangle, in the order of elimination."""
        entries = matrix.tocoo()
        row = self.rank[entries.row]
        column = self.rank[entries.col]
        upper = row <= column
        return sparse.csr_array((entries.data[upper], (row[upper], column[upper])), matrix.shape)


def _spots(matrix: sparse.csr_array, front: _Front) -> tuple[slice, Indices, Indices]:
    """A front's own rows of a reordered matrix: their span of its data, and where each entry falls in the front."""
    span = slice(matrix.indptr[front.start], matrix.indptr[front.stop])
    rows = np.repeat(np.arange(front.stop - front.start), np.diff(matrix.indptr[front.start : front.stop + 1]))
    return span, rows, np.searchsorted(front.members, matrix.indices[span])


class Factor:
    """Raises LinAlgError if the matrix is not positive definite. `least_pivot` is relative to its diagonal."""

    def __init__(self, structure: Structure, matrix: sparse.csr_array) -> None:
        diagonal = matrix.diagonal()
        if not (diagonal > 0).all():
            raise np.linalg.LinAlgError
        self.structure = structure
        self.least_pivot = 1.0
        self._blocks: list[tuple[Floats, Floats]] = []  # L11 and L21
        upper = structure.reordered(matrix)
        diagonal = diagonal[structure.order]
        updates = list[Floats]()
        for front in structure.fronts:
            own = front.stop - front.start
            size = own + len(front.border)
            block = np.zeros((size, size), order="F")  # only its lower triangle is used
            span, rows, columns = _spots(upper, front)
            block[columns, rows] = upper.data[span]
            for child in reversed(front.children):
                block[np.ix_(child.in_parent, child.in_parent)] += updates.pop()
            # Eliminate the front's own unknowns. What that leaves on the border is handed to the parent.
            root = block[:own, :own]
            below = block[own:, :own]
            update = block[own:, own:]
            if own:
                root, failed = lapack.dpotrf(root, lower=1)
                if failed:
                    raise np.linalg.LinAlgError
                pivots = np.diag(root) ** 2 / diagonal[front.start : front.stop]
                self.least_pivot = min(self.least_pivot, float(pivots.min()))
            if own and size > own:
                below = blas.dtrsm(1.0, root, below, side=1, lower=1, trans_a=1)
                update = blas.dsyrk(-1.0, below, 1.0, update, lower=1)
            self._blocks.append((root, below))
            updates.append(update)

    def solve(self, known: Floats) -> Floats:
        """The x of N·x = `known`, for a vector or for each column of a matrix: forward substitution, then back."""
        structure = self.structure
        values = known[structure.order].reshape(structure.size, -1)
        steps = [(f, *blocks) for f, blocks in zip(structure.fronts, self._blocks, strict=True) if f.stop > f.start]
        for front, root, below in steps:
            own = slice(front.start, front.stop)
            values[own] = blas.dtrsm(1.0, root, values[own], lower=1)
            values[front.border] -= below @ values[own]
        for front, root, below in reversed(steps):
            own = slice(front.start, front.stop)
            values[own] = blas.dtrsm(1.0, root, values[own] - below.T @ values[front.border], lower=1, trans_a=1)
        return values[structure.rank].reshape(known.shape)

    def sparse_inverse(self) -> sparse.csr_array:
        """The inverse, at the entries of the pattern."""
        structure = self.structure
        pattern = self.structure.pattern
        data = np.zeros(pattern.nnz)
        # Parents go first, and hand each child the inverse over that child's border.
        handed = {id(structure.fronts[-1]): np.zeros((0, 0))}
        for front, (root, below) in zip(reversed(structure.fronts), reversed(self._blocks), strict=True):
            inverse = outer = handed.pop(id(front))
            if front.stop > front.start:
                root_inverse = lapack.dtrtri(root, lower=1)[0]
                reach = below @ root_inverse
                across = -outer @ reach
                inverse = np.block([[root_inverse.T @ root_inverse - reach.T @ across, across.T], [across, outer]])
                span, rows, columns = _spots(pattern, front)
                data[span] = inverse[rows, columns]
            for child in front.children:
                handed[id(child)] = inverse[np.ix_(child.in_parent, child.in_parent)]
        upper = sparse.csr_array((data, pattern.indices, pattern.indptr), pattern.shape).tocoo()
        row = structure.order[upper.row]
        column = structure.order[upper.col]
        off = upper.row != upper.col  # entries off the diagonal are mirrored into the lower triangle
        places = np.concatenate([row, column[off]]), np.concatenate([column, row[off]])
        return sparse.csr_array((np.concatenate([upper.data, upper.data[off]]), places), pattern.shape)
