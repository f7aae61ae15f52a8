"""Limits and projection. The limits are typed from JTS 257-2008, apart from the rule file."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from design.piles import PileKind, ScheduledPile, Siting, Waters
from qc.pile_reading import Reading
from qc.piles.offsets.geometry import Site
from qc.piles.offsets.verdicts import AGREED, explain, judge_pile
from qc.tolerances.judge import Limit, recorded
from survey.grid import Grid

GRID = Grid(3_312_500, 487_200, 37.5)
SITE = Site(GRID, Waters.SHELTERED)
PLUMB = ScheduledPile("P", PileKind.STEEL_PIPE, 1000, 57.5, 6.4, 2.4)
RAKED = replace(PLUMB, rake=0.25, direction_deg=90)
SQUARE, PIPES = PileKind.CONCRETE_SQUARE, (PileKind.STEEL_PIPE, PileKind.CONCRETE_PIPE)
SHELTERED, INSHORE, OFFSHORE = Waters

LIMITS = [  # siting, waters, kind, size, vertical, raked
    *(("water", SHELTERED, kind, 600, 100, 150) for kind in PileKind),
    *(("water", INSHORE, kind, 600, 150, 200) for kind in PileKind),
    ("water", OFFSHORE, SQUARE, 600, 200, 250),
    *(("water", OFFSHORE, kind, 1000, 250, 300) for kind in PIPES),
    ("dolphin-interior", SHELTERED, SQUARE, 600, 150, 200),
    ("dolphin-interior", OFFSHORE, PIPES[0], 1000, 300, 350),
    ("slipway", OFFSHORE, SQUARE, 600, 100, 100),
    ("slipway", SHELTERED, PIPES[0], 600, None, None),
    ("land", OFFSHORE, SQUARE, 600, 100, 100),
    ("land-interior", SHELTERED, SQUARE, 550, 275, 275),
    ("rock-socket", SHELTERED, PIPES[0], 1500, 150, 200),
    ("rock-socket", INSHORE, PIPES[0], 1500, 200, 250),
    ("rock-socket", OFFSHORE, PIPES[0], 1500, 250, 300),
    ("rock-socket", SHELTERED, PIPES[0], 1501, 200, None),
    ("rock-socket", INSHORE, PIPES[0], 1800, 300, None),
    ("rock-socket", OFFSHORE, PIPES[0], 1800, 450, None),
    ("rock-socket", OFFSHORE, PIPES[0], 2400, 500, None),
]


def at(along_a_mm, along_b_mm, level_m=2.4, **others):
    return Reading("P", *GRID.to_national(57.5 + along_a_mm / 1000, 6.4 + along_b_mm / 1000), level_m, **others)


def offsets(pile, reading):
    judged = judge_pile(pile, reading, SITE)
    return judged.offset_a_mm, judged.offset_b_mm


@pytest.mark.parametrize(("siting", "waters", "kind", "size", "vertical", "raked"), LIMITS)
def test_on_each_limit_and_just_past_it(siting, waters, kind, size, vertical, raked):
    for shape, limit in ((PLUMB, vertical), (RAKED, raked)):
        pile = replace(shape, siting=Siting(siting), kind=kind, size_mm=size)

        def verdict(a, b, pile=pile):
            return judge_pile(pile, at(a, b), Site(GRID, waters)).verdict

        if limit is None:
            assert verdict(0, 0) == "no-limit"
        else:
            assert verdict(limit, -limit) == "within", "the limit is on each component, not on their resultant"
            assert verdict(limit + 1, 0) == verdict(0, -limit - 1) == "over"


@pytest.mark.parametrize(("offset", "rounded"), [(100.5, 100), (101.5, 102), (-100.5, -100), (100.51, 101), (-0.4, 0)])
@given(azimuth=st.floats(0, 360))
def test_half_goes_to_even_whatever_noise_the_grid_adds(offset, rounded, azimuth):
    grid = Grid(3_312_500, 40_487_200, azimuth)
    reading = Reading("P", *grid.to_national(57.5 + offset / 1000, 6.4))
    assert judge_pile(PLUMB, reading, Site(grid, SHELTERED)).offset_a_mm == rounded


def test_recorded_decimals():
    assert [recorded(value, 1) for value in (10.05, 10.15, 10.051)] == [10.0, 10.2, 10.1]


def test_a_point_above_cut_off_is_brought_down_toward_the_toe():
    assert offsets(RAKED, at(0, -250, level_m=3.4)) == (0, 0)
    assert offsets(RAKED, at(0, 0, level_m=1.4)) == (0, -250)


def test_the_measured_rake_and_direction_replace_the_design():
    assert offsets(RAKED, at(0, -250, 3.4, rake=0.2)) == (0, -50)
    assert offsets(RAKED, at(0, 0, 3.4, direction_deg=180)) == (-250, 0)
    assert offsets(PLUMB, at(0, 0, 4.4, verticality_mm_per_m=8, direction_deg=0)) == (16, 0)
    assert offsets(PLUMB, at(0, 0, 4.4, verticality_mm_per_m=8)) == (0, 0)


@given(st.integers(-400, 400), st.integers(-400, 400), st.floats(2.5, 12), st.floats(0, 360), st.floats(-3, 3))
def test_any_point_on_the_axis_gives_the_same_offset(a, b, rake, direction, rise):
    pile, back = replace(PLUMB, rake=1 / rake, direction_deg=direction), -1000 * rise / rake
    point = at(a + back * math.cos(math.radians(direction)), b + back * math.sin(math.radians(direction)), 2.4 + rise)
    assert offsets(pile, point) == (a, b)


@pytest.mark.parametrize(
    ("pile", "measured", "verdict"),
    [
        (PLUMB, {"verticality_mm_per_m": 10}, "within"),
        (PLUMB, {"verticality_mm_per_m": -10.1}, "over"),
        (PLUMB, {"rake": 1 / 100}, "within"),
        (PLUMB, {"rake": 1 / 99}, "over"),
        (RAKED, {"verticality_mm_per_m": 250}, "within"),
    ],
)
def test_verticality(pile, measured, verdict):
    assert judge_pile(pile, at(0, 0, **measured), SITE).verdict == verdict


def test_what_cannot_be_judged_is_no_pass():
    assert judge_pile(PLUMB, None, SITE).verdict == "unmeasured"
    assert judge_pile(RAKED, at(0, 0, level_m=None), SITE).verdict == "not-enough-data"


def test_an_agreed_limit_replaces_the_codes():
    agreed = {"offset": Limit(300, AGREED, "rock mound")}
    assert [judge_pile(PLUMB, at(a, 0), SITE, agreed).verdict for a in (300, 301)] == ["within", "over"]


def test_the_working_can_be_followed_with_a_calculator():
    reading = at(30, 65, level_m=3.4)
    result = explain(RAKED, reading, SITE, judge_pile(RAKED, reading, SITE))
    assert result.working[-1].numbers == "(6.465 + (1)·sin 90°/4 − (6.4)) × 1000"
    assert (result.working[-1].value, result.checks[0].limit, result.checks[0].verdict) == (315, 150, "over")
