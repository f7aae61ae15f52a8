"""Driving records in a project."""

from datetime import timedelta

import pytest

from design.models import Pile
from qc.actions.findings import close
from qc.demo.files import workbook
from qc.models import Burst, DrivingRecord, Finding
from qc.piles.driving.hazards import clashes, clashes_ahead, warnings_for
from qc.piles.driving.sampling import samples
from tests.support.quality import CRITERION, DAY
from tests.support.site import save_previewed
from wharfsite.errors import BadFields, NotAllowed, WrongState


def pile(name):
    return Pile.objects.get(name=name)


def test_bursts_are_typed_with_their_set_shown_and_the_record_is_judged_at_the_end(wharf):
    wharf.enter("stop-criteria", **CRITERION)
    client, where = wharf.browser(wharf.engineer), wharf.url("edit-bursts-new")
    burst = {"pile": "1-4", "number": 1, "blows": 20, "penetration_mm": 90}
    assert "Set 4.5 mm; the control set is 3 mm" in client.post(where, burst | {"typing": 1}).text
    assert not Burst.objects.exists()
    assert client.post(where, burst | {"another": 1})["Location"].endswith("pile=1-4&number=2")
    record = {"pile": "1-4", "driven_on": DAY, "length_m": 46, "head_level_m": 3}
    assert "Over limit" in client.post(wharf.url("edit-driving-records-new"), record | {"typing": 1}).text
    assert not Finding.objects.exists()
    page = client.post(wharf.url("edit-driving-records-new"), record, follow=True).text
    finding = wharf.last_finding()
    assert "F1 · Open" in page and "<polyline" in page
    with pytest.raises(WrongState, match="not within"):
        close(wharf.supervisor, finding, "reinspection")
    client.post(where, burst | {"number": 2, "penetration_mm": 60})
    close(wharf.supervisor, finding, "reinspection")
    found = wharf.api(wharf.viewer)("get", "driving-records/?verdict=within")["results"][0]
    assert (found["found_toe_m"], found["set_mm"], found["blows"], found["verdict"]) == (-43, 3, 40, "within")


def test_a_verdict_follows_its_criterion_and_the_design(wharf):
    record = wharf.enter("driving-records", pile="1-4", driven_on=DAY, toe_level_m=-43.0, final_set_mm=2.0)
    assert record.verdict == "not-enough-data"
    rule, verdicts = wharf.enter("stop-criteria", **CRITERION), []
    for change in (
        lambda: None,
        lambda: wharf.edit("piles", "1-4", toe_level_m=-45.0),
        lambda: wharf.enter("stop-criteria", pk=rule.pk, most_high_m=2.0),
        lambda: wharf.enter("stop-criteria", **CRITERION | {"name": "another"}),
    ):
        change()
        verdicts.append(DrivingRecord.objects.get().verdict)
    assert verdicts == ["within", "over", "within", "not-enough-data"] and Finding.objects.get().closed_at is None


def test_removing_a_bad_record_does_not_end_its_finding(wharf):
    test = wharf.enter("pile-tests", pile="1-4", kind="low-strain", tested_on=DAY, passed=False)
    wharf.api(wharf.engineer)("delete", f"pile-tests/{test.pk}/", expect=204)
    with pytest.raises(WrongState):
        close(wharf.supervisor, wharf.last_finding(), "reinspection")
    wharf.enter("pile-tests", wharf.supervisor, pile="1-4", kind="low-strain", tested_on=DAY, passed=True)
    with pytest.raises(NotAllowed, match="their own"):
        close(wharf.supervisor, wharf.last_finding(), "reinspection")


def test_a_summary_as_a_site_keeps_it(wharf):
    wharf.enter("stop-criteria", **CRITERION)
    content = (
        "锤击沉桩综合记录\n桩号,沉桩日期,桩尖标高(m),,最终贯入度(mm/击),总锤击数\n,,设计,实际,,\n"
        "1-1,2026年3月1日,-44.0,-42.1,2.5,1630\n1-4,2026年3月1日,-44.0,-44.05,6.1,1210\n"
    )
    client = wharf.browser(wharf.engineer)
    save_previewed(client, wharf.send(client, content, "driving"))
    assert list(DrivingRecord.objects.values_list("found_toe_m", "verdict")) == [(-42.1, "over"), (-44.05, "within")]


