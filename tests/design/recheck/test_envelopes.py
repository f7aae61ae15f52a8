"""Patterns, moving loads, reversal and exclusive actions, by statics on the two-pile bent of `support.bents`.

A unit load at B puts (10 − B)/8 on pile P1. Self-weight gives 600 kN on each pile and 600 kN·m at midspan.
"""

from dataclasses import replace

import pytest
from pytest import approx

from design.recheck.inputs import Load
from design.recheck.run import recheck
from tests.support.bents import SELF_WEIGHT, check, design, missing

CARGO = Load("Q", "general-cargo", 0, to_b_m=12, down_kN_per_m=50)


def under(*loads):
    return design(loads=(SELF_WEIGHT, *loads))


def test_cargo_takes_its_worst_pattern_and_names_it():
    sagging, pressed = check(under(CARGO), "beam-sagging"), check(under(CARGO), "pile-compression", "P1")
    assert sagging.value == approx(1.2 * 600 + 1.4 * 50 * 8**2 / 8)
    assert pressed.value == approx(1.2 * 600 + 1.4 * 50 * 10 * 1.25 / 2)
    assert "on B = 2 to 10 m" in str(sagging.combination) and "on B = 0 to 10 m" in str(pressed.combination)
    assert check(under(replace(CARGO, in_one_piece=True)), "beam-sagging").value == approx(720 + 1.4 * 300)


def test_a_wheel_is_moved_to_where_it_does_most():
    bent = under(Load("W", "vehicle", 0.03, down_kN=200, travel_m=11.97))
    assert check(bent, "beam-sagging").value == approx(720 + 1.4 * 200 * 8 / 4, rel=2e-4)
    assert check(bent, "beam-hogging").value == approx(0.9 * (240 + 1.4 * 200 * 2))
    assert check(bent, "beam-shear").value == approx(360 + 1.4 * 200 * 7 / 8), "with the wheel on the cap's face"
    assert "moved 11.97 m" in str(check(bent, "pile-compression", "P2").combination)


def test_two_axles_move_together():
    """Equal axles d apart give at most P·(L − d/2)²/2L."""
    axles = (Load(f"W{b}", "crane", b, down_kN=300, travel_m=10) for b in (0, 2))
    bent = design(loads=(replace(SELF_WEIGHT, down_kN_per_m=1e-9), *axles))
    assert check(bent, "beam-sagging").value == approx(1.5 * 300 * 7**2 / 16)


def test_a_track_moves_whole():
    track = Load("T", "handling-plant", 0, to_b_m=4, down_kN_per_m=100, travel_m=8)
    assert check(under(track), "beam-sagging").value == approx(720 + 1.4 * 400 * (8 / 4 - 4 / 8))


def test_a_reversed_load_keeps_its_vertical_force():
    pull = Load("M", "mooring", 2, down_kN=-500, moment_kNm=-800)
    assert check(under(pull), "pile-uplift", "P1").value == 0
    found = check(under(replace(pull, either_way=True)), "pile-uplift", "P1")
    assert found.value == approx(1.4 * (500 + 800 / 8) - 600) and "reversed" in str(found.combination)


@pytest.mark.parametrize(("named", "expected"), [("ship", 1.5 * 300), ("other", 1.5 * 300 + 0.7 * 1.4 * 200)])
def test_exclusive_actions_never_act_together(named, expected):
    loads = (
        Load("M", "mooring", 2, down_kN=200, exclusive="ship"),
        Load("B", "berthing", 2, down_kN=300, exclusive=named),
    )
    assert check(under(*loads), "pile-compression", "P1").value == approx(720 + expected)


def test_unfactored_forces_are_of_the_loads_as_entered():
    result = recheck(under(CARGO, Load("W", "vehicle", 2, down_kN=80, moment_kNm=80, travel_m=5, either_way=True)))
    assert result.as_built.values["unfactored"]["piles"]["P1"]["axial_kN"] == approx(900 + 80 - 10)


def test_travel_off_the_beam_cannot_be_checked():
    assert "Load W lies off the beam" in missing(under(Load("W", "vehicle", 2, down_kN=1, travel_m=10.001)))


def test_the_design_refuses_a_permanent_load_that_moves(wharf):
    api = wharf.api(wharf.designer)
    weight = next(load for load in api("get", "loads/")["results"] if load["name"] == "G1")
    assert "travel_m" in api("patch", f"loads/{weight['id']}/", {"travel_m": 2}, 400, format="json")


CRAWLER = Load("T", "crane", 2, down_kN=400, situation="transient")


def test_a_transient_load_takes_eased_factors_no_importance_and_no_persistent_company():
    lorry = Load("L", "vehicle", 2, down_kN=100, situation="both")
    found = check(
        replace(under(CRAWLER, lorry, Load("Q", "crowd", 2, down_kN=50)), safety_class=1), "pile-compression", "P1"
    )
    assert found.value == approx(720 + 1.4 * 400 + 1.3 * 100)
    assert "Transient" in str(found.combination) and found.working[0].clause.clause == "3.2.10"


def test_the_persistent_combination_governs_where_it_is_the_worse():
    found = check(under(CRAWLER, Load("Q", "steel-cargo", 2, down_kN=380)), "pile-compression", "P1")
    assert found.value == approx(720 + 1.5 * 380) and "Persistent" in str(found.combination)


def test_loads_of_different_water_levels_never_meet():
    buoyancy = Load("U", "permanent", 2, "buoyancy", down_kN=-300, water_level="extreme-high")
    lift, slam = (
        Load(n, "wave", 2, down_kN=kN, water_level=at)
        for n, kN, at in (("W", -400, "extreme-high"), ("S", 90, "design-low"))
    )
    bent = under(buoyancy, lift, slam)
    pulled, pressed = check(bent, "pile-uplift", "P1"), check(bent, "pile-compression", "P1")
    assert (pulled.value, pressed.value) == approx((1.2 * 300 + 1.5 * 400 - 600, 720 + 1.5 * 90))
    assert "Extreme high water" in str(pulled.combination) and "Design low water" in str(pressed.combination)


def test_extreme_water_is_left_out_of_the_transient_situation():
    flood = Load("F", "permanent", 2, down_kN=100, water_level="extreme-high")
    assert check(under(CRAWLER, flood), "pile-compression", "P1").value == approx(720 + 1.4 * 400)


def test_figures_in_service():
    bent = under(CARGO, Load("W", "vehicle", 6, down_kN=100), replace(CRAWLER, b_m=6))
    service = recheck(bent).as_built.values["service"]
    sagging = [service[rule][0] for rule in ("frequent", "quasi_permanent", "transient_service")]
    assert sagging == approx([600 + 0.8 * (400 + 200), 600 + 0.6 * (400 + 200), 600 + 800])


@pytest.mark.parametrize(("limit", "verdict"), [(920, "within"), (919.9, "over")])
def test_a_limit_in_service(limit, verdict):
    bent = under(CARGO)
    assert (
        check(replace(bent, beam=replace(bent.beam, service_sagging_kNm=limit)), "service-sagging").verdict == verdict
    )
