"""A network's grade: its misclosures, lengths and precisions, each against its limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from statistics import fmean
from typing import NamedTuple

from survey.adjustment.network import Kind, Network, Observation, Role
from survey.adjustment.reduction import reduce_sights
from survey.adjustment.sightings import Bundle, Sightings
from survey.adjustment.statistics import Adjustment
from survey.earth import FALSE_EASTING_M, RADIUS_M, Earth
from survey.grades.heights import Heights
from survey.grades.routes import Routes, named
from survey.grades.tables import Method, Standard, clause
from survey.grades.traverses import Traverse, TraverseFinder, traverse_checks
from survey.grid import ZONE_M
from wharfsite.results import Check, Result, Step
from wharfsite.text import T, Text, figure, some

MOST_DISTORTION_PPM = 25.0  # 1/40 000, by 9.1.2.2
_FIELD_RULES = T(
    "Field procedure: the number of rounds, the instrument's class, and the agreement of readings within a round."
)


@dataclass(frozen=True)
class Grading:
    """The checks of a network, and the computation sheet of each traverse in it."""

    result: Result
    traverses: list[Traverse]


class _Closure(NamedTuple):
    """The angular misclosure of a triangle or a traverse, and how many angles it is made of."""

    misclosure_sec: float
    angles: int


@dataclass
class _Findings:
    """What the steps of a grading add to, in the order in which it is reported."""

    checks: list[Check] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    omitted: list[Text] = field(default_factory=list)
    traverses: list[Traverse] = field(default_factory=list)


def grade(network: Network, adjustment: Adjustment, standard: Standard) -> Grading:
    """Judge a network by the table of JTJ 291-98 chapter 9 for its method.

    A planned network is judged on its predicted precisions alone.
    """
    observations = reduce_sights(network).observations
    findings = _Findings(omitted=[_FIELD_RULES])
    if standard.method.gives_heights_only:
        _grade_heights(findings, network, observations, standard)
    else:
        _grade_plan(findings, network, observations, adjustment, standard)
    if adjustment.planned:
        findings.omitted.append(T("Misclosures, because nothing has been observed yet."))
    missing = [lack for check in findings.checks for lack in check.missing]
    if not adjustment.degrees_of_freedom:
        missing.append(T("No observation is redundant, so nothing checks the result."))
    result = Result(
        {}, tuple(findings.checks), (), tuple(findings.notes), tuple(findings.omitted), tuple(dict.fromkeys(missing))
    )
    return Grading(result, findings.traverses)


def _grade_heights(findings: _Findings, network: Network, observations: list[Observation], standard: Standard) -> None:
    """Tables 9.3.2 and 9.3.3."""
    points = network.all_points()
    known_m = {name: point.z for name, point in points.items() if point.height == Role.FIXED and point.z is not None}
    heights = Heights(observations, known_m, standard)
    findings.checks += heights.checks()
    findings.notes += heights.notes
    findings.omitted += _unclosed(heights.routes)


def _grade_plan(
    findings: _Findings, network: Network, observations: list[Observation], adjustment: Adjustment, standard: Standard
) -> None:
    """Tables 9.2.2-1 to -3, and the projection's distortion by 9.1.2.2."""
    places = {p.name: complex(p.x, p.y) for p in adjustment.points if p.x is not None and p.y is not None}
    sightings = Sightings(observations)
    _reduce_to_grid(sightings, places, network.earth)
    if standard.method in (Method.EDM_TRAVERSE, Method.TAPED_TRAVERSE):
        points = network.all_points()
        known = {name for name in places if points[name].plane == Role.FIXED}
        closures = _grade_traverses(findings, TraverseFinder(sightings, places, known), adjustment, standard)
    else:
        closures = _grade_triangles(findings, sightings, adjustment, standard)
    findings.checks += _angle_check(adjustment, closures, standard, findings.notes)
    if standard.method == Method.SPATIAL:
        findings.notes.append(
            T("The code has no table for 3D or GNSS networks, so table 9.2.2-1 is applied to the plan position.")
        )
        findings.omitted.append(T("The heights."))
    if distortion := _distortion(places, network.earth):
        findings.checks.append(distortion)
    else:
        findings.omitted.append(
            T("Projection distortion (9.1.2.2), because the coordinates are not on a Gauss-Krüger grid.")
        )


