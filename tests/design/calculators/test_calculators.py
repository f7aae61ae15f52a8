"""Each calculator's example, or a change to it, against a sum done apart from the program."""

import json
import math
import random

import pytest
from pytest import approx

from design.calculators import catalogue
from design.calculators.declaring import Value
from tests.support.calculators import run
from wharfsite.errors import BadInput
from wharfsite.serialisation import to_printed

CONTINUOUS = {"continuous": True, "clear_span_m": 4.5}
SUMS = [
    ("persistent-combination", {"variable": [], "safety_class": 1}, {"greatest_effect": 792, "least_effect": 660}),
    ("other-combinations", {}, {"greatest_frequent": 1240, "greatest_quasi_permanent": 1080, "least_frequent": 528}),
    ("other-combinations", {}, {"greatest_transient": 720 + 1.3 * 420 + 1.4 * 380, "least_transient": 600 - 1.3 * 90}),
    ("lifting", {}, {"load_kN": 175.5}),
    ("slab-span", {}, {"moment_span_m": 4.4, "shear_span_m": 4.2}),
    ("slab-span", {"bearing_m": 0.5}, {"moment_span_m": 4.6}),
    ("slab-span", CONTINUOUS | {"support_width_m": 0.5}, {"moment_span_m": 5}),
    ("slab-span", CONTINUOUS | {"support_width_m": 0.501}, {"moment_span_m": 4.95}),
    ("load-spread", {}, {"spread_m": 1.1, "loads_in_it": 2}),
    ("load-spread", {"spacing_m": 0.6}, {"spread_m": 0.6, "loads_in_it": 1}),
    ("slab-widths", {}, {"moment_width_m": 0.654206 * 4.4 / 1.009524 + 1.2, "shear_width_m": 3.284}),
    ("slab-widths", {"y_m": 1.492}, {"moment_width_m": 0.45 * 4.05135 + 1.492, "shear_width_m": 3.284}),
    ("slab-widths", {"y_m": 1.491}, {"shear_width_m": 2.042}),
    ("slab-widths", {"width_m": 20, "outer_spacing_m": 2}, {"moment_width_m": 2.5 / 3.25 * 4.4 / 1.009524 + 3.2}),
    ("slab-moments", {"rib_m": 1.6}, {"end_span_kNm": 126, "inner_span_kNm": 117, "end_support_kNm": -90}),
    ("slab-moments", {"rib_m": 1.601}, {"end_span_kNm": 108, "inner_span_kNm": 108, "inner_support_kNm": -108}),
    ("punching", {}, {"perimeter_mm": 3760, "capacity_kN": 1220.291}),
    ("punching", {"to_support_mm": 100, "at_support": True}, {"perimeter_mm": 3520, "capacity_kN": 1387.2}),
    ("cantilever-width", {}, {"width_m": 3.8}),
    ("cantilever-width", {"at_joint": True}, {"width_m": 2.3}),
    ("distribution-steel", {}, {"middle_mm2_per_m": 625, "outer_mm2_per_m": 500}),
    ("distribution-steel", {"width_m": 9}, {"middle_mm2_per_m": 875, "outer_mm2_per_m": 625}),
    ("distribution-steel", {"point_loads": False}, {"middle_mm2_per_m": 375}),
    ("plate-shear", {"lb_m": 10}, {"Va_kN_per_m": 150 * 16 / 17, "Vb_kN_per_m": 300 / 17}),
    ("hollow-slab-ratio", {}, {"It_mm4": 2.37058e10, "r": 0.0214368}),
    ("hollow-slab-ratio", {"resting": True}, {"r": 0.0428736}),
    ("hinged-slabs", {"r": 0}, {"load_kN": 200 / 6}),
    ("beam-span", {}, {"moment_span_m": 6.09, "shear_span_m": 5.8}),
    ("beam-span", {"clear_span_m": 5.7, "support_width_m": 0.3}, {"moment_span_m": 6}),
    ("beam-span", {"clear_span_m": 5.7, "support_width_m": 0.301}, {"moment_span_m": 5.985}),
    ("beam-span", {"supports": "elastic"}, {"moment_span_m": 7}),
    ("beam-span", {"supports": "simple", "bearing_m": 0.2}, {"moment_span_m": 6}),
    ("bent-spans", {}, {"spans_m": [4.5 + 2 / 3, 6 - 2 / 3]}),
    ("cap-size", {}, {"top_mm": 1220, "width_mm": 1540, "height_mm": 770, "full_surround_width_mm": 1640}),
    ("cap-bending", {}, {"lever_mm": 720 - 0.589 * 400, "moment_kNm": 532.84}),
    ("cap-bearing", {}, {"capacity_kN": (15 * 3**0.5 + 7.2) * 240 * 0.585125 / 2}),
    ("flat-slab-strip", {}, {"strip_m": 5.5, "stiffness_ratio": 14.7321, "alpha": 0.143229}),
    ("flat-slab-moments", {}, {"n": 25 / 36, "support_pile_band_kNm": -328.125, "span_middle_band_kNm": 113.75}),
    ("flat-slab-moments", {"cap_m": 3}, {"n": 49 / 81}),
    ("flat-slab-point-load", {}, {"load_kN": 320, "width_m": 2.8}),
    ("flat-slab-point-load", {"near_support": True}, {"width_m": 2}),
    ("pile-flexibility", {}, {"flexibility_m_per_kN": 1.644737e-6 + 1.282051e-6}),
    ("pile-flexibility", {"on_rock": True}, {"flexibility_m_per_kN": 1.644737e-6}),
    ("dolphin-edge", {"pile_size_mm": 600}, {"least_mm": 300}),
    ("dolphin-edge", {"pile_size_mm": 601}, {"least_mm": 500}),
    ("dolphin-edge", {"pile_size_mm": 1500}, {"least_mm": 600}),
    ("berthing-pile", {}, {"m": 19 / 14, "least_length_m": 44}),
    ("berthing-pile", {"moment_depth_m": 9, "allowed_mm": 2000}, {"m": 1.5, "limit_mm": 1500}),
    ("girder-deflection", {"material": "prestressed"}, {"span_limit_mm": 50, "tip_limit_mm": 50}),
    ("pile-clamp", {"installing": True}, {"design_load_kN": 72, "capacity_kN": 50, "washer_mm": 90}),
]


