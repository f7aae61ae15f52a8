import cmath
from itertools import combinations

import pytest

from survey.adjustment.congruence import compare_epochs
from survey.adjustment.failures import Unadjustable
from tests.support.networks import SHORE, braced, heights, level, plane


def epoch(seed, **moves):
    return plane(SHORE, "AB", braced({name: place + moves.get(name, 0) for name, place in SHORE.items()}, seed))


@pytest.mark.parametrize("name", SHORE)
def test_the_mark_that_moved_is_named_even_if_it_was_held(name):
    found = compare_epochs(epoch(1), epoch(3, **{name: 0.016 - 0.012j}))
    (movement,) = (movement for movement in found.movements if movement.moved)
    assert movement.name == name and (movement.dx_mm, movement.dy_mm) == pytest.approx((16, -12), abs=6)
    assert found.statistic > found.critical


def test_two_marks_that_moved_are_both_named():
    assert compare_epochs(epoch(1), epoch(3, C=0.02, F=0.03j)).moved == ["C", "F"]


def test_false_alarms_come_at_the_stated_rate():
    """Of 120 trials at 5 %, 1 to 12 alarms has a chance of 99 %."""
    alarms = sum(bool(compare_epochs(epoch(seed), epoch(1000 + seed)).moved) for seed in range(120))
    assert 1 <= alarms <= 12


def test_another_datum_is_no_movement():
    turned = {name: place * cmath.rect(1, 0.3) + 5000 for name, place in SHORE.items()}
    assert compare_epochs(epoch(1), plane(turned, "CD", braced(turned, 2))).moved == []


def levelled(error_m=0.001, **levels):
    runs = [
        level(a, b, levels[b] - levels[a] + error_m * (-1) ** n) for n, (a, b) in enumerate(combinations(levels, 2))
    ]
    return heights({"A": 1.0}, runs)


def test_a_settled_bench_mark_and_a_lost_one():
    found = compare_epochs(levelled(A=1, B=2, C=3, D=4, E=5), levelled(A=0.98, B=2, C=3, D=4))
    assert found.moved == ["A"] and found.movements[0].dz_mm == pytest.approx(-20, abs=2)
    assert "not tested: E" in str(found.notes[0])


def test_with_two_marks_it_cannot_be_told_which_moved():
    found = compare_epochs(levelled(A=1, B=2), levelled(A=1, B=2.1))
    assert found.moved == ["A", "B"] and "cannot be told" in str(found.notes[-1])
    assert all(movement.moved is True for movement in found.movements)  # a NumPy bool is not JSON
    with pytest.raises(Unadjustable, match="too few marks"):
        compare_epochs(levelled(A=1, B=2), levelled(A=1, C=2))
