"""Levelling and trigonometric heights against tables 9.3.2 and 9.3.3."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from survey.adjustment.network import Kind, Observation
from survey.grades.routes import Route, Routes, named
from survey.grades.tables import NODAL_SHARE, Levels, Method, Standard, Trigonometric, clause
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure

# TP3, ZD-12, 转点5 and the like, or a name that a reader has made unique with @ and a number.
_TURNING_POINT = re.compile(r"(?i)(tp|zd|cp|转点?)[-_ ]?\d*|.*@\d+'*")


class _Run(NamedTuple):
    start: str
    end: str
    rise_m: float
    km: float  # NaN if only the set-ups were counted


@dataclass
class _Section:
    """All the runs between two marks, as rises from the first to the second."""

    forward: list[float] = field(default_factory=list)
    backward: list[float] = field(default_factory=list)
    lengths: list[float] = field(default_factory=list)

    @property
    def rise_m(self) -> float:
        """The mean of the two ways, however many runs each has."""
        return fmean(fmean(way) for way in (self.forward, self.backward) if way)

    @property
    def km(self) -> float | None:
        """The mean length of the runs, or None if one of them has no length."""
        if any(map(math.isnan, self.lengths)):
            return None
        return fmean(self.lengths)

    @property
    def discrepancy_mm(self) -> float | None:
        """Forward less backward, or None if it was run one way only."""
        if not self.forward or not self.backward:
            return None
        return 1000 * (fmean(self.forward) - fmean(self.backward))


def _through_turning_points(runs: list[_Run], known: dict[str, float]) -> list[_Run]:
    """Join the set-ups between marks into runs, so that the way out and the way back can be compared."""
    left = dict(enumerate(runs))
    touching = defaultdict[str, list[int]](list)
    for index, run in left.items():
        touching[run.start].append(index)
        touching[run.end].append(index)
    for point, indices in touching.items():
        if len(indices) == 2 and point not in known and _TURNING_POINT.fullmatch(point):
            first, second = sorted(indices, key=lambda index: left[index].end != point)
            into = left[first]
            out = left[second]
            if into.end == point == out.start and into.start != out.end:
                left[first] = _Run(into.start, out.end, into.rise_m + out.rise_m, into.km + out.km)
                touching[out.end][touching[out.end].index(second)] = first
                del left[second]
    return list(left.values())


class Heights:
    """A height network as sections between marks. `known` holds heights in m. `notes` fills as `checks` is read."""

    def __init__(self, observations: list[Observation], known: dict[str, float], standard: Standard) -> None:
        runs = []
        for one in observations:
            if one.kind in (Kind.LEVEL, Kind.TRIG) and one.value is not None:
                km = math.nan if one.length_km is None else one.length_km
                runs.append(_Run(one.at, one.to, one.value, km))
        self.sections: dict[tuple[str, str], _Section] = {}
        for start, end, rise, km in _through_turning_points(runs, known):
            section = self.sections.get((end, start))
            if section:
                section.backward.append(-rise)
            else:
                section = self.sections.setdefault((start, end), _Section())
                section.forward.append(rise)
            section.lengths.append(km)
        self.known = known
        self.standard = standard
        self.routes = Routes({pair: section.km or 1.0 for pair, section in self.sections.items()}, known)
        self.notes: list[Text] = []

    def _along(self, route: Route) -> list[tuple[_Section, int]]:
        """Each section of a route, with −1 if the route runs against it and 1 if with it."""
        sections = []
        for start, end in pairwise(route):
            if (start, end) in self.sections:
                sections.append((self.sections[start, end], 1))
            else:
                sections.append((self.sections[end, start], -1))
        return sections

    def _km(self, route: Route) -> float | None:
        lengths = [section.km for section, _ in self._along(route)]
        return None if None in lengths else sum(filter(None, lengths))

    def _closure_mm(self, route: Route) -> float:
        """The observed rise less the known one, which is nil round a loop."""
        observed_m = sum(sign * section.rise_m for section, sign in self._along(route))
        known_m = 0.0
        if route[0] != route[-1]:
            known_m = self.known[route[-1]] - self.known[route[0]]
        return 1000 * (observed_m - known_m)

    def _single_runs(self, route: Route) -> int:
        return sum(section.discrepancy_mm is None for section, _ in self._along(route))

    def checks(self) -> Iterator[Check]:
        """Every check of table 9.3.2 for levelling, or of table 9.3.3 for trigonometric heights."""
        if self.standard.method == Method.LEVELLING:
            yield from self._levelling_checks(self.standard.limits)
        else:
            yield from self._trigonometric_checks(self.standard.limits)

    def _levelling_checks(self, limits: Levels) -> Iterator[Check]:
        yield from self._closures(limits.closure_mm, "R")
        for pair, section in self.sections.items():
            if section.discrepancy_mm is not None:
                yield self._discrepancy(pair, limits.closure_mm, "R")
            for rises_m in (section.forward, section.backward):
                if len(rises_m) > 1:
                    title = T("Difference between repeated runs of {route}", route=named(pair))
                    range_mm = 1000 * (max(rises_m) - min(rises_m))
                    yield self.standard.by_root("repeat", title, range_mm, limits.repeat_mm, section.km, "L", "mm")
        yield from self._lengths(limits)
        yield from self._errors_per_km(limits)

    def _trigonometric_checks(self, limits: Trigonometric) -> Iterator[Check]:
        yield from self._closures(limits.closure_mm, "ΣD")
        for pair, section in self.sections.items():
            # Above mapping grade a line that was observed one way only is reported as lacking data.
            if section.discrepancy_mm is not None or self.standard.grade != "mapping":
                yield self._discrepancy(pair, limits.reciprocal_mm, "D")
        for route in self.routes.spurs():
            yield self._both_ways(route)

    def _closures(self, factor_mm: float, symbol: str) -> Iterator[Check]:
        """Each loop and connecting route. `symbol` is the table's letter for its length in km."""
        for route in self.routes.loops:
            title = T("Closure of {route}", route=named(route))
            yield self.standard.by_root(
                "closure", title, self._closure_mm(route), factor_mm, self._km(route), symbol, "mm"
            )

    def _discrepancy(self, pair: tuple[str, str], factor_mm: float, symbol: str) -> Check:
        section = self.sections[pair]
        title = T("Discrepancy between the two ways of {route}", route=named(pair))
        return self.standard.by_root("both-ways", title, section.discrepancy_mm, factor_mm, section.km, symbol, "mm")

    def _both_ways(self, route: Route) -> Check:
        title = T("Sections of {route} that were run one way only", route=named(route))
        return self.standard.check("single-run", title, self._single_runs(route), 0, "")

    def _lengths(self, limits: Levels) -> Iterator[Check]:
        """The lengths of routes that pass through no node, then of links between nodes, then of spurs."""
        routes = self.routes
        for route in routes.loops:
            if routes.nodes.isdisjoint(route):
                yield from self._route_length(route, 1.0, limits)
        for route in routes.links():
            yield from self._route_length(route, NODAL_SHARE, limits)
        for route in routes.spurs():
            title = T("Length of the spur {route}", route=named(route))
            yield self.standard.check("spur", title, self._km(route), limits.spur_km, "km")
            yield self._both_ways(route)

    def _route_length(self, route: Route, share: float, limits: Levels) -> Iterator[Check]:
        """One section run one way makes the whole route a single run, which not every grade allows."""
        longest_km = limits.double_km
        if self._single_runs(route):
            if limits.single_km is None:
                yield self._both_ways(route)
            else:
                longest_km = limits.single_km
        title = T("Length of {route}", route=named(route))
        yield self.standard.check("length", title, self._km(route), share * longest_km, "km")

    def _errors_per_km(self, limits: Levels) -> Iterator[Check]:
        """MΔ from the sections' discrepancies (9.3.2-1), and Mw from the routes' closures (9.3.2-2)."""
        discrepancies = [
            (section.discrepancy_mm, section.km)
            for section in self.sections.values()
            if section.discrepancy_mm is not None and section.km
        ]
        if discrepancies and limits.random_mm:
            title = T("Random error per km, MΔ")
            step = _error_per_km(title, "MΔ = √([ΔΔ/R]/4n)", "9.3.2-1", discrepancies, 4 * len(discrepancies))
            yield from self.standard.spread("random-error", step, len(discrepancies), limits.random_mm, self.notes)

        closures = []
        for route in self.routes.loops:
            if km := self._km(route):
                closures.append((self._closure_mm(route), km))
        if closures and limits.total_mm:
            step = _error_per_km(T("Total error per km, Mw"), "Mw = √([WW/R]/N)", "9.3.2-2", closures, len(closures))
            yield from self.standard.spread("total-error", step, len(closures), limits.total_mm, self.notes)


def _error_per_km(title: Text, formula: str, number: str, misclosures: list[tuple[float, float]], divisor: int) -> Step:
    """The working of a standard error per km, from misclosures in mm, each with its length in km."""
    total = sum(misclosure_mm**2 / km for misclosure_mm, km in misclosures)
    return Step(title, formula, f"√({figure(total, 2)}/{divisor})", math.sqrt(total / divisor), "mm", clause(number))
