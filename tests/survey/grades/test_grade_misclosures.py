"""Misclosures of traverses and level lines that are made from true positions, with known errors put in."""

import cmath
import math
from itertools import pairwise

import pytest
from pytest import approx

from survey.adjustment.network import Kind, Observation
from survey.adjustment.solver import as_planned
from survey.adjustment.statistics import adjust
from survey.earth import Earth
from survey.grades.grading import grade
from survey.grades.routes import Routes
from survey.grades.tables import Method, Standard
from tests.support.networks import angle, azimuth, distance, heights, level, plane

FIRST_GRADE = Standard(Method.EDM_TRAVERSE, "first-grade")
FOURTH_ORDER = Standard(Method.LEVELLING, "fourth-order")
# Every leg is 500 m long.
BENT = {"A": -200 + 90j, "B": 100 + 50j, "P": 400 + 450j, "Q": 800 + 150j, "C": 1100 + 550j, "D": 1500 + 700j}
RING = {"K": -300 - 80j, "A": 100 + 50j, "P": 400 + 450j, "Q": 800 + 150j, "R": 500 - 250j}


def graded(network, standard=FIRST_GRADE):
    return grade(network, adjust(network), standard)


def found(key, network, standard=FIRST_GRADE):
    """Each such check's value, limit and verdict."""
    return [(one.value, one.limit, one.verdict) for one in graded(network, standard).result.checks if one.key == key]


def angles(places, route, error_sec=0.0):
    return [angle(places, *route[index : index + 3], error_sec) for index in range(len(route) - 2)]


def legs(places, route, stretch=0.0):
    return [distance(places, *leg, 500 * stretch) for leg in pairwise(route)]


def assert_true(traverse, places):
    for row, following in pairwise(traverse.rows):
        leg = places[following.point] - places[row.point]
        assert (row.dx_m, row.dy_m, row.distance_m) == approx((leg.real, leg.imag, 500), abs=1e-5)
        assert row.azimuth_deg == approx(azimuth(places, row.point, following.point), abs=1e-6)
        assert complex(following.x, following.y) == approx(places[following.point], abs=1e-5)


@pytest.mark.parametrize("route", ["APQRAP", "ARQPAR"])
@pytest.mark.parametrize(("closure_sec", "verdict"), [(20, "within"), (20.04, "within"), (-20.06, "over")])
def test_a_ring_closes_on_its_own_four_angles(route, closure_sec, verdict):
    """The connecting angle only turns it. The closure is recorded to 0.1″, against 10″·√4."""
    own = angles(RING, route, closure_sec / 4)
    network = plane(RING, "KA", [angle(RING, "K", "A", route[1]), *own, *legs(RING, route[:5])])
    assert found("azimuth-closure", network) == [(round(abs(closure_sec), 1), 20, verdict)]
    (traverse,) = graded(network).traverses
    assert traverse.angle_closure_sec == approx(closure_sec, abs=1e-6)
    assert_true(traverse, RING)


def test_equal_errors_in_a_connecting_traverses_angles_are_taken_out_exactly():
    (traverse,) = graded(plane(BENT, "ABCD", [*angles(BENT, "ABPQCD", 3), *legs(BENT, "BPQC")])).traverses
    assert (traverse.angles, traverse.angle_closure_sec, traverse.length_m) == approx((4, 12, 1500))
    assert [row.angle_deg for row in traverse.rows] == approx([one.value for one in angles(BENT, "ABPQCD", 3)])
    assert_true(traverse, BENT)


def test_a_backsight_may_lie_straight_along_the_first_leg():
    places = {"A": 2000 + 0j, "B": 0j, "P": 500 + 0j, "C": 800 + 400j, "D": 900 + 900j}
    (traverse,) = graded(plane(places, "ABCD", [*angles(places, "ABPCD"), *legs(places, "BPC")])).traverses
    assert traverse.angle_closure_sec == approx(0, abs=1e-6)


def test_a_traverse_may_start_from_an_azimuth():
    start = Observation(Kind.AZIMUTH, "B", "P", azimuth(BENT, "B", "P") + 3 / 3600)
    (traverse,) = graded(plane(BENT, "BCD", [start, *angles(BENT, "BPQCD", 3), *legs(BENT, "BPQC")])).traverses
    assert traverse.angle_closure_sec == approx(12)
    assert_true(traverse, BENT)


@pytest.mark.parametrize(("sighted", "known"), [("ABPQC", "ABC"), ("BPQCD", "BCD"), ("BPQC", "BC")])
def test_a_traverse_that_is_not_oriented_at_both_ends_has_no_azimuth_closure(sighted, known):
    network = plane(BENT, known, [*angles(BENT, sighted), *legs(BENT, "BPQC")])
    assert found("azimuth-closure", network) == [(None, None, "not-enough-data")]
    assert_true(*graded(network).traverses, BENT)


