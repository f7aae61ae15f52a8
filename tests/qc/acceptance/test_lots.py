import pytest

from design.models import Recheck
from qc.acceptance.lots.doubts import doubts_of
from qc.acceptance.lots.services import decide, fingerprint_of, submit
from qc.acceptance.lots.sheet import sheet_of
from qc.acceptance.lots.signatures import signed_sheet
from qc.acceptance.roll_up import roll_up
from qc.actions.findings import close
from qc.dashboard.totals import by_work, totals_of
from qc.demo.files import workbook
from qc.elements.register.services import accept
from qc.inspection.assessment import Point, Sheet
from qc.models import Lot, LotRevision
from qc.tolerances.items import Work
from tests.support.quality import CRITERION, DAY
from tests.support.site import pdf_text
from wharfsite.errors import BadFields, NotAllowed, WrongState
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.services import set_role
from wharfsite.results import Verdict


def sheet(within, *over, **more):
    points = [Point("A", "bow", 0, "", Verdict.WITHIN, 0.5, 1)] * within
    return Sheet((), Work.PRECASTING, (*points, *(Point("B", "bow", 0, "", Verdict.OVER, s, 1, **more) for s in over)))


def faults(found):
    return " ".join(map(str, found.faults))


def test_the_rate_and_the_worst_point_on_their_limits():
    assert not sheet(80, *[1.1] * 20).faults and "Only 79.9 %" in faults(sheet(7999, *[1.1] * 2001))
    assert not sheet(9, 1.5).faults and not sheet(9, -1.5).faults
    assert "Past 1.5 times the limit: B" in faults(sheet(99, -1.51))
    assert "admits no exception" in faults(sheet(99, 1.01, strict=True))
    assert not sheet(1, 4.0, conceded=True).faults and sheet(1, 4.0, conceded=True).rate == 50


def test_points_with_no_limit_pass_nothing():
    assert "no reading that can be judged" in faults(
        Sheet((), Work.CASTING, (Point("A", "x", 0, "", Verdict.NO_LIMIT, 0, 1),))
    )


def state(lot):
    return Lot.objects.get(pk=lot.pk).state


def test_a_lot_is_submitted_checked_returned_and_accepted(team):
    lot, contractor, supervisor = (
        team.enter("lots", name="YZ", work="precasting"),
        team.api(team.engineer),
        team.api(team.supervisor),
    )
    team.made_beam(), team.beam("L2")
    assert "Missing Bow: L2" in contractor("post", f"lots/{lot.pk}/submit/", {"inspected": True}, 409)["detail"]
    contractor("delete", f"elements/{contractor('get', 'elements/?name=L2')['results'][0]['id']}/", expect=204)
    assert "inspected" in contractor("post", f"lots/{lot.pk}/submit/", {}, 400)
    submit(team.engineer, lot, True)
    seen = supervisor("get", f"lots/{lot.pk}/sheet/")["fingerprint"]
    spot = team.measure("L1", "bow", 13, team.supervisor)
    assert state(lot) == "submitted" and spot.by_supervisor
    decision = {"accept": True, "inspected": True}
    assert (
        "has changed" in supervisor("post", f"lots/{lot.pk}/decide/", decision | {"fingerprint": seen}, 409)["detail"]
    )
    assert "Past 1.5" in supervisor("post", f"lots/{lot.pk}/decide/", decision, 409)["detail"]
    supervisor("post", f"lots/{lot.pk}/decide/", {"accept": False}, 400)
    decide(team.supervisor, lot, False, comment="Bowed")
    team.measure("L1", "bow", 4, spot=spot.spot)
    with pytest.raises(BadFields, match="what was corrected"):
        submit(team.engineer, lot, True)
    submit(team.engineer, lot, True, "Ground down")
    assert supervisor("post", f"lots/{lot.pk}/decide/", decision)["state"] == "accepted"
    assert [(one["number"], one["accepted"]) for one in supervisor("get", "lot-revisions/")["results"]] == [
        (1, False),
        (2, True),
    ]


