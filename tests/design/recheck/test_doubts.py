"""Input that is hard to believe, on the two-pile bent of `support.bents`. Its concrete weighs 450 + 2 × 90 kN."""

import math
from dataclasses import replace

import pytest

from design.recheck.doubting import doubts_of
from design.recheck.inputs import Change, ConcreteFinding, Load, LongLoad, Overruling
from design.recheck.remedy import with_changes
from design.recheck.run import as_built, recheck
from tests.support.bents import BEAM, FENDER, SELF_WEIGHT, STEEL, changed, design, missing, pile

CARGO = Load("Q", "general-cargo", 0, to_b_m=12, down_kN_per_m=20)


def under(*loads):
    return design(loads=loads, overruled=())


def kinds(bent):
    return [doubt.key.partition(":")[0] for doubt in doubts_of(bent)]


def test_a_plain_bent_raises_no_doubt():
    assert recheck(under(SELF_WEIGHT, CARGO)).outcome == "adequate"


@pytest.mark.parametrize(("total_kN", "doubts"), [(630 * 24 / 25, []), (630 * 24 / 25 - 0.1, ["too-light"])])
def test_permanent_load_is_at_least_the_concrete_at_24_kN_per_m3(total_kN, doubts):
    halves = (replace(SELF_WEIGHT, down_kN_per_m=total_kN / 24), Load("P", "permanent", 5, down_kN=total_kN / 2))
    assert kinds(under(*halves, CARGO)) == doubts


def test_only_weight_that_is_there_in_service_counts():
    assert kinds(under(replace(SELF_WEIGHT, situation="transient"), CARGO)) == ["too-light"]
    buoyancy = Load("U", "permanent", 6, down_kN=-900, water_level="extreme-high")
    assert kinds(under(SELF_WEIGHT, buoyancy, CARGO)) == []


@pytest.mark.parametrize(("own_weight", "doubts"), [(18, []), (17, ["too-light"])])
def test_a_frame_member_brings_its_concrete_and_its_entered_weight(own_weight, doubts):
    bent = under(replace(SELF_WEIGHT, down_kN_per_m=630 * 0.96 / 12), CARGO)
    assert kinds(replace(bent, members=(replace(FENDER, weight_kN_per_m=own_weight),))) == doubts


@pytest.mark.parametrize(
    "others", [(), (replace(CARGO, down_kN_per_m=0),), (replace(CARGO, situation="transient"),)], ids=str
)
def test_a_wharf_needs_a_variable_load_in_service(others):
    assert "no variable load" in missing(under(SELF_WEIGHT, *others))


def test_under_construction_a_transient_load_will_do():
    bent = under(SELF_WEIGHT, replace(CARGO, situation="transient"))
    assert as_built(bent, under_construction=True).outcome == "adequate"


@pytest.mark.parametrize(
    ("loads", "doubts"),
    [
        ([replace(CARGO, down_kN_per_m=-0.1)], ["upward"]),
        ([Load("W", "vehicle", 4, down_kN=-50)], ["upward"]),
        ([Load("C", "crane", 2, down_kN=-50)], ["upward"]),
        ([Load("C", "crane", 2, down_kN=-50), Load("D", "crane", 10, down_kN=400)], []),
        ([Load("M", "mooring", 2, down_kN=-50)], []),
        ([Load("U", "wave", 0, to_b_m=12, down_kN_per_m=-20)], []),
    ],
)
def test_a_weight_acts_downward(loads, doubts):
    assert kinds(under(SELF_WEIGHT, *loads)) == doubts


CREST = Load("crest", "wave", 0, along_kN=48)
SLAM = Load("slam", "wave", 0, to_b_m=6, down_kN_per_m=10)


@pytest.mark.parametrize(
    ("first", "second", "is_doubted"),
    [
        (CREST, replace(CREST, along_kN=-40), True),
        (CREST, replace(CREST, along_kN=-40, b_m=12), True),
        (CREST, replace(CREST, along_kN=40), False),
        (CREST, replace(CREST, along_kN=-40, action="trough"), False),
        (replace(CREST, action="sea"), replace(CREST, kind="current", action="sea", along_kN=-4), True),
        (replace(CREST, water_level="design-high"), replace(CREST, along_kN=-40, water_level="design-low"), False),
        (replace(CREST, water_level="design-high"), replace(CREST, along_kN=-40), True),
        (CREST, replace(CREST, along_kN=-40, situation="transient"), False),
        (replace(CREST, along_a_kN=5), replace(CREST, along_a_kN=-5), True),
        (replace(CREST, moment_kNm=5), replace(CREST, moment_kNm=-5), True),
        (SLAM, replace(SLAM, b_m=5.9, to_b_m=12, down_kN_per_m=-10), True),
        (SLAM, replace(SLAM, b_m=6, to_b_m=12, down_kN_per_m=-10), False),
        (SLAM, Load("lift", "wave", 6, down_kN=-10), True),
    ],
)
def test_opposed_loads_in_one_action(first, second, is_doubted):
    assert kinds(under(SELF_WEIGHT, first, replace(second, name="other"))) == ["opposed"] * is_doubted


RING_M2 = math.pi * (0.8**2 - 0.58**2) / 4


def with_beam(**figures):
    bent = under(SELF_WEIGHT, CARGO)
    return replace(bent, beam=replace(bent.beam, **figures))


def with_cap(**figures):
    bent = under(SELF_WEIGHT, CARGO)
    return replace(bent, caps=(replace(bent.caps[0], **figures), bent.caps[1]))


