"""The width of the supports, the caps' own checks and the deck's forces, on the two-pile bent of `support.bents`."""

import random
from dataclasses import replace

import pytest
from pytest import approx

from design.mechanics.bent import Head
from design.recheck.inputs import AsFound, DeckSupport, Load, Placement
from design.recheck.remedy import least_remedy
from design.recheck.run import as_built, recheck
from tests.support.bents import (
    CAP,
    SELF_WEIGHT,
    changed,
    check,
    design,
    missing,
    pile,
    pushed,
    raked_pair,
)


def with_caps(bent=None, **sizes):
    bent = bent or design()
    return replace(bent, caps=tuple(replace(cap, **sizes) for cap in bent.caps))


def without_caps(bent):
    return replace(bent, caps=(), beam=replace(bent.beam, no_caps=True, width_mm=2000))


def with_point_load(b_m, *piles):
    return design(*piles, loads=(SELF_WEIGHT, Load("P", "permanent", b_m, down_kN=800)))


@pytest.mark.parametrize(("b_m", "shear_kN"), [(2, 300 + 0), (2.999, 300 + 99.9), (3, 300 + 700), (3.001, 300 + 699.9)])
def test_a_load_within_a_cap_goes_straight_into_it(b_m, shear_kN):
    assert check(with_point_load(b_m), "beam-shear").value == approx(1.2 * shear_kN)


@pytest.mark.parametrize(("b_m", "shear_kN"), [(2, 360), (2.4, 360 + 760)])
def test_with_no_caps_shear_is_taken_at_the_piles_face(b_m, shear_kN):
    """Within the pile it fades out. The weight's shear is 380 kN where that begins, 200 mm from the centre."""
    found = check(without_caps(with_point_load(b_m)), "beam-shear").value
    assert 1.2 * shear_kN - 1e-6 <= found <= 1.2 * (shear_kN + 20) + 1e-6


def test_a_short_cap_takes_less_than_a_tenth_off_the_hogging():
    """Spread over 200 mm, the pile's 600 kN takes 600 × 0.2/8 off. The peak is near, but not at, the centre."""
    assert check(with_caps(length_mm=200), "beam-hogging").value == approx(1.2 * (200 - 15), rel=2e-3)
    assert check(without_caps(design()), "beam-hogging").value == approx(1.2 * 200)


def test_a_load_that_stands_on_the_cap_earns_the_beam_no_relief():
    bent = with_caps(with_point_load(2), length_mm=200)
    assert check(replace(bent, caps=(bent.caps[0], design().caps[1])), "beam-hogging").value == approx(
        1.2 * 185, rel=2e-3
    )


def a_bent_by_chance(chance):
    """Loads and deck supports stand over the piles and on the faces of the supports, where forces jump."""
    piles = []
    for name, b_m in (("P1", 2), ("P2", 6), ("P3", 10)):
        offset = Placement(chance.choice((0, 60, -150)), chance.choice((0, 0, -1, 200, -400)))
        piles.append(pile(name, b_m, placement=offset, rake=chance.choice((0, 0, 0.2)), direction_deg=75))
    places = (2, 2.2, 2.4, 3, 5.6, 6, 7, 10)
    loads = (
        SELF_WEIGHT,
        Load("P", "permanent", chance.choice(places), down_kN=900),
        Load("Q", "general-cargo", 0, to_b_m=12, down_kN_per_m=80),
        Load("W", "crane", chance.choice(places), down_kN=500, travel_m=chance.choice((None, 2))),
        Load("S", "berthing", 0, along_kN=40, either_way=True),
    )
    bent = design(loads=loads, deck_supports=tuple(DeckSupport(b_m, 1e6) for b_m in (2, 6, 10)))
    bent = replace(bent, piles=tuple(piles), caps=(*bent.caps, replace(CAP, name="C3", b_m=6)))
    bent = changed(bent, head=chance.choice(list(Head)), moment_kNm=900, compression_kN=3800)
    bent = with_caps(bent, length_mm=2000, width_mm=2000, long_width_mm=chance.choice((None, 600)))
    return without_caps(bent) if chance.random() < 0.4 else bent


@pytest.mark.parametrize("seed", range(25))
def test_a_millimetre_of_offset_changes_no_utilisation_by_more_than_a_hundredth(seed):
    chance = random.Random(seed)
    bent = a_bent_by_chance(chance)
    before = as_built(bent).checks
    assert any(one.key == "beam-shear" for one in before)
    for index, moved in enumerate(bent.piles):
        axis = chance.choice(("offset_a_mm", "offset_b_mm", "offset_b_mm"))
        placement = replace(moved.placement, **{axis: getattr(moved.placement, axis) + chance.choice((-1, 1))})
        piles = (*bent.piles[:index], replace(moved, placement=placement), *bent.piles[index + 1 :])
        for first, second in zip(before, as_built(replace(bent, piles=piles)).checks, strict=True):
            if min(first.utilisation, second.utilisation) < 1.2:
                assert second.utilisation == approx(first.utilisation, abs=0.01), first.title


def test_in_a_bent_of_vertical_piles_the_moment_on_a_caps_top_loads_one_seat(first_order):
    """A pinned head pushes back with 30 kN, 1 m under the cap's top. The seats' forces are 1 m apart.

    The ship pushes toward −B and tips each cap that way, so the beam presses on the +B seat. For C1 that is the span's.
    """
    bent = pushed(-40)
    lever_m = 0.5 - 0.589 * 0.4
    assert check(bent, "cap-bearing-cross", "C1").value == approx(480 + 30)
    assert check(bent, "cap-bending-b", "C1").value == approx((480 + 30) * lever_m)
    assert check(bent, "cap-bending-b", "C2").value == approx(480 * lever_m), "it is never counted as relief"


