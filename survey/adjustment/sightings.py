"""A network's plane geometry without coordinates: the directions from each station, and the length of each line.

Points are complex numbers x + iy, whose argument is an azimuth.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from survey.adjustment.network import Kind, Observation

NORTH = "\0north"  # a target that lies due north of every station

_Readings = dict[str, list[float]]  # what was read to each target from one zero, in rad
_Line = tuple[str, str]


def wrap(angle: Any) -> Any:
    """To within ±π. It takes a number or an array."""
    return (angle + math.pi) % math.tau - math.pi


def _mean_angle(angles: list[float]) -> float:
    """Taken about the first, so that readings on either side of zero average properly."""
    first = angles[0]
    if len(angles) == 1:
        return first
    return first + fmean(wrap(angle - first) for angle in angles)


@dataclass(eq=False)
class Bundle:
    """Directions from one station that share a zero, in rad. If it has azimuths, `north` is its reading of north."""

    station: str
    directions: dict[str, float]
    north: float | None = None


class _FieldBook:
    """Observations sorted into sets of directions and horizontal lengths. A lone angle or azimuth is a set of two."""

    def __init__(self, observations: Iterable[Observation]) -> None:
        self.sets: dict[tuple[str, object], _Readings] = defaultdict(lambda: defaultdict(list))
        self.lengths: dict[_Line, list[float]] = defaultdict(list)
        self.angles: dict[tuple[str, str, str], list[float]] = defaultdict(list)
        others: dict[Kind, dict[_Line, float]] = defaultdict(dict)
        for index, (kind, at, to, value, _, series, back, *_) in enumerate(observations):
            if value is None:
                continue
            if kind == Kind.DIRECTION:
                self.sets[at, series][to].append(math.radians(value))
            elif kind == Kind.DISTANCE:
                line = (at, to) if at < to else (to, at)
                self.lengths[line].append(value)
            elif kind in (Kind.ANGLE, Kind.AZIMUTH):
                self.sets[at, index].update({back or NORTH: [0.0], to: [math.radians(value)]})
                self.angles[at, back, to].append(math.radians(value))
            else:
                others[kind][at, to] = value
        self._add_baselines(others[Kind.DX], others[Kind.DY])
        self._add_slope_distances(others[Kind.SLOPE], others[Kind.ZENITH])

    def _add_baselines(self, norths_m: dict[_Line, float], easts_m: dict[_Line, float]) -> None:
        """Each gives an azimuth, and a length to a line that has none."""
        for (at, to), north_m in norths_m.items():
            if (at, to) in easts_m:
                length_m, azimuth = cmath.polar(complex(north_m, easts_m[at, to]))
                self.sets[at, (to,)].update({NORTH: [0.0], to: [azimuth]})
                self.lengths.setdefault((min(at, to), max(at, to)), [length_m])

    def _add_slope_distances(self, slopes_m: dict[_Line, float], zeniths_deg: dict[_Line, float]) -> None:
        """Each gives a length to a line that has none. With no zenith angle either way it is taken as level."""
        for (at, to), slope_m in slopes_m.items():
            zenith_deg = zeniths_deg.get((at, to)) or zeniths_deg.get((to, at)) or 90.0
            self.lengths.setdefault((min(at, to), max(at, to)), [slope_m * math.sin(math.radians(zenith_deg))])


class Sightings:
    """`lengths` has each line's mean in m, from either end. `at` and `toward` have the bundles from and to a point."""

    def __init__(self, observations: Iterable[Observation]) -> None:
        book = _FieldBook(observations)
        self._angles = book.angles
        self.lengths: dict[str, dict[str, float]] = defaultdict(dict)
        for (one, other), values in book.lengths.items():
            self.lengths[one][other] = self.lengths[other][one] = sum(values) / len(values)
        by_station: dict[str, list[_Readings]] = defaultdict(list)
        for (station, _), readings in book.sets.items():
            by_station[station].append(readings)
        self.at: dict[str, list[Bundle]] = defaultdict(list)
        for station, sets in by_station.items():
            self.at[station] = _bundles(station, sets)
        self.toward: dict[str, list[Bundle]] = defaultdict(list)
        for bundle in self.bundles:
            for target in bundle.directions:
                self.toward[target].append(bundle)

    @property
    def bundles(self) -> list[Bundle]:
        """Those of every station, in the order of booking."""
        return [bundle for bundles in self.at.values() for bundle in bundles]

    def neighbours(self, point: str) -> list[str]:
        """The points that share a length or a direction with this one, each named once."""
        targets = (target for bundle in self.at[point] for target in bundle.directions)
        return list(dict.fromkeys((*self.lengths[point], *targets, *(bundle.station for bundle in self.toward[point]))))

    def angle(self, station: str, back: str, fore: str) -> float | None:
        """Clockwise from `back` to `fore`: as it was measured if it was, or else between two directions."""
        turned = [
            *self._angles.get((station, back, fore), ()),
            *(-a for a in self._angles.get((station, fore, back), ())),
        ]
        if turned:
            return _mean_angle(turned) % math.tau
        for bundle in self.at[station]:
            if back in bundle.directions and fore in bundle.directions:
                return (bundle.directions[fore] - bundle.directions[back]) % math.tau
        return None


def _bundles(station: str, sets: list[_Readings]) -> list[Bundle]:
    """Join a station's sets and angles wherever they share a target, and average what was read more than once."""
    joined: list[_Readings] = []
    for readings in sets:
        overlapping = [other for other in joined if not readings.keys().isdisjoint(other)]
        for other in overlapping:
            _absorb(readings, other)
            joined = [kept for kept in joined if kept is not other]
        joined.append(readings)
    bundles = []
    for readings in joined:
        directions = {target: _mean_angle(values) for target, values in readings.items()}
        north = directions.pop(NORTH, None)
        bundles.append(Bundle(station, directions, north))
    return bundles


def _absorb(readings: _Readings, other: _Readings) -> None:
    """Add another set's readings, turned onto this set's zero by the targets that they share."""
    shared = [target for target in other if target in readings]
    turn = _mean_angle([_mean_angle(readings[target]) - _mean_angle(other[target]) for target in shared])
    for target, values in other.items():
        readings[target] += [value + turn for value in values]