def test_a_spot_reading_does_not_stand_in_for_the_contractors(team):
    team.measure(team.beam(), "bow", 1, team.supervisor)
    assert "Missing Bow: L1" in faults(sheet_of(team.enter("lots", name="YZ", work="precasting")))


@pytest.mark.parametrize(
    "change",
    [
        lambda team, lot: team.measure("L1", "bow", 1),
        lambda team, lot: team.measure("L1", "bow", 1, team.supervisor),
        lambda team, lot: team.beam("L2", bent="1"),
        lambda team, lot: team.enter("lots", pk=lot.pk, contractor="Other"),
        lambda team, lot: team.enter(
            "elements", pk=team.api(team.viewer)("get", "elements/")["results"][0]["id"], bent="2"
        ),
    ],
)
def test_what_is_signed_stays_and_a_change_needs_new_signatures(wharf, change):
    wharf.made_beam(bent="1")
    lot, api = wharf.enter("lots", name="YZ", work="precasting", bent="1"), wharf.api(wharf.viewer)
    submit(wharf.engineer, lot, True)
    decide(wharf.supervisor, lot, True, True)
    signed = fingerprint_of(signed_sheet(revision := LotRevision.objects.get()))
    wharf.made_beam("elsewhere", bent="3")
    wharf.enter("project-rules", name="R", item="diagonal-difference", upper=5.0)
    assert state(lot) == "accepted"
    change(wharf, lot)
    assert state(lot) == "outdated" and fingerprint_of(signed_sheet(LotRevision.objects.get())) == signed
    assert "Superseded" in pdf_text(api("get", f"print/?record=lot-revision&id={revision.pk}"))
    with pytest.raises(WrongState):
        decide(wharf.supervisor, lot, True, True)
    wharf.api(wharf.engineer)("delete", f"lots/{lot.pk}/", expect=409)


def test_nobody_accepts_what_they_measured_or_submitted(team):
    team.made_beam()
    submit(team.admin, lot := team.enter("lots", name="YZ", work="precasting"), True)
    set_role(team.admin, team.engineer, "supervisor")
    with pytest.raises(NotAllowed, match="their own"):
        decide(team.engineer, lot, True, True)


def test_superstructure_waits_for_the_piles_beneath_it(wharf):
    accept(wharf.supervisor, wharf.made_beam(bent="1"))
    for item, design in (
        ("installed-axis", 0),
        ("installed-tilt", 0),
        ("installed-bearing", 250),
        ("installed-level", 5000),
    ):
        wharf.measure("L1", item, design, design=float(design))
    lot = wharf.enter("lots", name="AZ", work="installation", bent="1")
    wharf.read("2-1", 130), wharf.read("1-1", 130)
    submit(wharf.engineer, lot, True)
    with pytest.raises(WrongState, match=r"refusal: F2\."):
        decide(wharf.supervisor, lot, True, True)
    close(wharf.supervisor, wharf.finding("1-1"), "repair", "XB-1")
    decide(wharf.supervisor, lot, True, True)
    wharf.enter("pile-tests", pile="1-2", kind="low-strain", tested_on=DAY, passed=False)
    assert state(lot) == "outdated"


def driven_bent(wharf, **offsets):
    wharf.enter("stop-criteria", **CRITERION)
    names = [f"1-{n}" for n in range(1, 8)]
    records = [{"pile": name, "driven_on": DAY, "toe_level_m": -44.1, "final_set_mm": 2} for name in names]
    wharf.upload(wharf.engineer, "driving", workbook(driving_records=records))
    for name in names:
        wharf.read(name, offsets.get(name, 0), **{"verticality_mm_per_m": 3.0} if name in ("1-1", "1-4", "1-7") else {})
    return wharf.enter("lots", name="CZ", work="pile-driving", bent="1")