def _grade_traverses(
    findings: _Findings, finder: TraverseFinder, adjustment: Adjustment, standard: Standard
) -> list[_Closure]:
    """Tables 9.2.2-2 and -3. Gives the azimuth closures, from which the error of an angle is estimated."""
    routes = finder.routes
    worked = {route: finder.work(route) for route in routes.loops}
    findings.traverses = [traverse for traverse in worked.values() if traverse and len(traverse.rows) > 2]
    if not adjustment.planned:
        findings.checks += traverse_checks(routes, worked, standard)
    findings.checks.append(_point_check(adjustment, standard))
    findings.omitted += _unclosed(routes)
    if standard.method == Method.EDM_TRAVERSE and (routes.nodes or routes.spurs()):
        findings.notes.append(
            T("Table 9.2.2-3 has no notes on nodes and spurs, so those of table 9.2.2-2 are applied.")
        )
    return _azimuth_closures(findings.traverses)


def _azimuth_closures(traverses: list[Traverse]) -> list[_Closure]:
    return [
        _Closure(traverse.angle_closure_sec, traverse.angles)
        for traverse in traverses
        if traverse.angle_closure_sec is not None
    ]


def _grade_triangles(
    findings: _Findings, sightings: Sightings, adjustment: Adjustment, standard: Standard
) -> list[_Closure]:
    """Table 9.2.2-1. Gives the triangles' closures, from which the error of an angle is estimated."""
    triangles = list(_triangles(sightings))
    findings.checks += _triangle_checks(triangles, standard)
    findings.checks += _side_checks(adjustment, standard)
    findings.omitted.append(T("The precision of the starting side."))
    if not triangles:
        findings.omitted.append(T("Closures of triangles, because none has all three angles observed."))
    return [_Closure(misclosure_sec, 3) for _, misclosure_sec in triangles]


def _unclosed(routes: Routes) -> list[Text]:
    """A blunder in a spur shows in no misclosure."""
    spurs = [named(route) for route in routes.spurs()]
    if not spurs:
        return []
    return [T("Closures of spurs, which end on no known point: {list}.", list=some(spurs))]


def _reduce_to_grid(sightings: Sightings, places: dict[str, complex], earth: Earth | None) -> None:
    """Scale the sightings' lengths in place, so that they can close on grid coordinates."""
    if not earth or not earth.to_grid:
        return
    for one, lengths_m in sightings.lengths.items():
        for other in lengths_m:
            lengths_m[other] *= earth.grid_scale(places[one].imag, places[other].imag)


def _targets(bundles: list[Bundle]) -> set[str]:
    return {target for bundle in bundles for target in bundle.directions}


def _triangles(sightings: Sightings) -> Iterator[tuple[tuple[str, ...], float]]:
    """Every triangle with all three angles observed, and its misclosure in seconds."""
    seen = {station: _targets(bundles) for station, bundles in sightings.at.items()}
    for first, targets in seen.items():
        # Each triangle is taken once, from the corner whose name sorts first.
        mutual = sorted(target for target in targets if target > first and first in seen.get(target, ()))
        for second, third in combinations(mutual, 2):
            if third not in seen[second]:
                continue
            misclosure_sec = _triangle_misclosure_sec(sightings, first, second, third)
            if misclosure_sec is not None:
                yield (first, second, third), misclosure_sec


def _triangle_misclosure_sec(sightings: Sightings, first: str, second: str, third: str) -> float | None:
    """The sum of the interior angles less 180°, or None if one of them was not observed."""
    interior_rad = []
    for corner in ((first, second, third), (second, third, first), (third, first, second)):
        angle_rad = sightings.angle(*corner)
        if angle_rad is None:
            return None
        interior_rad.append(min(angle_rad, math.tau - angle_rad))
    return math.degrees(sum(interior_rad) - math.pi) * 3600


def _triangle_checks(triangles: list[tuple[tuple[str, ...], float]], standard: Standard) -> Iterator[Check]:
    for corners, closure in triangles:
        title = T("Closure of the triangle {route}", route=named(corners))
        yield standard.check("triangle", title, round(abs(closure), 1), standard.limits.closure_sec, "″")


