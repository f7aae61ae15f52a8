"""The engine against closed forms, and against a dense solution worked here from numerical derivatives."""

import cmath
import math
import random
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from survey.adjustment.network import BASELINES, Kind, Network, Observation, Point, Precision, Reduction, Role
from survey.adjustment.solver import as_free, as_planned
from survey.adjustment.statistics import adjust
from survey.earth import Earth
from tests.support.networks import SHORE, angle, assert_at, braced, by_name, direction, distance, heights, level, plane


def scattered(seed, side):
    """A jittered grid with distances and angles between neighbours: large enough to be cut into many fronts."""
    chance, cells = random.Random(seed), [(r, c) for r in range(side) for c in range(side)]
    places = {f"{r},{c}": 100 * complex(r + chance.uniform(-0.2, 0.2), c + chance.uniform(-0.2, 0.2)) for r, c in cells}
    observations = []
    for r, c in cells:
        near = [name for name in (f"{r + 1},{c}", f"{r + 1},{c + 1}", f"{r},{c + 1}") if name in places]
        observations += [distance(places, f"{r},{c}", to, chance.gauss(0, 0.003), sigma=3.0) for to in near]
        observations += [angle(places, a, f"{r},{c}", b, chance.gauss(0, 4), sigma=4.0) for a, b in pairwise(near)]
    return places, observations


def standardised(observations, places):
    made = (
        angle(places, one.back, one.at, one.to).value * 3600
        if one.back
        else distance(places, one.at, one.to).value * 1000
        for one in observations
    )
    return np.array(list(made)) / [one.sigma for one in observations]


@pytest.mark.parametrize("datum", ["fixed", "free", "free on a subset"])
def test_every_statistic_matches_a_dense_solution(datum):
    places, observations = scattered(3, 12)
    held = {"fixed": ("0,0", "11,11"), "free": (), "free on a subset": ("0,0", "3,7", "11,2")}[datum]
    network = plane(places, held, observations, placed=True, a_priori=True)
    made = adjust(network if datum == "fixed" else as_free(network))
    found = {point.name: complex(point.x, point.y) for point in made.points}
    names = [name for name in places if datum != "fixed" or name not in held]
    design = np.column_stack(
        [
            standardised(observations, found | {name: found[name] + step / 2})
            - standardised(observations, found | {name: found[name] - step / 2})
            for name in names
            for step in (0.001, 0.001j)
        ]
    )
    cofactors = np.linalg.pinv(design.T @ design, rcond=1e-10, hermitian=True)
    if datum != "fixed":
        motions = np.array([row for n in names for row in ((1, 0, -found[n].imag), (0, 1, found[n].real))])
        chosen = motions * np.repeat([not held or name in held for name in names], 2)[:, None]
        shift = np.eye(len(motions)) - motions @ np.linalg.solve(chosen.T @ motions, chosen.T)
        cofactors = shift @ cofactors @ shift.T
        moves = np.array([(found[name] - places[name]) for name in names]).view(float)
        assert chosen.T @ moves == pytest.approx([0, 0, 0], abs=1e-4)

    values = np.array([one.value * (3600 if one.back else 1000) / one.sigma for one in observations])
    residuals, redundancy = standardised(observations, found) - values, 1 - np.diag(design @ cofactors @ design.T)
    sigmas = np.array([one.sigma for one in observations])
    assert np.abs(design.T @ residuals).max() < 1e-3
    assert made.degrees_of_freedom == len(values) - np.linalg.matrix_rank(design, 1e-5)
    assert made.sigma0_ratio == pytest.approx(math.sqrt(residuals @ residuals / made.degrees_of_freedom))
    assert [r.residual for r in made.residuals] == pytest.approx(residuals * sigmas, abs=1e-4)
    assert [r.redundancy for r in made.residuals] == pytest.approx(redundancy, abs=1e-4)
    assert [r.w for r in made.residuals] == pytest.approx(abs(residuals) / np.sqrt(redundancy), abs=1e-3)
    assert [r.detectable for r in made.residuals] == pytest.approx(4.13 * sigmas / np.sqrt(redundancy), rel=1e-3)
    picks = {name: np.eye(len(cofactors))[2 * index : 2 * index + 2] for index, name in enumerate(names)}
    ellipses = [(by_name(made)[name].ellipse, picks[name]) for name in names]
    ellipses += [(side.ellipse, picks.get(side.end, 0) - picks.get(side.start, 0)) for side in made.sides]
    for ellipse, pick in ellipses:
        variances, axes = np.linalg.eigh(pick @ cofactors @ pick.T)
        assert ellipse[:2] == pytest.approx(np.sqrt(variances[::-1]), rel=1e-4)
        assert math.sin(math.radians(ellipse[2]) - math.atan2(axes[1, 1], axes[0, 1])) == pytest.approx(0, abs=1e-2)


