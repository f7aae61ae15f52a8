"""The factors of JTJ 291-98 3.2.8 to 3.2.14, typed here from the code, as the combinations apply them."""

import numpy as np
import pytest
from pytest import approx

from design.codes.jtj291 import actions
from design.codes.jtj291.combinations import Case, Combinations, Stance

TABLE_3_2_9_2 = {
    "general-cargo": 1.4,
    "steel-cargo": 1.5,
    "bulk-cargo": 1.5,
    "pipeline": 1.4,
    "crowd": 1.4,
    "crane": 1.5,
    "handling-plant": 1.4,
    "railway": 1.4,
    "vehicle": 1.4,
    "cable-car": 1.4,
    "mooring": 1.4,
    "squeezing": 1.4,
    "berthing": 1.5,
    "wind": 1.4,
    "current": 1.5,
    "ice": 1.5,
    "wave": 1.5,
}
WEIGHT = Case("permanent")


def design_value(effects, safety_class=2, **options):
    """By both ways of finding it, which must agree. `effects` are by case."""
    among, column = Combinations(list(effects), safety_class, **options), np.array(list(effects.values()), dtype=float)
    (greatest,) = among.greatest(column[:, None])
    assert among.worst(column).factors @ column == approx(greatest)
    return greatest


def test_the_kinds_of_load_are_those_of_the_table():
    assert set(actions.PARTIAL_FACTORS) == {"permanent", *TABLE_3_2_9_2}


@pytest.mark.parametrize(("kind", "factor"), TABLE_3_2_9_2.items())
def test_each_kind_as_leading_as_accompanying_and_in_a_transient_situation(kind, factor):
    assert design_value({WEIGHT: 10, Case(kind): 100}) == approx(12 + 100 * factor)
    assert design_value({Case("crane", "leading"): 1000, Case(kind): 100}) == approx(1500 + 0.7 * 100 * factor)
    assert design_value({WEIGHT: 10, Case(kind, situation="transient"): 100}) == approx(12 + 100 * (factor - 0.1))


@pytest.mark.parametrize(("safety_class", "importance"), [(1, 1.1), (2, 1.0), (3, 0.9)])
def test_importance_is_applied_to_the_persistent_combination_alone(safety_class, importance):
    assert design_value({WEIGHT: 10, Case("crane"): 100}, safety_class) == approx(importance * 162)
    assert design_value({WEIGHT: 10, Case("crane", situation="transient"): 100}, safety_class) == approx(152)


def test_a_permanent_load_that_helps_is_not_increased():
    assert design_value({WEIGHT: -10, Case("crane"): 100}) == approx(140)


def test_in_a_transient_situation_no_load_is_reduced_as_accompanying():
    plant = {Case("crane", situation="transient"): 100, Case("wind", situation="both"): 10}
    assert design_value(plant) == approx(140 + 13)


@pytest.mark.parametrize(("rule", "psi"), [("FREQUENT", 0.8), ("QUASI_PERMANENT", 0.6), ("TRANSIENT_SERVICE", 1.0)])
def test_serviceability_takes_one_factor_for_all_variable_loads(rule, psi):
    effects = {WEIGHT: 10, Case("crane", situation="both"): 100, Case("wind", situation="both"): 30}
    assert design_value(effects, 1, rules=[getattr(actions, rule)]) == approx(10 + psi * 130)


@pytest.mark.parametrize(
    ("level", "persistent", "transient"),
    [
        ("design-high", 150, 140),
        ("design-low", 150, 140),
        ("extreme-high", 150, 0),
        ("extreme-low", 150, 0),
        ("construction", 0, 140),
    ],
)
def test_the_water_levels_of_each_situation(level, persistent, transient):
    wave = {Case("wave", situation="both", water_level=level): 100}
    assert design_value(wave, rules=[actions.PERSISTENT]) == approx(persistent)
    assert design_value(wave, rules=[actions.TRANSIENT]) == approx(transient)


def test_loads_at_different_water_levels_never_act_together():
    effects = {Case("wave", water_level="design-high"): 100, Case("current", water_level="design-low"): 90}
    assert design_value(effects) == approx(150)


def test_a_combinations_working_holds_only_the_loads_that_act():
    among = Combinations([WEIGHT, Case("crane"), Case("wind"), Case("crowd")], 1)
    effects = np.array([-10.0, 100, 50, -30])
    step = among.worst(effects).step("Force", effects, "kN")
    assert step.numbers == "1.1 × (1 × (-10) + 1.5 × 100 + 0.98 × 50)"
    assert step.value == approx(1.1 * 189)


def test_loads_that_stand_still_and_loads_that_travel_are_placed_apart():
    """Both are of one action. The first has one stance, and of the second's two the worse is taken."""
    moving = [Case("crane", travel_m=1, stance=Stance(moved_m)) for moved_m in (0, 1)]
    assert design_value({Case("crane"): 100, moving[0]: 10, moving[1]: 30}) == approx(1.5 * 130)


def test_a_strip_that_helps_is_left_unloaded():
    strips = {Case("bulk-cargo", strip=(start, start + 1)): effect for start, effect in enumerate((0.5, -70, 20))}
    assert design_value(strips) == approx(1.5 * 20.5)


def test_actions_that_exclude_each_other_never_act_together():
    ship = {Case("berthing"): 100, Case("mooring"): 90}
    assert design_value(ship, exclusive=[[case.group for case in ship]]) == approx(150)


def test_a_load_stays_on_its_own_bent_unless_it_is_said_to_be_shared():
    assert not WEIGHT.shared
