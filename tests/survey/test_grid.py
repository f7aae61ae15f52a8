import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from survey.grid import Grid


def test_b_is_a_quarter_turn_clockwise_from_a():
    east = Grid(1000, 2000, 90)
    assert east.to_national(10, 0) == pytest.approx((1000, 2010))
    assert east.to_national(0, 10) == pytest.approx((990, 2000))


@given(st.floats(-360, 360), st.floats(-5000, 5000), st.floats(-5000, 5000))
def test_the_transform_is_a_rotation_that_inverts(azimuth, a, b):
    grid = Grid(3_312_500, 487_200, azimuth)
    x, y = grid.to_national(a, b)
    assert math.hypot(x - 3_312_500, y - 487_200) == pytest.approx(math.hypot(a, b), abs=1e-8)
    assert grid.to_construction(x, y) == pytest.approx((a, b), abs=1e-8)


@pytest.mark.parametrize(
    ("origin", "easting", "expected"),
    [
        (487_200, 40_487_202.5093, 487_202.5093),
        (40_487_200, 487_202.5093, 40_487_202.5093),
        (40_487_200, 41_487_202.5, 41_487_202.5),
        (487_200, 487_202.5, 487_202.5),
    ],
)
def test_zone_numbers(origin, easting, expected):
    assert Grid(0, origin, 0).easting_like_origin(easting) == expected