def test_a_level_line_shares_its_misclosure_by_length_or_by_set_ups():
    runs = [level("A", "P", 1.000, 1.0, setups=9), level("P", "B", 1.012, 3.0, setups=3)]
    by_length, by_setups = (
        by_name(adjust(heights({"A": 10, "B": 12}, runs, precision=Precision(by_setups=choice), a_priori=True)))["P"]
        for choice in (False, True)
    )
    assert (by_length.z, by_length.sz_mm) == pytest.approx((10.997, 5 * math.sqrt(3 / 4)))
    assert (by_setups.z, by_setups.sz_mm) == pytest.approx((10.991, 0.5 * math.sqrt(27 / 12)))


def test_a_polar_point_has_the_instruments_precision():
    """Along: 2 mm + 3 ppm, and centring at two ends. Across: two pointings, each with its centring."""
    places, precision = {"A": 0j, "B": 500 + 0j, "P": 1000j}, Precision(2, 3, 2, 3, centring_mm=1)
    shots = [direction(places, "A", "B"), direction(places, "A", "P"), distance(places, "A", "P")]
    made = adjust(plane(places, "AB", shots, precision=precision))
    across = math.sqrt(2 * (math.radians(2 / 3600) * 1e6) ** 2 + 2 + 2 * 2**2)
    assert by_name(made)["P"].ellipse[:2] == pytest.approx((across, math.sqrt(5**2 + 2)))
    assert made.a_priori and made.passes_global_test is None
    assert [found.w for found in made.residuals] == [None] * 3


@pytest.mark.parametrize(("share", "passes"), [(0.999, True), (1.001, False)])
def test_the_global_test_turns_at_the_chi_square_limits(share, passes):
    for quantile, scale in ((0.975, share), (0.025, 1 / share)):
        gap_m = math.sqrt(2 * stats.chi2.ppf(quantile, 1)) * scale / 1000
        runs = [level("A", "P", 1.0, sigma=1.0), level("A", "P", 1.0 + gap_m, sigma=1.0)]
        assert adjust(heights({"A": 0}, runs)).passes_global_test is passes


@pytest.mark.parametrize(("w", "count"), [(3.289, 0), (3.291, 2)])
def test_a_suspect_is_one_over_the_critical_value_and_it_stays_in(w, count):
    gap_m = w * math.sqrt(2) / 1000
    made = adjust(heights({"A": 0}, [level("A", "P", 1.0, sigma=1.0), level("A", "P", 1.0 + gap_m, sigma=1.0)]))
    assert len(made.suspects) == count and by_name(made)["P"].z == pytest.approx(1 + gap_m / 2)


def test_variance_components_find_the_group_that_is_overrated():
    places, observations = scattered(5, 20)
    stated = [one._replace(sigma=1.0) if one.kind == Kind.DISTANCE else one for one in observations]
    ratios = {str(group.name): group.ratio for group in adjust(plane(places, ("0,0", "0,19"), stated, True)).groups}
    assert ratios["Horizontal distance"] > 2 > ratios["Horizontal angle"]
    for group in adjust(plane(places, ("0,0", "0,19"), observations, True)).groups:
        assert group.ratio == pytest.approx(1, abs=0.1)


def test_correlated_baselines_give_the_weighted_mean():
    matrices = np.array([[[9, 4, -2], [4, 16, 5], [-2, 5, 25]], [[20, -6, 1], [-6, 8, 0], [1, 0, 4]]], dtype=float)
    vectors = np.array([[100.004, 50.001, 2.003], [99.998, 49.995, 1.999]])
    observations = [
        Observation(kind, "A", "P", vectors[n, i], series=str(n), covariances=tuple(matrices[n, i]), place=i)
        for n in range(2)
        for i, kind in enumerate(BASELINES)
    ]
    point = by_name(adjust(Network({"A": Point("A", 0, 0, 0, Role.FIXED, Role.FIXED)}, observations, a_priori=True)))[
        "P"
    ]
    weights = np.linalg.inv(matrices)
    covariance = np.linalg.inv(weights.sum(axis=0))
    assert point[1:4] == pytest.approx(
        covariance @ (weights[0] @ vectors[0] + weights[1] @ vectors[1]), abs=1e-8, rel=0
    )
    assert point[4:7] == pytest.approx(np.sqrt(np.diag(covariance)))


def test_a_weighted_datum_lets_the_known_heights_give():
    stated = [Observation(Kind.Z, name, name, z, 2.0) for name, z in (("A", 10.0), ("B", 11.009))]
    points = by_name(adjust(Network({}, [*stated, level("A", "B", 1.0, sigma=1.0)])))
    assert (points["A"].z, points["B"].z) == pytest.approx((10.004, 11.005), abs=1e-9, rel=0)


