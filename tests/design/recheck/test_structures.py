"""Fender members, raked pairs, flat slabs and dolphins, by statics on the two-pile bent of `support.bents`."""

import json
import math
from dataclasses import replace

import pytest
from pytest import approx

from design.recheck.inputs import Load
from design.recheck.run import recheck
from tests.support.bents import (
    FENDER,
    SELF_WEIGHT,
    SHIP,
    check,
    design,
    dolphin,
    flat_slab,
    missing,
    pile,
    raked_pair,
    with_fender,
)
from wharfsite.cli import main
from wharfsite.serialisation import to_printed, to_stored


def test_a_fender_member_is_a_cantilever_in_two_planes_and_torsion():
    expected = {
        "tension": 1.2 * 18 * 3,
        "compression": 0,
        "in-plane": 1.5 * 200 * 2.5,
        "out-of-plane": 1.5 * 50 * 2.5,
        "torsion": 1.5 * 50 * 0.5,
        "shear": 1.5 * 200,
        "shear-along-a": 1.5 * 50,
        "together": 100 * (64.8 / 2000 + 750 / 1500 + 187.5 / 1000 + 37.5 / 200),
    }
    found = {c.key.removeprefix("member-"): c.value for c in recheck(with_fender()).as_built.checks if c.subject == "F"}
    assert found == approx(expected)


def test_forces_that_each_pass_can_fail_together():
    over = [c.key for c in recheck(with_fender(in_plane_kNm=1000)).as_built.checks if c.verdict == "over"]
    assert over == ["member-together"]


def test_a_level_member_sags_under_its_own_weight():
    arm = replace(FENDER, name="A", from_level_m=-1, to_b_m=4.5)
    found = check(design(members=(FENDER, arm)), "member-in-plane", "A")
    assert found.value == approx(1.2 * 18 * 4**2 / 2)


@pytest.mark.parametrize(
    ("others", "why"),
    [
        ({"from_level_m": 1.25}, "ends 750 mm from the axis"),
        ({"from_level_m": 1}, "mechanism"),
        ({"on_pile": True}, "must end at one pile, but 0"),
        ({"torsion_kNm": None}, "enter its resistance to torsion"),
        ({"from_b_m": 11, "to_b_m": 11}, "Load S lies off"),
    ],
)
def test_a_frame_that_is_not_whole_gives_no_verdict(others, why):
    bent = with_fender(**others)
    assert why in missing(replace(bent, loads=(SELF_WEIGHT, replace(SHIP, level_m=-4 if "to_b_m" in others else -0.5))))


def test_a_wall_past_half_its_section_gives_no_verdict():
    for wall, lacks in ((450, False), (451, True)):
        bent = replace(with_fender(), members=(replace(FENDER, wall_mm=wall),))
        assert ("thicker than half" in " ".join(map(str, recheck(bent).as_built.missing))) == lacks


def test_the_simplified_method_gives_the_textbook_pile_forces():
    """N = V/(2·cos α) + H/(2·sin α). Here the frame is the same structure, so it agrees."""
    both, angle = recheck(raked_pair()).as_built.values["cross_check"], math.atan(0.25)
    for figures in both.values():
        assert figures["piles"]["R"] == approx(720 / 2 / math.cos(angle) + 140 / 2 / math.sin(angle), rel=1e-4)
        assert (figures["piles"]["P2"], figures["sagging_kNm"]) == approx((720, 720), rel=1e-4)
    assert recheck(design()).as_built.values["cross_check"] is None


