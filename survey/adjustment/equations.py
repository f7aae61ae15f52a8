"""The observation equations, as arrays: what each observation should read, and how that changes with the unknowns."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from survey.adjustment.failures import Unadjustable
from survey.adjustment.network import (
    ANGULAR,
    COORDINATES,
    HEIGHT_ONLY,
    SPATIAL,
    Kind,
    Network,
    Observation,
    Role,
)
from survey.adjustment.sightings import wrap
from survey.earth import RADIUS_M
from wharfsite.text import T, some

Floats = NDArray[np.float64]
Indices = NDArray[np.integer[Any]]
Term = tuple[Indices, Indices, Floats | float]  # rows, the unknown in each (−1 if it is fixed), and the coefficients

_CODES = {kind: code for code, kind in enumerate(Kind)}
_DIFFERENCES = ((Kind.DX,), (Kind.DY,), (Kind.DZ, Kind.LEVEL, Kind.TRIG))  # the kinds that measure along each axis
_APART_M = 1e-4  # points closer than this coincide
_SECONDS_IN_A_RADIAN = 180 * 3600 / math.pi


class Equations:
    """A network as arrays, in m and rad.

    Unknowns are the coordinates that are observed and not fixed, and then one orientation for each set.

    - For each observation: `at`, `to` and `back` number its points (−1 for none), `values` is NaN if it is only
      planned, and `raised` is the target's height less the instrument's.
    - For each point and axis: `given` is NaN where there is no coordinate, `observed` and `free` are masks, and
      `unknown` is the column in the design matrix (−1 for none).
    - For each unknown: `owner` is its point, or the station of its set.
    """

    def __init__(self, network: Network, observations: list[Observation]) -> None:
        points = list(network.all_points().values())
        self.observations = observations
        self.earth = network.earth
        self.names = [point.name for point in points]
        number = {name: index for index, name in enumerate(self.names)}
        self.given = np.array([(point.x, point.y, point.z) for point in points], dtype=float)
        self.roles = [(point.plane, point.height) for point in points]

        kinds, at, to, values, _, series, back, instrument, target, *_ = zip(*observations, strict=True)
        self.codes = np.fromiter(map(_CODES.__getitem__, kinds), int)
        self.at = np.fromiter(map(number.__getitem__, at), int)
        self.to = np.fromiter(map(number.__getitem__, to), int)
        self.back = np.array([number[name] if name else -1 for name in back])
        self.raised = np.array(target) - np.array(instrument)
        self.angular = self.of(*ANGULAR)
        self.values = np.array(values, dtype=float) * np.where(self.angular, math.pi / 180, 1.0)
        self.to_stated = np.where(self.angular, _SECONDS_IN_A_RADIAN, 1000.0)  # rad to ″, and m to mm

        self.in_plan = ~self.of(*HEIGHT_ONLY)
        self.in_height = self.of(*HEIGHT_ONLY, *SPATIAL)
        self.observed = self._observed_axes()
        self.free = self.observed & ~self.with_role(Role.FIXED)
        self.unknown = np.where(self.free, np.cumsum(self.free).reshape(-1, 3) - 1, -1)

        self.directions = np.flatnonzero(self.of(Kind.DIRECTION))
        sets: dict[tuple[str, str], int] = {}
        self.set_of = np.array(
            [sets.setdefault((at[i], series[i]), len(sets)) for i in self.directions.tolist()], dtype=int
        )
        self.coordinate_count = int(self.free.sum())
        self.size = self.coordinate_count + len(sets)
        self.owner = np.concatenate([np.nonzero(self.free)[0], [number[name] for name, _ in sets]]).astype(int)

    def _observed_axes(self) -> NDArray[np.bool_]:
        observed = np.zeros((len(self.names), 3), dtype=bool)
        for axes, rows in ((slice(0, 2), self.in_plan), (slice(2, 3), self.in_height)):
            ends = np.concatenate([self.at[rows], self.to[rows], self.back[rows]])
            observed[ends[ends >= 0], axes] = True
        return observed

    def of(self, *kinds: Kind) -> NDArray[np.bool_]:
        """A mask of the observations that are of any of these kinds."""
        return np.isin(self.codes, [_CODES[kind] for kind in kinds])

    def with_role(self, role: Role) -> NDArray[np.bool_]:
        """A mask of the coordinates that have this role, by point and axis."""
        return np.array([(plane == role, plane == role, height == role) for plane, height in self.roles])

    def lengths_m(self, xyz: Floats, ends: Indices | None = None) -> Floats:
        """Of each observation's line in plan, from its station to its target or to the given `ends`."""
        if ends is None:
            ends = self.to
        north, east = (xyz[ends, :2] - xyz[self.at, :2]).T
        return np.hypot(north, east)

    def orientations(self, xyz: Floats) -> Floats:
        """The azimuth of each set's zero in rad: the mean over its directions, weighted by their lengths."""
        rows = self.directions
        north, east = (xyz[self.to[rows], :2] - xyz[self.at[rows], :2]).T
        turns = (north + 1j * east) * np.exp(-1j * np.nan_to_num(self.values[rows]))
        return np.arctan2(np.bincount(self.set_of, turns.imag), np.bincount(self.set_of, turns.real))

    def misfits(self, computed: Floats) -> Floats:
        """Observed less computed. A planned observation fits."""
        misfits = np.nan_to_num(self.values - computed)
        return np.where(self.angular, wrap(misfits), misfits)

    def linearise(self, xyz: Floats, orientations: Floats) -> tuple[Floats, sparse.csr_array]:
        """The computed values and the design matrix, whose pattern is always the same, zeros included."""
        computed = np.zeros(len(self.codes))
        terms = [
            *self._bearings(xyz, orientations, computed),
            *self._sights(xyz, computed),
            *self._linear(xyz, computed),
        ]
        rows = np.concatenate([term_rows for term_rows, _, _ in terms])
        columns = np.concatenate([unknowns for _, unknowns, _ in terms])
        entries = np.concatenate([np.broadcast_to(slopes, term_rows.shape) for term_rows, _, slopes in terms])
        kept = columns >= 0
        return computed, sparse.csr_array((entries[kept], (rows[kept], columns[kept])), (len(computed), self.size))

    def _between(self, rows: Indices, ends: Indices, *slopes: Floats) -> Iterator[Term]:
        """The terms of a line: one slope for each axis at its far end, and the opposite at its station."""
        for axis, slope in enumerate(slopes):
            yield rows, self.unknown[ends[rows], axis], slope
            yield rows, self.unknown[self.at[rows], axis], -slope

    def _refuse_coincident(self, rows: Indices, ends: Indices, lengths: Floats) -> None:
        close = rows[lengths < _APART_M]
        pairs = dict.fromkeys(tuple(sorted((self.names[self.at[row]], self.names[ends[row]]))) for row in close)
        if pairs:
            raise Unadjustable(
                T(
                    "These points coincide, so nothing can be observed between them: {pairs}.",
                    pairs=some(map(" = ".join, pairs)),
                ),
                points=(name for pair in pairs for name in pair),
            )

    def _bearings(self, xyz: Floats, orientations: Floats, computed: Floats) -> Iterator[Term]:
        """Directions, azimuths and angles. An angle is the azimuth ahead less the azimuth back."""
        forward = np.flatnonzero(self.of(Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH))
        angles = np.flatnonzero(self.of(Kind.ANGLE))
        for rows, ends, sign in ((forward, self.to, 1), (angles, self.back, -1)):
            north, east = (xyz[ends[rows], :2] - xyz[self.at[rows], :2]).T
            squares = north**2 + east**2
            self._refuse_coincident(rows, ends, np.sqrt(squares))
            computed[rows] += sign * np.arctan2(east, north)
            yield from self._between(rows, ends, -sign * east / squares, sign * north / squares)
        computed[self.directions] -= orientations[self.set_of]
        yield self.directions, self.coordinate_count + self.set_of, -1.0

    def _sights(self, xyz: Floats, computed: Floats) -> Iterator[Term]:
        """On a curved earth a sight's far end drops by d²/2R, of which refraction gives a zenith angle some back."""
        earth = self.earth
        for kind in (Kind.DISTANCE, Kind.SLOPE, Kind.ZENITH):
            rows = np.flatnonzero(self.of(kind))
            start = xyz[self.at[rows]]
            end = xyz[self.to[rows]]
            scale = earth.grid_scale(start[:, 1], end[:, 1]) if earth and earth.to_grid else 1.0
            north, east = (end - start)[:, :2].T / scale
            level = np.hypot(north, east)
            if kind == Kind.DISTANCE:
                rise = np.zeros(len(rows))
                axes = 2
            else:
                rise = end[:, 2] - start[:, 2] + self.raised[rows]
                axes = 3
            slope = np.hypot(level, rise)
            if kind == Kind.ZENITH:
                self._refuse_coincident(rows, self.to, level)
                bend = (1 - earth.refraction) / (2 * RADIUS_M) if earth else 0.0
                computed[rows] = np.arctan2(level, rise) + bend * level
                outward = (rise / slope**2 + bend) / level
                upward = -level / slope**2
            else:
                self._refuse_coincident(rows, self.to, slope)
                computed[rows] = slope
                outward = 1 / slope
                upward = rise / slope
            slopes = (north * outward / scale, east * outward / scale, upward)
            yield from self._between(rows, self.to, *slopes[:axes])

    def _linear(self, xyz: Floats, computed: Floats) -> Iterator[Term]:
        """Differences of coordinates along each axis, and observed coordinates."""
        for axis, differences in enumerate(_DIFFERENCES):
            rows = np.flatnonzero(self.of(*differences))
            computed[rows] = xyz[self.to[rows], axis] - xyz[self.at[rows], axis]
            yield rows, self.unknown[self.to[rows], axis], 1.0
            yield rows, self.unknown[self.at[rows], axis], -1.0
            rows = np.flatnonzero(self.of(COORDINATES[axis]))
            computed[rows] = xyz[self.at[rows], axis]
            yield rows, self.unknown[self.at[rows], axis], 1.0
