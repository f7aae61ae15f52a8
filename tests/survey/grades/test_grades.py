"""Each limit of JTJ 291-98 chapter 9, typed here from the printed tables, on the limit and just past it."""

import cmath
import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from survey.adjustment.network import Kind, Observation, Precision
from survey.adjustment.solver import as_planned
from survey.adjustment.statistics import adjust
from survey.earth import Earth
from survey.grades.advice import advise
from survey.grades.grading import grade
from survey.grades.routes import Routes
from survey.grades.tables import Method, Standard
from tests.support.networks import SHORE, angle, braced, distance, heights, level, plane
from wharfsite.errors import BadFields
from wharfsite.results import Outcome, Verdict

EDM, TAPED, TRIANGLES, LEVELS = Method.EDM_TRAVERSE, Method.TAPED_TRAVERSE, Method.TRIANGULATION, Method.LEVELLING


def graded(network, *standard):
    return grade(network, adjust(network), Standard(*standard)).result


def checks(key, network, *standard):
    return [check for check in graded(network, *standard).checks if check.key == key]


def assert_limit(key, build, limit, step, *standard):
    """`build` makes a network in which the checked figure is as given."""
    on, past = ({check.verdict for check in checks(key, build(value), *standard)} for value in (limit, limit + step))
    assert on == {Verdict.WITHIN} and Verdict.OVER in past, key
    assert graded(build(limit + step), *standard).outcome == Outcome.NOT_ADEQUATE


def triangles(closure_sec=0.0, side_m=300.0, count=1):
    places = {"A": 0j, "B": side_m + 0j, "P": cmath.rect(side_m, math.pi / 3), "Q": cmath.rect(side_m, -math.pi / 3)}
    corners = ("BAP", "PBA", "APB", "QAB", "ABQ", "BQA")[: 3 * count]
    return plane(places, "AB", [angle(places, *corner, closure_sec / 3) for corner in corners])


def traverse(closure_sec=0.0, excess_m=0.0, length_m=600.0, legs=3):
    """A straight one, oriented at both ends. Its measured length is `length_m`, which is `excess_m` too long."""
    names = ["A", "B", *(f"T{n}" for n in range(1, legs)), "C", "D"]
    places = {name: complex(index * (length_m - excess_m) / legs) for index, name in enumerate(names)}
    corners = zip(names, names[1:], names[2:], strict=False)
    observations = [angle(places, *corner, closure_sec / (legs + 1)) for corner in corners]
    return plane(
        places, "ABCD", observations + [distance(places, *leg, excess_m / legs) for leg in pairwise(names[1:-1])]
    )


@pytest.mark.parametrize(
    ("name", "angle_sec", "side_m", "closure_sec", "weakest"),
    [
        ("fourth-order", 2.5, 2500, 9, 40_000),
        ("first-grade", 5, 2000, 15, 20_000),
        ("second-grade", 10, 1000, 30, 10_000),
        ("mapping", 20, 500, 50, 5000),
    ],
)
def test_table_9_2_2_1(name, angle_sec, side_m, closure_sec, weakest):
    def polar(ratio):
        places = {"A": 0j, "P": 1000 + 0j}
        return plane(
            places, "A", [Observation(Kind.AZIMUTH, "A", "P", 0), distance(places, "A", "P", sigma=1e6 / ratio)]
        )

    assert_limit("triangle", triangles, closure_sec, 0.1, TRIANGLES, name)
    assert_limit("triangle", triangles, -closure_sec, -0.1, TRIANGLES, name)
    assert_limit("angle-error", lambda m: triangles(m * math.sqrt(3), count=2), angle_sec, 0.1, TRIANGLES, name)
    assert_limit("weakest-side", polar, weakest + 0.01, -1, TRIANGLES, name)
    for aimed_mm, share in ((50, 0.5), (100, 1), (200, 2)):
        assert_limit("mean-side", lambda side: triangles(0, side), side_m * share, 0.01, TRIANGLES, name, aimed_mm)


@pytest.mark.parametrize(
    ("method", "name", "length_m", "azimuth_sec", "ratio"),
    [
        (TAPED, "first-grade", 4000, 10, 10_000),
        (TAPED, "second-grade", 2000, 20, 5000),
        (TAPED, "mapping", 1000, 60, 2000),
        (EDM, "fourth-order", 15_000, 6, 40_000),
        (EDM, "first-grade", 8000, 10, 20_000),
        (EDM, "second-grade", 5000, 20, 10_000),
        (EDM, "mapping", 2500, 60, 5000),
    ],
)
def test_tables_9_2_2_2_and_3(method, name, length_m, azimuth_sec, ratio):
    assert_limit("azimuth-closure", traverse, azimuth_sec * math.sqrt(4), 0.1, method, name)
    assert_limit("relative-closure", lambda n: traverse(0, 600 / n), ratio, -1, method, name)
    assert_limit("length", lambda m: traverse(length_m=m, legs=10), length_m, 0.01, method, name)


