import math

import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from survey.earth import Earth, to_geographic, to_grid
from survey.grid import fit_grid
from wharfsite.errors import BadInput


def test_a_northing_on_the_central_meridian_is_the_meridian_arc():
    squared = 1 - (1 - 1 / 298.257222101) ** 2
    arc = quad(lambda b: 6_378_137 * (1 - squared) / (1 - squared * math.sin(b) ** 2) ** 1.5, 0, math.radians(30))[0]
    assert to_grid(30, 120, 120) == pytest.approx((arc, 500_000), abs=1e-4, rel=0)


@given(st.floats(18, 45), st.floats(118.5, 121.5))
def test_it_agrees_with_the_registered_zone(latitude, longitude):
    """EPSG:4528 is CGCS2000 / 3-degree Gauss-Kruger zone 40."""
    x, y = pyproj.Transformer.from_crs(4490, 4528).transform(latitude, longitude)
    assert to_grid(latitude, longitude, 120) == pytest.approx((x, y - 40_000_000), abs=1e-4, rel=0)
    assert to_geographic(x, y, 120) == pytest.approx((latitude, longitude), abs=1e-9, rel=0)


def test_the_grid_scale_agrees_with_a_geodesic():
    start, end = to_grid(30, 121, 120), to_grid(30.01, 121.02, 120)
    ground = pyproj.Geod(ellps="GRS80").inv(121, 30, 121.02, 30.01)[2]
    assert Earth().grid_scale(start[1], end[1]) == pytest.approx(math.dist(start, end) / ground, abs=2e-7)


def test_the_wrong_zone_is_refused():
    with pytest.raises(BadInput, match="Zone 41"):
        to_geographic(3_300_000, 41_500_000, 120)
    with pytest.raises(BadInput, match="from the central meridian"):
        to_grid(30, 124.01, 120)


@given(st.floats(0.01, 359.99), st.floats(-50, 50))
def test_a_grid_is_fitted_and_its_scale_is_only_reported(azimuth, ppm):
    cos, sin = (way(math.radians(azimuth)) * (1 + ppm / 1e6) for way in (math.cos, math.sin))
    corners = ((100, 0), (-100, 0), (0, 100), (0, -100))
    fit = fit_grid([(3_300_000 + a * cos - b * sin, 500_000 + a * sin + b * cos, a, b) for a, b in corners])
    grid = fit.grid
    assert (grid.origin_x_m, grid.origin_y_m, grid.azimuth_deg) == pytest.approx((3.3e6, 5e5, azimuth), abs=1e-5, rel=0)
    assert (fit.scale_ppm, *fit.residuals_mm[0]) == pytest.approx((ppm, ppm / 10, 0), abs=1e-2)


def test_a_fit_needs_two_points_apart():
    for common in ([], [(5, 5, 0, 0)], [(5, 5, 0, 0), (5.1, 5, 0.1, 0)]):
        with pytest.raises(BadInput, match="two common points"):
            fit_grid(common)
