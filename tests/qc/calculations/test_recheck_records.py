"""A recheck heeds the project's records, and a designer answers what they raise."""

from datetime import date, timedelta

import pytest

from design.models import Overruling, Recheck, StatedResistance
from qc.actions.findings import close, endorse
from qc.actions.reinspection import background_of
from qc.calculations.rechecks.services import confirm
from qc.demo.quality import CRITERION
from qc.findings.cases import case_of
from qc.models import Route
from qc.reports.findings import finding_record
from tests.support.site import pdf_text
from wharfsite.errors import WrongState
from wharfsite.jobs.worker import run_pending

DAY = date(2026, 3, 2)
LATER = date(2026, 3, 9)
STATED = {"pile": "1-7", "compression_kN": 2600, "uplift_kN": 500, "moment_kNm": 420, "reason": "Report JC-12"}


@pytest.fixture
def site(team):
    """Two bents. The first has a pile over its limit, and a recheck that is adequate."""
    team.enter_design(2)
    team.read_bent(1, {4: (0, 140)})
    assert team.recheck(1).outcome == "adequate"
    return team


def after_rechecking(site):
    """The change has made the recheck stale. Gives the one that follows, as the API does."""
    assert not Recheck.objects.filter(bent__name="1", stale=False).exists()
    run_pending()
    return site.api(site.viewer)("get", f"rechecks/{site.recheck(1).pk}/")


def missing(made):
    return " ".join(made["result"]["as_built"]["missing"])


def conditions(made):
    return " ".join(made["statement"]["conditions"])


def post(site, what, body, expect=201):
    return site.api(site.designer)("post", f"rechecks/{site.recheck(1).pk}/{what}/", body, expect, format="json")


def fail(site, kind="static", day=DAY):
    site.enter("pile-tests", pile="1-7", kind=kind, tested_on=day, passed=False)


def test_a_break_reopens_what_was_accepted_and_a_replacement_takes_the_load(site):
    confirm(site.designer, site.recheck(1))
    close(site.supervisor, site.finding("1-4"), Route.RECALCULATION)
    site.enter("driving-events", pile="1-1", kind="break", happened_on=DAY)
    made = after_rechecking(site)
    assert made["outcome"] == "not-adequate" and "Pile 1-1 carries nothing: it broke." in conditions(made)
    assert site.finding("1-4").closed_at is None

    like = {"kind": "steel-pipe", "size_mm": 1000.0, "cutoff_level_m": 2.2, "toe_level_m": -44.0, "mudline_m": -12.3}
    site.edit("piles", name="1-1a", a_m=1.5, b_m=2.2, bent="1", **like)
    site.enter("driving-events", pile="1-1", kind="replacement", happened_on=DAY, replacement="1-1a")
    made = after_rechecking(site)
    assert (made["statement"]["headline"], made["provisional"]) == ("Adequate with a pile added", True)


def test_a_break_calls_for_a_recheck_of_a_bent_that_has_none(site):
    site.enter("driving-events", pile="2-1", kind="break", happened_on=DAY)
    run_pending()
    assert site.recheck(2).outcome == "not-adequate"


def test_no_outside_calculation_accepts_a_break_that_fails_the_bent(site):
    site.enter("driving-events", pile="1-1", kind="break", happened_on=DAY)
    finding = site.finding("1-1")
    with pytest.raises(WrongState, match="no recheck that is up to date"):
        endorse(site.designer, finding, "JS-1")
    run_pending()
    with pytest.raises(WrongState, match="does not show the bent to be adequate"):
        endorse(site.designer, finding, "JS-1")
    assert "Not adequate in strength" in site.browser(site.viewer).get(site.url("finding", finding.pk)).text


def test_a_closed_findings_record_begins_with_what_its_recheck_rests_on(site):
    confirm(site.designer, site.recheck(1))
    close(site.supervisor, site.finding("1-4"), Route.RECALCULATION)
    _, outcome, not_checked, *_ = finding_record(site.finding("1-4"))
    assert "no record that they met a stopping criterion" in str(outcome.lines[0])
    assert "punching" in " ".join(map(str, not_checked.lines))


def test_a_repaired_pile_is_in_doubt_and_may_be_written_off(site):
    site.enter("driving-events", pile="1-7", kind="break", happened_on=DAY)
    run_pending()
    close(site.supervisor, site.finding("1-7"), Route.REPAIR, "XB-1")
    assert "it broke and was repaired" in missing(after_rechecking(site))
    post(site, "resistance", STATED | {"compression_kN": 0})
    assert "1-7 carries nothing, as designer has stated. Reason: Report JC-12" in conditions(after_rechecking(site))