def _side_checks(adjustment: Adjustment, standard: Standard) -> Iterator[Check]:
    """The weakest side's relative error, and the mean side, whose limit is tabled for a point error of 100 mm."""
    route = ""
    ratio = None
    if weakest := adjustment.weakest_side:
        route = named((weakest.start, weakest.end))
        ratio = weakest.ratio
    title = T("Weakest side {route}, 1/N", route=route)
    yield standard.check("weakest-side", title, ratio, standard.limits.weakest_side, "", least=True)

    lengths_m = [side.length_m for side in adjustment.sides]
    mean_side_m = fmean(lengths_m) if lengths_m else None
    longest_m = standard.limits.mean_side_m * standard.weakest_mm / 100
    yield standard.check("mean-side", T("Mean side"), mean_side_m, longest_m, "m")


def _point_check(adjustment: Adjustment, standard: Standard) -> Check:
    name = ""
    error_mm = None
    if point := adjustment.weakest_point:
        name = point.name
        error_mm = point.error_mm
    title = T("Error of the weakest point {name}", name=name)
    return standard.check("weakest-point", title, error_mm, standard.weakest_mm, "mm")


def _angle_check(
    adjustment: Adjustment, closures: list[_Closure], standard: Standard, notes: list[Text]
) -> list[Check]:
    """From the misclosures of triangles or traverses, each with its count of angles; with none, from the adjustment."""
    title = T("Standard error of an angle")
    limit = standard.limits.angle_sec
    if closures:
        total = sum(closure.misclosure_sec**2 / closure.angles for closure in closures)
        step = Step(
            title, "mβ = √([ff/n]/N)", f"√({figure(total, 2)}/{len(closures)})", math.sqrt(total / len(closures)), "″"
        )
        return standard.spread("angle-error", step, len(closures), limit, notes)
    to_angle = {Kind.ANGLE: 1.0, Kind.DIRECTION: math.sqrt(2)}  # an angle is the difference of two directions
    priors = [r.sigma * to_angle[r.observation.kind] for r in adjustment.residuals if r.observation.kind in to_angle]
    if not priors:
        return []
    ratio = 1.0 if adjustment.sigma0_ratio is None else adjustment.sigma0_ratio
    prior = fmean(priors)
    step = Step(title, "mβ = (σ0′/σ0)·σβ", f"{figure(ratio, 3)} × {figure(prior, 2)}", ratio * prior, "″")
    return [standard.check("angle-error", title, round(step.value, 1), limit, "″", step)]


def _is_gauss_kruger(place: complex) -> bool:
    """Whether it looks so: a northing over 1000 km, and an easting within 400 km of the central meridian."""
    return place.real > ZONE_M and 1e5 < place.imag % ZONE_M < 9e5


def _distortion(places: dict[str, complex], earth: Earth | None) -> Check | None:
    """At the worst point. Reducing distances to the grid, as the clause then asks, leaves none of it in them."""
    if not places or not all(_is_gauss_kruger(place) for place in places.values()):
        return None
    earth = earth or Earth()
    east = max((place.imag for place in places.values()), key=lambda y: abs(earth.grid_scale(y, y) - 1))
    ppm = (earth.grid_scale(east, east) - 1) * 1e6
    offset = east % ZONE_M - FALSE_EASTING_M
    numbers = f"(({figure(offset, 0)})²/(2 × {RADIUS_M:.0f}²) − ({figure(earth.height_m)})/{RADIUS_M:.0f}) × 10⁶"
    step = Step(T("Length distortion"), "ΔS/S = y²/2R² − H/R", numbers, ppm, "ppm")
    if earth.to_grid:
        title = T("Length distortion left after reducing to the grid")
        left_ppm = 0.0
    else:
        title = T("Length distortion")
        left_ppm = abs(ppm)
    return Check.judged(
        left_ppm,
        MOST_DISTORTION_PPM,
        key="distortion",
        subject="",
        title=title,
        clause=clause("9.1.2.2"),
        unit="ppm",
        working=(step,),
    )
