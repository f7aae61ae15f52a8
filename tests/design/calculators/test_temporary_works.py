"""The temporary-works calculators against closed forms, numerical integration, and published cases."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from design.codes.temporary_works import plant
from tests.support.calculators import run
from wharfsite.errors import BadInput

OWN_RIG = {"model": None, "kind": "rotary", "mass_t": 70, "torque_kNm": 220, "base_m": 4, "tools_t": 5}
FLOES = {
    "floe_m2": 100,
    "floe_length_m": 10,
    "ice_m_per_s": 0.2,
    "water_m_per_s": 2,
    "wind_m_per_s": 20,
    "slope": 0.001,
}
SUMS = [
    ("temporary-combination", {}, {"design_effect": 360 + 1.4 * 80 + 1.4 * 200, "service_effect": 580}),
    ("temporary-combination", {"safety_class": 3}, {"importance": 0.9}),
    ("temporary-combination", {"safety_class": 3, "at_least_one": True}, {"importance": 1}),
    (
        "temporary-combination",
        {
            "actions": [
                {"kind": k, "effect": e}
                for k, e in (("weight", -50), ("earth", 100), ("wind", 90), ("working", 40), ("water", -9))
            ]
        },
        {"design_effect": -50 + 140 + 1.4 * 90 + 1.4 * 0.7 * 40},
    ),
    *(("return-periods", {"life_years": n}, {"period_years": r}) for n, r in ((1, 5), (1.01, 10), (3, 10), (3.01, 20))),
    ("self-weight", {"material": "steel", "volume_m3": 2}, {"weight_kN": 157}),
    ("self-weight", {"unit_kN_per_m3": 20}, {"weight_kN": 108}),
    ("stacking", {}, {"load_kPa": 27}),
    ("stacking", {"height_m": None}, {"load_kPa": 10}),
    ("working-loads", {"member": "columns", "crowd_kPa": 3}, {"load_kPa": 6}),
    ("formwork-pressure", {"rate_m_per_h": 4, "retarded": True}, {"pressure_kPa": 0.22 * 25 * 5 * 1.2 * 1.15 * 2}),
    ("formwork-pressure", {"height_m": 1}, {"pressure_kPa": 25, "head_m": 1}),
    *(
        ("formwork-pressure", {"slump_mm": s}, {"pressure_kPa": 27.5 * f})
        for s, f in ((29, 0.85), (30, 1), (90, 1), (91, 1.15))
    ),
    ("formwork-pressure-din", {}, {"pressure_kPa": 25 + 30 * 1.5 * 1.6}),
    ("formwork-pressure-din", {"flow": "F3", "set_factor": 1.2}, {"pressure_kPa": (14 * 1.5 + 18) * 1.2}),
    ("formwork-pressure-din", {"flow": "F1", "set_factor": 1, "rate_m_per_h": 0.2}, {"pressure_kPa": 25}),
    ("vehicle", {"model": "trailer-55", "impact": 1}, {"total_kN": 550}),
    ("vehicle", {"model": "mixer-12", "empty": True, "impact": 1.3}, {"total_kN": 260}),
    ("crawler-crane", {"hook_t": 0, "impact": 1}, {"travelling_kPa": 755 / 8.704, "side_kPa": 0.8 * 755 / 4.352}),
    ("crawler-crane", {"model": "crawler-400", "hook_t": 0, "impact": 1}, {"travelling_kPa": 167, "front_kPa": 334}),
    ("truck-crane", {"impact": 1}, {"largest_kN": 130 + 480 * math.hypot(1 / 7.4, 1 / 6.13)}),
    ("truck-crane", {"impact": 1, "slew_deg": 90}, {"largest_kN": 130 + 480 / 7.4}),
    ("other-cranes", {}, {"wheel_kN": 231, "wheels_m": [0, 0.624, 8, 8.624]}),
    (
        "other-cranes",
        {"model": "tower-TC7035", "idle": True, "impact": 1},
        {"horizontal_kN": 152.3, "moment_kNm": 5574},
    ),
    ("other-cranes", {"model": "derrick-70", "impact": 1}, {"O_kN": -3360, "A_kN": 1330}),
    ("other-cranes", {"model": "grab-5", "impact": 1}, {"vertical_kN": 460, "moment_kNm": 1200}),
    ("drilling-rig", {}, {"vertical_kN": 1.3 * 235, "horizontal_kN": 23.5}),
    ("drilling-rig", OWN_RIG, {"vertical_kN": 1.3 * 750, "horizontal_kN": 55}),
    ("wave-length", {"depth_m": 100, "period_s": 5}, {"length_m": 9.81 * 25 / 2 / math.pi}),
    ("wave-length", {"depth_m": 0.2, "period_s": 25}, {"length_m": 25 * (9.81 * 0.2) ** 0.5}),
    (
        "wave-on-pile",
        {},
        {"length_m": 53.073, "drag_kN": 5.49, "inertia_kN": 21.74, "drag_kNm": 63, "inertia_kNm": 197.25},
    ),
    ("wave-on-cofferdam", {"depth_m": 4, "period_s": 8, "height_m": 1, "reach_m": 1.5}, {"surface_kPa": 13.065}),
    ("current", {}, {"force_kN": 0.78 * 0.73 * 0.5125 * 1.8**2 * 9.6, "height_m": 8}),
    (
        "current",
        {"shape": "rectangle", "ratio": 9, "fresh": True, "behind_m": None, "beside_m": 2.4},
        {"force_kN": 1.83 * 1.1 * 1.62 * 9.6},
    ),
    ("wind", {"wind_m_per_s": 40, "height_m": 10, "trusses": 1}, {"pressure_kPa": 0.268 * 1.3 * 1.28}),
    ("wind", {"wind_m_per_s": 5, "height_m": 5, "solidity": 0.1, "terrain": "B"}, {"pressure_kPa": 0.3 * 4 * 0.13}),
    ("wind", {"wind_m_per_s": 40, "height_m": 10, "solidity": 0.4, "trusses": 3}, {"pressure_kPa": 1.28 * 0.52 * 1.75}),
    ("wind-on-bridge", {}, {"force_kN_per_m": 0.625e-3 * (1.28 * 1.02 * 1.23 * 30) ** 2 * 1.9 * 1.2}),
    ("wind-on-bridge", {"wind_m_per_s": 32.6, "stage_years": 3}, {"speed_m_per_s": 0.88 * 1.05 * 1.23 * 32.6}),
    (
        "wind-on-bridge",
        {"solidity": 0.3, "trusses": 2, "spacing_ratio": 2},
        {"force_kN_per_m": 0.625e-3 * (1.28 * 1.02 * 1.23 * 30) ** 2 * 1.7 * 2 * 0.8 * 0.3 * 1.2},
    ),
    ("mooring", {}, {"pull_kN": 520.31}),
    ("mooring", {"deadweight_t": 20_001}, {"pull_kN": 550}),
    (
        "mooring",
        {"bollards": None, "ship_m": 100, "river": True, "deadweight_t": 500, "along_kN": 0},
        {"across_kN": 360, "up_kN": 0},
    ),
    ("squeezing", {}, {"force_kN": 195}),
    ("squeezing", {"fenders": None, "contact_m": 90}, {"force_kN_per_m": 11}),
    ("berthing", {}, {"energy_kJ": 0.4 * 7000 * 0.17**2, "fender_mm": 600, "force_kN": 412, "friction_kN": 164.8}),
    ("berthing", {"displacement_t": 1000, "speed_m_per_s": 0.2}, {"fender_mm": 300, "fender_length_m": 1}),
    ("ship-impact", {"piled": True, "deadweight_t": 101}, {"along_channel_kN": 400, "across_channel_kN": 175}),
    (
        "ship-impact",
        {"river": False, "deadweight_t": 10_000},
        {"along_channel_kN": 35_800, "across_channel_kN": 17_900},
    ),
    ("drift-impact", {"weight_kN": 9.81, "time_s": 0.5}, {"force_kN": 5}),
    ("temperature", {}, {"rise_C": 30, "fall_C": -29, "expansion_mm": 25.92}),
    ("ice", {"width_m": 0.3, "nose": "square"}, {"force_kN": 2.5 * 0.32 * 0.09 * 750}),
    ("ice", {"width_m": 3}, {"force_kN": 1.35 * 0.9 * 0.32 * 0.9 * 750}),
    (
        "ice",
        {"width_m": 3} | FLOES,
        {"jam_kN": 2 + 6 + 0.276 + 0.8, "force_kN": 2.22 * 0.06 * (1.35 * 32 * 750) ** 0.5},
    ),
    ("snow", {}, {"load_kPa": 0.441}),
]


@pytest.mark.parametrize(("name", "changes", "expected"), SUMS)
def test_a_sum(name, changes, expected):
    values = run(name, **changes).values
    for key, value in expected.items():
        assert values[key] == approx(value, rel=6e-4, abs=1e-9), key


def test_the_catalogues_axles_add_up_to_its_printed_totals():
    totals = [(sum(one.laden_kN), sum(one.empty_kN or ())) for _, one in plant.VEHICLES.values()]
    assert totals == [(350, 145), (450, 190), (500, 200), (300, 120), (400, 135), (500, 160), (550, 0)]


def test_outriggers_balance_the_crane_and_never_pull():
    crane, chance, lifted = plant.TruckCrane(55, 44, 7.4, 6.13), random.Random(3), 0
    for _ in range(200):
        moment, slew = chance.uniform(0, 2200), chance.uniform(0, 360)
        forward, right = moment * math.cos(math.radians(slew)), moment * math.sin(math.radians(slew))
        legs = crane.outriggers(500, moment, slew)
        assert (legs is None) == (abs(forward) > 500 * 6.13 / 2 or abs(right) > 500 * 7.4 / 2)
        if legs:
            sums = [
                sum(kN * arm(*leg) for leg, kN in legs.items())
                for arm in (lambda x, y: 1, lambda x, y: x * 3.065, lambda x, y: y * 3.7)
            ]
            assert sums == approx([500, forward, right])
            lifted += min(legs.values()) < 1e-9
    assert lifted > 10


def wave_number(period, depth):
    return brentq(lambda k: 9.81 * k * math.tanh(k * depth) - (2 * math.pi / period) ** 2, 1e-4, 10)


def morison(period, depth, height, diameter, bottom, tops):
    """Drag and inertia, and their moments, from the velocities and accelerations of a linear wave."""
    k, omega, density = wave_number(period, depth), 2 * math.pi / period, 10.05 / 9.81

    def speed(z):
        return omega * height / 2 * math.cosh(k * z) / math.sinh(k * depth)

    loads = (
        lambda z: 0.6 * density * diameter * speed(z) ** 2,
        lambda z: density * math.pi * diameter**2 / 2 * omega * speed(z),
    )
    return [
        quad(lambda z, load=load, power=power: load(z) * z**power, bottom, top)[0]
        for power in (0, 1)
        for load, top in zip(loads, tops, strict=True)
    ]


def test_wave_forces_are_the_integrals_of_morisons_equation():
    chance, phases = random.Random(11), np.linspace(0, np.pi, 20_001)
    for _ in range(15):
        period, depth, height, diameter = (chance.uniform(*span) for span in ((4, 6), (14, 25), (0.5, 2.7), (0.2, 1.5)))
        found = run(
            "wave-on-pile", period_s=period, depth_m=depth, height_m=height, diameter_m=diameter, crest_m=0.55 * height
        ).values
        expected = morison(period, depth, height, diameter, 0, (depth + 0.55 * height, depth + 0.05 * height))
        assert [found[key] for key in ("drag_kN", "inertia_kN", "drag_kNm", "inertia_kNm")] == approx(expected)
        assert found["force_kN"] == approx(
            (expected[0] * np.cos(phases) * abs(np.cos(phases)) + expected[1] * np.sin(phases)).max()
        )
    brace = run("wave-on-bracing").values
    assert [brace["drag_kN"], brace["inertia_kN"]] == approx(morison(6, 15, 2, 1, 13.7, (14.3, 14.3))[:2])


def test_chart_factors_are_the_users_or_are_marked_unconfirmed():
    shallow = {"period_s": 8, "depth_m": 8, "height_m": 2.4, "crest_m": 1.5}
    given = run("wave-on-pile", **shallow, alpha=1.4, beta=1.6, gamma_p=1.1, gamma_m=1.2)
    plain = morison(8, 8, 2.4, 1.2, 0, (9.5, 8.3))
    assert [given.values[key] for key in ("drag_kN", "inertia_kN", "drag_kNm", "inertia_kNm")] == approx(
        np.multiply(plain, (1.4, 1.1, 1.6, 1.2))
    )
    assert not given.unconfirmed and "Supplied by the user" in str(given.assumptions[0])
    suggested = run("wave-on-pile", **shallow)
    assert len(suggested.unconfirmed) == 4 and 1.30 < suggested.values["drag_kN"] / plain[0] < 1.49


def test_cofferdam_forces_are_the_areas_of_their_diagrams():
    k = wave_number(6, 12)
    below = quad(lambda y: 20.1 * math.cosh(k * (12 - y)) / math.cosh(k * 12), 0, 12)[0]
    assert run("wave-on-cofferdam").values["force_kN_per_m"] == approx(20.1 + below)
    broken = run("wave-on-cofferdam", depth_m=3, period_s=7).values
    surface = 1.25 * np.interp(math.pi / wave_number(7, 3), (17, 18, 19), (1.17, 1.21, 1.26)) * 20.1
    assert broken["force_kN_per_m"] == approx(np.trapezoid(surface * np.array([0, 1, 0.7, 0.6]), (-2, 0, 1, 3)))


def test_a_hanging_box_that_reaches_the_bed_is_a_cofferdam():
    wave = {"period_s": 8, "depth_m": 12, "height_m": 3}
    box, wall = run("wave-on-hanging-box", **wave, draught_m=12, reflection=1), run("wave-on-cofferdam", **wave)
    k = wave_number(8, 12)
    crest, bed = 3 + 9 * k / 2 / math.tanh(12 * k), 30.15 / math.cosh(12 * k)
    sainflou = (crest + 12) * (bed + 10.05 * 12) / 2 - 10.05 * 12**2 / 2
    assert (box.values["force_kN_per_m"], wall.values["force_kN_per_m"]) == approx((sainflou, sainflou))
    assert "not for design" in str(box.unconfirmed[0])


def test_a_tall_tower_sways():
    """By GB 50009-2012 8.4.3 to 8.4.6, for 50 m by 5 m of steel in terrain B, under 0.5 kPa."""
    x1 = 30 / (0.013 * 50) / 0.5**0.5
    resonant = math.pi / 0.06 * x1**2 / (1 + x1**2) ** (4 / 3)
    background = 0.91 * 50**0.218 * 0.98367 * 0.80141 / 1.62
    tower = {"wind_m_per_s": 800**0.5, "terrain": "B", "height_m": 50, "width_m": 5, "damping": 0.01}
    assert run("wind", **tower).values["beta_z"] == approx(1 + 0.7 * background * (1 + resonant) ** 0.5, rel=1e-3)


def test_layered_earth_pressure_is_rankines():
    sand = {"thickness_m": 6, "unit_kN_per_m3": 20, "friction_deg": 30, "separate": True}
    wet = run("earth-pressure", surcharge_kPa=30, dug_m=4, water_behind_m=2, water_in_front_m=4, layers=[sand]).values
    assert wet["active_kN_per_m"] == approx((30 * 6 + 20 * 18 - 80) / 3 + 80)
    assert wet["passive_kN_per_m"] == approx(3 * 20 + 20)
    clay = {"thickness_m": 3, "unit_kN_per_m3": 20, "friction_deg": 0, "cohesion_kPa": 20}
    cracked = run("earth-pressure", surcharge_kPa=0, dug_m=4, layers=[clay, clay]).values
    assert (cracked["active_kN_per_m"], cracked["passive_kN_per_m"]) == approx((20 * 4**2 / 2, 40 + 80))


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("wave-on-pile", {"diameter_m": 10.7}, "diameter_m: 10.7 is outside the range 0.05 to 10.61"),
        ("wave-on-pile", {"height_m": 8}, "height_m: 8 is outside"),
        ("wave-on-pile", {"square": True}, "square_drag: A value is required"),
        ("wave-on-pile", {"period_s": 14, "depth_m": 5, "height_m": 0.5, "crest_m": 0.35}, "alpha: The chart is lost"),
        ("wave-on-cofferdam", {"height_m": 1}, "height_m: 1 is outside"),
        ("truck-crane", {"radius_m": 25}, "tip over"),
        ("crawler-crane", {"hook_t": 85.1}, "outside the range 0 to 85"),
        ("crawler-crane", {"mass_t": 80}, "either a model or"),
        ("berthing", {"displacement_t": 90_000, "berth": "exposed"}, "No arch fender"),
        ("temporary-combination", {"actions": [{"kind": "snow", "effect": 1}]}, "actions.0.factor"),
    ],
)
def test_what_the_source_does_not_cover_is_refused(name, changes, message):
    with pytest.raises(BadInput, match=message):
        run(name, **changes)