def test_a_bent_with_a_raked_pile_has_no_such_moment(first_order):
    """The rake is too slight to change a force."""
    bent = pushed(-40)
    bent = replace(bent, piles=(bent.piles[0], replace(bent.piles[1], rake=1e-9)))
    assert check(bent, "cap-bearing-cross", "C1").value == approx(480)


@pytest.mark.parametrize(
    ("entered", "blank"), [({}, "base_ratio"), ({"base_ratio": 2, "mesh_ratio": 0.02}, "core_ratio")]
)
def test_local_bearing_gains_nothing_from_an_area_that_was_not_entered(entered, blank):
    def resistance_kN(**figures):
        caps = tuple(replace(cap, **figures) for cap in design().caps)
        return check(design(caps=caps), "cap-bearing-cross", "C1").limit

    assert resistance_kN(**entered) == resistance_kN(**entered, **{blank: 1})


@pytest.mark.parametrize("along_a_kN", [80, -80])
def test_a_force_into_the_deck_counts_in_either_sense(along_a_kN):
    bent = design(loads=(SELF_WEIGHT, Load("F", "permanent", 6, down_kN=1, along_a_kN=along_a_kN)))
    bent = replace(bent, beam=replace(bent.beam, EI_lateral_kNm2=1e12))
    assert recheck(bent).as_built.values["deck_forces"]["total_kN"] == approx(1.2 * 80, rel=1e-3)


def test_a_fixed_heads_moment_is_part_of_it(first_order):
    """Each head has 30 × 20/2 kN·m, and the two press P1 down by 75 kN, through the span."""
    bent = pushed(-40, 1e-9, head=Head.FIXED, flexibility_m_per_kN=1e-12, bending_length_m=20)
    bent = replace(bent, beam=replace(bent.beam, EA_kN=1e13, EI_vertical_kNm2=1e13))
    assert check(bent, "cap-bearing-cross", "C1").value == approx(300 + 30 + 75, rel=1e-4)
    assert check(bent, "cap-bearing-cross", "C2").value == approx(300 + 30, rel=1e-4)


def test_a_raked_pair_is_checked_between_its_piles_under_weight_alone():
    """Each pile lifts 360 kN at 0.5 m and pushes 90 kN inward. The span presses 480 kN at 0.6 m."""
    bent = replace(raked_pair(compression_kN=9000, tension_kN=900, moment_kNm=400), loads=(SELF_WEIGHT,))
    assert check(bent, "cap-eccentric", "C1").value == approx(100 * (90 / 9000 + 153 / 400), rel=1e-3)


@pytest.mark.parametrize(("height_mm", "verdict"), [(600, "within"), (599, "over")])
def test_a_cap_is_600_mm_high(height_mm, verdict):
    assert check(with_caps(height_mm=height_mm), "cap-height", "C1").verdict == verdict


def test_a_cap_should_be_half_as_high_as_wide():
    assert recheck(with_caps(width_mm=2000)).outcome == "adequate"
    assert "half the width" in missing(with_caps(width_mm=2001))


def test_a_cap_that_is_widened_is_made_high_enough_too():
    bent = design(pile("P1", 2, (450, 0)))
    found = least_remedy(bent, as_built(bent))
    assert [(one.key, one.value) for one in found.design.remedy.changes] == [("width_mm", 2100), ("height_mm", 1050)]
    assert found.result.outcome == "adequate"


@pytest.mark.parametrize(
    ("bent", "soffit_m"),
    [(design(), 2 - 0.75 - 1), (without_caps(design()), 2 - 0.75)],
    ids=["cap", "beam"],
)
def test_a_head_must_reach_what_it_carries(bent, soffit_m):
    def cut_off_at(level_m):
        return replace(bent, piles=(replace(bent.piles[0], cutoff_level_m=level_m), bent.piles[1]))

    assert recheck(cut_off_at(soffit_m)).outcome == "adequate"
    assert "does not reach it" in missing(cut_off_at(soffit_m - 0.001))


@pytest.mark.parametrize(("embedment_mm", "needed_m"), [(0, 2), (100, 0.35)])
def test_a_head_that_was_driven_too_low_is_doubted(embedment_mm, needed_m):
    def driven_to(level_m):
        return with_caps(design(pile("P1", 2, found=AsFound(head_level_m=level_m))), embedment_mm=embedment_mm)

    assert recheck(driven_to(needed_m)).outcome == "adequate"
    assert "that its joint needs" in missing(driven_to(needed_m - 0.001))


def test_the_forces_along_a_that_go_into_the_deck_are_printed_as_not_checked():
    """The beam does not bend in plan, so the piles take none. The deck supports are at B = 0 and 12."""
    bent = design(loads=(SELF_WEIGHT, Load("F", "berthing", 3, along_kN=1, along_a_kN=80)))
    bent = replace(bent, beam=replace(bent.beam, EI_lateral_kNm2=1e12))
    built = recheck(bent).as_built
    assert built.values["deck_forces"]["force_kN"] == approx([90, 30], rel=1e-3)
    assert built.values["deck_forces"]["total_kN"] == approx(120, rel=1e-3)
    assert "up to 90 kN" in str(built.not_checked[-1])