def test_a_log_sent_again_as_it_grows(wharf):
    bursts = [{"pile": "1-1", "number": n, "blows": 10, "scale_m": 30 + n / 10} for n in range(1, 5)]
    for count in (2, 4, 4):
        wharf.upload(wharf.engineer, "driving", workbook(bursts=bursts[:count]))
    assert Burst.objects.count() == 4


def test_sampling(wharf):
    """Of 21 piles, 18 are concrete."""
    wharf.enter("driving-records", pile="1-2", driven_on=DAY)
    wharf.enter("driving-events", pile="1-2", kind="splice", happened_on=DAY)
    assert wharf.api(wharf.viewer)("get", "sampling/")["must_be_tested"] == ["1-2"]
    for name, kind, days in (
        ("1-2", "low-strain", 0),
        ("1-1", "low-strain", 0),
        ("1-2", "static", 13),
        ("1-2", "high-strain", 14),
    ):
        wharf.enter("pile-tests", pile=name, kind=kind, tested_on=DAY + timedelta(days), passed=True, soil="clay")
    assert [(one.piles, one.needed, one.tested) for one in samples(wharf.project)] == [
        (17, 10, 0),
        (1, 1, 1),
        (21, 5, 1),
        (21, 2, 0),
    ]
    assert wharf.api(wharf.viewer)("get", "sampling/")["must_be_tested"] == []


def test_a_pile_that_landed_off_line_warns_the_next(wharf):
    """2-3 passes 2-4, which is 4.8 m further along B, at 4.8·sin 7° from its axis. Both are 0.8 m across."""
    assert not clashes_ahead(wharf.project)
    wharf.read("2-3", rake=0.25, direction_deg=97.0)
    (clash,) = clashes_ahead(wharf.project)
    assert (clash.pile, clash.other, clash.nominal_m) == ("2-4", "2-3", -0.215)
    assert clash.least_m == pytest.approx(-0.215 - 0.1414 - 0.01 * 19.06, abs=0.005)
    client = wharf.browser(wharf.engineer)
    burst = {"pile": "2-4", "number": 1, "blows": 1, "penetration_mm": 9, "typing": 1}
    for page in (client.get(wharf.url("pile", pile("2-4").pk)), client.post(wharf.url("edit-bursts-new"), burst)):
        assert "Pile 2-4 may strike pile 2-3" in page.text
    wharf.edit("piles", "2-4", toe_level_m=None)
    assert clashes(wharf.project)[1] == ["2-4"]
    assert "lack of a toe level: 2-4" in client.get(wharf.url("clearances")).text


@pytest.mark.parametrize(
    ("metres", "days", "warned"), [(29.99, 0, True), (30, 0, False), (5, -1, False), (5, 2, True), (5, 3, False)]
)
def test_young_concrete(wharf, metres, days, warned):
    here = pile("1-1")
    extent = {
        "from_a_m": here.a_m + 99,
        "to_a_m": here.a_m + 0.6 * metres,
        "from_b_m": here.b_m + 0.8 * metres,
        "to_b_m": 99.0,
    }
    wharf.enter("pours", name="ZM", poured_on=DAY, strong_on=DAY + timedelta(3), **extent)
    assert any("under 5 MPa" in str(warning) for warning in warnings_for(here, DAY + timedelta(days))) == warned


def test_sheet_piles(team):
    team.beam()
    record = {"driven_on": DAY, "design_toe_m": -14.0}
    with pytest.raises(BadFields, match="no sheet pile"):
        team.enter("sheet-records", element="L1", toe_level_m=-14.0, **record)
    for name, toe, disengaged in (("S1", -14.0, False), ("S2", -13.99, False), ("S3", -14.2, True)):
        team.enter("elements", name=name, kind="sheet-pile")
        team.enter("sheet-records", element=name, toe_level_m=toe, disengaged=disengaged, **record)
    assert [finding.element.name for finding in Finding.objects.all()] == ["S2", "S3"]
