"""Setting a pile out from control stations (JTJ 291-98 9.4.1)."""

import cmath
import math
from dataclasses import dataclass

WEAK_BELOW_DEG = 30.0  # rays that meet at less than this, or more than its supplement; customary, and not in the code


@dataclass(frozen=True)
class Axis:
    """A pile's axis: its place in plan as x + iy at one level, and how that moves for each metre down."""

    place: complex
    level_m: float
    per_metre_down: complex = 0j

    def at(self, level_m: float) -> complex:
        """Its place in plan at another level, as x + iy in m."""
        return self.place + self.per_metre_down * (self.level_m - level_m)


@dataclass(frozen=True)
class Aim:
    """Azimuths from a station to the axis, and to a round pile's left and right edges at the same level."""

    azimuth_deg: float
    distance_m: float
    left_deg: float | None
    right_deg: float | None


def azimuth_deg(start: complex, end: complex) -> float:
    """Of the line between two places x + iy, clockwise from north, from 0° to 360°."""
    return math.degrees(cmath.phase(end - start)) % 360


def aim(station: complex, axis: Axis, level_m: float, radius_m: float | None) -> Aim:
    """A raked round pile is oval at a level. Squeezing the oval to a circle keeps its tangents tangent."""
    centre = axis.at(level_m)
    way = axis.per_metre_down / abs(axis.per_metre_down) if axis.per_metre_down else 1
    stretch = math.hypot(1, abs(axis.per_metre_down))
    seen = (station - centre) / way
    seen = complex(seen.real / stretch, seen.imag)
    left_deg = None
    right_deg = None
    if radius_m and abs(seen) > radius_m:
        to_tangent_rad = math.acos(radius_m / abs(seen))  # at the centre, from the station to where a tangent touches

        def edge_deg(turn_rad: float) -> float:
            touch = cmath.rect(radius_m, cmath.phase(seen) + turn_rad)
            return azimuth_deg(station, centre + way * complex(touch.real * stretch, touch.imag))

        left_deg = edge_deg(to_tangent_rad)
        right_deg = edge_deg(-to_tangent_rad)
    return Aim(azimuth_deg(station, centre), abs(centre - station), left_deg, right_deg)


def crossing_deg(first: Aim, second: Aim) -> float:
    """The angle at which two stations' rays meet at the pile."""
    return abs((first.azimuth_deg - second.azimuth_deg + 180) % 360 - 180)


def is_weak(crossing: float) -> bool:
    """Whether rays that meet at this angle, in degrees, are too nearly in line to fix a pile."""
    return not WEAK_BELOW_DEG <= round(crossing, 6) <= 180 - WEAK_BELOW_DEG
