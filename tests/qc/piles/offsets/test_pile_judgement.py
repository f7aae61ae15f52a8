"""A pile's verdict under a project's own limits, from stated offsets, and as its checks show it."""

from dataclasses import replace

import pytest
from pytest import approx

from design.piles import PileKind, ScheduledPile, Siting, Waters
from qc.pile_reading import Reading
from qc.piles.offsets.geometry import Site, stated_reading
from qc.piles.offsets.verdicts import explain, judge_pile
from qc.tolerances.judge import Rule
from survey.grid import Grid

SITE = Site(Grid(3_312_500, 487_200, 37.5), Waters.SHELTERED)  # the limits are 100 mm, 150 mm if raked, and 10 mm/m
PLUMB = ScheduledPile("P", PileKind.STEEL_PIPE, 1000, 57.5, 6.4, 2.4)
RAKED = replace(PLUMB, rake=0.25, direction_deg=0)


def at(along_a_mm, along_b_mm, level_m=2.4, **others):
    return Reading("P", 57.5 + along_a_mm / 1000, 6.4 + along_b_mm / 1000, level_m, True, **others)


def own(item, upper, *conditions):
    return Rule(
        item, "contract", {"kind": ["pile"]} | ({"condition": [*conditions]} if conditions else {}), upper=upper
    )


@pytest.mark.parametrize(
    ("pile", "rules", "limit_mm"),
    [
        (PLUMB, [own("offset", 80)], 80),
        (PLUMB, [own("offset", 120)], 100),
        (PLUMB, [own("offset", 60), own("offset", 80)], 60),
        (PLUMB, [own("verticality", 5)], 100),
        (PLUMB, [own("offset", 80, "raked")], 100),
        (RAKED, [own("offset", 80, "raked")], 80),
        (RAKED, [own("offset", 80, "vertical")], 150),
        (replace(PLUMB, siting=Siting("slipway")), [own("offset", 400)], 400),
    ],
)
def test_a_projects_limit_narrows_the_codes_or_fills_a_gap_and_never_widens(pile, rules, limit_mm):
    verdicts = [judge_pile(pile, at(0, mm), SITE, own=rules).verdict for mm in (limit_mm, limit_mm + 1)]
    assert verdicts == ["within", "over"]


@pytest.mark.parametrize(("lean", "verdict"), [(10.04, "within"), (10.06, "over")])
def test_a_lean_is_recorded_to_a_tenth(lean, verdict):
    assert judge_pile(PLUMB, at(0, 0, verticality_mm_per_m=lean), SITE).verdict == verdict


@pytest.mark.parametrize(("verticality", "rake"), [(11, 0.005), (5, 0.011)])
def test_of_two_figures_for_a_lean_the_greater_counts(verticality, rake):
    judged = judge_pile(PLUMB, at(0, 0, verticality_mm_per_m=verticality, rake=rake), SITE)
    assert (judged.verticality_mm_per_m, judged.verdict) == (11, "over")


def test_a_good_lean_does_not_excuse_an_offset():
    assert judge_pile(PLUMB, at(101, 0, verticality_mm_per_m=1), SITE).verdict == "over"


@pytest.mark.parametrize(
    ("reading", "offset_mm", "share"),
    [
        (at(-70, 30), 70, 0.7),
        (at(30, -70, verticality_mm_per_m=2), 70, 0.7),
        (at(30, 20, verticality_mm_per_m=9), 30, 0.9),
        (None, None, None),
    ],
)
def test_the_share_of_a_limit_is_that_of_the_worst_figure(reading, offset_mm, share):
    judged = judge_pile(PLUMB, reading, SITE)
    assert (judged.offset_mm, judged.share_of_limit) == (offset_mm, share)


def test_the_checks_shown_are_the_offset_and_the_lean():
    reading = at(30, -70, verticality_mm_per_m=12)
    checks = explain(PLUMB, reading, SITE, judge_pile(PLUMB, reading, SITE)).checks
    assert [(one.key, one.value, one.limit, one.utilisation, one.verdict) for one in checks] == [
        ("offset", 70, 100, 0.7, "within"),
        ("verticality", 12, 10, 1.2, "over"),
    ]


def test_a_pile_raked_along_a_is_projected_along_a_alone():
    judged = judge_pile(RAKED, at(-960, 10, level_m=6.4), SITE)
    assert (judged.offset_a_mm, judged.offset_b_mm) == (40, 10)


@pytest.mark.parametrize("pile", [PLUMB, RAKED])
def test_stated_offsets_stand_until_the_design_position_moves_by_half_a_millimetre(pile):
    reading = stated_reading(pile, Reading("", 0, 0), (99.4, -30))
    assert reading.point(SITE.grid) == approx((57.5994, 6.37), abs=1e-9)
    judged = judge_pile(replace(pile, a_m=57.49951), reading, SITE)
    assert (judged.offset_a_mm, judged.offset_b_mm, judged.verdict) == (99, -30, "within")
    for moved in (replace(pile, a_m=57.49949), replace(pile, b_m=6.40051)):
        assert judge_pile(moved, reading, SITE).verdict == "not-enough-data"