def test_a_pile_lot_needs_clamped_offsets_records_and_verticality(wharf):
    wharf.read("1-1", stage="after-driving")
    said = faults(sheet_of(wharf.enter("lots", name="first", work="pile-driving", bent="1")))
    assert (
        "after clamping, with a limit: 1-1, 1-2" in said
        and "driving record" in said
        and "0 are measured, and 3 are needed" in said
    )
    lot = driven_bent(wharf, **{"1-2": 225, "1-4": 151})
    assert (sheet_of(lot).rate, faults(sheet_of(lot))) == (80, "Past 1.5 times the limit: 1-4.")
    close(wharf.supervisor, wharf.finding("1-4"), "appraisal", "JD-1")
    submit(wharf.engineer, lot, True)
    assert wharf.measure("1-1", "offset", 101, wharf.supervisor).verdict == "over"
    decide(wharf.supervisor, lot, True, True)
    wharf.enter("bursts", pile="1-3", number=1.0, blows=10.0, penetration_mm=21.0)
    assert state(lot) == "outdated"


def test_a_broken_pile_fails_its_lot_until_it_is_replaced(wharf):
    lot = driven_bent(wharf)
    wharf.enter("driving-events", pile="1-2", kind="break", happened_on=DAY)
    assert "Major items fail" in faults(sheet_of(lot)) and "integrity test: 1-2" in faults(sheet_of(lot))
    close(wharf.supervisor, wharf.last_finding(), "refusal", comment="Broken")
    assert "was refused: F1" in faults(sheet_of(lot))
    wharf.enter("driving-events", pile="1-2", kind="replacement", happened_on=DAY, replacement="1-3")
    assert not sheet_of(lot).faults


def test_one_sheet_pile_in_ten_is_plumbed(team):
    names = [f"S{n}" for n in range(11)]
    team.upload(team.engineer, "elements", workbook(elements=[{"name": name, "kind": "sheet-pile"} for name in names]))
    team.measure("S0", "lean-across", 2)
    said = faults(sheet_of(team.enter("lots", name="BZ", work="sheet-piling")))
    assert "normal to the wall: 1 are measured, and 2 are needed" in said and "Sheet pile record: S0" in said


def test_lots_roll_up_only_when_nothing_is_left_out(wharf):
    def done():
        return {str(stage.name): stage.done for stage in roll_up(wharf.project)}

    for bent in "12":
        wharf.made_beam(f"L{bent}", bent=bent)
    for bent, expected in (("1", False), ("2", True)):
        submit(
            wharf.engineer, lot := wharf.enter("lots", name=bent, work="precasting", bent=bent, division="预制"), True
        )
        assert not done()["Precasting"]
        decide(wharf.supervisor, lot, True, True)
        assert done()["Precasting"] == done()["预制"] == expected
    assert not done()["Test quay"] and not done()["Pile driving"]
    assert "Too few piles have been tested" in str(wharf.api(wharf.viewer)("get", "roll-up/"))


def test_a_replacement_does_not_hide_an_open_finding(wharf):
    lot = driven_bent(wharf, **{"1-2": 400})
    wharf.enter("driving-events", pile="1-2", kind="replacement", happened_on=DAY, replacement="1-3")
    assert "findings are open: F1" in faults(sheet_of(lot))


def doubts(lot):
    return " ".join(map(str, doubts_of(lot)))


def test_a_signed_pile_lot_prints_the_tests_that_are_outstanding(wharf):
    """21 concrete piles need 10 integrity tests, 5 high-strain and 2 static (JTS 240-2020)."""
    lot = driven_bent(wharf)
    submit(wharf.engineer, lot, True)
    decide(wharf.supervisor, lot, True, True)
    api = wharf.api(wharf.viewer)
    printed = pdf_text(api("get", f"print/?record=lot&id={lot.pk}"))
    assert "and tests, by the records" not in printed and "piles is on record" in printed
    assert "Static load test: 2 of the wharf's 2 are outstanding" in printed
    for pile in ("2-1", "2-2"):
        wharf.enter("pile-tests", pile=pile, kind="static", tested_on=DAY, passed=True)
    sheet = api("get", f"lots/{lot.pk}/sheet/")
    assert [(one["passed"], one["outstanding"]) for one in sheet["tests"]] == [(0, 10), (0, 5), (0, 0)]
    assert len(sheet["conditions"]) == 3 and state(lot) == "accepted"