def test_the_notes_on_traverse_lengths_and_sides():
    def of(legs):
        return lambda m: traverse(length_m=m, legs=legs)

    assert_limit("length", of(5), 10_000, 0.01, EDM, "first-grade")
    assert_limit("length", of(10), 2000, 0.01, TAPED, "first-grade", 50)
    assert_limit("length", of(10), 8000, 0.01, TAPED, "first-grade", 200)
    assert_limit("mean-side", of(3), 3 * 300, 0.01, TAPED, "first-grade")
    assert_limit("mean-side", of(3), 3 * 600, 0.01, TAPED, "first-grade", 200)
    assert_limit("mean-side-least", of(3), 3 * 50, -0.01, TAPED, "second-grade")
    assert_limit("mean-side", of(3), 3 * 1500, 0.01, EDM, "fourth-order")


def star(link_m, spur_m=100.0):
    """Three traverses from known points to one node, and a spur from it."""
    places, observations = {"N": 0j, "S": cmath.rect(spur_m, 1)}, []
    for index, name in enumerate("ABC"):
        places |= {name: cmath.rect(link_m, 2 * index), name * 2: cmath.rect(link_m + 100, 2 * index)}
        observations += [angle(places, name * 2, name, "N"), angle(places, name, "N", "S"), distance(places, name, "N")]
    return plane(places, ("A", "B", "C", "AA", "BB", "CC"), [*observations, distance(places, "N", "S")])


def test_nodes_and_spurs_of_traverses():
    assert_limit("link", star, 0.7 * 1000, 0.01, TAPED, "mapping")
    assert_limit("length", lambda m: star(m / 2), 1.7 * 1000, 0.01, TAPED, "mapping")
    assert_limit("spur", lambda m: star(300, m), 0.4 * 1000, 0.01, TAPED, "mapping")
    assert len(checks("azimuth-closure", star(300), TAPED, "mapping")) == 2


def test_what_cannot_be_checked_is_never_a_pass():
    assert graded(traverse(), EDM, "first-grade").outcome == Outcome.ADEQUATE
    unoriented = traverse()
    unoriented.observations = [one for one in unoriented.observations if one.to != "D"]
    result = graded(unoriented, EDM, "first-grade")
    assert result.outcome == Outcome.CANNOT_TELL and "Azimuth closure" in str(result.missing[0])
    assert graded(heights({"A": 0}, [level("A", "B", 1)]), LEVELS, "mapping").outcome != Outcome.ADEQUATE
    by_setups = heights({"A": 0, "B": 2}, [level(a, b, 1, None, setups=2) for a, b in ("AP", "PB")])
    assert graded(by_setups, LEVELS, "mapping").outcome == Outcome.CANNOT_TELL
    with pytest.raises(BadFields, match="Third order, Fourth order, Mapping grade"):
        Standard(LEVELS, "first-grade")


def test_luck_with_few_redundant_observations_does_not_improve_a_precision():
    network = triangles(0.1)
    network.precision, network.cautious = Precision(direction_sec=20), True
    assert checks("weakest-side", network, TRIANGLES, "first-grade")[0].verdict == Verdict.OVER


def test_a_planned_network_is_judged_on_its_precisions():
    planned = as_planned(plane(SHORE, "AB", braced(), placed=True))
    assert graded(planned, TRIANGLES, "first-grade").outcome == Outcome.ADEQUATE
    assert checks("angle-error", planned, TRIANGLES, "fourth-order")[0].value == round(2 * math.sqrt(2), 1)


def line(closure_mm=0.0, km=4.0, discrepancy_mm=None, kind=Kind.LEVEL):
    """Four equal sections between two bench marks. With a discrepancy, each is also run back."""
    gap, runs = (discrepancy_mm or 0) / 2000, []
    for at, to in pairwise("APQRB"):
        rise = 1 + closure_mm / 4000
        runs += [level(at, to, rise + gap, km / 4), level(to, at, gap - rise, km / 4)][
            : 1 + (discrepancy_mm is not None)
        ]
    return heights({"A": 0, "B": 4}, [run._replace(kind=kind) for run in runs])


