"""On the two-pile bent of `test_recheck`: an 800 mm pinned pipe needs 200 mm around it, in a cap of 2000 by 1800."""

import math
import random
from dataclasses import replace

import pytest

from design.recheck.budget import offset_budget
from design.recheck.remedy import least_remedy
from design.recheck.run import as_built
from tests.design.test_recheck import CAP, SECTION, design, pile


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
    assert (found and (found.outcome, [(c.cap, c.key, c.needed) for c in found.changes])) == (
        needed and ("adequate", [("C1", "width_mm", needed)])
    )


def test_steel_is_found_for_the_lengthened_cap():
    """The cap becomes 2200 long, so its seat's centre is 550 mm out."""
    found = remedy(
        design(pile("P1", 2, (0, -500)), caps=(replace(CAP, As_b_mm2=1000), replace(CAP, name="C2", b_m=10)))
    )
    moment = 1.2 * (4800 / 8.5 - 200) * (550 + 500 - 0.589 * 400) * 1000
    steel = 10 * math.ceil(moment / (0.85 * 360 * 900) / 10)
    assert [(c.key, c.needed) for c in found.changes] == [("length_mm", 2200), ("As_b_mm2", steel)]
    assert found.outcome == "adequate"


def test_a_remedy_says_what_it_leaves_failing():
    found = remedy(design(pile("P1", 2, (0, 450), section=replace(SECTION, compression_kN=740))))
    assert (found.outcome, list(map(str, found.still_over))) == ("not-adequate", ["Pile P1: compression"])
