"""Plant on a slab and on its bents, and lone piles, against sums done apart from the program."""

import math
from dataclasses import astuple, replace

import pytest
from pytest import approx

from design.calculators.declaring import Calculator
from design.calculators.working import Working
from design.construction import free_piles, standing
from design.construction.plant_on_deck import check_plant, shares
from design.construction.slab import Slab, Spanning, slab_checks
from design.construction.standing import Patch
from design.mechanics import plate
from design.recheck.inputs import DeckSupport
from tests.support.bents import BEAM, SECTION, design, pile, row
from tests.support.calculators import run
from wharfsite.text import verbatim

SLAB = Slab("M", 0, 12, Spanning.ALONG_A, 0.4, 0.34, 10, 0.1, False, 900, 900, 900, 1.5)


def checked(inputs, **given):
    return Calculator("", verbatim(""), (), inputs, {}, print).checked(given)


def worst(key, patches, slab=SLAB, supports=(2, 10)):
    return max(c.value for c in slab_checks(slab, "vehicle", patches, (0, 4.4), supports) if c.key == f"slab-{key}")


def test_a_wheel_takes_the_widths_of_the_slab_calculator():
    wheel = [Patch((2.1, 2.3), (5.7, 6.3), 100)]
    widths = run("slab-widths", width_m=12, b0_m=0.6, x_m=2.2, y_m=6).values
    moment = 1.2 * 10 * 4.4**2 / 8 + 1.3 * 100 * (4.4 / 4 - 0.4 / 8) / widths["moment_width_m"]
    assert worst("sagging", wheel) == approx(moment)
    assert worst("shear", wheel) == approx(1.2 * 22 + 1.3 * 50 / widths["shear_width_m"])
    assert worst("hogging", wheel) == 0 and worst("hogging", wheel, replace(SLAB, built_in=True)) == approx(
        0.6 * moment
    )


def test_in_a_narrow_panel_the_width_is_limited_before_the_rule_for_a_free_edge():
    """4.1.6-2 gives more than the panel's 2 m, and 4.1.6-4 then 0.45 × 2 + 0.5."""
    found = worst("sagging", [Patch((2.1, 2.3), (0.2, 0.8), 100)], Slab("M", 0, 2, *astuple(SLAB)[3:]))
    assert found == approx(1.2 * 10 * 4.4**2 / 8 + 1.3 * 100 * (4.4 / 4 - 0.4 / 8) / 1.4)


def test_wheels_add_only_where_their_widths_overlap():
    def two(gap):
        return worst("sagging", [Patch((2.1, 2.3), (b, b + 0.6), 100) for b in (3, 3 + gap)]) - 1.2 * 24.2

    assert two(1.8) == approx(2 * two(5.2))


def test_a_wide_stack_is_not_spread():
    assert worst("sagging", [Patch((0, 4.4), (0, 12), 30 * 4.4 * 12)]) == approx((12 + 39) * 4.4**2 / 8)


def test_a_wheel_on_a_cantilever():
    found = worst("hogging", [Patch((2.1, 2.3), (0.2, 0.8), 100)], replace(SLAB, spanning=Spanning.ALONG_B))
    assert found == approx(1.2 * 10 * 2**2 / 2 + 1.3 * 100 * 1.5 / (0.4 + 3))


def test_a_two_way_slab_agrees_with_levys_series():
    slab = replace(SLAB, spanning=Spanning.BOTH, weight_kPa=1e-9)
    expected = max(plate.moments(plate.Patch(4.4, 5, 0.4, 0.8, 2.2, 2.5), 2.2, 2.5))
    wheel = [Patch((2.1, 2.3), (4.2, 4.8), 100)]
    assert worst("sagging", wheel, slab, (2, 7)) == approx(130 * expected, rel=1e-3)
    assert worst("punching", wheel, slab, (2, 7)) == 130


def test_shares_are_the_more_of_simple_and_continuous():
    """At the middle of one of two spans, a continuous beam gives 13/32, 11/16 and −3/32."""
    assert shares((0, 8, 16), (3.99, 4.01)) == approx([0.5, 11 / 16, 0], abs=1e-4)


@pytest.mark.parametrize(("heading", "front"), [("+A", (52.6, 6)), ("+B", (50, 8.6)), ("-A", (47.4, 6))])
def test_a_lorry_is_turned_to_its_heading(heading, front):
    given = checked((*standing.INPUTS, standing.PATCHES), model="mixer-8", a_m=50, b_m=6, heading=heading, impact=1.2)
    (patches,) = standing.stances(given)[1].values()
    assert sum(patch.kN for patch in patches) == approx(420)
    assert [sum(sum(getattr(p, axis)) for p in patches[:2]) / 4 for axis in "ab"] == approx(front)


