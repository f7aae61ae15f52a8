"""Calculators, rechecks and construction stages agree, where they work the same clause of JTJ 291-98."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from design.calculators.working import Working
from design.codes.formula import Formula
from design.codes.jtj291 import caps
from design.construction.slab import Slab, Spanning, slab_checks
from design.construction.standing import Patch
from design.recheck.run import recheck
from tests.support.bents import PIPE, SECTION, SQUARE, check, design, flat_slab, pile
from tests.support.calculators import run


def test_a_formula_has_one_value_whether_printed_or_not():
    formula = Formula("a = max(x - c*D, 0)", "mm", "4.3.4.1")
    working = Working("JTJ 291-98", {"x": 500, "D": 800})
    assert working.apply("", "", formula.with_factors(c=0.25)) == formula.of(x=500, c=0.25, D=800) == 300
    assert (working.steps[0].formula, working.steps[0].numbers) == (
        "a = max(x − 0.25·D, 0)",
        "max(500 − 0.25 × 800, 0)",
    )


@pytest.mark.parametrize(("on_rock", "length_m"), [(False, 12), (True, 42)])
def test_axial_flexibility(on_rock, length_m):
    bent = design(pile("P1", 2, section=replace(SECTION, on_rock=on_rock)))
    steps = recheck(bent).as_built.working
    rechecked = next(step.value for step in steps if str(step.label) == "Pile P1: axial flexibility")
    area_m2 = math.pi * (0.8**2 - 0.58**2) / 4
    calculated = run("pile-flexibility", on_rock=on_rock, length_m=length_m, area_m2=area_m2)
    assert rechecked == approx(calculated.values["flexibility_m_per_kN"])


@pytest.mark.parametrize(("kind", "shape"), [(PIPE, "pipe"), (SQUARE, "square")])
def test_bending_of_a_cap(kind, shape):
    rechecked = check(design(pile("P1", 2, (0, -200), kind=kind, size_mm=600)), "cap-bending-b", "C1")
    force, lever = rechecked.working[:2]
    calculated = run(
        "cap-bending",
        pile_shape=shape,
        pile_size_mm=600,
        load_kN=force.value,
        load_from_design_axis_mm=500,
        pile_offset_away_from_load_mm=200,
        As_mm2=4000,
    )
    assert (lever.value, rechecked.value, rechecked.limit) == approx(
        tuple(calculated.values[key] for key in ("lever_mm", "moment_kNm", "capacity_kNm"))
    )


@pytest.mark.parametrize("size_mm", [600, 601, 1500])
def test_edge_of_a_dolphin(size_mm):
    assert caps.least_edge_mm(size_mm) == run("dolphin-edge", pile_size_mm=size_mm).values["least_mm"]


def test_bands_of_a_flat_slab():
    calculated = run("flat-slab-moments", span_m=8, cap_m=2, span_kNm=720).values
    assert check(flat_slab(), "strip-sagging").value == approx(calculated["span_pile_band_kNm"])
    assert check(flat_slab(), "strip-middle-sagging").value == approx(calculated["span_middle_band_kNm"])


@pytest.mark.parametrize("y_m", [1, 3.5])
def test_width_of_a_one_way_slab(y_m):
    slab = Slab("S", 0, 7, Spanning.ALONG_A, thickness_m=0.4, h0_m=0.34, weight_kPa=0)
    wheel = Patch((2.1, 2.3), (y_m - 0.4, y_m + 0.4), 100)
    sagging = next(slab_checks(slab, "vehicle", [wheel], [0, 4.4], []))
    width_m = run("slab-widths", x_m=2.2, y_m=y_m).values["moment_width_m"]
    assert sagging.value == approx(1.3 * 100 * (4.4 / 4 - 0.2 / 8) / width_m)
