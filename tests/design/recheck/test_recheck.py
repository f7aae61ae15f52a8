"""A recheck against sums done by hand, on the two-pile bent of `support.bents`."""

import math
from dataclasses import replace

import pytest

from design.codes.jtj291.caps import least_surround_mm
from design.mechanics.bent import Head
from design.piles import Directions
from design.recheck.inputs import DeckSupport, Load, Placement
from design.recheck.run import Comparison, recheck
from tests.support.bents import CAP, PIPE, SECTION, SELF_WEIGHT, SQUARE, STEEL, check, design, missing, pile
from wharfsite.serialisation import from_stored, to_stored


def derived(bent, symbol):
    return next(
        step.value
        for step in recheck(bent).as_built.working
        if step.formula.startswith(symbol) and "P1" in str(step.label)
    )


def test_a_sound_bent_is_adequate_and_says_what_it_rests_on():
    result = recheck(design())
    assert result.outcome == "adequate" and not result.provisional
    assert result.as_built.assumptions and "earthquake" in " ".join(map(str, result.as_built.not_checked))
    assert from_stored(Comparison, to_stored(result)) == result


def test_flexibility_and_bending_length():
    area, inertia = math.pi * (0.8**2 - 0.58**2) / 4, math.pi * (0.8**4 - 0.58**4) / 64
    raked = design(pile("P1", 2, rake=0.25, direction_deg=90))
    free = 12 * math.sqrt(17) / 4
    assert derived(raked, "K") == pytest.approx(free / (38e6 * area) + 1 / (130 * 6000))
    assert derived(raked, "L") == pytest.approx(free + 2.0 * (38e6 * inertia / (5000 * 1.6)) ** 0.2)
    assert derived(design(pile("P1", 2, section=replace(SECTION, on_rock=True))), "K") == pytest.approx(
        42 / (38e6 * area)
    )
    assert derived(design(pile("P1", 2, bending_length_m=17.5)), "L") == 17.5


@pytest.mark.parametrize(("safety_class", "importance"), [(1, 1.1), (2, 1.0), (3, 0.9)])
def test_each_variable_action_is_tried_as_leading_and_left_out_where_it_helps(safety_class, importance):
    loads = (
        SELF_WEIGHT,
        Load("crane", "crane", 2, down_kN=400),
        Load("lorry", "vehicle", 2, down_kN=420),
        Load("far end", "crowd", 12, down_kN=100),
    )
    found = check(design(loads=loads, safety_class=safety_class), "pile-compression", "P1")
    assert found.value == pytest.approx(importance * (1.2 * 600 + 1.5 * 400 + 0.7 * 1.4 * 420))
    assert "Crowd" not in str(found.combination)


def test_permanent_load_counts_once_against_uplift():
    found = check(design(loads=(SELF_WEIGHT, Load("pull", "mooring", 2, down_kN=-700))), "pile-uplift", "P1")
    assert found.value == pytest.approx(1.4 * 700 - 1.0 * 600)


def test_loads_of_one_action_lead_together():
    loads = (SELF_WEIGHT, Load("a", "wind", 2, "storm", down_kN=100), Load("b", "wave", 2, "storm", down_kN=100))
    assert check(design(loads=loads), "pile-compression", "P1").value == pytest.approx(720 + 140 + 150)


def test_beam_forces():
    """The caps are 2 m long. Shear is taken at their faces, and a tenth comes off the hogging over them."""
    found = {key: check(design(), f"beam-{key}").value for key in ("sagging", "hogging", "shear", "torsion")}
    assert found == pytest.approx(
        {"sagging": 1.2 * (800 - 200), "hogging": 0.9 * 1.2 * 200, "shear": 1.2 * 300, "torsion": 0}
    )


def test_head_moment_of_a_portal_with_a_stiff_beam_and_stiff_ground(first_order):
    section = replace(SECTION, head=Head.FIXED, flexibility_m_per_kN=1e-12, bending_length_m=20)
    bent = design(loads=(replace(SELF_WEIGHT, down_kN_per_m=1e-9), Load("ship", "berthing", 0, along_kN=40)))
    stiff = replace(bent.beam, EA_kN=1e13, EI_vertical_kNm2=1e13)
    bent = replace(bent, beam=stiff, piles=tuple(replace(p, section=section) for p in bent.piles))
    assert check(bent, "pile-moment", "P1").value == pytest.approx(1.5 * 20 * 20 / 2, rel=1e-5)


