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

ZONE_M = 1_000_000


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
        cos, sin = self._cos_sin
        north = x_m - self.origin_x_m
        east = y_m - self.origin_y_m
        return north * cos + east * sin, east * cos - north * sin

    def to_national(self, a_m: float, b_m: float) -> tuple[float, float]:
        cos, sin = self._cos_sin
        return self.origin_x_m + a_m * cos - b_m * sin, self.origin_y_m + a_m * sin + b_m * cos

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
    there, here = (sum(points) / max(len(points), 1) for points in (national, own))
    spread = sum(abs(point - here) ** 2 for point in own)
    turn = sum((far - there) * (near - here).conjugate() for far, near in zip(national, own, strict=True))
    if spread < 1 or abs(turn) < 1e-6:
        raise BadInput(T("At least two common points are needed, well apart."))
    origin = there - here * turn / abs(turn)
    grid = Grid(round(origin.real, 5), round(origin.imag, 5), round(math.degrees(cmath.phase(turn)) % 360, 9))
    misses = [complex(*grid.to_construction(x, y)) - complex(a, b) for x, y, a, b in common]
    return GridFit(grid, [(1000 * miss.real, 1000 * miss.imag) for miss in misses], (abs(turn) / spread - 1) * 1e6)
