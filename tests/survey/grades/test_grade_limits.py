"""Angle errors, sides and Appendix E of JTJ 291-98, typed here from its tables, on each limit and just past it."""

import math
from itertools import pairwise

import pytest

from survey.adjustment.statistics import adjust
from survey.grades.advice import advise
from survey.grades.grading import grade
from survey.grades.tables import WEAKEST_MM, Method, Standard
from tests.support.networks import angle, distance, plane

EDM, TAPED = Method.EDM_TRAVERSE, Method.TAPED_TRAVERSE


def checks(key, network, *standard):
    return [check for check in grade(network, adjust(network), Standard(*standard)).result.checks if check.key == key]


def verdicts(key, network, *standard):
    return [check.verdict for check in checks(key, network, *standard)]


def traverses(*closures_sec, side_m=200.0):
    """Straight ones of three legs and four angles, side by side, each oriented at both ends."""
    places, known, observations = {}, [], []
    for number, closure_sec in enumerate(closures_sec):
        names = [f"{letter}{number}" for letter in "ABPQCD"]
        places |= {name: complex(index * side_m, 500 * number) for index, name in enumerate(names)}
        known += [*names[:2], *names[-2:]]
        observations += [angle(places, *names[index : index + 3], closure_sec / 4) for index in range(4)]
        observations += [distance(places, *leg) for leg in pairwise(names[1:-1])]
    return plane(places, known, observations)


@pytest.mark.parametrize(
    ("method", "name", "limit_sec"),
    [
        (TAPED, "first-grade", 5),
        (TAPED, "second-grade", 10),
        (TAPED, "mapping", 20),
        (EDM, "fourth-order", 2.5),
        (EDM, "first-grade", 5),
        (EDM, "second-grade", 10),
        (EDM, "mapping", 20),
    ],
)
def test_the_angle_error_of_a_traverse(method, name, limit_sec):
    """Four angles that are each good to m close to m·√4."""
    for error_sec, verdict in ((limit_sec, "within"), (limit_sec + 0.1, "over")):
        network = traverses(error_sec * math.sqrt(4), -error_sec * math.sqrt(4))
        assert verdicts("angle-error", network, method, name) == [verdict]


@pytest.mark.parametrize(
    ("key", "standard", "side_m", "past_m"),
    [
        ("mean-side-least", (TAPED, "first-grade"), 100, 99.99),
        ("mean-side-least", (TAPED, "second-grade"), 50, 49.99),
        ("mean-side", (TAPED, "first-grade"), 300, 300.01),
        ("mean-side", (TAPED, "first-grade", 50), 300, 300.01),
        ("mean-side", (TAPED, "second-grade"), 150, 150.01),
        ("mean-side", (EDM, "fourth-order", 200), 1500, 1500.01),
        ("mean-side", (EDM, "second-grade"), 399.99, 400.01),
    ],
)
def test_the_mean_side_of_a_traverse(key, standard, side_m, past_m):
    assert verdicts(key, traverses(0, side_m=side_m), *standard) == ["within"]
    assert verdicts(key, traverses(0, side_m=past_m), *standard) == ["over"]


def test_the_point_errors_that_may_be_aimed_at():
    assert WEAKEST_MM == (50, 100, 200)


@pytest.mark.parametrize("name", ["fourth-order", "second-grade"])
def test_an_edm_traverse_has_no_least_side(name):
    assert not checks("mean-side-least", traverses(0), EDM, name)


@pytest.mark.parametrize(
    ("standard", "side_m", "longest_m"),
    [
        ((EDM, "first-grade"), 1000, 8000),
        ((EDM, "first-grade"), 1000.5, 10_000),
        ((EDM, "first-grade", 200), 500, 8000),
        ((EDM, "second-grade"), 1200, 5000),
        ((TAPED, "first-grade"), 1200, 4000),
    ],
)
def test_only_a_first_grade_edm_traverse_may_be_longer_for_its_long_sides(standard, side_m, longest_m):
    assert [check.limit for check in checks("length", traverses(0, side_m=side_m), *standard)] == [longest_m]


@pytest.mark.parametrize(
    ("nearest_m", "furthest_m", "control", "levelling"),
    [
        (10, 199.9, "second-grade triangulation, second-grade traverse, L-shaped baseline", "Fourth order"),
        (200, 499.9, "first-grade triangulation, second-grade traverse", "Fourth order"),
        (500, 999.9, "first-grade triangulation, first-grade traverse, first-grade trilateration", "Fourth order"),
        (
            1000,
            1999.9,
            "first-grade triangulation, first-grade traverse, fourth-order triangulation, fourth-order trilateration",
            "Third order",
        ),
        (2000, 9000, "fourth-order triangulation, fourth-order trilateration", "Third order"),
    ],
)
def test_both_ends_of_each_band_of_appendix_e(nearest_m, furthest_m, control, levelling):
    for advice in (advise(nearest_m), advise(furthest_m)):
        assert ", ".join(map(str, advice.control)) == control
        assert str(advice.levelling) == levelling


def test_table_e_and_9_3_1_differ_from_1000_to_1500_m():
    assert [bool(advise(metres).notes) for metres in (999.9, 1000, 1499.9, 1500)] == [False, True, True, False]


def test_each_method_takes_from_a_sloping_sight_what_its_table_judges():
    assert {str(method): method.reduction for method in Method} == {
        "triangulation": "plane",
        "edm-traverse": "plane",
        "taped-traverse": "plane",
        "spatial": "none",
        "levelling": "heights",
        "trigonometric": "heights",
    }