@pytest.mark.parametrize(("resistance", "outcome"), [(720, "adequate"), (719.99, "not-adequate")])
def test_a_force_on_its_resistance_passes(resistance, outcome):
    result = recheck(design(pile("P1", 2, section=replace(SECTION, compression_kN=resistance))))
    assert (result.outcome, str(result.as_built.governing.title)) == (outcome, "Pile P1: compression")


@pytest.mark.parametrize(("kind", "size", "reach"), [(PIPE, 800, 0.589 * 400), (SQUARE, 600, 300)])
def test_an_offset_along_b_lengthens_the_lever_arm(kind, size, reach):
    """The pile is at B = 1.8, so it takes 1200 × 4/8.2. The cantilever gives 200 kN of that, and the span the rest."""
    found = check(design(pile("P1", 2, (0, -200), kind=kind, size_mm=size)), "cap-bending-b", "C1")
    assert found.value == pytest.approx(1.2 * (4800 / 8.2 - 200) * (500 + 200 - reach) / 1000)
    assert found.limit == pytest.approx(0.85 * 4000 * 360 * 900 / 1e6)


def test_the_designer_may_place_the_force():
    bent = design(caps=(replace(CAP, cross_force_mm=800), replace(CAP, name="C2", b_m=10, cross_seat_mm=300)))
    assert check(bent, "cap-bending-b", "C1").value == pytest.approx(480 * (0.8 - 0.2356))
    assert check(bent, "cap-bending-b", "C2").value == pytest.approx(480 * (0.85 - 0.2356))


@pytest.mark.parametrize("side", [1, -1])
def test_bending_along_a_takes_the_longitudinal_beams_and_the_offset(side):
    """Each longitudinal beam bears 450 kN at 700 mm, and each half of the cross beam 300 kN at 250 mm."""
    caps = (replace(CAP, long_width_mm=600), replace(CAP, name="C2", b_m=10))
    loads = (SELF_WEIGHT, Load("deck", "permanent", 2, down_kN=900))
    bent = design(pile("P1", 2, (side * 100, 0)), caps=caps, loads=loads, deck_supports=(DeckSupport(2, 1e13),))
    found = check(bent, "cap-bending-a", "C1")
    assert found.value == pytest.approx(1.2 * (450 * (0.8 - 0.2356) + 300 * (0.35 - 0.2356)), rel=1e-4)
    assert check(bent, "cap-bearing-long", "C1").value == pytest.approx(1.2 * 450)


@pytest.mark.parametrize(("kind", "along_b", "along_a"), [(PIPE, 0.589 * 300, 0), (SQUARE, 300, 150)])
def test_a_pair_is_levered_from_its_outer_pile_along_b_and_from_its_line_along_a(kind, along_b, along_a):
    pair = (pile("Pa", 1.5, (60, 0), kind=kind, size_mm=600), pile("Pb", 2.5, (140, -100), kind=kind, size_mm=600))
    bent = design(*pair, caps=(replace(CAP, length_mm=3600), replace(CAP, name="C2", b_m=10)))

    def levers(key):
        return [step.value for step in check(bent, key, "C1").working if step.formula.startswith("a =")]

    assert levers("cap-bending-b") == pytest.approx([900 - 400 - along_b])
    assert levers("cap-bending-a") == pytest.approx([250 + (60 + 80 * 500 / 900) - along_a])


def test_local_bearing_has_the_root_that_the_print_lost():
    cap = replace(CAP, base_ratio=2.25, core_ratio=1.44, mesh_ratio=0.01)
    found = check(design(caps=(cap, replace(CAP, name="C2", b_m=10))), "cap-bearing-cross", "C1")
    xi = 1.205 * 1000 / 1800 - 0.168
    assert found.value == pytest.approx(480)
    assert found.limit == pytest.approx((1.5 * 20 + 2 * 0.01 * 1.2 * 360) * 1e6 * xi * 0.55 / 1.1 / 1000)


def test_a_tall_cap_gains_nothing_from_xi():
    cap = replace(CAP, height_mm=2500, uniform_bearing=True)
    assert check(design(caps=(cap, replace(CAP, name="C2", b_m=10))), "cap-bearing-cross", "C1").limit == pytest.approx(
        20_000 / 1.1
    )


@pytest.mark.parametrize(
    ("kind", "size", "fixed", "least"),
    [
        (SQUARE, 600, True, 150),
        (SQUARE, 601, True, None),
        (PIPE, 800, True, 320),
        (PIPE, 800, False, 200),
        (STEEL, 800, True, None),
    ],
)
def test_least_surround(kind, size, fixed, least):
    assert least_surround_mm(kind, size, fixed) == least


