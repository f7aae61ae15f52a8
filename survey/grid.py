"""The construction grid (A, B) on the national grid (X north, Y east): JTJ 291-98 Appendix F.

The printed F.0.2-2 has B·sin α where only B·cos α inverts F.0.2-3 and -4. The corrected form is used.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from wharfsite.errors import BadInput
from wharfsite.text import T

ZONE_M = 1_000_000  # a Gauss-Krüger easting may carry its zone number in the millions


@dataclass(frozen=True)
class Grid:
    """`azimuth_deg` is that of the A axis, clockwise from north. B lies 90° further clockwise."""

    origin_x_m: float
    origin_y_m: float
    azimuth_deg: float

    @cached_property
    def _cos_sin(self) -> tuple[float, float]:
        angle = math.radians(self.azimuth_deg)
        return math.cos(angle), math.sin(angle)

    @property
    def a_axis(self) -> complex:
        """A unit step along A, as x + iy. Multiplying by it turns a + ib onto the national grid."""
        return complex(*self._cos_sin)

    def to_construction(self, x_m: float, y_m: float) -> tuple[float, float]:
        """(A, B) of a point on the national grid, in m, by F.0.2."""
        cos, sin = self._cos_sin
        north = x_m - self.origin_x_m
        east = y_m - self.origin_y_m
        return north * cos + east * sin, east * cos - north * sin

    def to_national(self, a_m: float, b_m: float) -> tuple[float, float]:
        """(X, Y) of a point on the construction grid, in m, by F.0.2."""
        cos, sin = self._cos_sin
        x_m = self.origin_x_m + a_m * cos - b_m * sin
        y_m = self.origin_y_m + a_m * sin + b_m * cos
        return x_m, y_m

    def easting_like_origin(self, y_m: float) -> float:
        """Drop or add a Gauss-Krüger zone number, so that an easting is written as the origin's is.

        An easting in another zone than the origin's is another place, and is left alone.
        """
        zone = _zone(y_m)
        origin_zone = _zone(self.origin_y_m)
        if bool(zone) == bool(origin_zone):
            return y_m
        return round(y_m + (origin_zone - zone) * ZONE_M, 7)


def _zone(y_m: float) -> int:
    zone = int(y_m // ZONE_M)
    return zone if 1 <= zone <= 120 else 0


@dataclass(frozen=True)
class GridFit:
    """Residuals are fitted less given (A, B), in mm. The scale is reported and never applied."""

    grid: Grid
    residuals_mm: list[tuple[float, float]]
    scale_ppm: float


def fit_grid(common: Sequence[tuple[float, float, float, float]]) -> GridFit:
    """The shift and rotation that best carry points given as (X, Y, A, B) from one grid to the other."""
    national = [complex(x, y) for x, y, _, _ in common]
    own = [complex(a, b) for _, _, a, b in common]
    national_centre = _centroid(national)
    own_centre = _centroid(own)
    # A Helmert fit: turn / spread is the rotation and the scale, as one complex factor.
    spread = sum(abs(point - own_centre) ** 2 for point in own)
    turn = sum((xy - national_centre) * (ab - own_centre).conjugate() for xy, ab in zip(national, own, strict=True))
    if spread < 1 or abs(turn) < 1e-6:
        raise BadInput(T("At least two common points are needed, well apart."))
    origin = national_centre - own_centre * turn / abs(turn)
    azimuth_deg = math.degrees(cmath.phase(turn)) % 360
    grid = Grid(round(origin.real, 5), round(origin.imag, 5), round(azimuth_deg, 9))
    residuals_mm = []
    for x, y, a, b in common:
        miss_m = complex(*grid.to_construction(x, y)) - complex(a, b)
        residuals_mm.append((1000 * miss_m.real, 1000 * miss_m.imag))
    scale_ppm = (abs(turn) / spread - 1) * 1e6
    return GridFit(grid, residuals_mm, scale_ppm)


def _centroid(points: list[complex]) -> complex:
    return sum(points) / max(len(points), 1)