@pytest.mark.parametrize(
    ("name", "random_mm", "total_mm", "repeat", "closure", "double_km", "single_km", "spur_km"),
    [
        ("third-order", 3, 6, 20, 12, 50, None, 25),
        ("fourth-order", 5, 10, 30, 20, 20, 15, 10),
        ("mapping", None, 20, 60, 40, 16, 16, 4),
    ],
)
def test_table_9_3_2(name, random_mm, total_mm, repeat, closure, double_km, single_km, spur_km):
    def with_more(*runs):
        network = line(discrepancy_mm=0)
        network.observations += runs
        return network

    def two_loops(per_km):
        runs = [level(a, b, per_km * 3 / 3000, 3) for loop in ("APQA", "ARSA") for a, b in pairwise(loop)]
        return heights({"A": 0}, runs)

    def nodal(km):
        runs = [level(*ends, 0, km) for mark in "ABC" for ends in ((mark, "N"), ("N", mark))]
        return heights(dict.fromkeys("ABC", 0), runs)

    standard = (LEVELS, name)
    assert_limit("closure", line, closure * math.sqrt(4), 0.1, *standard)
    assert_limit("both-ways", lambda mm: line(0, 16, mm), -closure * math.sqrt(4), -0.1, *standard)
    assert_limit("repeat", lambda mm: with_more(level("A", "P", 1 + mm / 1000)), repeat, 0.1, *standard)
    assert_limit("length", lambda km: line(0, km, 0), double_km, 0.001, *standard)
    assert_limit("length", nodal, 0.7 * double_km, 0.001, *standard)
    assert_limit(
        "spur", lambda km: with_more(level("Q", "S", 1, km), level("S", "Q", -1, km)), spur_km, 0.001, *standard
    )
    assert_limit("total-error", two_loops, total_mm, 0.1, *standard)
    if random_mm:
        assert_limit("random-error", lambda m: line(0, 4, 2 * m), random_mm, 0.1, *standard)
    if single_km:
        assert_limit("length", lambda km: line(0, km), single_km, 0.001, *standard)
    assert (graded(line(), *standard).outcome == Outcome.ADEQUATE) == bool(single_km)
    assert graded(with_more(level("Q", "S", 1)), *standard).outcome == Outcome.NOT_ADEQUATE


def test_runs_through_different_turning_points_are_one_section():
    runs = [level("A", "TP1", 0.4, 0.5), level("TP1", "B", 0.6, 0.5), level("B", "ZD2", -0.3, 0.5)]
    (found,) = checks("both-ways", heights({"A": 0}, [*runs, level("ZD2", "A", -0.707, 0.5)]), LEVELS, "fourth-order")
    assert (found.value, found.limit) == (7, 20)


@pytest.mark.parametrize(("name", "both_ways", "closure"), [("fourth-order", 40, 20), ("mapping", 60, 30)])
def test_table_9_3_3(name, both_ways, closure):
    standard = (Method.TRIGONOMETRIC, name)
    assert_limit("closure", lambda mm: line(mm, 4, 0, Kind.TRIG), closure * 2, 0.1, *standard)
    assert_limit("both-ways", lambda mm: line(0, 1, mm, Kind.TRIG), both_ways / 2, 0.1, *standard)
    assert (graded(line(kind=Kind.TRIG), *standard).outcome == Outcome.ADEQUATE) == (name == "mapping")


@pytest.mark.parametrize("zone", [0, 40_000_000])
def test_distortion_of_one_in_40_000(zone):
    """y²/2R² reaches it 45 050 m from the central meridian, and H/R at a height of 159.3 m."""

    def sited(east_m, **earth):
        places = {name: place + complex(3_300_000, zone + 500_000 + east_m - 450) for name, place in SHORE.items()}
        return plane(places, "AB", braced(places), earth=Earth(**earth))

    assert_limit("distortion", sited, 45_049, 2, TRIANGLES, "mapping")
    assert_limit("distortion", lambda m: sited(0, height_m=m), 159.2, 0.1, TRIANGLES, "mapping")
    (reduced,) = checks("distortion", sited(100_000, to_grid=True), TRIANGLES, "mapping")
    assert reduced.verdict == Verdict.WITHIN and reduced.working[0].value == pytest.approx(123.2, abs=0.1)
    assert "Projection distortion" in str(graded(triangles(), TRIANGLES, "mapping").not_checked[-1])


@given(st.integers(0, 10**6))
def test_the_loops_found_are_independent_and_complete(seed):
    chance = random.Random(seed)
    names = [f"P{index}" for index in range(chance.randint(3, 12))]
    pairs = {(chance.choice(names[:index]), name) for index, name in enumerate(names) if index}
    pairs = sorted(pairs | set(chance.sample(list(combinations(names, 2)), chance.randint(0, len(names)))))
    known = chance.sample(names, chance.randint(1, 3))
    loops = Routes({pair: chance.uniform(1, 9) for pair in pairs}, known).loops
    assert all(route[0] == route[-1] or {route[0], route[-1]} <= set(known) for route in loops)
    signs = [[(pair in pairwise(route)) - (pair[::-1] in pairwise(route)) for pair in pairs] for route in loops]
    assert len(loops) == len(pairs) - (len(names) - len(known))
    assert not loops or np.linalg.matrix_rank(signs) == len(loops)


@pytest.mark.parametrize(
    ("offshore_m", "control", "levelling"),
    [
        (199, "second-grade triangulation", "Fourth order"),
        (200, "first-grade triangulation", "Fourth order"),
        (999, "first-grade triangulation", "Fourth order"),
        (1000, "first-grade triangulation", "Third order"),
        (2000, "fourth-order triangulation", "Third order"),
    ],
)
def test_appendix_e(offshore_m, control, levelling):
    advice = advise(offshore_m)
    assert (str(advice.control[0]), str(advice.levelling)) == (control, levelling)
    assert ("GPS" in map(str, advice.methods)) == (offshore_m >= 2000)