def test_a_wrong_backsight_at_the_far_end_shows_in_the_relative_closure():
    """It swings the whole traverse, and the end misses by the chord times the angle."""
    network = plane(BENT, "BCD", [*angles(BENT, "BPQC"), *angles(BENT, "QCD", 60), *legs(BENT, "BPQC")])
    ratio = 1500 / (abs(BENT["C"] - BENT["B"]) * math.radians(60 / 3600))
    assert found("relative-closure", network) == [(int(ratio), 20_000, "over")]


def test_a_tape_that_reads_long_misses_by_its_share_of_the_chord():
    (traverse,) = graded(plane(BENT, "ABCD", [*angles(BENT, "ABPQCD"), *legs(BENT, "BPQC", 1e-4)])).traverses
    assert (traverse.fx_m, traverse.fy_m) == approx((0.1, 0.05))
    assert traverse.ratio == int(1500.15 / math.hypot(0.1, 0.05))
    assert complex(traverse.rows[1].x, traverse.rows[1].y) == approx(BENT["P"] + 0.03 + 0.04j - (0.1 + 0.05j) / 3)


def test_a_traverse_with_an_angle_left_out_is_not_closed():
    network = plane(BENT, "ABCD", [*angles(BENT, "ABP"), *angles(BENT, "PQCD"), *legs(BENT, "BPQC")])
    assert found("relative-closure", network) == [(None, 20_000, "not-enough-data")]
    assert found("azimuth-closure", network) == [(None, None, "not-enough-data")]


def test_traverses_of_two_legs_count_toward_the_angle_error():
    """Three angles each, with closures of 9″ and 18″: √((81/3 + 324/3)/2)."""
    places = BENT | {name.lower(): place + 2000j for name, place in BENT.items()}
    booked = [*angles(places, "ABPQC", 3), *angles(places, "abpqc", 6), *legs(places, "BPQ"), *legs(places, "bpq")]
    network = plane(places, "ABQCabqc", booked)
    assert [verdict for *_, verdict in found("azimuth-closure", network)] == ["within", "over"]
    assert found("angle-error", network) == [(8.2, 5, "over")]


def test_one_misclosure_is_not_judged_twice():
    network = plane(BENT, "ABCD", [*angles(BENT, "ABPQCD", 5), *legs(BENT, "BPQC")])
    assert found("azimuth-closure", network) == [(20, 20, "within")]
    assert not found("angle-error", network)


def test_distances_are_brought_to_the_grid_before_they_are_closed():
    """200 km from the central meridian the grid is longer than the ground by y²/2R², which is 1/2030."""
    places = {name: place + complex(3_300_000, 700_000) for name, place in BENT.items()}
    on_ground = legs(places, "BPQC", -(200.3**2) / (2 * 6371**2))
    network = plane(places, "ABCD", [*angles(places, "ABPQCD"), *on_ground], earth=Earth(to_grid=True))
    ((ratio, *_),) = found("relative-closure", network)
    assert ratio > 200_000


@pytest.mark.parametrize("aimed_mm", [50, 100, 200])
def test_the_weakest_point_on_the_error_aimed_at_and_just_past(aimed_mm):
    """A polar point whose direction is all but perfect has the error of its distance."""
    places, standard = {"A": 0j, "P": 100 + 0j}, Standard(Method.EDM_TRAVERSE, "mapping", aimed_mm)
    for error_mm, verdict in ((aimed_mm - 0.01, "within"), (aimed_mm + 0.01, "over")):
        booked = [Observation(Kind.AZIMUTH, "A", "P", 0, sigma=0.01), distance(places, "A", "P", sigma=error_mm)]
        assert found("weakest-point", plane(places, "A", booked), standard) == [(approx(error_mm), aimed_mm, verdict)]


def test_a_network_with_nothing_redundant_is_never_a_pass():
    result = graded(plane(BENT, "AB", [*angles(BENT, "ABP"), *legs(BENT, "BP")])).result
    assert {check.verdict for check in result.checks} == {"within"}
    assert result.outcome == "cannot-tell"


def test_a_planned_traverse_has_no_misclosures():
    planned = as_planned(plane(BENT, "ABCD", [*angles(BENT, "ABPQCD"), *legs(BENT, "BPQC")], placed=True))
    assert {check.key for check in graded(planned).result.checks} == {"weakest-point", "angle-error"}


def test_a_triangle_closes_whichever_way_its_angles_were_turned():
    places = {"A": 0j, "B": 300 + 0j, "P": cmath.rect(400, 1)}
    booked = [angle(places, *"BAP", 4), angle(places, *"ABP", -5), angle(places, *"APB", 7)]
    standard = Standard(Method.TRIANGULATION, "first-grade")
    assert found("triangle", plane(places, "AB", booked), standard) == [(16, 15, "over")]


