"""Shared forces and longitudinal beams against closed forms, on the two-pile bent of `support.bents`."""

from dataclasses import replace

import pytest
from pytest import approx

from design.recheck.deck import lateral_stiffness, seats
from design.recheck.inputs import Bearing, DeckSegment, FrameMember, Load, LongLoad, Neighbour
from design.recheck.run import recheck
from tests.support.bents import BEAM, SECTION, SELF_WEIGHT, STIFFNESS, WEIGHT, check, design, missing, pile, row

KNOWN = replace(SECTION, EI_kNm2=4e5, bending_length_m=20, flexibility_m_per_kN=1e-9)
SHIP = Load("S", "berthing", 0, along_kN=100, shared=True)


def bent(offset=(0, 0), **others):
    plain = design(**others)
    piles = (pile("P1", 2, offset, section=KNOWN), pile("P2", 10, section=KNOWN))
    return replace(plain, piles=piles, beam=replace(plain.beam, sway_mm=1e3))


def test_the_stiffness_of_two_cantilevers():
    assert lateral_stiffness(bent()) == approx(STIFFNESS, rel=1e-4)


def test_an_end_bents_shares_are_those_of_appendix_a():
    """With five spans: 0.524 of a force on itself, 0.381 of one on the next, and −0.190 of one on the far end."""
    shared = bent(loads=(SELF_WEIGHT, SHIP), deck=(row(50, 57, 64, 71, 78, 85),))
    shares = [step.value for step in recheck(shared).as_built.working if step.formula == "η"]
    assert shares == approx([0.524, 0.381, -0.190], abs=5e-4)
    assert check(shared, "service-sway").value == approx(0.8 * 100 * 0.52381 / STIFFNESS * 1000, rel=1e-3)


@pytest.mark.parametrize(("resistance", "verdict"), [(74, "within"), (73, "over"), (None, "not-enough-data")])
def test_three_keyed_segments_are_those_of_wu_and_cao(resistance, verdict):
    """Their section 3: the largest joint shear is 0.49134 H, and the first bent's share is 0.47887."""
    deck = tuple(
        row(*(50 + 55 * s + 10 * n for n in range(6)), name=f"S{s}", joint_a_m=102.5 + 55 * s, joint_kN=resistance)
        for s in range(3)
    )
    shared = bent(loads=(SELF_WEIGHT, SHIP), deck=deck)
    found = check(shared, "joint-shear", "S0")
    assert (found.value, found.verdict) == (approx(1.5 * 49.134, rel=1e-3), verdict)
    assert next(s.value for s in recheck(shared).as_built.working if s.formula == "η") == approx(0.47887, abs=1e-4)


def test_a_fender_member_takes_the_whole_of_a_shared_force():
    fender = FrameMember("F", 0.5, 2, 0.5, -1, 800, 900, 30_000)
    shared = bent(loads=(SELF_WEIGHT, replace(SHIP, level_m=-1)), deck=(row(43, 50, 57),), members=(fender,))
    assert check(shared, "member-in-plane", "F").value == approx(1.5 * 100 * 3)
    assert check(shared, "service-sway").value == approx(0.8 * 100 / 3 / STIFFNESS * 1000, rel=2e-3)


@pytest.mark.parametrize(
    ("deck", "why"),
    [
        ((), "needs a segment"),
        ((row(50),), "do not stop the deck"),
        ((DeckSegment("S", (Neighbour("1", 50), Neighbour("2", 57))),), "Bent 2 shares the force, but cannot"),
        ((row(43, 50, joint_a_m=49), row(57, 64)), "must lie between"),
    ],
)
def test_a_force_that_cannot_be_shared_gives_no_verdict(deck, why):
    assert why in missing(bent(loads=(SELF_WEIGHT, SHIP), deck=deck))


def spanning(*loads, places=(42, 50, 58), offset=(0, 0), **others):
    return bent(offset, deck=(row(*places),), long_beams=(replace(BEAM, loads=(WEIGHT, *loads), **others),))


