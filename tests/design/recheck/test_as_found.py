"""Piles that are lost, short or in doubt, and what an outcome says of itself. The bent is that of `support.bents`."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from design.recheck.as_found import supposing_lost
from design.recheck.coverage import needed
from design.recheck.inputs import AsFound, Change, Defect, Loss, StatedResistance
from design.recheck.remedy import with_changes, with_pile
from design.recheck.run import recheck
from tests.support.bents import (
    BEAM,
    CAP,
    SECTION,
    changed,
    check,
    design,
    dolphin,
    flat_slab,
    missing,
    pile,
    raked_pair,
    row,
    with_fender,
)
from wharfsite.cli import main
from wharfsite.serialisation import to_stored


def on_three(**found):
    """With a third pile under a cap at midspan."""
    bent = design(pile("P1", 2), pile("M", 6, found=AsFound(**found)))
    return replace(bent, caps=(*bent.caps, replace(CAP, name="C3", b_m=6)))


def doubtful(stated=None, defect=Defect.STATIC_TEST):
    return design(pile("P1", 2, found=AsFound(defects=(defect,), stated=stated)))


def said(lines):
    return " ".join(map(str, lines))


@pytest.mark.parametrize("loss", Loss)
def test_a_lost_pile_carries_nothing_and_its_cap_supports_nothing(loss):
    result = recheck(on_three(loss=loss))
    built = {(one.key, one.subject): one.value for one in result.as_built.checks}
    assert (built["pile-compression", "P1"], built["beam-sagging", ""]) == approx((720, 720))
    assert not {"M", "C3"} & {subject for _, subject in built}
    assert "M" in result.as_designed.values["unfactored"]["piles"]
    assert result.outcome == "adequate" and "Pile M carries nothing" in said(result.statement.conditions)


def test_a_bent_that_cannot_stand_without_a_pile_does_not_pass():
    assert "mechanism" in missing(supposing_lost(design(), ["P1"]))
    assert "no piles" in missing(supposing_lost(design(), ["P1", "P2"]))


def test_a_lost_pile_needs_no_reading():
    bent = on_three(loss=Loss.BROKEN)
    assert not replace(bent, piles=(bent.piles[0], replace(bent.piles[1], placement=None), bent.piles[2])).provisional


def test_a_replacement_stands_in_the_bent_as_built_and_not_as_designed():
    broken = pile("P1", 2, found=AsFound(loss=Loss.BROKEN, replaced_by="P1a"))
    result = recheck(design(broken, pile("P1a", 2.2)))
    assert result.as_built.values["unfactored"]["piles"]["P1a"]["axial_kN"] == approx(4800 / 7.8, abs=1e-3)
    assert set(result.as_designed.values["unfactored"]["piles"]) == {"P1", "P2"}
    assert str(result.statement.headline) == "Adequate with a pile added"
    assert "P9, which is not in this bent" in missing(on_three(loss=Loss.REPLACED, replaced_by="P9"))


@pytest.mark.parametrize("defect", Defect)
def test_a_pile_in_doubt_gives_no_verdict(defect):
    assert "must state its resistance" in missing(doubtful(defect=defect))


@pytest.mark.parametrize("key", ["pile-compression", "pile-uplift", "pile-moment", "pile-shaft", "pile-together"])
def test_a_pile_in_doubt_passes_no_check_of_its_resistance(key):
    verdicts = [check(doubtful(), key, name).verdict for name in ("P1", "P2")]
    assert verdicts == ["not-enough-data", "within"]


def test_a_pile_in_doubt_still_fails_what_a_sound_one_would():
    weak = pile("P1", 2, section=replace(SECTION, compression_kN=719), found=AsFound(defects=(Defect.STOPPING,)))
    assert recheck(design(weak)).outcome == "not-adequate"


@pytest.mark.parametrize(
    ("found", "outcome"),
    [
        (AsFound(toe_level_m=-41), "adequate"),
        (AsFound(toe_level_m=-40), "adequate"),
        (AsFound(toe_level_m=-39.99), "cannot-tell"),
        (AsFound(toe_level_m=-38.5, stopped_well=True), "adequate"),
        (AsFound(toe_level_m=-18, stopped_well=True), "cannot-tell"),  # under 4T
    ],
)
def test_a_high_toe_is_short_unless_the_stopping_criterion_accepts_it(found, outcome):
    assert recheck(design(pile("P1", 2, found=found))).outcome == outcome


@pytest.mark.parametrize(("found_m", "taken_m"), [(-13, -13), (-4, -10)])
def test_the_lower_mudline_counts(found_m, taken_m):
    found = check(design(pile("P1", 2, found=AsFound(mudline_m=found_m))), "pile-fixity", "P1")
    assert found.value == approx(40 + taken_m)


@pytest.mark.parametrize(("compression_kN", "outcome"), [(720, "adequate"), (719.9, "not-adequate")])
def test_a_stated_resistance_is_what_the_pile_is_judged_by(compression_kN, outcome):
    result = recheck(doubtful(StatedResistance(compression_kN, 100, 300, "Retested", "Li")))
    assert result.outcome == outcome
    assert f"Li states its resistances as {compression_kN} kN" in said(result.statement.conditions)


def test_a_statement_never_raises_a_resistance_and_softens_the_pile():
    generous = doubtful(StatedResistance(9000, 9000, 9000, "x"))
    limits = [check(generous, f"pile-{key}", "P1").limit for key in ("compression", "uplift", "moment")]
    assert limits == [SECTION.compression_kN, SECTION.uplift_kN, SECTION.moment_kNm]
    working = recheck(doubtful(StatedResistance(1000, 0, 300, "x"))).as_built.working
    assert "1/(130 × 1550)" in next(step.numbers for step in working if step.formula.startswith("K ="))


@pytest.mark.parametrize(("defect", "shaft_kN"), [(Defect.STATIC_TEST, 3000), (Defect.LOW_STRAIN_TEST, 900)])
def test_only_a_doubt_about_the_shaft_lowers_the_shafts_resistance(defect, shaft_kN):
    found = check(doubtful(StatedResistance(900, 100, 300, "x"), defect), "pile-together", "P1")
    assert found.value == approx(100 * 720 / shaft_kN)


def test_a_statement_for_a_sound_pile_changes_nothing():
    bent = design(pile("P1", 2, found=AsFound(stated=StatedResistance(1, 0, 0, "x"))))
    assert recheck(bent).outcome == "adequate"


def test_the_command_supposes_a_pile_lost(tmp_path, capsys):
    file = tmp_path / "bent.json"
    file.write_text(json.dumps(to_stored(on_three(), defaults=False)), encoding="utf-8")
    assert main(["check-bent", str(file), "--lost", "M"]) == 0
    assert "Pile M carries nothing: it is supposed to be lost." in capsys.readouterr().out.split("Not checked")[0]
    assert main(["check-bent", str(file), "--lost", "X"]) == 2
    assert "no pile “X”" in capsys.readouterr().err


def test_a_pass_names_the_remedy_that_it_rests_on():
    result = recheck(with_changes(design(pile("P1", 2, (320, 0))), [Change("C1", "width_mm", 1840)]))
    assert result.statement.headline.render("zh-hans") == "桩帽加大后满足要求"
    assert "once the remedy is built: Cap C1 [Width 1840 mm]" in str(result.statement.conditions[0])
    added = recheck(with_pile(design(), pile("P3", 6, placement=None), like="P1")).statement
    assert "Provisional: unmeasured piles are taken at their design positions: P3" in said(added.conditions)


def test_a_shortfall_in_detailing_stands_apart_from_one_in_strength():
    near_the_edge = design(pile("P1", 2, (320, 0)))
    statement = recheck(near_the_edge).statement
    assert (str(statement.headline), statement.in_strength) == ("Not adequate in detailing", ())
    assert said(statement.in_detailing) == "Pile P1: concrete around it"
    weak = recheck(changed(near_the_edge, compression_kN=700)).statement
    assert str(weak.headline) == "Not adequate in strength" and weak.in_detailing and weak.in_strength


@pytest.mark.parametrize(("offset_mm", "lacking"), [(500, "detailing"), (501, "strength")])
def test_a_pile_that_stands_outside_its_cap_fails_in_strength(offset_mm, lacking):
    assert str(recheck(design(pile("P1", 2, (offset_mm, 0)))).statement.headline) == f"Not adequate in {lacking}"


@pytest.mark.parametrize(("compression_kN", "is_said"), [(2999, False), (3000, True)])
def test_a_statement_with_no_reduction_says_so(compression_kN, is_said):
    result = recheck(doubtful(StatedResistance(compression_kN, 100, 300, "x")))
    assert ("with no reduction" in said(result.statement.conditions)) == is_said


def test_what_is_not_checked_reads_as_a_list_in_chinese():
    first = recheck(design()).statement.not_checked[0].render("zh-hans")
    assert first.startswith("基桩：受剪、受扭、") and first.endswith("抗裂或限裂。")


def test_what_is_not_checked_is_what_is_needed_less_what_was_made():
    unchecked = said(recheck(design()).statement.not_checked)
    assert "The piles: shear," in unchecked and "Caps: shear, punching," in unchecked
    assert "bearing in the ground" not in unchecked and "sway in service" in unchecked

    tested = replace(SECTION, ultimate_kN=None, flexibility_m_per_kN=3e-6)
    bent = design(pile("P1", 2, section=tested))
    result = recheck(replace(bent, beam=replace(bent.beam, sway_mm=20)))
    unchecked = said(result.statement.not_checked)
    assert "bearing in the ground [P1]" in unchecked and "sway in service" not in unchecked
    assert result.outcome == "adequate"

    assert "The piles: compression," in said(recheck(design(eta=None)).statement.not_checked)


@pytest.mark.parametrize(
    "bent",
    [with_fender(), raked_pair(), flat_slab(), dolphin(), design(long_beams=(BEAM,), deck=(row(43, 50, 57),))],
)
def test_every_check_that_is_made_is_on_the_list_of_those_needed(bent):
    listed = {(key, subject) for needs in needed(bent) for key in needs.checks for subject in needs.subjects}
    made = {(one.key, one.subject) for one in recheck(bent).as_built.checks}
    assert len(made) > 20 and made <= listed