def with_section(**figures):
    return changed(under(SELF_WEIGHT, CARGO), **figures)


def with_steel(**figures):
    return changed(replace(under(SELF_WEIGHT, CARGO), piles=(pile("P", 2, kind=STEEL),)), wall_mm=10, **figures)


def with_member(**figures):
    return replace(under(SELF_WEIGHT, CARGO), members=(replace(FENDER, **figures),))


def with_long_beam(**figures):
    beam = replace(BEAM, loads=(*BEAM.loads, LongLoad("Q", "crowd", down_kN_per_m=5)), **figures)
    return replace(under(SELF_WEIGHT, CARGO), long_beams=(beam,))


@pytest.mark.parametrize(
    ("make", "key", "most"),
    [
        (with_beam, "sagging_kNm", 0.35 * 19_100 * 1.5**2),
        (with_beam, "hogging_kNm", 0.35 * 19_100 * 1.5**2),
        (with_beam, "shear_kN", 0.25 * 19_100 * 1.5),
        (with_beam, "torsion_kNm", 0.25 * 19_100 * (3 * 1.5 - 1) / 6),
        (with_section, "compression_kN", 2 * 35_900 * RING_M2),
        (with_section, "ultimate_kN", 4 * 35_900 * RING_M2),
        (with_section, "shaft_tension_kN", 35_900 * RING_M2),
        (with_section, "uplift_kN", 6000),
        (with_section, "moment_kNm", 0.4 * 35_900 * RING_M2 * 0.8),
        (with_section, "shaft_kNm", 0.4 * 35_900 * RING_M2 * 0.8),
        (with_steel, "shaft_kNm", 0.4 * 460_000 * math.pi * 0.79 * 0.01 * 0.8),
        (with_cap, "As_b_mm2", 0.05 * 1800 * 1000),
        (with_cap, "As_a_mm2", 0.05 * 2000 * 1000),
        (with_cap, "h0_mm", 1000),
        (with_cap, "fy_MPa", 500),
        (with_cap, "fc_MPa", 50),
        (with_cap, "moment_kNm", 0.35 * 35_900 * 1.8),
        (with_member, "in_plane_kNm", 0.35 * 19_100 * 0.8 * 0.9**2),
        (with_member, "out_of_plane_kNm", 0.35 * 19_100 * 0.9 * 0.8**2),
        (with_member, "tension_kN", 19_100 * 0.8 * 0.9),
        (with_long_beam, "sagging_kNm", 0.35 * 19_100 * 0.6 * 1.2**2),
    ],
)
def test_a_resistance_that_no_such_section_could_have(make, key, most):
    assert kinds(make(**{key: most})) == []
    assert kinds(make(**{key: most + 0.01})) == ["impossible"]


@pytest.mark.parametrize(
    ("loads", "doubts"),
    [
        ((LongLoad("G", "permanent", down_kN_per_m=17.28), LongLoad("Q", "crowd", down_kN_per_m=5)), []),
        ((LongLoad("G", "permanent", down_kN_per_m=17.2), LongLoad("Q", "crowd", down_kN_per_m=5)), ["long-too-light"]),
        ((LongLoad("G", "permanent", down_kN_per_m=50),), ["long-no-variable-load"]),
    ],
)
def test_a_longitudinal_beams_loads_are_doubted_alike(loads, doubts):
    assert kinds(replace(under(SELF_WEIGHT, CARGO), long_beams=(replace(BEAM, loads=loads),))) == doubts


def overruling_all(bent):
    return replace(bent, overruled=tuple(Overruling(one.key, "It is hollow.", "Li") for one in doubts_of(bent)))


def test_an_overruling_is_printed_and_lapses_when_the_figures_change():
    light = overruling_all(under(replace(SELF_WEIGHT, down_kN_per_m=40), CARGO))
    result = recheck(light)
    assert result.outcome == "adequate" and not result.doubts
    assert "Overruled by Li: The permanent loads come to 480 kN" in str(result.statement.conditions[0])
    assert "It is hollow." in str(result.statement.conditions[0])
    assert "in tonnes" in missing(replace(light, loads=(replace(SELF_WEIGHT, down_kN_per_m=4), CARGO)))


def test_an_overruling_of_weight_outlasts_a_remedy():
    light = overruling_all(under(replace(SELF_WEIGHT, down_kN_per_m=40), CARGO))
    assert recheck(with_changes(light, [Change("C1", "length_mm", 2200)])).outcome == "adequate"


def test_no_overruling_passes_a_check_that_fails():
    assert recheck(overruling_all(with_beam(sagging_kNm=100, shear_kN=1e6))).outcome == "not-adequate"


def test_a_finding_on_a_cap_is_a_doubt():
    assert "F7 on ZM-1" in missing(design(concrete_findings=(ConcreteFinding(7, "ZM-1"),)))


@pytest.mark.parametrize(
    ("ground", "is_doubted"),
    [({"eta": 1}, False), ({"eta": 0.99}, True), ({"m_kN_m4": 1e6}, False), ({"m_kN_m4": 1.01e6}, True)],
)
def test_ground_that_no_site_has(ground, is_doubted):
    assert kinds(replace(under(SELF_WEIGHT, CARGO), **ground)) == ["ground"] * is_doubted


@pytest.mark.parametrize(("mudline_m", "doubts"), [(2, []), (2.01, ["buried"])])
def test_a_mudline_above_the_head(mudline_m, doubts):
    assert kinds(design(pile("P1", 2, mudline_m=mudline_m), loads=(SELF_WEIGHT, CARGO))) == doubts