@pytest.mark.parametrize(
    ("offset", "verdict"), [((300, 0), "within"), ((-301, 0), "over"), ((0, -400), "within"), ((0, 401), "over")]
)
def test_surround_on_its_limit_and_just_past(offset, verdict):
    assert check(design(pile("P1", 2, offset)), "cap-surround", "P1").verdict == verdict


def test_surround_of_a_raked_pile_is_taken_at_the_soffit_on_its_oval_section():
    caps = (replace(CAP, embedment_mm=400), replace(CAP, name="C2", b_m=10))
    found = check(design(pile("P1", 2, (0, 100), rake=0.25, direction_deg=90), caps=caps), "cap-surround", "P1")
    assert found.value == pytest.approx(1000 - 100 - 100 - 400 * math.sqrt(17) / 4)


def test_a_steel_pile_needs_the_designers_surround_unless_it_is_plainly_out():
    assert "least concrete" in missing(design(pile("P1", 2, kind=STEEL)))
    assert recheck(design(pile("P1", 2, (600, 0), kind=STEEL))).outcome == "not-adequate"
    assert recheck(design(pile("P1", 2, kind=STEEL, section=replace(SECTION, surround_mm=500)))).outcome == "adequate"


def test_with_no_caps_the_beam_must_surround_the_pile():
    bent = design(pile("P1", 2, (30, 0)), caps=())
    assert "has no cap" in missing(bent)
    assert check(replace(bent, beam=replace(bent.beam, no_caps=True)), "cap-surround", "P1").value == pytest.approx(70)


@pytest.mark.parametrize(
    ("bent", "named"),
    [
        (design(beam=None), "no bent type"),
        (design(loads=()), "no permanent load"),
        (design(eta=None), "Enter m and η"),
        (design(pile("P1", 2, section=None)), "P1 needs a pile section"),
        (design(pile("P1", 2, mudline_m=None)), "P1 has no mudline"),
        (design(pile("P1", 2, toe_level_m=-12)), "too short for the m-method"),
        (design(pile("P1", 2, section=replace(SECTION, wall_mm=None))), "wall thickness"),
        (design(pile("P1", 2, section=replace(SECTION, ultimate_kN=None))), "Qud"),
        (design(pile("P1", 2, section=replace(SECTION, compression_kN=None))), "resistance to compression"),
        (design(pile("P1", 2, placement=Placement(lean_unknown=True))), "direction of its lean"),
        (design(caps=(replace(CAP, fc_MPa=None), replace(CAP, name="C2", b_m=10))), "C1: enter fc"),
        (design(caps=(replace(CAP, h0_mm=None), replace(CAP, name="C2", b_m=10))), "C1: enter its top steel"),
        (design(pile("a", 1.9), pile("b", 2), pile("c", 2.1)), "one pile or two, but has 3"),
        (design(deck_supports=()), "mechanism"),
        (design(loads=(SELF_WEIGHT, Load("x", "crane", 13, down_kN=1))), "off the beam"),
        (design(loads=(SELF_WEIGHT, *(Load("x", "crane", 2, str(n), down_kN=1) for n in range(12)))), "at most 12"),
    ],
)
def test_missing_data_is_named_and_never_passes(bent, named):
    assert named in missing(bent)


def test_a_failed_check_is_not_hidden_by_missing_data():
    assert recheck(design(pile("P1", 2, (400, 0)), loads=())).outcome == "not-adequate"


@pytest.mark.parametrize("placement", [None, Placement(provisional=True)])
def test_an_unmeasured_or_unclamped_pile_makes_it_provisional(placement):
    result = recheck(design(pile("P1", 2, placement=placement)))
    assert result.provisional and str(result.as_built.assumptions[0]).startswith("Provisional")


def test_a_measured_rake_is_what_is_solved():
    leaning = recheck(design(pile("P1", 2, placement=Placement(rake=0.1, direction_deg=90))))
    drawn_so = recheck(design(pile("P1", 2, rake=0.1, direction_deg=90)))
    assert leaning.as_built.values["unfactored"] == drawn_so.as_designed.values["unfactored"]
    assert (
        abs(leaning.as_built.values["unfactored"]["sway_mm"])
        > 10
        > abs(leaning.as_designed.values["unfactored"]["sway_mm"])
    )


@pytest.mark.parametrize(
    ("convention", "angle"),
    [("a-to-b", 108), ("a-to-minus-b", 252), ("b-to-a", -18), ("b-to-minus-a", 18), ("azimuth", 145.5)],
)
def test_each_convention_names_the_same_direction(convention, angle):
    assert Directions(convention).from_a_toward_b(angle, grid_azimuth_deg=37.5) == 108