def test_two_equal_spans_under_patterned_cargo():
    """The hogging is wL²/8 and the shear 5wL/8. The end reaction is 3gL/8 + 7qL/16 with one span loaded."""
    beam, g, q = spanning(LongLoad("Q", "general-cargo", down_kN_per_m=40)), 1.2 * 50, 1.4 * 40
    assert check(beam, "long-hogging", "Z").value == approx((g + q) * 8**2 / 8)
    assert check(beam, "long-shear", "Z").value == approx((g + q) * 5, rel=1e-5)
    assert check(beam, "long-sagging", "Z").value == approx((3 * g + 3.5 * q) ** 2 / 2 / (g + q), rel=2e-3)


def test_a_wheel_on_two_spans():
    """It gives at most 0.0962·P·L over the support, and 0.2074·P·L in a span."""
    beam = spanning(LongLoad("W", "crane", down_kN=1e4))
    assert check(beam, "long-hogging", "Z").value == approx(480 + 1.5 * 0.09623 * 8e4, rel=1e-3)
    assert check(beam, "long-sagging", "Z").value == approx(265 + 1.5 * 0.20743 * 8e4, rel=1e-3)


def test_unequal_axles_run_both_ways():
    axles = (LongLoad("W1", "crane", down_kN=100), LongLoad("W2", "crane", down_kN=300, at_m=2))
    for places in ((50, 58), (42, 50)):
        assert check(spanning(*axles, places=places), "long-shear", "Z").value == approx(240 + 1.5 * 375, rel=1e-5)


def test_it_makes_no_difference_which_axle_is_entered_first():
    """On unequal spans, where the way that it faces matters."""
    found = []
    for first_kN, second_kN in ((100, 300), (300, 100)):
        axles = (LongLoad("W1", "crane", down_kN=first_kN), LongLoad("W2", "crane", down_kN=second_kN, at_m=2))
        beam = spanning(*axles, places=(42, 50, 55))
        found.append([check(beam, f"long-{key}", "Z").value for key in ("sagging", "hogging", "shear")])
    assert found[0] == approx(found[1], rel=1e-3)


def test_a_flat_slabs_strip_along_a_reduces_its_uniform_load_alone():
    """At midspan the weight gives wL²/8 and the wheel PL/4."""
    strip = spanning(LongLoad("W", "crane", down_kN=100), places=(50, 58), flat_slab=True)
    assert check(strip, "strip-sagging", "Z").value == approx(0.55 * 0.7 * 480 + 1.5 * 200, rel=1e-3)


def test_a_beam_on_caps_spans_to_where_the_pile_landed():
    result = recheck(spanning(places=(42, 50, 58), offset=(300, 0), bearing=Bearing.CAPS))
    hogging = [
        next(c.value for c in side.checks if c.key == "long-hogging") for side in (result.as_designed, result.as_built)
    ]
    assert hogging == approx([480, 60 * (8.3**3 + 7.7**3) / (8 * 16)], rel=1e-3)


def test_a_cross_beam_yields_under_a_longitudinal_beam():
    """At midspan it gives L³/48EI. The spring then takes (5wL⁴/24EI)/(L³/6EI + K)."""
    beam = spanning(b_m=6, bearing=Bearing.CROSS_BEAMS)
    flexibility = 8**3 / (48 * 3e7 * 1.5**3 / 12) + 1e-9 / 2
    assert seats(beam, beam.long_beams)[0].flexibility_m_per_kN == approx(flexibility, rel=1e-4)
    middle = (5 * 60 * 8**4 / 24e6) / (8**3 / 6e6 + flexibility)
    assert check(beam, "long-hogging", "Z").value == approx(middle * 4 - 60 * 16**2 / 8, rel=1e-4)


def test_deflection_and_an_overhang():
    assert check(spanning(places=(50, 58), deflection_mm=9), "long-deflection", "Z").value == approx(
        5 * 50 * 8**4 / 384e3, rel=2e-3
    )
    long = spanning(places=(50, 51), overhang_m=5, deflection_mm=9)
    assert check(long, "long-hogging", "Z").value == approx(60 * 5**2 / 2, rel=1e-5)
    assert check(long, "long-deflection", "Z").value == approx(50 * 5**4 / 8e3, rel=5e-3)


def test_a_beam_with_nothing_under_it_gives_no_verdict():
    assert "nothing at B = 6 m" in missing(spanning(b_m=6, bearing=Bearing.CAPS))
    assert "two or more bents" in missing(spanning(places=(50,)))
