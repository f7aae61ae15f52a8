"""Traverses: found in a network, worked on the classical sheet, and judged by tables 9.2.2-2 and -3."""

import cmath
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from survey.adjustment.sightings import Sightings, wrap
from survey.grades.routes import Route, Routes, named
from survey.grades.tables import NODAL_SHARE, Method, Standard, Traverses
from wharfsite.results import Check
from wharfsite.text import T

_SPUR_SHARE = 0.4  # of the tabled length, for a spur
_NODAL_TOTAL = 1.7  # times the tabled length, for a route that passes through a node
_LONGEST_RATIO = 10**7  # the N given to a traverse that closes exactly


class SheetRow(NamedTuple):
    """A point, its left angle, and the leg that leaves it."""

    point: str
    angle_deg: float | None
    azimuth_deg: float | None
    distance_m: float | None
    dx_m: float | None
    dy_m: float | None
    x: float
    y: float


@dataclass(frozen=True)
class Traverse:
    """The simple adjustment: angles share their misclosure equally, and legs share theirs by length.

    `angle_closure_sec` is None if the traverse is not oriented at both ends.
    """

    rows: list[SheetRow]
    angles: int
    angle_closure_sec: float | None
    fx_m: float
    fy_m: float
    length_m: float

    @property
    def route(self) -> Route:
        """The points in order. A ring ends with its first."""
        return tuple(row.point for row in self.rows)

    @property
    def ratio(self) -> int:
        """N of the relative closure 1/N, rounded down."""
        misclosure_m = max(math.hypot(self.fx_m, self.fy_m), self.length_m / _LONGEST_RATIO)
        return int(round(self.length_m / misclosure_m, 6))  # so that 4999.999999999 counts as 5000


class _Reference(NamedTuple):
    """What orients one end of a traverse: a known azimuth, and the angle from it to the end leg. Both are in rad."""

    azimuth: float
    angle: float

    @property
    def leg_azimuth(self) -> float:
        """Of the end leg, looking into the traverse."""
        return self.azimuth + self.angle


class _Angles(NamedTuple):
    """The angular part of the sheet, in rad."""

    left: list[float | None]  # at each point; None at an end that has none
    misclosure: float | None
    sharing: int  # how many angles share the misclosure
    azimuths: list[float]  # of each leg, with the misclosure shared out


class TraverseFinder:
    """`places` are adjusted coordinates, as x + iy. Only the known ones enter a misclosure."""

    def __init__(self, sightings: Sightings, places: dict[str, complex], known: Collection[str]) -> None:
        self.sightings = sightings
        self.places = places
        self.known = known
        lines = {(a, b): length for a, others in sightings.lengths.items() for b, length in others.items() if a < b}
        self.routes = Routes(lines, known)

    def _reference(self, station: str, toward: str) -> _Reference | None:
        """The azimuth from a known point to another that it sights, or north; and the angle from there to `toward`."""
        if station not in self.known:
            return None
        for bundle in self.sightings.at[station]:
            if toward not in bundle.directions:
                continue
            for target in bundle.directions:
                if target != toward and target in self.known:
                    azimuth = cmath.phase(self.places[target] - self.places[station])
                    return _Reference(azimuth, self.sightings.angle(station, target, toward) or 0.0)
            if bundle.north is not None:
                return _Reference(0.0, bundle.directions[toward] - bundle.north)
        return None

    def work(self, route: Route) -> Traverse | None:
        """The computation sheet of a route, or None if an angle along it was not observed."""
        inner = []
        for back, point, ahead in zip(route, route[1:], route[2:], strict=False):
            inner.append(self.sightings.angle(point, back, ahead))
        observed = [angle for angle in inner if angle is not None]
        if len(observed) < len(inner):
            return None
        start = self._reference(route[0], route[1])
        end = self._reference(route[-1], route[-2])
        angles = self._close_angles(route, observed, start, end)

        chord = self.places[route[-1]] - self.places[route[0]]
        lengths_m = [self.sightings.lengths[one][other] for one, other in pairwise(route)]
        legs = list(map(cmath.rect, lengths_m, angles.azimuths))
        if not start and route[0] != route[-1]:
            # No backsight: turn it onto the far end's sight, or else onto the line between the ends.
            turn = end.leg_azimuth + math.pi - angles.azimuths[-1] if end else cmath.phase(chord / sum(legs))
            legs = [leg * cmath.rect(1, turn) for leg in legs]
        return self._close_legs(route, angles, legs, chord, sum(lengths_m))

    def _close_angles(
        self, route: Route, inner: list[float], start: _Reference | None, end: _Reference | None
    ) -> _Angles:
        """Find the azimuth closure, if the route has one, and share it equally among the angles."""
        if start:
            first_azimuth = start.leg_azimuth
            first_angle = start.angle % math.tau
        else:
            first_azimuth = cmath.phase(self.places[route[1]] - self.places[route[0]])
            first_angle = None
        turned = sum(angle - math.pi for angle in inner)
        last_angle = None
        if route[0] == route[-1]:
            last_angle = self.sightings.angle(route[0], route[-2], route[1])

        count = len(inner)
        misclosure = None
        correction = 0.0
        if last_angle is not None:  # a ring: the connecting angle is no part of its closure
            count += 1
            misclosure = wrap(turned + last_angle - math.pi)
            correction = -misclosure / count
        elif start and end:  # a connecting traverse: the angles at both ends take their share
            count += 2
            last_angle = -end.angle % math.tau
            misclosure = wrap(first_azimuth + turned + math.pi - end.leg_azimuth)
            correction = -misclosure / count
            first_azimuth += correction
        deflections = [angle + correction - math.pi for angle in inner]
        azimuths = list(accumulate(deflections, initial=first_azimuth))
        return _Angles([first_angle, *inner, last_angle], misclosure, count, azimuths)

    def _close_legs(
        self, route: Route, angles: _Angles, legs: list[complex], chord: complex, length_m: float
    ) -> Traverse:
        """Share the coordinate misclosure among the legs by length, and write out the sheet."""
        misclosure = sum(legs) - chord
        corrected = [leg - misclosure * abs(leg) / length_m for leg in legs]
        places = accumulate(corrected, initial=self.places[route[0]])
        rows = []
        for point, angle, leg, place in zip(route, angles.left, [*legs, None], places, strict=True):
            rows.append(_sheet_row(point, angle, leg, place))
        closure_sec = None
        if angles.misclosure is not None:
            closure_sec = math.degrees(angles.misclosure) * 3600
        return Traverse(rows, angles.sharing, closure_sec, misclosure.real, misclosure.imag, length_m)