def test_a_refused_pile_carries_nothing_until_it_is_redone(site):
    close(site.supervisor, site.finding("1-4"), Route.REFUSAL, comment="Pull it")
    assert "Pile 1-4 carries nothing: it was refused." in conditions(after_rechecking(site))
    site.read("1-4", 5, 5)
    assert "carries nothing" not in conditions(after_rechecking(site))


def test_the_latest_test_of_each_kind_counts(site):
    fail(site, "low-strain")
    assert "failed its integrity test" in missing(after_rechecking(site))
    site.enter("pile-tests", pile="1-7", kind="static", tested_on=LATER, passed=True)
    assert site.recheck(1).outcome == "cannot-tell"
    site.enter("pile-tests", pile="1-7", kind="low-strain", tested_on=LATER, passed=True)
    assert "is still open" in missing(after_rechecking(site))
    close(site.supervisor, site.finding("1-7"), Route.REINSPECTION)
    assert after_rechecking(site)["outcome"] == "adequate"


@pytest.mark.parametrize(("days", "counts"), [(24, False), (25, True)])
def test_a_pass_before_the_pile_had_rested_undoes_no_failure(site, days, counts):
    site.enter("driving-records", pile="1-7", driven_on=DAY)
    fail(site)
    site.enter("pile-tests", pile="1-7", kind="static", tested_on=DAY + timedelta(days), passed=True, soil="mud")
    assert ("failed its static load test" not in missing(after_rechecking(site))) == counts
    assert (case_of(site.finding("1-7")).verdict == "within") == counts


def test_a_record_that_is_corrected_or_deleted_clears_nothing_by_itself(site):
    test = site.enter("pile-tests", pile="1-7", kind="static", tested_on=DAY, passed=False)
    broke = site.enter("driving-events", pile="1-1", kind="break", happened_on=DAY)
    site.enter("pile-tests", pk=test.pk, passed=True)
    site.api(site.engineer)("delete", f"driving-events/{broke.pk}/", expect=204)
    made = after_rechecking(site)
    assert made["outcome"] == "cannot-tell" and len(made["result"]["doubts"]) == 2
    corrected, deleted = (" ".join(map(str, background_of(site.finding(pile)))) for pile in ("1-7", "1-1"))
    assert "2026-03-02: failed." in corrected and "changed by site-engineer" in corrected
    assert "The pile broke on 2026-03-02." in deleted and "was deleted by site-engineer" in deleted


def test_cast_concrete_with_no_bent_is_warned_of(wharf):
    typed = {"name": "ZM1", "kind": "cast-concrete", "typing": "1"}
    client = wharf.browser(wharf.engineer)
    assert "reaches no recheck" in client.post(wharf.url("edit-elements-new"), typed).text
    assert "reaches no recheck" not in client.post(wharf.url("edit-elements-new"), typed | {"bent": "1"}).text


def test_a_high_toe_is_in_doubt_until_a_criterion_accepts_it(site):
    site.enter("driving-records", pile="1-7", driven_on=DAY, toe_level_m=-43.0, final_set_mm=2.0, mudline_m=-6.0)
    made = after_rechecking(site)
    assert "its toe is 1 m above the design level" in missing(made)
    site.enter("stop-criteria", **CRITERION)
    assert after_rechecking(site)["outcome"] == "adequate"
    site.enter("driving-records", pile="1-6", driven_on=DAY, toe_level_m=-44.0, head_level_m=2.19)
    assert "1-6 was driven to 2.19 m" in missing(after_rechecking(site))


def test_a_stated_resistance_is_printed_and_lapses_on_worse_news(site):
    fail(site)
    assert after_rechecking(site)["outcome"] == "cannot-tell"
    with pytest.raises(WrongState, match="lacks data"):
        confirm(site.designer, site.recheck(1))
    assert "pile" in post(site, "resistance", STATED | {"pile": "1-6"}, 400)
    assert "only 3000" in post(site, "resistance", STATED | {"compression_kN": 3001}, 400)["compression_kN"][0]
    assert "reason" in post(site, "resistance", STATED | {"reason": " "}, 400)
    post(site, "resistance", STATED)
    made = after_rechecking(site)
    assert (made["outcome"], made["statement"]["marks"]) == ("adequate", ["Stated resistance"])
    sheet = pdf_text(site.api(site.viewer)("get", f"rechecks/{made['id']}/file/"))
    assert sheet.index("Report JC-12") < sheet.index("Not checked") < sheet.index("Checks, worst first")

    fail(site, day=LATER)
    assert "must state its resistance" in missing(after_rechecking(site))


