"""Where a bent stands on the grid changes none of its checks, and its parts have the stiffness of their sections."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from design.recheck.coverage import needed
from design.recheck.doubting import doubts_of
from design.recheck.idealise import idealise
from design.recheck.inputs import Load
from design.recheck.run import recheck
from tests.support.bents import (
    CAP,
    FENDER,
    SELF_WEIGHT,
    check,
    design,
    dolphin,
    flat_slab,
    missing,
    pile,
    pushed,
    raked_pair,
    with_fender,
)

PLACES = {"a_m": 0, "b_m": 1, "start_b_m": 1, "from_b_m": 1, "to_b_m": 1}  # by field, its axis


def shifted(record, by_m):
    moved = {key: getattr(record, key, None) for key in PLACES}
    return replace(record, **{key: place + by_m[PLACES[key]] for key, place in moved.items() if place is not None})


def elsewhere(bent, by_m):
    parts = ("piles", "caps", "loads", "deck_supports", "members")
    moved = {part: tuple(shifted(one, by_m) for one in getattr(bent, part)) for part in parts}
    return replace(shifted(bent, by_m), beam=shifted(bent.beam, by_m), **moved)


def loaded():
    loads = (
        *pushed(30).loads,
        Load("Q", "general-cargo", 1, to_b_m=11, down_kN_per_m=40),
        Load("W", "crane", 1.5, down_kN=300, travel_m=2),
    )
    bent = design(pile("P1", 2, (80, -120)), loads=loads)
    return replace(bent, caps=(replace(CAP, long_width_mm=600), bent.caps[1]))


@pytest.mark.parametrize("by_m", [(-300, 37), (4, -21)])
@pytest.mark.parametrize(
    "bent",
    [loaded(), with_fender(), raked_pair(compression_kN=9e3, tension_kN=900, moment_kNm=400), flat_slab(), dolphin()],
)
def test_a_bent_is_the_same_anywhere(bent, by_m):
    here = recheck(bent).as_built
    there = recheck(elsewhere(bent, by_m)).as_built
    assert [one.value for one in there.checks] == approx([one.value for one in here.checks], rel=1e-6, abs=1e-4)
    assert len(here.checks) > 20 and there.missing == here.missing


@pytest.mark.parametrize(("weight_kN_per_m", "is_doubted"), [(17.28, False), (17.2, True)])
def test_a_slanting_member_weighs_by_its_length(weight_kN_per_m, is_doubted):
    """It is 5 m long, and weighs 18 kN/m. The beam and caps have just the weight that they need."""
    brace = replace(FENDER, from_b_m=6, to_b_m=10, from_level_m=2, to_level_m=-1, weight_kN_per_m=weight_kN_per_m)
    weight = replace(SELF_WEIGHT, down_kN_per_m=0.96 * 630 / 12)
    keys = [doubt.key for doubt in doubts_of(design(loads=(weight,), members=(brace,)))]
    assert (f"too-light:{round(630 + 90 - 604.8 - 5 * weight_kN_per_m)}" in keys) == is_doubted


@pytest.mark.parametrize(
    ("sizes", "EA", "EI", "GJ"),
    [
        ({"width_mm": 500, "depth_mm": 500}, 3e7 * 0.25, 3e7 * 0.5**4 / 12, 0.425 * 3e7 * 0.140577 * 0.5**4),
        (
            {"depth_mm": 500, "wall_mm": 10},
            3e7 * math.pi * 0.49 * 0.01,
            3e7 * math.pi * (0.5**4 - 0.48**4) / 64,
            3e7 / 2.6 * math.pi * (0.5**4 - 0.48**4) / 32,
        ),
    ],
)
def test_a_members_stiffness(sizes, EA, EI, GJ):
    bent = with_fender(**sizes)
    (bar,) = idealise(bent, bent).framing.bars
    assert (bar.EA_kN, bar.GJ_kNm2) == approx((EA, GJ), rel=1e-5)
    assert (bar.EI_in_plane_kNm2, bar.EI_out_of_plane_kNm2) == approx((EI, EI))


def test_a_frame_stands_on_the_centre_of_its_cap():
    """The pile is 400 mm off that centre, and its critical section 0.589 × 400 mm from its own."""
    post = replace(FENDER, from_b_m=2, to_b_m=2, from_level_m=5, to_level_m=3, weight_kN_per_m=0)
    bent = design(pile("P1", 2, (0, 400)), members=(post,))
    caps = (replace(CAP, joint_level_m=3), bent.caps[1])
    bent = replace(bent, caps=caps, beam=replace(bent.beam, axis_level_m=5))
    (lever,) = (step for step in check(bent, "cap-bending-b", "C1").working if step.formula.startswith("a ="))
    assert lever.value == approx(400 - 0.589 * 400)


@pytest.mark.parametrize(("ratio", "must_be_fixed"), [(4, True), (4.001, False)])
def test_pinned_piles_need_a_strip_over_four_times_as_stiff(ratio, must_be_fixed):
    """The span is 8 m, and each pile has EI/L = 20,000 kN·m."""
    bent = flat_slab(EI_vertical_kNm2=ratio * 20_000 * 8)
    section = replace(bent.piles[0].section, EI_kNm2=4e5, bending_length_m=20)
    bent = replace(bent, piles=tuple(replace(one, section=section) for one in bent.piles))
    if must_be_fixed:
        assert "must be taken as fixed" in missing(bent)
    else:
        assert recheck(bent).outcome == "adequate"


@pytest.mark.parametrize(("bent", "is_said"), [(design(), True), (loaded(), False)])
def test_the_lack_of_any_horizontal_load_is_said(bent, is_said):
    assert ("forces along B: none" in " ".join(map(str, recheck(bent).statement.not_checked))) == is_said


@pytest.mark.parametrize(("bent", "is_needed"), [(design(), False), (design(caps=()), True), (flat_slab(), True)])
def test_punching_is_needed_where_piles_meet_a_slab_or_a_beam_without_caps(bent, is_needed):
    assert any("beam-punching" in needs.checks for needs in needed(bent)) == is_needed
