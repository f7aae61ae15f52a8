"""On the two-pile bent of `support.bents`: an 800 mm pinned pipe needs 200 mm around it, in a cap of 2000 by 1800."""

import math
import random
from dataclasses import replace

import pytest

from design.recheck.budget import offset_budget, tight_corners
from design.recheck.inputs import Change
from design.recheck.remedy import least_remedy, with_changes, with_pile
from design.recheck.run import as_built, recheck
from tests.support.bents import CAP, SECTION, design, pile


def reaches(bent):
    return [(reach.offset_a_mm, reach.offset_b_mm) for reach in offset_budget(bent, "P1").edge]


def remedy(bent):
    return least_remedy(bent, as_built(bent))


def test_where_only_the_surround_limits_it_the_budget_is_a_rectangle():
    assert reaches(design())[::2] == [
        (300, 0),
        (300, 300),
        (0, 400),
        (-300, 300),
        (-300, 0),
        (-300, -300),
        (0, -400),
        (300, -300),
    ]


def test_a_piles_resistance_limits_it_toward_the_span():
    """At B = 2 + e it takes 1.2 × 4800/(8 − e), which is 740 kN at e = 216 mm."""
    toward_span = offset_budget(design(pile("P1", 2, section=replace(SECTION, compression_kN=740))), "P1").edge[4]
    assert (toward_span.offset_b_mm, str(toward_span.stopped_by)) == (215, "Pile P1: compression")


def test_places_within_the_budget_pass():
    section, chance = replace(SECTION, compression_kN=735), random.Random(1)
    edge = reaches(design(pile("P1", 2, section=section)))
    for _ in range(30):
        (a, b), share = chance.choice(edge), chance.random()
        assert as_built(design(pile("P1", 2, (a * share, b * share), section=section))).outcome == "adequate"


@pytest.mark.parametrize(("resistance", "why"), [(700, "compression"), (None, "enter its resistance")])
def test_a_bent_that_does_not_pass_has_no_budget(resistance, why):
    budget = offset_budget(design(pile("P1", 2, section=replace(SECTION, compression_kN=resistance))), "P1")
    assert not budget.edge and why in str(budget.obstacles[0])


@pytest.mark.parametrize(("offset", "needed"), [(300, None), (301, 1810), (320, 1840)])
def test_the_least_widening(offset, needed):
    found = remedy(design(pile("P1", 2, (offset, 0))))
    assert (found and (found.result.outcome, [(c.cap, c.key, c.value) for c in found.design.remedy.changes])) == (
        needed and ("adequate", [("C1", "width_mm", needed)])
    )


def test_steel_is_found_for_the_lengthened_cap():
    """The cap becomes 2200 long, so its seat's centre is 550 mm out. It gains 9 kN, half on each seat."""
    found = remedy(
        design(pile("P1", 2, (0, -500)), caps=(replace(CAP, As_b_mm2=1000), replace(CAP, name="C2", b_m=10)))
    )
    moment = 1.2 * (4800 / 8.5 + 9 * 8 / 8.5 - 200 - 9 / 2) * (550 + 500 - 0.589 * 400) * 1000
    steel = 10 * math.ceil(moment / (0.85 * 360 * 900) / 10)
    assert [(c.key, c.value) for c in found.design.remedy.changes] == [("length_mm", 2200), ("As_b_mm2", steel)]
    assert found.result.outcome == "adequate"


def test_a_remedy_says_what_it_leaves_failing():
    found = remedy(design(pile("P1", 2, (0, 450), section=replace(SECTION, compression_kN=740))))
    assert [str(check.title) for check in found.result.checks if check.verdict == "over"] == ["Pile P1: compression"]


def test_a_wider_beam_weighs_more_and_the_design_stays_as_drawn():
    result = recheck(with_changes(design(), [Change("", "width_mm", 1400)]))
    before, after = (side.checks[0].value for side in (result.as_designed, result.as_built))
    assert (before, after) == pytest.approx((1.2 * 600, 1.2 * 6 * (100 + 25 * 0.4 * 1.5)))


def test_an_added_pile_gets_a_cap_and_relieves_the_others():
    result = recheck(with_pile(design(), pile("P3", 6, placement=None), like="P1"))
    forces = [side.values["unfactored"]["piles"] for side in (result.as_designed, result.as_built)]
    assert set(forces[0]) == {"P1", "P2"} and forces[1]["P1"]["axial_kN"] < 500
    assert sum(one["axial_kN"] for one in forces[1].values()) == pytest.approx(1200 + 25 * 2 * 1.8 * 1, abs=0.01)
    assert result.outcome == "adequate" and result.provisional


def test_a_remedy_that_no_longer_fits_the_design_gives_no_verdict():
    result = as_built(with_changes(design(), [Change("gone", "width_mm", 2000)]))
    assert result.outcome == "cannot-tell" and "gone" in str(result.missing[0])


@pytest.mark.parametrize(("limit", "stops"), [(300, []), (301, ["Pile P1: concrete around it"])])
def test_room_at_the_corners_of_the_tolerance(limit, stops):
    assert list(map(str, tight_corners(design(), "P1", limit))) == stops