def test_a_designer_states_and_withdraws_a_resistance_in_the_browser(site):
    fail(site)
    run_pending()
    client = site.browser(site.designer, "zh-hans")
    address = site.url("state-resistance", site.recheck(1).pk)
    assert address in client.get(site.url("recheck", site.recheck(1).pk)).text
    page = client.post(address, STATED | {"reason": "<b>复测</b>"}, follow=True)
    assert "&lt;b&gt;复测" in page.text and after_rechecking(site)["outcome"] == "adequate"
    client.post(address, STATED)
    assert StatedResistance.objects.count() == 1, "a stale recheck takes no answer"
    client.post(site.url("withdraw-resistance", StatedResistance.objects.get().pk))
    assert after_rechecking(site)["outcome"] == "cannot-tell"


def test_an_overruling_covers_the_bents_of_its_type_and_lapses_with_its_figures(site):
    site.read_bent(2, {4: (0, 140)})
    site.edit("bent-types", "HL1", shear_kN=33_000.0)
    (doubt,) = after_rechecking(site)["result"]["doubts"]
    assert "doubts" in post(site, "overrule", {"doubts": ["other"], "reason": "x"}, 400)
    client = site.browser(site.designer)
    client.post(site.url("overrule", site.recheck(1).pk), {"doubts": [doubt["key"]], "reason": "Steel section inside"})
    made = after_rechecking(site)
    assert "Overruled by designer" in conditions(made) and "Steel section inside" in conditions(made)
    assert site.recheck(1).outcome == site.recheck(2).outcome == "adequate"
    assert "Overruled" in client.get(site.url("findings")).text

    site.edit("bent-types", "HL1", shear_kN=330_000.0)
    assert after_rechecking(site)["outcome"] == "cannot-tell"
    site.edit("bent-types", "HL1", shear_kN=33_000.0)
    run_pending()
    site.api(site.designer)("post", f"overrulings/{Overruling.objects.get().pk}/withdraw/")
    assert after_rechecking(site)["outcome"] == "cannot-tell"


def test_an_open_finding_on_a_cap_is_a_doubt_of_its_bent_alone(site):
    site.read_bent(2, {4: (0, 140)})
    other = site.recheck(2)
    site.enter("elements", name="ZM1-3", kind="cast-concrete", bent="1")
    site.measure("ZM1-3", "joint-mortar", 90)
    (doubt,) = after_rechecking(site)["result"]["doubts"]
    assert "ZM1-3" in doubt["reason"]
    post(site, "overrule", {"doubts": [doubt["key"]], "reason": "Cover alone"})
    assert after_rechecking(site)["outcome"] == "adequate" and site.recheck(2) == other
    close(site.supervisor, site.last_finding(), Route.REPAIR, "XB-2")
    assert not after_rechecking(site)["statement"]["marks"]


def test_a_pile_lost_in_another_bent_sends_this_one_more_of_a_ships_force(team):
    def share():
        working = team.recheck(1).result["as_built"]["working"]
        return next(step["value"] for step in working if step["formula"] == "η")

    team.enter_whole_design(3)
    team.read_bent(1, {4: (0, 140)})
    before = share()
    team.enter("driving-events", pile="3-2", kind="break", happened_on=DAY)
    after_rechecking(team)
    assert share() > before


def test_anyone_may_ask_what_if_a_pile_is_lost(site):
    made = site.recheck(1)
    asked = site.api(site.viewer)("post", f"rechecks/{made.pk}/what-if/", {"lost": ["1-1"]}, format="json")
    assert asked["outcome"] == "not-adequate" and "Cross beam: hogging" in asked["statement"]["in_strength"]
    assert "no pile" in post(site, "what-if", {"lost": ["2-1"]}, 400)["lost"][0]
    page = site.browser(site.viewer, "zh-hans").get(site.url("what-if", made.pk), {"lost": "1-1"})
    assert "桩 1-1 不计承载：假定失效。" in page.text
    assert site.recheck(1) == made


@pytest.mark.parametrize(
    ("table", "typed", "warning"),
    [
        ("loads", {"kind": "general-cargo", "b_m": 3, "to_b_m": 9, "down_kN_per_m": -20}, "acts upward"),
        ("loads", {"kind": "berthing", "b_m": 0, "along_kN": -100}, "oppose each other"),
        ("caps", {"b_m": 21, "length_mm": 900, "width_mm": 900, "height_mm": 900, "fc_MPa": 80}, "no such section"),
        ("pile-sections", {"kind": "concrete-pipe", "size_mm": 600, "moment_kNm": 400_000}, "no such section"),
    ],
)
def test_the_form_warns_as_it_is_typed(wharf, table, typed, warning):
    typed = typed | {"name": "new", "bent_type": "HL1", "typing": "1"}
    assert warning in wharf.browser(wharf.designer).post(wharf.url(f"edit-{table}-new"), typed).text
    assert "new" not in [row["name"] for row in wharf.api(wharf.viewer)("get", f"{table}/")["results"]]
