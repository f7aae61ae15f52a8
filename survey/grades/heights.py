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
from survey.grades.tables import NODAL_SHARE, Levels, Method, Standard, clause
from wharfsite.results import Check, Step
from wharfsite.text import T, Text, figure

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
        return fmean(fmean(way) for way in (self.forward, self.backward) if way)

    @property
    def km(self) -> float | None:
        return None if any(map(math.isnan, self.lengths)) else fmean(self.lengths)

    @property
    def discrepancy_mm(self) -> float | None:
        return 1000 * (fmean(self.forward) - fmean(self.backward)) if self.forward and self.backward else None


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
    def __init__(self, observations: list[Observation], known: dict[str, float], standard: Standard) -> None:
        runs = [
            _Run(one.at, one.to, one.value, math.nan if one.length_km is None else one.length_km)
            for one in observations
            if one.kind in (Kind.LEVEL, Kind.TRIG) and one.value is not None
        ]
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
        return [(self.sections[p], 1) if p in self.sections else (self.sections[p[::-1]], -1) for p in pairwise(route)]

    def _km(self, route: Route) -> float | None:
        lengths = [section.km for section, _ in self._along(route)]
        return None if None in lengths else sum(filter(None, lengths))

    def _closure_mm(self, route: Route) -> float:
        rise = sum(sign * section.rise_m for section, sign in self._along(route))
        return 1000 * (rise - (0.0 if route[0] == route[-1] else self.known[route[-1]] - self.known[route[0]]))

    def _single_runs(self, route: Route) -> int:
        return sum(section.discrepancy_mm is None for section, _ in self._along(route))

    def checks(self) -> Iterator[Check]:
        standard = self.standard
        levelled = self.standard.method == Method.LEVELLING
        limits = standard.limits
        for route in self.routes.loops:
            title = T("Closure of {route}", route=named(route))
            yield standard.by_root(
                "closure",
                title,
                self._closure_mm(route),
                limits.closure_mm,
                self._km(route),
                "R" if levelled else "ΣD",
                "mm",
            )
        factor = limits.closure_mm if levelled else limits.reciprocal_mm
        for pair, section in self.sections.items():
            if section.discrepancy_mm is not None or (not levelled and standard.grade != "mapping"):
                title = T("Discrepancy between the two ways of {route}", route=named(pair))
                yield standard.by_root(
                    "both-ways", title, section.discrepancy_mm, factor, section.km, "R" if levelled else "D", "mm"
                )
            for runs in (way for way in (section.forward, section.backward) if len(way) > 1 and levelled):
                title = T("Difference between repeated runs of {route}", route=named(pair))
                yield standard.by_root(
                    "repeat", title, 1000 * (max(runs) - min(runs)), limits.repeat_mm, section.km, "L", "mm"
                )
        if levelled:
            yield from self._lengths(limits)
            yield from self._errors_per_km(limits)
        else:
            yield from map(self._both_ways, self.routes.spurs())

    def _both_ways(self, route: Route) -> Check:
        title = T("Sections of {route} that were run one way only", route=named(route))
        return self.standard.check("single-run", title, self._single_runs(route), 0, "")

    def _lengths(self, limits: Levels) -> Iterator[Check]:
        check = self.standard.check
        routes = self.routes
        plain = [route for route in routes.loops if routes.nodes.isdisjoint(route)]
        for route, share in (*((route, 1.0) for route in plain), *((route, NODAL_SHARE) for route in routes.links())):
            single = self._single_runs(route)
            if single and limits.single_km is None:
                yield self._both_ways(route)
            longest = limits.single_km if single and limits.single_km else limits.double_km
            yield check("length", T("Length of {route}", route=named(route)), self._km(route), share * longest, "km")
        for route in routes.spurs():
            yield check(
                "spur", T("Length of the spur {route}", route=named(route)), self._km(route), limits.spur_km, "km"
            )
            yield self._both_ways(route)

    def _errors_per_km(self, limits: Levels) -> Iterator[Check]:
        doubles = [(s.discrepancy_mm, s.km) for s in self.sections.values() if s.discrepancy_mm is not None and s.km]
        loops = [(self._closure_mm(route), km) for route in self.routes.loops if (km := self._km(route))]
        for key, title, formula, number, misses, divisor, limit in (
            (
                "random-error",
                T("Random error per km, MΔ"),
                "MΔ = √([ΔΔ/R]/4n)",
                "9.3.2-1",
                doubles,
                4,
                limits.random_mm,
            ),
            ("total-error", T("Total error per km, Mw"), "Mw = √([WW/R]/N)", "9.3.2-2", loops, 1, limits.total_mm),
        ):
            if misses and limit:
                total = sum(miss**2 / km for miss, km in misses)
                count = divisor * len(misses)
                step = Step(
                    title, formula, f"√({figure(total, 2)}/{count})", math.sqrt(total / count), "mm", clause(number)
                )
                yield from self.standard.spread(key, step, len(misses), limit, self.notes)
