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


def wrap(angle: Any) -> Any:
    """To within ±π. It takes a number or an array."""
    return (angle + math.pi) % math.tau - math.pi


def _mean_angle(angles: list[float]) -> float:
    return angles[0] if len(angles) == 1 else angles[0] + fmean(wrap(angle - angles[0]) for angle in angles)


@dataclass(eq=False)
class Bundle:
    """Directions from one station that share a zero, in rad. If it has azimuths, `north` is its reading of north."""

    station: str
    directions: dict[str, float]
    north: float | None = None


class Sightings:
    def __init__(self, observations: Iterable[Observation]) -> None:
        sets: dict[tuple[str, object], dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
        lengths: dict[tuple[str, str], list[float]] = defaultdict(list)
        others: dict[Kind, dict[tuple[str, str], float]] = defaultdict(dict)
        self._angles: dict[tuple[str, str, str], list[float]] = defaultdict(list)
        for index, (kind, at, to, value, _, series, back, *_) in enumerate(observations):
            if value is None:
                continue
            if kind == Kind.DIRECTION:
                sets[at, series][to].append(math.radians(value))
            elif kind == Kind.DISTANCE:
                lengths[(at, to) if at < to else (to, at)].append(value)
            elif kind in (Kind.ANGLE, Kind.AZIMUTH):
                sets[at, index].update({back or NORTH: [0.0], to: [math.radians(value)]})
                self._angles[at, back, to].append(math.radians(value))
            else:
                others[kind][at, to] = value
        for (at, to), north in others[Kind.DX].items():
            if (at, to) in others[Kind.DY]:
                length, azimuth = cmath.polar(complex(north, others[Kind.DY][at, to]))
                sets[at, (to,)].update({NORTH: [0.0], to: [azimuth]})
                lengths.setdefault((min(at, to), max(at, to)), [length])
        for (at, to), slope in others[Kind.SLOPE].items():
            zenith = others[Kind.ZENITH].get((at, to)) or others[Kind.ZENITH].get((to, at)) or 90.0
            lengths.setdefault((min(at, to), max(at, to)), [slope * math.sin(math.radians(zenith))])

        self.lengths: dict[str, dict[str, float]] = defaultdict(dict)
        for (one, other), values in lengths.items():
            self.lengths[one][other] = self.lengths[other][one] = sum(values) / len(values)
        by_station: dict[str, list[dict[str, list[float]]]] = defaultdict(list)
        for (station, _), readings in sets.items():
            by_station[station].append(readings)
        self.at: dict[str, list[Bundle]] = defaultdict(list, {s: _bundles(s, sets) for s, sets in by_station.items()})
        self.toward: dict[str, list[Bundle]] = defaultdict(list)
        for bundle in self.bundles:
            for target in bundle.directions:
                self.toward[target].append(bundle)

    @property
    def bundles(self) -> list[Bundle]:
        return [bundle for bundles in self.at.values() for bundle in bundles]

    def neighbours(self, point: str) -> list[str]:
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
        shared = (b.directions for b in self.at[station] if back in b.directions and fore in b.directions)
        return next(((directions[fore] - directions[back]) % math.tau for directions in shared), None)


def _bundles(station: str, sets: list[dict[str, list[float]]]) -> list[Bundle]:
    """Join a station's sets and angles wherever they share a target, and average what was read more than once."""
    joined: list[dict[str, list[float]]] = []
    for readings in sets:
        for other in [other for other in joined if not readings.keys().isdisjoint(other)]:
            turn = _mean_angle([_mean_angle(readings[t]) - _mean_angle(other[t]) for t in other if t in readings])
            for target, values in other.items():
                readings[target] += [value + turn for value in values]
            joined = [kept for kept in joined if kept is not other]
        joined.append(readings)
    means = [{target: _mean_angle(values) for target, values in readings.items()} for readings in joined]
    return [Bundle(station, directions, directions.pop(NORTH, None)) for directions in means]
