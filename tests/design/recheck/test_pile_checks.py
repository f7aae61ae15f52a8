"""The shaft, the ground and sway, on the two-pile bent of `support.bents`. Each pile stands 12 m above the mudline."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from design.mechanics.bent import Head
from design.mechanics.pile_in_ground import moment_factors
from design.recheck.inputs import Load
from design.recheck.run import recheck
from design.recheck.shafts import CONCRETE_MOMENT_WEIGHT
from tests.support.bents import (
    FENDER,
    SELF_WEIGHT,
    STEEL,
    changed,
    check,
    design,
    missing,
    pile,
    pushed,
)

EI = 5000 * 1.6 * 2.4**5  # so that T = 2.4 m, and the free length is 5T
PEAK_kNm = 5.33 * 15 * 2.4  # in a pinned pile under half of 1.5 × 20 kN, from the tabulated solution


@pytest.mark.parametrize(
    ("depth", "Am", "Bm"),
    [(0, 0, 1), (0.5, 0.458, 0.975), (1.0, 0.723, 0.851), (1.3, 0.768, 0.732), (2.0, 0.614, 0.407), (3, 0.193, 0.076)],
)
def test_the_m_methods_factors_are_the_tabulated_ones(depth, Am, Bm):
    assert moment_factors(depth) == approx((Am, Bm), abs=1e-3)


def test_a_pinned_pile_is_bent_most_just_below_the_mudline(first_order):
    found = check(pushed(20, EI_kNm2=EI), "pile-shaft", "P1")
    assert found.value == approx(PEAK_kNm, rel=2e-3)
    assert str(found.working[-1].label) == "1.2 m below the mudline"


def test_the_free_length_of_a_raked_pile_is_along_its_axis(first_order):
    """Both piles lean the same way, so each is a cantilever under 15 kN across it. The weight is all but nil."""
    upright = pushed(20, down_kN_per_m=1e-9, EI_kNm2=EI)
    drop_m = 12 / math.hypot(1, 0.25)
    piles = [replace(one, rake=0.25, direction_deg=0, mudline_m=2 - drop_m) for one in upright.piles]
    assert check(replace(upright, piles=tuple(piles)), "pile-shaft", "P1").value == approx(PEAK_kNm, rel=0.01)


@pytest.mark.parametrize("lacking", [{"m_kN_m4": None}, {"piles": (pile("P1", 2, mudline_m=None), pile("P2", 10))}])
def test_without_the_m_method_the_fixed_point_counts(first_order, lacking):
    bent = changed(replace(pushed(20), **lacking), bending_length_m=17, flexibility_m_per_kN=3e-6)
    assert check(bent, "pile-shaft", "P1").value == approx(15 * 17)


def test_below_a_frames_joint_the_shaft_is_followed_from_that_joint(first_order):
    """A weightless strut hangs on P1 at level −1, and holds nothing. The pile's forces are those without it."""
    strut = replace(FENDER, from_b_m=0.5, from_level_m=-1, to_b_m=1.6, to_level_m=-1, on_pile=True, weight_kN_per_m=0)
    bent = replace(pushed(20, EI_kNm2=EI), members=(strut,))
    assert check(bent, "pile-shaft", "P1").value == approx(PEAK_kNm, rel=2e-3)


@pytest.mark.parametrize(
    ("resistances", "verdict"),
    [
        ({"shaft_kNm": 255.001}, "within"),
        ({"shaft_kNm": 254.9}, "over"),
        ({"moment_kNm": 255.001}, "within"),
        ({"moment_kNm": 254.9}, "not-enough-data"),
        ({"moment_kNm": None}, "not-enough-data"),
    ],
)
def test_the_heads_resistance_stands_in_for_the_shafts_but_fails_nothing(first_order, resistances, verdict):
    bent = replace(pushed(20, bending_length_m=17, **resistances), m_kN_m4=None)
    assert check(bent, "pile-shaft", "P1").verdict == verdict


