"""The sheet-pile wall against Rankine, trial wedges, closed forms for dry sand, and PyNite."""

import math

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from design.codes.jtj292.pressures import coefficients
from tests.support.calculators import run
from wharfsite.errors import BadInput

SAND = {"top_m": 0, "unit_kN_per_m3": 18, "submerged_kN_per_m3": 10, "friction_deg": 30, "m_kN_m4": 5000}
SAND |= {"active_wall_deg": 0, "passive_wall_deg": 0}
DRY = {"tie_m": -1, "dredged_m": -8, "toe_m": -14, "water_m": -90, "residual_water_m": -90, "surcharge_kPa": 0}
DRY |= {"layers": [SAND], "confirmed": True, "anchor_mm": 0}


def wall(**changes):
    return run("sheet-pile-wall", **DRY | changes)


def net(depth):
    return 6 * depth - 54 * max(depth - 8, 0)


def integral(function, end):
    return quad(function, 0, end, points=[point for point in (1, 8) if point < end])[0]


@pytest.mark.parametrize(
    ("side", "phi", "delta", "cohesion", "K", "pressure"),
    [
        ("active", 30, 15, 0, 0.3014, 29.11),
        ("active", 20, 10, 10, 0.4467, 31.66),
        ("passive", 30, 20, 0, 6.1054, 573.72),
        ("passive", 20, 15, 10, 3.0293, 335.18),
        ("passive", 30, -20, 0, 1.6475, 154.81),
    ],
)
def test_the_reference_pressures(side, phi, delta, cohesion, K, pressure):
    values = run("sheet-pile-pressure", side=side, friction_deg=phi, wall_deg=delta, cohesion_kPa=cohesion).values
    weight, stick = coefficients(phi, delta, 1 if side == "active" else -1)
    assert (values["K"], values["pressure_kPa"], 100 * weight + cohesion * stick) == approx(
        (K, pressure, pressure), rel=2e-4
    )


@pytest.mark.parametrize(("phi", "delta"), [(10, 0), (25, 10), (35, 17), (45, 20)])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_coefficients_are_those_of_the_worst_trial_wedge(phi, delta, sign):
    friction, wall_friction = sign * math.radians(phi), sign * math.radians(delta)
    slopes = np.linspace(0.01, math.pi / 2 - 0.01, 200_001)
    thrusts = (
        np.sin(slopes - friction) / np.tan(slopes) * math.cos(wall_friction) / np.cos(slopes - friction - wall_friction)
    )
    assert coefficients(phi, delta, sign)[0] == approx(
        thrusts.max() if sign > 0 else thrusts[thrusts > 0].min(), rel=1e-6
    )


def test_free_support_in_dry_sand():
    toe = brentq(lambda end: integral(lambda z: net(z) * (z - 1), end), 8.1, 20)
    tie = integral(net, toe)
    peak = (tie / 3) ** 0.5
    expected = {"embedment_m": toe - 8, "moment_kNm": tie * (peak - 1) - peak**3, "tie_kN_per_m": tie}
    assert wall().values["free_support"] == approx(expected, rel=1e-3)


def test_the_elastic_line_in_dry_sand():
    def tie(toe):
        return integral(lambda z: net(z) * (toe - z), toe) / (toe - 1)

    def moment(z, toe):
        return tie(toe) * (z - 1) - z**3 + 9 * max(z - 8, 0) ** 3

    toe = brentq(lambda end: quad(lambda z: moment(z, end) * (z - 1), 1, end, points=[8])[0], 9, 20)
    largest = max(abs(moment(z, toe)) for z in np.linspace(1, toe, 400))
    assert wall().values["elastic_line"] == approx(
        {"embedment_m": toe - 8, "moment_kNm": largest, "tie_kN_per_m": tie(toe)}, rel=1e-3
    )