@pytest.mark.parametrize("middle", ["P", "TP1"])
@pytest.mark.parametrize("turned", [(), (0,), (1,), (0, 1), (2,)])
@pytest.mark.parametrize(("miss_m", "verdict"), [(0.04, "within"), (0.0401, "over")])
def test_a_level_line_closes_the_same_whichever_way_its_sections_were_run(middle, turned, miss_m, verdict):
    sections = [("A", middle, 1.5, 1), (middle, "Q", -0.25, 2), ("Q", "B", 0.75 + miss_m, 1)]
    runs = [
        level(to, at, -rise, km) if index in turned else level(at, to, rise, km)
        for index, (at, to, rise, km) in enumerate(sections)
    ]
    assert found("closure", heights({"A": 5, "B": 7}, runs), FOURTH_ORDER) == [(approx(1000 * miss_m), 40, verdict)]


def test_out_and_back_to_one_turning_point_are_compared():
    network = heights({"A": 5}, [level("A", "TP1", 1), level("TP1", "A", -1.021)])
    assert found("both-ways", network, FOURTH_ORDER) == [(21, 20, "over")]


def test_a_bench_mark_named_like_a_turning_point_still_ends_a_line():
    """The two lines miss by 25 mm each way, which would cancel in one."""
    runs = [level("A", "TP1", 1.025), level("TP1", "P", 0.5, 0.5), level("P", "B", 0.475, 0.5)]
    assert found("closure", heights({"A": 5, "TP1": 6, "B": 7}, runs), FOURTH_ORDER) == 2 * [(25, 20, "over")]


def test_a_height_that_is_only_approximate_closes_nothing():
    network = heights({"A": 5, "P": 9, "B": 7}, [level("A", "P", 1, 2), level("P", "B", 1.01, 2)])
    network.points["P"] = network.points["P"]._replace(height=None)
    assert found("closure", network, FOURTH_ORDER) == [(10, 40, "within")]


def test_a_section_takes_the_mean_of_each_way_and_its_repeats_are_compared():
    """Out 1.000; back 1.000 and 1.040, whose mean is 1.020. The section's rise is 1.010."""
    runs = [level("A", "P", 1), level("P", "A", -1), level("P", "A", -1.04), level("P", "B", 1, 3)]
    network = heights({"A": 5, "B": 7}, runs)
    assert found("closure", network, FOURTH_ORDER) == [(10, 40, "within")]
    assert found("both-ways", network, FOURTH_ORDER) == [(20, 20, "within")]
    assert found("repeat", network, FOURTH_ORDER) == [(40, 30, "over")]


def test_the_errors_per_km_weigh_each_misclosure_by_its_length():
    """Δ of 12 mm in 4 km and 24 mm in 9 km gives √((36 + 64)/8). W of 6 and 12 mm gives √((9 + 16)/2)."""
    runs = [level("A", "B", 1.012, 4), level("B", "A", -1, 4), level("B", "C", 1.024, 9), level("C", "B", -1, 9)]
    network = heights({"A": 5, "B": 6, "C": 7}, [*runs, level("C", "P", 1)])
    assert found("random-error", network, FOURTH_ORDER) == [(3.5, 5, "within")]
    assert found("total-error", network, FOURTH_ORDER) == [(3.5, 10, "within")]


def test_a_trigonometric_spur_must_be_sighted_both_ways():
    out, back = (run._replace(kind=Kind.TRIG) for run in (level("A", "P", 1), level("P", "A", -1)))
    standard = Standard(Method.TRIGONOMETRIC, "mapping")
    assert found("single-run", heights({"A": 5}, [out]), standard) == [(1, 0, "over")]
    assert found("single-run", heights({"A": 5}, [out, back]), standard) == [(0, 0, "within")]


def routes(known, **lengths):
    return Routes({tuple(pair): length for pair, length in lengths.items()}, known)


def test_each_branch_of_a_spur_is_measured_from_the_loop_that_it_hangs_by():
    network = routes("A", TS=1, SU=2, PS=4, AP=8, PQ=8, QA=8)
    assert {"".join(spur): network.length(spur) for spur in network.spurs()} == {"PST": 5, "PSU": 6}


def test_a_line_between_known_points_is_taken_where_it_is_shorter_than_a_ring():
    network = routes("AB", AP=0.1, PQ=0.3, QB=0.1, PR=0.2, RQ=0.25)
    assert {"".join(loop) for loop in network.loops} == {"APQB", "APRQB"}


def test_a_known_point_is_no_node_and_links_run_from_node_to_node():
    network = routes("AB", AM=1, MP=1, PN=1, NB=1, AQ=1, QM=1, AN=1)
    assert network.nodes == {"M", "N"}
    assert {"".join(link) for link in network.links()} == {"AM", "AQM", "MPN", "BN", "AN"}
