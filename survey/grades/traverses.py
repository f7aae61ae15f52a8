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

_SPUR_SHARE = 0.4
_NODAL_TOTAL = 1.7
_LONGEST_RATIO = 10**7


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
        return tuple(row.point for row in self.rows)

    @property
    def ratio(self) -> int:
        """N of the relative closure 1/N, rounded down."""
        return int(round(self.length_m / max(math.hypot(self.fx_m, self.fy_m), self.length_m / _LONGEST_RATIO), 6))


class TraverseFinder:
    """`places` are adjusted coordinates, as x + iy. Only the known ones enter a misclosure."""

    def __init__(self, sightings: Sightings, places: dict[str, complex], known: Collection[str]) -> None:
        self.sightings = sightings
        self.places = places
        self.known = known
        lines = {(a, b): length for a, others in sightings.lengths.items() for b, length in others.items() if a < b}
        self.routes = Routes(lines, known)

    def _reference(self, station: str, toward: str) -> tuple[float, float] | None:
        """The azimuth from a known point to another that it sights, or north; and the angle from there to `toward`."""
        for bundle in self.sightings.at[station] if station in self.known else ():
            if toward in bundle.directions:
                for target in bundle.directions:
                    if target != toward and target in self.known:
                        azimuth = cmath.phase(self.places[target] - self.places[station])
                        return azimuth, self.sightings.angle(station, target, toward) or 0.0
                if bundle.north is not None:
                    return 0.0, bundle.directions[toward] - bundle.north
        return None

    def work(self, route: Route) -> Traverse | None:
        """None if an angle along the route was not observed."""
        found = [
            self.sightings.angle(point, back, ahead)
            for back, point, ahead in zip(route, route[1:], route[2:], strict=False)
        ]
        inner = [angle for angle in found if angle is not None]
        if len(inner) < len(found):
            return None
        start = self._reference(route[0], route[1])
        end = self._reference(route[-1], route[-2])
        chord = self.places[route[-1]] - self.places[route[0]]
        ring = route[0] == route[-1]
        first = sum(start) if start else cmath.phase(self.places[route[1]] - self.places[route[0]])
        ends: list[float | None] = [start[1] % math.tau if start else None, None]
        turned = sum(angle - math.pi for angle in inner)
        closure = None
        shared_from_start = False
        if ring and (closing := self.sightings.angle(route[0], route[-2], route[1])) is not None:
            ends[1], closure = closing, wrap(turned + closing - math.pi)  # the connecting angle is no part of it
        elif start and end:
            ends[1] = -end[1] % math.tau
            closure = wrap(first + turned + math.pi - sum(end))
            shared_from_start = True
        count = len(inner) + shared_from_start + (closure is not None)
        correction = -closure / count if closure is not None else 0.0
        azimuths = list(
            accumulate(
                (angle + correction - math.pi for angle in inner), initial=first + correction * shared_from_start
            )
        )
        lengths = [self.sightings.lengths[one][other] for one, other in pairwise(route)]
        legs = list(map(cmath.rect, lengths, azimuths))
        if (
            not start and not ring
        ):  # no backsight: turn it onto the far end's sight, or else onto the line between the ends
            turn = sum(end) + math.pi - azimuths[-1] if end else cmath.phase(chord / sum(legs))
            legs = [leg * cmath.rect(1, turn) for leg in legs]
        miss = sum(legs) - chord
        total = sum(lengths)
        places = accumulate((leg - miss * abs(leg) / total for leg in legs), initial=self.places[route[0]])
        angles = [None if angle is None else math.degrees(angle) for angle in (ends[0], *inner, ends[1])]
        figures = [(math.degrees(cmath.phase(leg)) % 360, abs(leg), leg.real, leg.imag) for leg in legs]
        rows = [
            SheetRow._make((point, angle, *leg, place.real, place.imag))
            for point, angle, leg, place in zip(route, angles, [*figures, (None,) * 4], places, strict=True)
        ]
        return Traverse(
            rows, count, None if closure is None else math.degrees(closure) * 3600, miss.real, miss.imag, total
        )


def traverse_checks(routes: Routes, worked: dict[Route, Traverse | None], standard: Standard) -> Iterator[Check]:
    limits: Traverses = standard.limits
    check = standard.check
    taped = standard.method == Method.TAPED_TRAVERSE
    scale = standard.weakest_mm / 100 if taped else 1.0
    sides = [length for others in routes.graph.values() for length in others.values()]
    mean_side = sum(sides) / len(sides) if sides else None
    longest = scale * limits.length_m
    if not taped and standard.grade == "first-grade" and (mean_side or 0) > 1000:
        longest = 10_000
    for route, traverse in worked.items():
        name = named(route)
        if len(route) > 2:
            closure, count = (traverse.angle_closure_sec, traverse.angles) if traverse else (None, 0)
            yield standard.by_root(
                "azimuth-closure",
                T("Azimuth closure of {route}", route=name),
                closure,
                limits.azimuth_sec,
                count,
                "n",
                "″",
            )
        title = T("Relative closure 1/N of {route}", route=name)
        yield check("relative-closure", title, traverse.ratio if traverse else None, limits.closure, "", least=True)
        share = 1.0 if routes.nodes.isdisjoint(route) else _NODAL_TOTAL
        yield check("length", T("Length of {route}", route=name), routes.length(route), share * longest, "m")
    for route in routes.links():
        yield check(
            "link",
            T("Length between nodes, {route}", route=named(route)),
            routes.length(route),
            NODAL_SHARE * longest,
            "m",
        )
    for route in routes.spurs():
        yield check(
            "spur",
            T("Length of the spur {route}", route=named(route)),
            routes.length(route),
            _SPUR_SHARE * longest,
            "m",
        )
    if limits.mean_side_m:
        shortest, widest = limits.mean_side_m
        yield check("mean-side", T("Mean side"), mean_side, widest * max(scale, 1), "m")
        if shortest:
            yield check("mean-side-least", T("Mean side, at least"), mean_side, shortest, "m", least=True)