def leaning_on(kind=None, down_kN_per_m=100, **resistances):
    """Pile P1 has 1.2 × 6 × the weight, and 255 kN·m at its fixed point."""
    bent = pushed(20, down_kN_per_m, bending_length_m=17, flexibility_m_per_kN=3e-6, shaft_kNm=340, **resistances)
    piles = tuple(replace(one, kind=kind or one.kind) for one in bent.piles)
    return replace(bent, m_kN_m4=None, piles=piles)


@pytest.mark.parametrize(
    ("kind", "resistances", "used", "verdict"),
    [
        (None, {"shaft_compression_kN": 1440}, 50 + 50, "within"),
        (None, {"shaft_compression_kN": 1439}, 100 * 720 / 1439 + 50, "over"),
        (None, {"compression_kN": 1440}, 50 + 50, "within"),
        (None, {"compression_kN": 1439}, 100 * 720 / 1439 + 50, "not-enough-data"),
        (STEEL, {"shaft_compression_kN": 2880}, 25 + 75, "within"),
        (STEEL, {"shaft_compression_kN": 2879}, 100 * 720 / 2879 + 75, "over"),
    ],
)
def test_compression_with_bending(first_order, kind, resistances, used, verdict):
    found = check(leaning_on(kind, **resistances), "pile-together", "P1")
    assert (found.value, found.verdict) == (approx(used), verdict)


def test_tension_with_bending_takes_the_whole_moment(first_order):
    """The ship lifts each pile by 1.5 × 600 kN, against 600 kN of weight."""
    bent = leaning_on(shaft_tension_kN=1000)
    lifts = [Load(f"U{b_m}", "berthing", b_m, down_kN=-600) for b_m in (2, 10)]
    found = check(replace(bent, loads=(*bent.loads, *lifts)), "pile-together", "P1")
    assert (found.value, found.verdict) == (approx(30 + 75), "over")


def test_at_the_head_the_joints_resistance_counts(first_order):
    section = {"head": Head.FIXED, "flexibility_m_per_kN": 1e-12, "bending_length_m": 20}
    bent = pushed(40, 1e-9, moment_kNm=400, shaft_kNm=900, compression_kN=1e4, uplift_kN=1e4, **section)
    bent = replace(bent, beam=replace(bent.beam, EA_kN=1e13, EI_vertical_kNm2=1e13))
    assert check(bent, "pile-together", "P1").value == approx(100 * (75 / 1e4 + 300 / 400), rel=1e-4)


@pytest.mark.parametrize("steel_ratio", [0.05, 0.15, 0.3, 0.6, 1.0])
def test_the_rule_for_concrete_lies_within_a_round_sections_true_curve(steel_ratio):
    """The curve of JTG 3362-2018 5.3.8, with fc·A and r as units, and the bars on 0.85·r."""
    pressed = np.linspace(0.01, 0.99, 500)
    pulled = np.maximum(0, 1.25 - 2 * pressed)
    axial = pressed - np.sin(2 * np.pi * pressed) / (2 * np.pi) + (pressed - pulled) * steel_ratio
    bars = 0.85 * steel_ratio * (np.sin(np.pi * pressed) + np.sin(np.pi * pulled)) / np.pi
    moment = 2 / 3 * np.sin(np.pi * pressed) ** 3 / np.pi + bars
    pure_moment = np.interp(0, axial, moment)
    pure_compression = 0.9 * (1 + steel_ratio)
    together = axial / pure_compression + CONCRETE_MOMENT_WEIGHT * moment / pure_moment
    assert np.maximum(together, moment / pure_moment)[axial >= 0].min() >= 0.999


@pytest.mark.parametrize(
    ("section", "verdict"),
    [
        ({"ultimate_kN": 720 * 1.55}, "within"),
        ({"ultimate_kN": 720 * 1.55 - 1}, "not-enough-data"),
        ({"ultimate_kN": 720 * 1.30}, "not-enough-data"),
        ({"ultimate_kN": 720 * 1.30 - 1}, "over"),
        ({"ultimate_kN": 720 * 1.80, "on_rock": True}, "within"),
        ({"ultimate_kN": 720 * 1.80 - 1, "on_rock": True}, "not-enough-data"),
        ({"ultimate_kN": 720 * 1.45, "resistance_factor": 1.45}, "within"),
        ({"ultimate_kN": 720 * 1.45 - 1, "resistance_factor": 1.45}, "over"),
    ],
)
def test_no_more_than_the_ultimate_capacity_over_its_factor_is_credited(section, verdict):
    assert check(changed(design(), **section), "pile-ground", "P1").verdict == verdict


