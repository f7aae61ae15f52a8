"""Pressures on a sheet-pile wall in layered, wet ground, against Rankine's closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from design.codes.jtj292.pressures import Ground, Layer, sliced
from design.codes.jtj292.wall import Bending, elastic_line, first_zero, free_support, worst

SAND = Layer(2, 18, 10, 30, active_wall_deg=0, passive_wall_deg=0, m_kN_m4=4000)  # Ka = 1/3 and Kp = 3
CLAY = Layer(-4, 17, 7, 0, cohesion_kPa=20)  # Ka = Kp = 1
GROUND = Ground((SAND, CLAY), dredged_m=-3, water_m=-1, residual_water_m=0, surcharge_kPa=30)


@pytest.mark.parametrize(
    ("level_m", "expected"),
    [  # soil, surcharge, water, passive, overburden, modulus
        (1, (18 / 3, 10, 0, 0, 18 / 3, 0)),
        (-0.5, (41 / 3, 10, 5, 0, 41 / 3, 0)),
        (-2, (56 / 3, 10, 10, 0, 56 / 3, 0)),
        (-3.5, (71 / 3, 10, 10, 3 * 5, 66 / 3, 2000)),
        (-6, (90 - 40, 30, 10, 24 + 40, 66 - 40, 0)),
    ],
)
def test_each_pressure_down_the_wall(level_m, expected):
    slices = sliced(GROUND, -8)
    pressures = (slices.soil, slices.surcharge, slices.water, slices.passive, slices.overburden, slices.modulus)
    assert [np.interp(-level_m, -slices.levels, one) for one in pressures] == approx(expected)


def test_each_side_of_the_wall_takes_its_own_friction():
    """Coulomb's coefficients for φ = 30° are 0.3014 behind with δ = 15°, and 6.1054 in front with δ = 20°."""
    sand = replace(SAND, active_wall_deg=15, passive_wall_deg=20)
    slices = sliced(Ground((sand,), -3, -90, -90, 0), -5)
    assert slices.soil @ slices.heights == approx(0.3014 * math.cos(math.radians(15)) * 18 * 7**2 / 2, rel=1e-4)
    assert slices.passive @ slices.heights == approx(6.1054 * math.cos(math.radians(20)) * 18 * 2**2 / 2, rel=1e-4)


def test_bending_is_given_from_the_very_top_to_the_toe():
    found = free_support(sliced(Ground((SAND,), -3, -90, -90, 0), -20), [], 1, -3)
    assert (found.levels[0], found.levels[-1]) == approx((2, found.toe_m))


def test_clay_does_not_pull_on_the_wall():
    """It stands unsupported to a depth of 2c/γ, and below that gives a triangle."""
    slices = sliced(Ground((Layer(0, 20, 10, 0, 20),), -5, -90, -90, 0), -5)
    assert slices.soil @ slices.heights == approx(20 * 3**2 / 2)
    assert slices.overburden @ slices.heights == approx(20 * 3**2 / 2)


def test_no_slice_straddles_a_mark_and_together_they_make_the_wall():
    slices = sliced(GROUND, -8.01, 1.234, 50)
    assert (slices.heights.sum(), slices.feet[-1]) == approx((10.01, -8.01))
    assert all(np.isclose(slices.feet, mark).any() for mark in (1.234, 0, -1, -3, -4))


@pytest.mark.parametrize(("friction_deg", "walls_deg"), [(24, (8, 16)), (30, (10, 20)), (36, (12, 20))])
def test_wall_friction_left_blank_is_a_third_behind_and_two_thirds_in_front_up_to_20(friction_deg, walls_deg):
    assert Layer(0, 18, 10, friction_deg).walls_deg == approx(walls_deg)


@pytest.mark.parametrize(
    ("values", "level_m"),
    [
        ((3, 1, -3), -1.25),
        ((1, -3, -5), -0.25),
        ((3, 1, 0), -2),
        ((0, 1, -1), 0),
        ((-1, 1, -1), 0),
        ((3, 2, 0.5), None),
    ],
)
def test_where_a_curve_first_falls_to_zero(values, level_m):
    assert first_zero(np.array([0.0, -1, -2]), np.array(values, dtype=float)) == level_m


@pytest.mark.parametrize("method", [free_support, elastic_line])
def test_ground_too_weak_to_hold_the_toe_gives_no_wall(method):
    assert method(sliced(replace(GROUND, layers=(replace(CLAY, top_m=2, cohesion_kPa=5),)), -30), [], 1, -3) is None


def test_the_worst_of_several_trials_takes_the_worst_of_each_figure():
    def trial(toe_m, tie_kN, moment_kNm):
        return Bending(toe_m, tie_kN, np.zeros(2), np.array([1, moment_kNm]))

    trials = [trial(-9, 50, 200), trial(-8, 70, 100), trial(-7, 60, -300)]
    found = worst(trials)
    assert (found.toe_m, found.tie_kN, found.largest_kNm) == (-9, 70, 300)
    assert worst([*trials, None]) is None