def sight_on_a_sphere(low_m, high_m, arc_m, refraction):
    """The chord between two points over a sphere, and the zenith angle at which the bent ray is seen."""
    here, there = 6_371_000 + low_m, cmath.rect(6_371_000 + high_m, arc_m / 6_371_000)
    chord = there - here
    return abs(chord), math.degrees(cmath.phase(chord) - refraction * abs(chord) / 2 / 6_371_000)


@pytest.mark.parametrize(("ways", "refraction", "error_m"), [(1, 0.13, 0), (2, 0.13, 0), (2, 0.5, 0), (1, 0.5, 0.0653)])
def test_trigonometric_heights_allow_for_curvature_and_both_ways_cancel_refraction(ways, refraction, error_m):
    """One way, a wrong k leaves Δk·D²/2R: 0.37 × 1500² / 12 742 000."""
    observations = []
    for at, to, low, high in (("A", "P", 5, 45), ("P", "A", 45, 5))[:ways]:
        figures = sight_on_a_sphere(low + 1.5, high + 1.8, 1500, refraction)
        for kind, value in zip((Kind.SLOPE, Kind.ZENITH), figures, strict=True):
            observations.append(Observation(kind, at, to, value, instrument_height_m=1.5, target_height_m=1.8))
    made = adjust(heights({"A": 5}, observations, reduction=Reduction.HEIGHTS))
    assert by_name(made)["P"].z == pytest.approx(45 + error_m, abs=2e-4)


def test_a_3d_network_allows_for_curvature_too():
    slope, zenith = sight_on_a_sphere(5, 45, 1500, 0.13)
    shots = [Observation(k, "A", "P", v) for k, v in ((Kind.AZIMUTH, 0), (Kind.SLOPE, slope), (Kind.ZENITH, zenith))]
    point = by_name(adjust(Network({"A": Point("A", 0, 0, 5, Role.FIXED, Role.FIXED)}, shots)))["P"]
    assert point.z == pytest.approx(45, abs=3e-4) and point.x == pytest.approx(1500, abs=0.012)


def test_distances_are_reduced_to_the_grid_when_asked():
    """100 km from the central meridian and 60 m up: 100 000²/2R² − 60/R is 113.8 ppm."""
    places = {"A": 3_300_000 + 600_000j, "P": 3_301_000 + 600_000j}
    shots = [Observation(Kind.AZIMUTH, "A", "P", 0.0), distance(places, "A", "P")]
    for to_grid, north in ((False, 3_301_000), (True, 3_301_000.1138)):
        made = adjust(plane(places, "A", shots, earth=Earth(height_m=60, to_grid=to_grid)))
        assert by_name(made)["P"].x == pytest.approx(north, abs=1e-4, rel=0)


def test_a_pre_analysis_predicts_the_scatter_of_real_surveys():
    planned = adjust(as_planned(plane(SHORE, "AB", braced(), placed=True)))
    assert planned.planned and planned.sigma0_ratio is None and not planned.suspects
    found = [by_name(adjust(plane(SHORE, "AB", braced(seed=seed), placed=True)))["D"] for seed in range(150)]
    predicted = by_name(planned)["D"]
    assert 1000 * np.std([point[1:3] for point in found], axis=0) == pytest.approx(predicted[4:6], rel=0.15)


def resections(places):
    """Free stations that never sight each other, each by directions alone to three known marks."""
    return "ABC", [direction(places, at, to) for at in "DEF" for to in "ABC"]


def free_stations(places):
    """Neither station sees both known marks. Only their shared targets tie them together."""
    shots = [("E", to) for to in "ACD"] + [("F", to) for to in "BCD"]
    return "AB", [make(places, at, to) for at, to in shots for make in (direction, distance)]


def no_backsight(places):
    route = "AFECDB"
    turns = [angle(places, *corner) for corner in zip(route, route[1:], route[2:], strict=False)]
    return "AB", [*turns, *(distance(places, *leg) for leg in pairwise(route))]


def directions_only(places):
    """The known marks cannot see each other."""
    return "AB", [one for one in braced(places) if one.kind == Kind.DIRECTION and {one.at, one.to} != {"A", "B"}]


def distances_only(places):
    return "ABC", [one for one in braced(places) if one.kind == Kind.DISTANCE]


@pytest.mark.parametrize("design", [resections, free_stations, no_backsight, directions_only, distances_only])
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6), turn=st.floats(0, 6.28))
def test_points_are_found_with_no_approximate_coordinates(design, seed, turn):
    chance, origin = random.Random(seed), 3_300_000 + 38_500_000j
    places = {
        name: origin + (place + complex(chance.uniform(-15, 15), chance.uniform(-15, 15))) * cmath.rect(1, turn)
        for name, place in SHORE.items()
    }
    known, observations = design(places)
    chance.shuffle(observations)
    assert_at(adjust(plane(places, known, observations)), places, 1e-4)