@pytest.mark.parametrize(("toe_level_m", "verdict"), [(-19.6, "within"), (-19.59, "not-enough-data")])
def test_a_long_pile_is_embedded_4T(toe_level_m, verdict):
    bent = changed(design(pile("P1", 2, toe_level_m=toe_level_m)), EI_kNm2=EI)
    assert check(bent, "pile-fixity", "P1").verdict == verdict
    assert recheck(bent).outcome == ("adequate" if verdict == "within" else "cannot-tell")


def test_embedment_is_along_a_raked_pile_and_needs_its_toe():
    raked = pile("P1", 2, rake=0.75, direction_deg=0, toe_level_m=-18)
    assert check(design(raked), "pile-fixity", "P1").value == approx(8 * 1.25)
    assert "P1 has no toe level" in missing(design(pile("P1", 2, toe_level_m=None)))


def test_a_given_fixed_point_may_not_lie_below_the_toe():
    assert recheck(design(pile("P1", 2, toe_level_m=-15, bending_length_m=17))).outcome == "adequate"
    assert "below its toe" in missing(design(pile("P1", 2, toe_level_m=-14.99, bending_length_m=17)))


def euler_kN(length_m):
    return math.pi**2 * 4e5 / length_m**2


@pytest.mark.parametrize(("head", "length_m"), [(Head.PINNED, 2 * 20), (Head.FIXED, 20)])
def test_a_bent_buckles_at_its_piles_euler_load(head, length_m):
    bent = changed(design(), head=head, EI_kNm2=4e5, bending_length_m=20, flexibility_m_per_kN=1e-12)
    bent = replace(bent, beam=replace(bent.beam, EA_kN=1e13, EI_vertical_kNm2=1e13))
    assert check(bent, "sway-buckling").value == approx(100 * 720 / euler_kN(length_m), rel=1e-4)


@pytest.mark.parametrize(("share", "verdict"), [(0.999, "within"), (1.001, "over")])
def test_a_bent_past_its_buckling_load_fails(share, verdict):
    weight = replace(SELF_WEIGHT, down_kN_per_m=share * euler_kN(40) / 7.2)
    bent = changed(design(loads=(weight,)), EI_kNm2=4e5, bending_length_m=20)
    assert check(bent, "sway-buckling").verdict == verdict


@pytest.mark.parametrize("down_kN_per_m", [10, 100, 170])
def test_sway_is_a_little_on_the_safe_side_of_a_beam_column(down_kN_per_m):
    """A cantilever under H and P has M = H·tan(kL)/k, with k² = P/EI."""
    bent = replace(pushed(20, down_kN_per_m, EI_kNm2=4e5, bending_length_m=20), m_kN_m4=None)
    k = math.sqrt(7.2 * down_kN_per_m / 4e5)
    exact = 15 * math.tan(20 * k) / k
    assert exact <= check(bent, "pile-shaft", "P1").value <= 1.11 * exact


def test_with_no_deck_supports_a_bent_buckles_along_a_as_cantilevers():
    section = {"head": Head.FIXED, "EI_kNm2": 4e5, "bending_length_m": 20}
    bent = changed(design(deck_supports=()), **section)
    assert check(bent, "sway-buckling").value == approx(100 * 720 / euler_kN(40), rel=1e-3)
    assert "double a pile's moment" in str(recheck(bent).statement.conditions[-1])


def test_the_unfactored_forces_stay_those_of_the_linear_frame():
    bent = changed(pushed(20), EI_kNm2=4e5, bending_length_m=20)
    sway_mm = recheck(bent).as_built.values["unfactored"]["sway_mm"]
    assert sway_mm == approx(1000 * 10 * 20**3 / (3 * 4e5), rel=1e-3)