def _sheet_row(point: str, angle_rad: float | None, leg: complex | None, place: complex) -> SheetRow:
    angle_deg = None if angle_rad is None else math.degrees(angle_rad)
    if leg is None:
        return SheetRow(point, angle_deg, None, None, None, None, place.real, place.imag)
    azimuth_deg = math.degrees(cmath.phase(leg)) % 360
    return SheetRow(point, angle_deg, azimuth_deg, abs(leg), leg.real, leg.imag, place.real, place.imag)


def traverse_checks(routes: Routes, worked: dict[Route, Traverse | None], standard: Standard) -> Iterator[Check]:
    """The closures, the lengths in m and the mean side, by table 9.2.2-2 (taped) or 9.2.2-3 (EDM)."""
    limits: Traverses = standard.limits
    taped = standard.method == Method.TAPED_TRAVERSE
    scale = standard.weakest_mm / 100 if taped else 1.0  # taped lengths are tabled for a point error of 100 mm
    sides_m = [length_m for others in routes.graph.values() for length_m in others.values()]
    mean_side_m = sum(sides_m) / len(sides_m) if sides_m else None
    longest_m = scale * limits.length_m
    if not taped and standard.grade == "first-grade" and (mean_side_m or 0) > 1000:
        longest_m = 10_000

    for route, traverse in worked.items():
        yield from _closure_checks(route, traverse, standard)
        yield _length_check(routes, route, longest_m, standard)
    yield from _link_and_spur_checks(routes, longest_m, standard)
    yield from _mean_side_checks(mean_side_m, scale, standard)


def _closure_checks(route: Route, traverse: Traverse | None, standard: Standard) -> Iterator[Check]:
    """A route that could not be worked has its checks too, which lack data."""
    limits: Traverses = standard.limits
    closure_sec = None
    angles = 0
    ratio = None
    if traverse:
        closure_sec = traverse.angle_closure_sec
        angles = traverse.angles
        ratio = traverse.ratio
    if len(route) > 2:
        title = T("Azimuth closure of {route}", route=named(route))
        yield standard.by_root("azimuth-closure", title, closure_sec, limits.azimuth_sec, angles, "n", "″")
    title = T("Relative closure 1/N of {route}", route=named(route))
    yield standard.check("relative-closure", title, ratio, limits.closure, "", least=True)


def _length_check(routes: Routes, route: Route, longest_m: float, standard: Standard) -> Check:
    share = 1.0 if routes.nodes.isdisjoint(route) else _NODAL_TOTAL
    title = T("Length of {route}", route=named(route))
    return standard.check("length", title, routes.length(route), share * longest_m, "m")


def _link_and_spur_checks(routes: Routes, longest_m: float, standard: Standard) -> Iterator[Check]:
    for route in routes.links():
        title = T("Length between nodes, {route}", route=named(route))
        yield standard.check("link", title, routes.length(route), NODAL_SHARE * longest_m, "m")
    for route in routes.spurs():
        title = T("Length of the spur {route}", route=named(route))
        yield standard.check("spur", title, routes.length(route), _SPUR_SHARE * longest_m, "m")


def _mean_side_checks(mean_side_m: float | None, scale: float, standard: Standard) -> Iterator[Check]:
    """`scale` may raise the greatest mean side, and never lowers it."""
    if not standard.limits.mean_side_m:
        return
    least_m, greatest_m = standard.limits.mean_side_m
    yield standard.check("mean-side", T("Mean side"), mean_side_m, greatest_m * max(scale, 1), "m")
    if least_m:
        yield standard.check("mean-side-least", T("Mean side, at least"), mean_side_m, least_m, "m", least=True)
