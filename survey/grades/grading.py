"""A network's grade: its misclosures, lengths and precisions, each against its limit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from statistics import fmean

from survey.adjustment.network import Kind, Network, Role
from survey.adjustment.reduction import reduce_sights
from survey.adjustment.sightings import Sightings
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
    result: Result
    traverses: list[Traverse]


def grade(network: Network, adjustment: Adjustment, standard: Standard) -> Grading:
    """A planned network is judged on its predicted precisions alone."""
    observations = reduce_sights(network).observations
    points = network.all_points()
    said: list[Text] = []
    traverses: list[Traverse] = []
    omitted = [_FIELD_RULES]
    if standard.method.gives_heights_only:
        known = {name: p.z for name, p in points.items() if p.height == Role.FIXED and p.z is not None}
        heights = Heights(observations, known, standard)
        checks = list(heights.checks())
        said = heights.notes
        omitted += _unclosed(heights.routes)
    else:
        places = {p.name: complex(p.x, p.y) for p in adjustment.points if p.x is not None and p.y is not None}
        sightings = Sightings(observations)
        _reduce_to_grid(sightings, places, network.earth)
        if standard.method in (Method.EDM_TRAVERSE, Method.TAPED_TRAVERSE):
            finder = TraverseFinder(sightings, places, {name for name in places if points[name].plane == Role.FIXED})
            worked = {route: finder.work(route) for route in finder.routes.loops}
            traverses = [traverse for traverse in worked.values() if traverse and len(traverse.rows) > 2]
            checks = [
                *([] if adjustment.planned else traverse_checks(finder.routes, worked, standard)),
                *_point_check(adjustment, standard),
            ]
            omitted += _unclosed(finder.routes)
            if standard.method == Method.EDM_TRAVERSE and (finder.routes.nodes or finder.routes.spurs()):
                said.append(T("Table 9.2.2-3 has no notes on nodes and spurs, so those of table 9.2.2-2 are applied."))
            closures = [(t.angle_closure_sec, t.angles) for t in traverses if t.angle_closure_sec is not None]
        else:
            triangles = list(_triangles(sightings))
            closures = [(closure, 3) for _, closure in triangles]
            checks = [*_triangle_checks(triangles, standard), *_side_checks(adjustment, standard)]
            omitted.append(T("The precision of the starting side."))
            if not triangles:
                omitted.append(T("Closures of triangles, because none has all three angles observed."))
        checks += _angle_check(adjustment, closures, standard, said)
        if standard.method == Method.SPATIAL:
            said.append(
                T("The code has no table for 3D or GNSS networks, so table 9.2.2-1 is applied to the plan position.")
            )
            omitted.append(T("The heights."))
        if distortion := _distortion(places, network.earth):
            checks.append(distortion)
        else:
            omitted.append(
                T("Projection distortion (9.1.2.2), because the coordinates are not on a Gauss-Krüger grid.")
            )
    if adjustment.planned:
        omitted.append(T("Misclosures, because nothing has been observed yet."))
    missing = [lack for check in checks for lack in check.missing]
    if not adjustment.degrees_of_freedom:
        missing.append(T("No observation is redundant, so nothing checks the result."))
    return Grading(Result({}, tuple(checks), (), tuple(said), tuple(omitted), tuple(dict.fromkeys(missing))), traverses)


def _unclosed(routes: Routes) -> list[Text]:
    """A blunder in a spur shows in no misclosure."""
    spurs = [named(route) for route in routes.spurs()]
    return [T("Closures of spurs, which end on no known point: {list}.", list=some(spurs))] if spurs else []


def _reduce_to_grid(sightings: Sightings, places: dict[str, complex], earth: Earth | None) -> None:
    for one, others in sightings.lengths.items() if earth and earth.to_grid else ():
        for other in others:
            others[other] *= earth.grid_scale(places[one].imag, places[other].imag)  # type: ignore[union-attr]


def _triangles(sightings: Sightings) -> Iterator[tuple[tuple[str, ...], float]]:
    """Every triangle with all three angles observed, and its misclosure in seconds."""
    seen = {station: {t for bundle in bundles for t in bundle.directions} for station, bundles in sightings.at.items()}
    for first, targets in seen.items():
        for second, third in combinations(sorted(t for t in targets if t > first and first in seen.get(t, ())), 2):
            corners = ((first, second, third), (second, third, first), (third, first, second))
            angles = (
                [angle for corner in corners if (angle := sightings.angle(*corner)) is not None]
                if third in seen[second]
                else []
            )
            if len(angles) == 3:
                yield (first, second, third), math.degrees(sum(min(a, math.tau - a) for a in angles) - math.pi) * 3600


def _triangle_checks(triangles: list[tuple[tuple[str, ...], float]], standard: Standard) -> Iterator[Check]:
    for corners, closure in triangles:
        title = T("Closure of the triangle {route}", route=named(corners))
        yield standard.check("triangle", title, round(abs(closure), 1), standard.limits.closure_sec, "″")


def _side_checks(adjustment: Adjustment, standard: Standard) -> Iterator[Check]:
    side, lengths = adjustment.weakest_side, [side.length_m for side in adjustment.sides]
    title = T("Weakest side {route}, 1/N", route=named(side[:2]) if side else "")
    ratio = side.ratio if side else None
    yield standard.check("weakest-side", title, ratio, standard.limits.weakest_side, "", least=True)
    longest = standard.limits.mean_side_m * standard.weakest_mm / 100
    yield standard.check("mean-side", T("Mean side"), fmean(lengths) if lengths else None, longest, "m")


def _point_check(adjustment: Adjustment, standard: Standard) -> Iterator[Check]:
    point = adjustment.weakest_point
    title = T("Error of the weakest point {name}", name=point.name if point else "")
    yield standard.check("weakest-point", title, point.error_mm if point else None, standard.weakest_mm, "mm")


def _angle_check(
    adjustment: Adjustment, closures: list[tuple[float, int]], standard: Standard, notes: list[Text]
) -> list[Check]:
    """From the misclosures of triangles or traverses, each with its count of angles; with none, from the adjustment."""
    title = T("Standard error of an angle")
    limit = standard.limits.angle_sec
    if closures:
        total = sum(closure**2 / count for closure, count in closures)
        step = Step(
            title, "mβ = √([ff/n]/N)", f"√({figure(total, 2)}/{len(closures)})", math.sqrt(total / len(closures)), "″"
        )
        return standard.spread("angle-error", step, len(closures), limit, notes)
    to_angle = {Kind.ANGLE: 1.0, Kind.DIRECTION: math.sqrt(2)}
    priors = [r.sigma * to_angle[r.observation.kind] for r in adjustment.residuals if r.observation.kind in to_angle]
    if not priors:
        return []
    ratio = 1.0 if adjustment.sigma0_ratio is None else adjustment.sigma0_ratio
    prior = fmean(priors)
    step = Step(title, "mβ = (σ0′/σ0)·σβ", f"{figure(ratio, 3)} × {figure(prior, 2)}", ratio * prior, "″")
    return [standard.check("angle-error", title, round(step.value, 1), limit, "″", step)]


def _distortion(places: dict[str, complex], earth: Earth | None) -> Check | None:
    """At the worst point. Reducing distances to the grid, as the clause then asks, leaves none of it in them."""
    if not places or not all(place.real > ZONE_M and 1e5 < place.imag % ZONE_M < 9e5 for place in places.values()):
        return None
    earth = earth or Earth()
    east = max((place.imag for place in places.values()), key=lambda y: abs(earth.grid_scale(y, y) - 1))
    ppm = (earth.grid_scale(east, east) - 1) * 1e6
    offset = east % ZONE_M - FALSE_EASTING_M
    numbers = f"(({figure(offset, 0)})²/(2 × {RADIUS_M:.0f}²) − ({figure(earth.height_m)})/{RADIUS_M:.0f}) × 10⁶"
    step = Step(T("Length distortion"), "ΔS/S = y²/2R² − H/R", numbers, ppm, "ppm")
    title = T("Length distortion left after reducing to the grid") if earth.to_grid else T("Length distortion")
    left = 0.0 if earth.to_grid else abs(ppm)
    return Check.judged(
        left,
        MOST_DISTORTION_PPM,
        key="distortion",
        subject="",
        title=title,
        clause=clause("9.1.2.2"),
        unit="ppm",
        working=(step,),
    )