@pytest.mark.parametrize(("name", "changes", "expected"), SUMS)
def test_sums(name, changes, expected):
    found = run(name, **changes).values
    for key, value in expected.items():
        assert found[key] == approx(value, rel=1e-5), key


@pytest.mark.parametrize(
    ("name", "key", "on_the_limit", "past_it", "rest"),
    [
        ("punching", "load_kN", 1387.2, 1387.3, {"to_support_mm": 100, "at_support": True}),
        ("cap-bending", "load_kN", 2093.04, 2093.1, {"pile_shape": "square", "pile_size_mm": 440}),
        ("dolphin-edge", "edge_mm", 500, 499, {}),
        ("berthing-pile", "deflection_mm", 1000, 1001, {}),
        ("berthing-pile", "spacing_mm", 3600, 3599, {}),
        ("girder-deflection", "span_deflection_mm", 40, 40.1, {}),
        ("girder-deflection", "tip_deflection_mm", 40, 40.1, {}),
        ("pile-clamp", "load_kN", 25, 25.01, {}),
    ],
)
def test_verdicts_on_each_limit_and_just_past_it(name, key, on_the_limit, past_it, rest):
    assert [run(name, **rest, **{key: value}).outcome for value in (on_the_limit, past_it)] == [
        "adequate",
        "not-adequate",
    ]


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("plate-moments", {"lb_m": 10.1}, "lb_m: 10.1 is outside the range 2.5 to 10."),
        ("plate-moments", {"off_a_m": 2.01}, "off_a_m: 2.01 is outside the range -2 to 2."),
        ("plate-moments", {"a1_m": 0, "b1_m": 0}, "the moment is endless"),
        ("slab-widths", {"x_m": 2.3}, "x_m: 2.3 is outside the range 0.01 to 2.2."),
        ("punching", {"h0_mm": 0.34}, "h0_mm: 0.34 is outside the range 10 to 3000."),
        ("punching", {"load_kN": "600", "h0": 1}, "load_kN: It must be a number."),
        ("punching", {"h0": 1}, "h0: This key is not known."),
        ("punching", {"load_kN": math.nan}, "It must be a number."),
        ("punching", {"load_kN": 10**400}, "outside the range"),
        ("punching", {"at_support": 1}, "It must be one of: false, true."),
        ("hinged-slabs", {"slab": 2.5}, "whole number"),
        ("hinged-slabs", {"loads": [{"slab": 7, "load_kN": 1}]}, "loads.0.slab: 7 is outside the range 1 to 6."),
        ("slab-span", {"continuous": True}, "support_width_m: A value is required."),
        (
            "bent-shares",
            {"loaded_bent": 1, "segments": [{"length_m": 9, "bents": [{"at_m": 1, "stiffness": 1}]}]},
            "turning",
        ),
        ("bent-spans", {"supports": [{"b_m": 0}, {"b_m": 3, "second_b_m": 4}]}, "lean apart"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_range(name, changes, message):
    with pytest.raises(BadInput) as refusal:
        run(name, **changes)
    assert message in str(refusal.value)


@pytest.mark.parametrize("name", catalogue.CALCULATORS)
def test_any_input_within_the_ranges_gives_finite_figures_or_a_refusal(name):
    one, chance, worked = catalogue.CALCULATORS[name], random.Random(name), 0
    for _ in range(8 if name == "plate-moments" else 150):
        changes = {
            part.key: chance.choice([*(part.choices or (part.low, part.high)), None])
            for part in one.inputs
            if isinstance(part, Value) and chance.random() < 0.2
        }
        try:
            result = run(name, **changes)
        except BadInput:
            continue
        json.dumps(to_printed(catalogue.as_data(result)), allow_nan=False)
        worked += all(math.isfinite(step.value) for step in result.working) or -1000
    assert worked > 0