@pytest.mark.parametrize("anchor_mm", [0, 30])
def test_the_beam_on_springs_is_pynites(anchor_mm):
    model, depths = FEModel3D(), [0, 1, *(8 + np.arange(61) / 10)]
    model.add_material("m", 1e5, 1e5, 0.2, 0)
    model.add_section("s", 1e3, 1, 1, 1)
    for depth in depths:
        model.def_support(model.add_node(f"{depth:.1f}", depth, 0, 0), True, depth == 1, True, True, True)
        if depth > 8:
            model.def_support_spring(f"{depth:.1f}", "DY", 5000 * (depth - 8) * (0.05 if depth == 14 else 0.1))
    model.def_node_disp("1.0", "DY", anchor_mm / 1000)
    model.add_member("wall", "0.0", "14.0", "m", "s")
    model.add_member_dist_load("wall", "FY", 10, 58, 0, 8)
    model.add_member_dist_load("wall", "FY", 58, 58, 8, 14)
    model.analyze_linear()
    member, found = model.members["wall"], wall(surcharge_kPa=30, EI_kNm2=1e5, anchor_mm=anchor_mm).values["springs"]
    moment = max(member.max_moment("Mz"), -member.min_moment("Mz"))
    moved = 1000 * max(member.deflection("dy", x) for x in np.linspace(0, 14, 141))
    expected = {
        "embedment_m": 6,
        "moment_kNm": moment,
        "tie_kN_per_m": -model.nodes["1.0"].RxnFY["Combo 1"],
        "deflection_mm": moved,
    }
    assert found == approx(expected, rel=2e-3)


def test_kick_out_on_its_limit_and_just_short_of_it():
    toe = brentq(
        lambda end: integral(lambda z: (1.35 * (6 * z + 10) - 54 * max(z - 8, 0) / 1.15) * (z - 1), end), 8.1, 20
    )
    deep, short = (wall(surcharge_kPa=30, toe_m=-toe + gap) for gap in (-0.005, 0.005))
    assert deep.values["least_embedment_m"] == approx(toe - 8, abs=2e-3)
    assert (deep.checks[0].verdict, short.checks[0].verdict) == ("within", "over")


def test_residual_water_and_a_pull_add_to_the_kick_out_moment():
    """Water stands 2 m higher behind. Both weights are the same, so that only the water's own moment is added."""
    ground = {"layers": [SAND | {"submerged_kN_per_m3": 18}]}
    dry, wet = (
        wall(**ground, **water).values["kick_out_kNm"] for water in ({}, {"water_m": -4, "residual_water_m": -2})
    )
    assert wet - dry == approx(1.05 * (20 * (2 + 4 / 3 - 1) + 200 * 8), rel=1e-4)
    pulled = wall(**ground, pull_kN_per_m=10, pull_m=-5, pull_factor=1.3).values["kick_out_kNm"]
    assert pulled - dry == approx(1.3 * 40)


def test_a_pull_above_the_ties_never_eases_the_wall():
    plain, pulled = wall().values, wall(pull_kN_per_m=20, pull_m=0, pull_factor=1.4).values
    assert pulled["design_moment_kNm"] == plain["design_moment_kNm"] and pulled["tie_force_kN"] > plain["tie_force_kN"]


@pytest.mark.parametrize(("material", "factor"), [("steel", 1.35), ("concrete", 1.4)])
def test_design_values(material, factor):
    values = wall(material=material, method="free-support", slope_deg=10).values
    moment, tie = values["free_support"]["moment_kNm"], 1.35 * 1.35 * 1.5 * values["free_support"]["tie_kN_per_m"]
    found = [values[key] for key in ("design_moment_kNm", "design_tie_kN", "design_anchor_kN")]
    assert found == approx([factor * moment, tie / math.cos(math.radians(10)), tie])


def test_an_anchor_wall():
    values = run("anchor-wall", friction_deg=30, unit_kN_per_m3=18, depth_m=3, width_m=2, cover_factor=1).values
    passive = 162 * coefficients(30, 7, -1)[0]
    assert (values["design_kN"], values["resistance_kN"]) == approx((1.35 * (54 + 260 + 0.7 * 40), passive / 1.15))


@pytest.mark.parametrize("toe", [-14, -9])
def test_recalled_formulas_decide_nothing_until_they_are_confirmed(toe):
    assert wall(toe_m=toe, confirmed=False).outcome == "cannot-tell"
    assert wall(toe_m=toe).outcome == ("adequate" if toe == -14 else "not-adequate")


def test_a_wall_that_cannot_be_worked_never_passes():
    assert wall(toe_m=-7.5).outcome == "not-adequate"
    assert wall(layers=[SAND | {"m_kN_m4": None}]).outcome == wall(tie_kN=None).outcome == "cannot-tell"
    assert wall(method="elastic-line", toe_m=-12.8).outcome == "not-adequate"
    with pytest.raises(BadInput, match=r"layers\.1\.top_m"):
        wall(layers=[SAND, SAND])