def on_deck(patch, slab=SLAB, strength=1, **others):
    w, plain = Working("JTJ 291-98", {}), design(**others)
    bents = [
        replace(plain, name=f"at {a}" if a != 50 else "1", a_m=a, piles=tuple(replace(p, a_m=a) for p in plain.piles))
        for a in (50, 58)
    ]
    check_plant(w, bents, slab, "crane", {verbatim(""): [patch]}, strength)
    return w.result()


def test_plant_reaches_the_bents_in_the_transient_combination():
    result = on_deck(Patch((51.9, 52.1), (5.5, 6.5), 800))
    sagging = [check.value for check in result.checks if check.key == "beam-sagging"]
    assert sagging == approx([720 + 1.4 * kN * (2 - 1 / 8) for kN in (600, 200)])
    assert (
        result.outcome == "adequate"
        and on_deck(Patch((51.9, 52.1), (5.5, 6.5), 800), strength=0.76).outcome == "not-adequate"
    )


def test_a_slab_on_longitudinal_beams_needs_them_and_loads_them():
    patch, slab = Patch((53.9, 54.1), (1.8, 2.2), 400), replace(SLAB, spanning=Spanning.ALONG_B)
    supports = (DeckSupport(2, 1e6), DeckSupport(10, 1e6))
    assert "Enter its longitudinal beam" in str(on_deck(patch, slab, deck_supports=supports).missing[0])
    beams = tuple(replace(BEAM, b_m=b, sagging_kNm=1600) for b in (2,))
    result = on_deck(replace(patch, b=(1.6, 2.0)), slab, deck_supports=supports, long_beams=beams, deck=(row(50, 58),))
    assert next(c.value for c in result.checks if c.key == "long-sagging") == approx(480 + 1.4 * 410 * 2, rel=1e-3)


FORECAST = {
    "water_m": 0,
    "height_m": 2,
    "period_s": 6,
    "speed_m_per_s": 1,
    "wind_m_per_s": 40,
    "bolt_mm": 16,
    "crest_m": 1.1,
}


def alone(resistance=9999, rake=0.0, toe_m=None, **changes):
    one = pile("P", 2, size_mm=1200, mudline_m=-15, section=replace(SECTION, bending_length_m=21, shaft_kNm=resistance))
    w, given = Working("JTJ 291-98", {}), checked(free_piles.INPUTS, **FORECAST | changes)
    free_piles.check_free_piles(w, given, design(), [free_piles.FreePile(one, 3, None, rake, toe_m)])
    return w.result(given["confirmed"])


def test_a_lone_pile_is_a_cantilever_from_its_point_of_fixity():
    """Fixity is 4 m down. The wave is the supplement's case: 21.74 kN and 197.25 kN·m."""
    wave, current, wind = 197.25 + 4 * 21.735, 0.73 * 0.5125 * 18 * 14, 1.2 * 1.09 * 3.6 * 20.5
    moment, values = 1.4 * (wave + current) + 1.3 * wind, alone().values["piles"]["P"]
    assert (values["moment_kNm"], values["prop_kN"]) == approx((moment, (wave + current + wind) / 22), rel=1e-4)
    assert values["clamps"] == approx(2 * (wave + current + wind) / 22 / (2 * 30 * 0.5), rel=1e-4), "G.0.1, bolts of 16"
    assert [alone(limit).outcome for limit in (moment + 0.1, moment - 0.1, None)] == [
        "adequate",
        "not-adequate",
        "cannot-tell",
    ]
    assert alone().exhibits[0].rows[0][3] == math.ceil(2 * values["prop_kN"] / 30)


def test_a_lone_pile_must_reach_its_point_of_fixity():
    """The mudline is at −15 m, and fixity 4 m below it."""
    assert [alone(toe_m=toe_m).outcome for toe_m in (-19, -18.99)] == ["adequate", "cannot-tell"]


def test_a_raked_pile_bends_under_its_own_weight():
    calm = alone(rake=0.25, height_m=0, speed_m_per_s=0, water_m=3).values["piles"]["P"]["moment_kNm"]
    length, sine = 18 * 17**0.5 / 4, 1 / 17**0.5
    assert calm == approx(1.2 * 26 * math.pi * (0.6**2 - 0.49**2) * length * sine * (length / 2 + 4))


def test_a_stand_in_chart_decides_nothing_until_it_is_confirmed():
    assert (alone(crest_m=None).outcome, alone(crest_m=None, confirmed=True).outcome) == ("cannot-tell", "adequate")
