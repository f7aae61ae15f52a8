"""How a pile sits in its cap and holds it up, against closed forms and the figures of JTJ 291-98."""

import cmath
import math
from dataclasses import replace

import pytest
from pytest import approx

from design.codes.jtj291 import caps, pile_support
from design.recheck.deck import seats
from design.recheck.inputs import Bearing
from tests.support.bents import BEAM, CAP, PIPE, SECTION, SQUARE, check, design, pile

FLUSH = (replace(CAP, embedment_mm=0), replace(CAP, name="C2", b_m=10))  # 1800 mm along A, and 2000 mm along B


def surround(offset, **shape):
    return check(design(pile("P1", 2, offset, kind=SQUARE, size_mm=600, **shape), caps=FLUSH), "cap-surround", "P1")


@pytest.mark.parametrize("offset", [(200, 0), (0, -350)])
@pytest.mark.parametrize("direction_deg", [0, 20, 90, 135, 250])
@pytest.mark.parametrize("rake", [0, 0.25])
def test_a_square_piles_surround_is_measured_from_its_nearest_corner(rake, direction_deg, offset):
    """A level cut through a raked pile is longer than the pile is wide, by the secant of the rake."""
    half_length, turn = 300 / math.cos(math.atan(rake)), cmath.rect(1, math.radians(direction_deg))
    corners = [complex(*offset) + complex(x, y) * turn for x in (-half_length, half_length) for y in (-300, 300)]
    clear = min(min(900 - abs(corner.real), 1000 - abs(corner.imag)) for corner in corners)
    assert surround(offset, rake=rake, direction_deg=direction_deg).value == approx(clear)


@pytest.mark.parametrize(
    ("offset", "verdict"), [((330, 0), "within"), ((331, 0), "over"), ((0, -430), "within"), ((0, -431), "over")]
)
def test_a_turned_square_pile_on_its_least_surround_and_just_past(offset, verdict):
    """Turned by the angle of a 3-4-5 triangle, its corner is 300 × (0.8 + 0.6) mm out. The code asks for 150 mm."""
    assert surround(offset, direction_deg=math.degrees(math.atan2(3, 4))).verdict == verdict


@pytest.mark.parametrize(("rake", "cos_squared"), [(0, 1), (1 / 4, 16 / 17), (1 / 3, 9 / 10)])
def test_a_raked_pair_is_softer_under_a_beam_by_the_square_of_the_cosine(rake, cos_squared):
    """A load P puts P/2cos θ in each pile, and its shortening lets the cap down by 1/cos θ times as much."""
    section = replace(SECTION, flexibility_m_per_kN=4e-6)
    left = pile("L", 1.5, rake=rake, direction_deg=270, section=section)
    right = pile("R", 2.5, rake=rake, direction_deg=90, section=section)
    (seat,) = seats(design(left, right), (replace(BEAM, bearing=Bearing.CAPS),))
    assert seat.flexibility_m_per_kN == approx(4e-6 / (2 * cos_squared), rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "across_pair", "reach_mm"),
    [(SQUARE, False, 300), (SQUARE, True, 150), (PIPE, False, 0.589 * 300), (PIPE, True, 0)],
)
def test_where_the_lever_arm_of_4_3_4_1_ends(kind, across_pair, reach_mm):
    assert caps.critical_section_mm(kind, 600, across_pair) == approx(reach_mm)


@pytest.mark.parametrize(
    ("changes", "newtons_per_mm2"),
    [
        ({}, (3 * 20 + 2 * 0.01 * 2 * 300) * 0.4345),
        ({"uniform": False}, 72 * 0.4345 * 0.55),
        ({"core_ratio": 16}, (3 * 20 + 2 * 0.01 * 3 * 300) * 0.4345),
        ({"height_mm": 2000}, 72),
        ({"height_mm": 200}, 0),
    ],
)
def test_local_bearing_by_4_3_4_2(changes, newtons_per_mm2):
    """At h/Bc = 0.5, ξ is 0.4345. It stays between 0 and 1, and the core counts for no more than the base."""
    cap = {"area_mm2": 1e5, "base_ratio": 9, "core_ratio": 4, "fc_MPa": 20, "mesh_ratio": 0.01, "fy_MPa": 300}
    cap |= {"height_mm": 1000, "width_mm": 2000, "uniform": True}
    assert caps.bearing_resistance(**cap | changes)[-1].value == approx(newtons_per_mm2 * 100 / 1.1)


@pytest.mark.parametrize(("size_mm", "edge_mm"), [(600, 300), (601, 500), (1000, 500), (1250, 500), (1500, 600)])
def test_a_dolphins_edge_by_7_1_6(size_mm, edge_mm):
    assert caps.least_edge_mm(size_mm) == approx(edge_mm)


def test_the_bounds_of_3_5_7_and_4_3_3_2():
    assert pile_support.SOIL_FACTOR_RANGE == (115, 145)
    assert caps.PLANE_FRAME_LIMIT_DEG == 15