def test_the_section_between_a_raked_pair():
    """On the +B half: the pile lifts 360 + 280 at 0.5 m and pushes 90 + 70 inward, 0.5 m below the section's centre.

    The span presses 480 at 0.6 m, and half the deck's 140 pulls outward at the top. On the −B half: 80, 20 and 240.
    """
    found = check(raked_pair(compression_kN=9000, tension_kN=900, moment_kNm=400), "cap-eccentric", "C1")
    halves = (640 * 0.5 - 480 * 0.6 - 160 * 0.5 - 70 * 0.5, 80 * 0.5 - 240 * 0.6 - 20 * 0.5 + 70 * 0.5)
    unloaded = 360 * 0.5 - 480 * 0.6 - 90 * 0.5
    assert max(map(abs, halves)) < abs(unloaded)
    assert [step.value for step in found.working] == approx([-90, unloaded, 100 * (90 / 9000 + 153 / 400)], rel=1e-3)
    pulled = replace(
        raked_pair(), loads=(replace(SELF_WEIGHT, down_kN_per_m=1e-9), Load("M", "mooring", 0, along_kN=100))
    )
    pulled = replace(pulled, caps=raked_pair(compression_kN=9000, tension_kN=900, moment_kNm=400).caps)
    assert abs(check(pulled, "cap-eccentric", "C1").working[1].value) == approx(
        280 * 0.5 - 70 * 0.5 - 70 * 0.5, rel=1e-3
    )
    assert "between the raked piles" in missing(raked_pair())


def test_a_flat_slabs_bands():
    bent, reduced = flat_slab(Load("W", "vehicle", 6, down_kN=100)), 0.7 * (8 - 2 / 3 * 2) ** 2 / 8**2
    assert check(bent, "strip-sagging").value == approx(0.55 * reduced * 720 + 1.4 * 200)
    assert check(bent, "strip-middle-sagging").value == approx(0.45 * (reduced * 720 + 1.4 * 200))
    assert check(bent, "strip-hogging").value == approx(0.75 * 240), "a cantilever's moment is not reduced"
    assert check(bent, "strip-middle-hogging").value == approx(0.25 * 240)


def test_a_flat_slabs_spans_run_from_each_caps_own_pile_to_the_next():
    """A third pile makes two spans of 4 m. Of each cap, a third of the span counts (6.0.7)."""
    bent = flat_slab(Load("W", "vehicle", 4, down_kN=500))
    bent = replace(bent, piles=(*bent.piles, pile("M", 6)), caps=(*bent.caps, replace(bent.caps[0], name="C3", b_m=6)))
    reduced = 0.7 * (4 - 2 / 3 * 4 / 3) ** 2 / 4**2
    assert f"0.55 × {reduced:.4f}" in str(check(bent, "strip-sagging").working[-1].label)


def test_a_load_at_a_level_of_its_own_still_presses_down():
    bent = design(loads=(SELF_WEIGHT, Load("W", "vehicle", 6, down_kN=100, level_m=4)))
    assert check(bent, "pile-compression", "P1").value == approx(720 + 1.4 * 50)


def test_a_frame_must_pass_through_the_joint_of_its_cap():
    bent = with_fender()
    bent = replace(bent, caps=(replace(bent.caps[0], joint_level_m=1), bent.caps[1]))
    assert "No member passes through the joint of cap C1" in missing(bent)


def test_a_flexible_strip_needs_fixed_piles():
    assert "must be taken as fixed" in missing(flat_slab(EI_vertical_kNm2=1e5))


@pytest.mark.parametrize(("offset", "outcome"), [(-100, "adequate"), (-101, "not-adequate")])
def test_a_dolphins_edge_distance(offset, outcome):
    found = check(dolphin((offset, 0)), "cap-surround", "P")
    assert (found.value, found.limit, found.clause.clause) == (approx(600 + offset), 500, "7.1.6")
    assert recheck(dolphin((offset, 0))).outcome == outcome


def test_the_command_repeats_a_recheck_exactly(tmp_path, capsys):
    bent, file = with_fender(), tmp_path / "bent.json"
    file.write_text(json.dumps(to_stored(bent, defaults=False)), encoding="utf-8")
    assert main(["check-bent", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["as_built"] == to_printed(recheck(bent).as_built)
    assert main(["check-bent", str(file)]) == 0 and "all acting together" in capsys.readouterr().out
    file.write_text(json.dumps(to_stored(replace(bent, safety_class=7))), encoding="utf-8")
    assert main(["check-bent", str(file)]) == 2 and "safety_class" in capsys.readouterr().err
