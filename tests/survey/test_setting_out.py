import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from survey.setting_out import Axis, aim, crossing_deg, is_weak
from survey.surface_fit import fit_surface
from tests.support.networks import on_surface
from wharfsite.errors import BadInput


def test_a_vertical_pile():
    found = aim(0j, Axis(30 + 40j, 2.0), 5.0, 0.5)
    half = math.degrees(math.asin(0.5 / 50))
    assert (found.azimuth_deg, found.distance_m) == pytest.approx((53.130102, 50))
    assert (found.left_deg, found.right_deg) == pytest.approx((53.130102 - half, 53.130102 + half))
    assert aim(0j, Axis(30 + 40j, 2.0), 5.0, None).left_deg is None


@settings(max_examples=8)
@given(st.floats(0, 6.28), st.floats(0.1, 0.4), st.floats(-3, 8))
def test_the_edges_of_a_raked_pile_bound_its_surface_at_that_level(turn, rake, level_m):
    head, lean, azimuths = 20j, cmath.rect(rake, turn), []
    for around in np.linspace(0, math.tau, 720):
        top, low = (np.array(on_surface(head, 2.0, lean, 1.2, around, down)) for down in (0, 1))
        x, y, _ = top + (low - top) * (level_m - top[2]) / (low[2] - top[2])
        azimuths.append(math.degrees(math.atan2(y, x)))
    found = aim(0j, Axis(head, 2.0, lean), level_m, 0.6)
    assert (found.left_deg, found.right_deg) == pytest.approx((min(azimuths), max(azimuths)), abs=1e-4)
    assert found.distance_m == pytest.approx(abs(head - lean * (level_m - 2)))


@pytest.mark.parametrize(("degrees", "weak"), [(29.99, True), (30, False), (150, False), (150.01, True), (331, True)])
def test_weak_geometry(degrees, weak):
    rays = (aim(cmath.rect(100, math.radians(170 + turn)), Axis(0j, 0), 0, None) for turn in (0, degrees))
    assert is_weak(crossing_deg(*rays)) is weak


@pytest.mark.parametrize("square", [False, True])
@settings(max_examples=10)
@given(st.floats(0, 6.28), st.floats(0, 0.3))
def test_centre_and_rake_come_back_from_one_side_of_a_pile(square, turn, rake):
    head, lean = 3_300_000.12 + 500_000.09j, cmath.rect(rake, turn)
    points = [
        on_surface(head, 2, lean, 0.8, 0.785 + 0.3 * n, down, square) for n in range(-4, 5) for down in (0, 1, 2.5)
    ]
    fit = fit_surface(points, Axis(3_300_000 + 500_000j, 2.0, lean * 0.9 + 0.01), 0.8, square)
    assert fit.found_rake and abs(fit.axis.place - head) < 1e-4 and abs(fit.axis.per_metre_down - lean) < 1e-4


def test_points_at_one_level_keep_the_designed_rake():
    points = [on_surface(0.3 + 0.1j, 2, 0.2j, 1.0, turn, 1) for turn in (0, 1, 2)]
    fit = fit_surface(points, Axis(0j, 2.0, 0.2j), 1.0, False)
    assert not fit.found_rake and fit.axis.place == pytest.approx(0.3 + 0.1j, abs=1e-5)


@pytest.mark.parametrize(
    ("turns", "square"), [((0, 1), False), ((0, 0.05, 0.1, 0.15), False), ((-0.4, -0.2, 0, 0.2, 0.4), True)]
)
def test_points_that_do_not_fix_the_centre_are_refused(turns, square):
    with pytest.raises(BadInput, match="do not fix"):
        fit_surface([on_surface(0j, 2, 0j, 1.0, turn, 0, square) for turn in turns], Axis(0j, 2.0), 1.0, square)
