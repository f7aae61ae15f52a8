"""The earth's curvature, refraction, and the Gauss-Krüger projection of CGCS2000."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from survey.grid import ZONE_M
from wharfsite.errors import BadInput
from wharfsite.text import T

RADIUS_M = 6_371_000.0
FALSE_EASTING_M = 500_000.0
_CGCS2000 = 4490  # its EPSG code
_WIDEST_DEG = 4.0  # from the central meridian: half a 6° zone, and some overlap


@dataclass(frozen=True)
class Earth:
    """`height_m` is the site's height above the projection surface. With `to_grid`, distances are reduced to it."""

    refraction: float = 0.13
    height_m: float = 0.0
    to_grid: bool = False

    def grid_scale(self, east_from_m: Any, east_to_m: Any) -> Any:
        """Grid length over ground length, for a line between two eastings. It takes numbers or arrays."""
        from_meridian_m = (east_from_m + east_to_m) / 2 % ZONE_M - FALSE_EASTING_M
        span_m = east_to_m - east_from_m
        to_surface = RADIUS_M / (RADIUS_M + self.height_m)
        to_plane = 1 + (from_meridian_m**2 / 2 + span_m**2 / 24) / RADIUS_M**2
        return to_surface * to_plane


def reduce_sight(slope_m: float, zenith_deg: float, earth: Earth | None) -> tuple[float, float]:
    """The horizontal distance and the height difference of a sight, in m, allowing for curvature and refraction."""
    zenith_rad = math.radians(zenith_deg)
    level_m = slope_m * math.sin(zenith_rad)
    rise_m = slope_m * math.cos(zenith_rad)
    bend_rad = (1 - earth.refraction) * level_m / (2 * RADIUS_M) if earth else 0.0
    return level_m - bend_rad * rise_m, rise_m + bend_rad * level_m


def grid_crs(central_meridian_deg: float, zone: int = 0) -> Any:
    """The CGCS2000 Gauss-Krüger system on a central meridian, with any zone number put before its eastings."""
    from pyproj import CRS
    from pyproj.crs import ProjectedCRS
    from pyproj.crs.coordinate_operation import TransverseMercatorConversion

    conversion = TransverseMercatorConversion(0, central_meridian_deg, zone * ZONE_M + FALSE_EASTING_M, 0, 1)
    return ProjectedCRS(
        conversion, f"CGCS2000 / Gauss-Kruger CM {central_meridian_deg:g}E", geodetic_crs=CRS(_CGCS2000)
    )


@lru_cache(maxsize=16)
def _transformer(central_meridian_deg: float) -> Any:
    from pyproj import Transformer

    return Transformer.from_crs(_CGCS2000, grid_crs(central_meridian_deg), always_xy=True)


def _check_zone(longitude_deg: float, central_meridian_deg: float) -> None:
    if not abs(longitude_deg - central_meridian_deg) <= _WIDEST_DEG:
        raise BadInput(T("The point is more than {most}° from the central meridian.", most=int(_WIDEST_DEG)))


def to_grid(latitude_deg: float, longitude_deg: float, central_meridian_deg: float) -> tuple[float, float]:
    """X north and Y east, with no zone number."""
    _check_zone(longitude_deg, central_meridian_deg)
    east, north = _transformer(central_meridian_deg).transform(longitude_deg, latitude_deg)
    return north, east


def to_geographic(x_m: float, y_m: float, central_meridian_deg: float) -> tuple[float, float]:
    """Latitude and longitude. A zone number before the easting must be that of the central meridian."""
    zone, east = divmod(y_m, ZONE_M)
    if zone and central_meridian_deg not in (3 * zone, 6 * zone - 3):
        raise BadInput(T("Zone {zone} does not have this central meridian.", zone=int(zone)))
    longitude, latitude = _transformer(central_meridian_deg).transform(east, x_m, direction="INVERSE")
    _check_zone(longitude, central_meridian_deg)
    return latitude, longitude
