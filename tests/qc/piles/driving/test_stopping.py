import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from qc.inspection.evidence import needed
from qc.piles.driving.clearance import Shaft, gaps
from qc.piles.driving.stopping import Blows, Criterion, Governs, Log, completed, judge_stopping, toe_levels


def criterion(governs):
    return Criterion("TC", governs and Governs(governs), 3.0, 1.5, 0.1)


def test_a_log_worked_by_hand():
    """At 4:3 a metre of pile goes 0.8 m down."""
    bursts = [Blows(1, 0, 20.0), Blows(2, 100, 24.0), Blows(3, 50, None, 125)]
    log = Log(bursts, 0.75, -30.0, -10.5, length_m=40, head_level_m=1.9)
    found = judge_stopping(log, criterion("set"))
    assert (found.toe_level_m, found.embedment_m, found.set_mm, found.blows) == (-30.1, 19.6, 2.5, 150)
    assert toe_levels(completed(bursts), 0.75, -30.1) == pytest.approx([-26.8, -30.0, -30.1])
    assert judge_stopping(Log(bursts[:2], 0.75, scale_level_m=2.0), criterion("set")).toe_level_m == -17.2


@pytest.mark.parametrize(
    ("high_m", "set_mm", "passing"),
    [
        (0.1, 3.0, "level set level-or-set level-and-set"),
        (0.1, 3.01, "level level-or-set"),
        (0.11, 3.0, "set level-or-set"),
        (0.11, 3.01, ""),
        (1.5, 3.0, "set level-or-set"),
        (1.51, 3.0, ""),
    ],
)
def test_each_way_of_governing_on_its_limits(high_m, set_mm, passing):
    log = Log(design_toe_m=-44, toe_level_m=-44 + high_m, final_set_mm=set_mm)
    for governs in Governs:
        found = judge_stopping(log, criterion(governs))
        assert found.verdict == ("within" if governs in passing.split() else "over")
        assert any("Early refusal" in str(flag) for flag in found.flags) == (high_m > 1.5)


@pytest.mark.parametrize(
    ("governs", "log", "missing"),
    [
        (None, Log(design_toe_m=-44, toe_level_m=-45, final_set_mm=1), "Stopping criterion"),
        ("level", Log(toe_level_m=-45, final_set_mm=1), "Design toe level"),
        ("set", Log(design_toe_m=-44, final_set_mm=1), "Actual toe level"),
        ("level-or-set", Log(design_toe_m=-44, toe_level_m=-43), "Final set"),
        (
            "set",
            Log([Blows(1, 10, None, 10), Blows(2, 0, None, 900)], design_toe_m=-44, toe_level_m=-44, final_set_mm=1),
            "Final set",
        ),
    ],
)
def test_what_is_not_known_is_no_pass(governs, log, missing):
    found = judge_stopping(log, criterion(governs))
    assert found.verdict == "not-enough-data" and list(map(str, found.missing)) == [missing]


def test_figures_that_disagree_count_at_their_worst():
    log = Log([Blows(1, 10, None, 50)], 0, -44, None, 45, 2, None, -44, 2.0)
    found = judge_stopping(log, criterion("level-or-set"))
    assert (found.toe_level_m, found.set_mm, found.verdict) == (-43, 5, "over") and "disagree" in str(found.flags[0])


@pytest.mark.parametrize(
    ("bursts", "flag"),
    [
        ([(0, 6000), (10, 999)], None),
        ([(10, 1000)], "ran in burst 1"),
        ([(10, 200), (0, 100)], "ran in burst 2"),
        ([(10, 50), (10, 149)], None),
        ([(10, 50), (10, 150)], "from 5 to 15 mm"),
        ([(10, 150), (10, 50)], "from 15 to 5 mm"),
        ([(10, 1), (10, 9)], None),
    ],
)
def test_runs_and_sudden_changes(bursts, flag):
    log = Log([Blows(n, blows, None, mm) for n, (blows, mm) in enumerate(bursts, 1)])
    assert [flag in str(found) for found in judge_stopping(log, Criterion()).flags] == [True] * bool(flag)


def test_sample_sizes():
    assert [needed(count, 10, 10) for count in (0, 7, 100, 101)] == [0, 7, 10, 11]


def test_clearance_in_closed_form():
    plumb = Shaft((0, 0, 0), (0, 0, -40), 0.5)
    (crossing,) = gaps([plumb, Shaft((1.2, -5, 0), (1.2, 5, -40), 0.4)])
    assert crossing[2:] == (0.3, 0.3, -20)
    (loose,) = gaps([plumb, Shaft((1.5, 0, 0), (1.5, 0, -30), 0.5, 0.15, 0.01)])
    assert (loose.nominal_m, loose.least_m) == (0.5, 0.05)
    assert [len(gaps([plumb, Shaft((a, 0, 0), (a, 0, -9), 0.5)])) for a in (1.499, 1.501)] == [1, 0]


@settings(max_examples=12)
@given(st.integers(0, 10**6))
def test_every_near_pair_agrees_with_a_general_minimiser(seed):
    chance, shafts, expected = random.Random(seed), [], {}
    for _ in range(12):
        head = np.array([chance.uniform(0, 14), chance.uniform(0, 9), chance.uniform(0, 3)])
        run = np.array([chance.uniform(-8, 8), chance.uniform(-8, 8), 0]) * chance.randint(0, 1) - (
            0,
            0,
            chance.uniform(20, 45),
        )
        shafts.append(Shaft(tuple(head), tuple(head + run), 0.4, *chance.choice([(0, 0), (0.2, 0.01)])))
    for j, other in enumerate(shafts):
        for i, one in enumerate(shafts[:j]):

            def gap(shares, pair=(one, other)):
                places = [np.add(s.head, t * np.subtract(s.toe, s.head)) for s, t in zip(pair, shares, strict=True)]
                room = sum(
                    s.radius_m + s.slack_m + s.spread * math.dist(s.head, p) for s, p in zip(pair, places, strict=True)
                )
                return math.dist(*places) - room

            rough = minimize(gap, (0.5, 0.5), bounds=[(0, 1)] * 2, tol=1e-12)
            polished = (
                minimize(gap, rough.x, method="Nelder-Mead", bounds=[(0, 1)] * 2, tol=1e-7) if rough.fun < 1 else rough
            )
            expected[i, j] = min(rough.fun, polished.fun)
    found = {gap[:2]: gap.least_m for gap in gaps(shafts)}
    assert found == pytest.approx({pair: least for pair, least in expected.items() if least <= 0.5}, abs=2e-3)