def test_one_pass_rate_on_the_dashboard_the_quality_page_and_the_lot(wharf):
    """Five points have a tolerance: three offsets, one verticality and one spot reading. Three are within it."""
    wharf.edit("piles", "1-2", siting="slipway")
    for pile, offset_mm in (("1-1", 100), ("1-2", 0), ("1-4", 101), ("1-5", 400)):
        wharf.read(pile, offset_mm)
    wharf.read("1-7", 0, verticality_mm_per_m=10.1)
    wharf.enter("driving-events", pile="1-5", kind="replacement", happened_on=DAY, replacement="1-6")
    wharf.measure("1-1", "offset", 100, wharf.supervisor)
    lot = wharf.enter("lots", name="CZ", work="pile-driving")
    dashboard = wharf.api(wharf.viewer)("get", "dashboard/")
    assert (dashboard["pass_rate"], dashboard["judged"], dashboard["not_judged"]) == (60, 5, 1)
    assert sheet_of(lot).rate == by_work(totals_of(wharf.project))[0].rate == 60


def test_a_rule_that_admits_no_exception_is_in_no_pass_rate(team):
    team.measure(team.beam(), "bow", 9)
    team.measure("L1", "sling-angle", 45)
    lot = team.enter("lots", name="YZ", work="precasting")
    assert sheet_of(lot).rate == by_work(totals_of(team.project))[0].rate == 0


def test_a_lot_that_meets_its_rate_does_not_pass_over_a_recheck_that_fails(wharf):
    lot = driven_bent(wharf, **{"1-4": 150})
    run_pending()
    Recheck.objects.update(outcome="not-adequate")
    assert not sheet_of(lot).faults
    with pytest.raises(WrongState, match="recheck of these bents is not adequate: 1"):
        submit(wharf.engineer, lot, True)
    close(wharf.supervisor, wharf.finding("1-4"), "appraisal", "JD-1")
    submit(wharf.engineer, lot, True)
    assert "though the recheck fails: 1." in wharf.api(wharf.viewer)("get", f"lots/{lot.pk}/sheet/")["conditions"][-1]


def test_a_later_reading_does_not_drop_a_failed_verticality_from_the_lot(wharf):
    lot = driven_bent(wharf)
    wharf.read("1-1", 1, verticality_mm_per_m=30.0)
    wharf.read("1-1", 2)
    assert "leaves it out: 1-1" in doubts(lot)


def test_a_replacement_must_itself_be_driven_and_measured(wharf):
    lot = driven_bent(wharf)
    for pile, replacement in (("1-1", "2-1"), ("1-2", "1-3"), ("1-3", "1-2"), ("1-5", "1-6")):
        wharf.enter("driving-events", pile=pile, kind="replacement", happened_on=DAY, replacement=replacement)
    assert doubts(lot).endswith("driving record: 1-1, 1-2, 1-3.")


def test_one_reading_does_not_pass_a_lot_of_elements_that_have_none(team):
    for name in ("M1", "M2"):
        team.enter("elements", name=name, kind="cast-concrete")
    team.measure("M1", "joint-mortar", 15)
    with pytest.raises(WrongState, match="Missing Element readings: M2"):
        submit(team.engineer, team.enter("lots", name="XJ", work="cast-concrete"), True)


def test_a_unit_work_needs_its_completion_survey_and_no_open_finding(team):
    team.made_beam()
    submit(team.engineer, lot := team.enter("lots", name="YZ", work="precasting"), True)
    decide(team.supervisor, lot, True, True)
    team.enter("monitoring-points", name="AP", place="slope", alarm_settlement_mm=30.0)
    team.enter("monitoring-readings", point="AP", read_on=DAY, settled_mm=30.1)
    gaps = " ".join(map(str, roll_up(team.project)[0].gaps))
    assert "still open: F1" in gaps and "Corners of the wharf" in gaps
