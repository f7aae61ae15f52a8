"""Nobody widens the limit on their own reading, and a finding says who agreed what."""

from datetime import timedelta

import pytest

from qc.acceptance.lots.doubts import doubts_of
from qc.actions.findings import close
from qc.actions.piles import agree_limit, restore_limit
from qc.demo.files import design_workbook
from qc.models import Lot, MonitorPoint, PileReading
from tests.support.quality import CRITERION, DAY
from tests.support.site import pdf_text
from wharfsite.errors import NotAllowed, WrongState
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.services import set_role

OWN = "Nobody widens the limit on their own reading"
CLEARED = {4: (0, 140)}
TOO_FAR = {3: (0, 390)}


def become(team, member, role):
    set_role(team.admin, member, role)
    member.refresh_from_db()
    return member


def printed(team, finding):
    return pdf_text(team.api(team.viewer)("get", f"print/?record=finding&id={finding.pk}"))


def test_an_engineer_turned_designer_by_each_way_to_a_piles_limit(wharf):
    pile = wharf.read("1-4", 101).pile
    tighter = agree_limit(wharf.designer, pile, "offset", 50, "rail beam")
    designer = become(wharf, wharf.engineer, "designer")
    api = wharf.api(designer)
    agreement = {"item": "offset", "limit": 101, "reason": "rock"}
    assert OWN in wharf.browser(designer).post(wharf.url("agree-limit", pile.pk), agreement).text
    assert OWN in api("post", "agreed-limits/", agreement | {"pile": "1-4"}, 403)["detail"]
    assert OWN in api("delete", f"agreed-limits/{tighter.pk}/", None, 403)["detail"]
    restore_limit(wharf.designer, tighter)
    assert OWN in api("patch", f"piles/{pile.pk}/", {"siting": "slipway"}, 403)["detail"]
    assert OWN in api("patch", "wharf/", {"waters": "exposed-inshore"}, 403)["detail"]
    with pytest.raises(NotAllowed, match=OWN):
        wharf.upload(designer, "design", design_workbook({"wharf": [{"waters": "exposed-offshore"}]}))
    assert (wharf.verdict("1-4").verdict, wharf.verdict("1-4").limit_mm) == ("over", 100)


def test_a_reading_on_its_limit_bars_no_change_of_design(wharf):
    wharf.read("1-4", 100, by=wharf.admin)
    wharf.api(wharf.admin)("patch", "wharf/", {"waters": "exposed-inshore"})
    assert wharf.verdict("1-4").limit_mm == 150


def test_a_projects_rule_is_not_loosened_by_one_whose_reading_failed_it(wharf):
    bow = wharf.enter("project-rules", name="bow", item="bow", upper=4.0)
    offset = wharf.enter("project-rules", name="offset", item="offset", upper=50.0)
    reading = wharf.measure(wharf.beam(), "bow", 5, wharf.admin)
    finding = wharf.last_finding()
    wharf.read("1-4", 51, by=wharf.admin)
    api = wharf.api(wharf.admin)
    api("patch", f"project-rules/{bow.pk}/", {"upper": 5}, 403)
    api("delete", f"project-rules/{offset.pk}/", None, 403)
    api("patch", f"project-rules/{bow.pk}/", {"upper": 3})
    wharf.enter("project-rules", pk=bow.pk, upper=5.0)
    wharf.measure("L1", "bow", 5, spot=reading.spot)
    close(wharf.supervisor, finding, "reinspection")
    assert "rules for this item, in version 4, changed by designer" in printed(wharf, finding)


def test_a_stopping_criterion_is_not_eased_by_one_who_logged_the_pile(wharf):
    criterion = wharf.enter("stop-criteria", **CRITERION | {"governs": "set"})
    record = wharf.enter("driving-records", wharf.admin, pile="1-1", driven_on=DAY, toe_level_m=-44.0, final_set_mm=3.1)
    finding = wharf.last_finding()
    with pytest.raises(NotAllowed, match=OWN):
        wharf.enter("stop-criteria", wharf.admin, criterion.pk, control_set_mm=3.1)
    wharf.enter("stop-criteria", **CRITERION | {"name": "lax", "control_set_mm": 9.0})
    with pytest.raises(NotAllowed, match=OWN):
        wharf.enter("driving-records", wharf.admin, record.pk, criterion="lax")
    wharf.enter("driving-records", wharf.admin, record.pk, criterion="TC")
    wharf.enter("stop-criteria", wharf.supervisor, criterion.pk, control_set_mm=3.1)
    with pytest.raises(NotAllowed, match="cannot also close"):
        close(wharf.supervisor, finding, "reinspection")
    assert "TC, Control set (mm): from 3 to 3.1, changed by supervisor" in printed(wharf, finding)


def test_a_sheet_piles_design_toe_is_not_raised_by_one_who_recorded_it(team):
    team.enter("elements", name="BZ", kind="sheet-pile")
    record = team.enter("sheet-records", element="BZ", driven_on=DAY, design_toe_m=-9.0, toe_level_m=-8.99)
    with pytest.raises(NotAllowed, match=OWN):
        team.enter("sheet-records", pk=record.pk, design_toe_m=-8.99)
    assert team.enter("sheet-records", pk=record.pk, toe_level_m=-9.0).verdict == "within"


def test_an_alarm_is_not_silenced_by_one_who_read_it(team):
    point = team.enter("monitoring-points", name="CJ", place="deck", alarm_settlement_mm=30.0)
    for days, level_m in ((0, 5.0), (9, 4.9699)):
        team.enter("monitoring-readings", point="CJ", read_on=DAY + timedelta(days), level_m=level_m)
    typed = {"name": "CJ", "place": "deck", "alarm_settlement_mm": "30.1"}
    page = team.browser(team.engineer).post(team.url("edit-monitoring-points-one", point.pk), typed)
    assert OWN in page.text and 'value="30.1"' in page.text
    with pytest.raises(NotAllowed, match=OWN):
        team.enter("monitoring-points", pk=point.pk, alarm_settlement_mm=None)
    assert MonitorPoint.objects.get().state == "alarm"
    assert team.enter("monitoring-points", team.designer, point.pk, alarm_settlement_mm=30.1).state == "normal"
    assert "Alarm settlement (mm): from 30 to 30.1, changed by designer" in printed(team, team.last_finding())


def test_a_finding_keeps_who_agreed_what_and_what_the_recheck_said(wharf):
    wharf.read_bent(1, CLEARED)
    finding = wharf.finding("1-4")
    agreed = agree_limit(wharf.designer, finding.pile, "offset", 140, "rock mound")
    run_pending()
    close(wharf.supervisor, finding, "reinspection")
    assert "limit of 140 mm was agreed by designer" in pdf_text(wharf.api(wharf.viewer)("get", "print/?record=offsets"))
    restore_limit(wharf.designer, agreed)
    page = wharf.browser(wharf.viewer).get(wharf.url("finding", finding.pk)).text
    data = str(wharf.api(wharf.viewer)("get", f"findings/{finding.pk}/")["background"])
    for shown in (printed(wharf, finding), page, data):
        assert "limit of 140 mm was agreed by designer" in shown and "rock mound" in shown
        assert "when the finding was closed: Adequate" in shown
    assert "Not measured again" in page and "inspected again" not in printed(wharf, finding)


def test_a_recheck_that_fails_or_is_awaited_bars_an_ending_by_an_agreed_limit(wharf):
    finding = wharf.finding(wharf.read("1-3", 0, 390).pile.name)
    agree_limit(wharf.designer, finding.pile, "offset", 390, "rock")
    with pytest.raises(WrongState, match="no recheck that is up to date"):
        close(wharf.supervisor, finding, "reinspection")
    wharf.read_bent(1, TOO_FAR)
    with pytest.raises(WrongState, match="recheck is not adequate"):
        close(wharf.supervisor, finding, "reinspection")
    assert "latest recheck: Not adequate" in printed(wharf, finding)
    wharf.read("1-3", 0, 20)
    run_pending()
    close(wharf.supervisor, finding, "reinspection")


def test_whoever_agreed_a_limit_does_not_close_by_it(wharf):
    wharf.read_bent(1, CLEARED)
    agree_limit(wharf.designer, wharf.finding("1-4").pile, "offset", 140, "rock")
    with pytest.raises(NotAllowed, match="cannot also close"):
        close(become(wharf, wharf.designer, "supervisor"), wharf.finding("1-4"), "reinspection")


def test_a_limit_that_its_reader_agreed_earlier_passes_nothing(wharf):
    wharf.read_bent(1, CLEARED)
    agree_limit(wharf.designer, wharf.finding("1-4").pile, "offset", 140, "rock")
    PileReading.objects.filter(pile__name="1-4").update(recorded_by=wharf.designer.user)
    with pytest.raises(WrongState, match="person who took the reading"):
        close(wharf.supervisor, wharf.finding("1-4"), "reinspection")
    assert "took the reading: 1-4" in str(doubts_of(Lot(project=wharf.project, work="pile-driving"))[0])
    assert "agreed by the person who measured" in wharf.api(wharf.viewer)("get", "quality/")["queue"][0]["title"]


def test_moving_the_design_onto_ones_own_reading_closes_nothing(wharf):
    pile = wharf.read("1-4", 101, by=wharf.admin).pile
    wharf.api(wharf.admin)("patch", f"piles/{pile.pk}/", {"a_m": pile.a_m + 0.001})
    with pytest.raises(WrongState, match="person who took the reading"):
        close(wharf.supervisor, wharf.finding("1-4"), "reinspection")
    assert "from 1.5 to 1.501, changed by admin" in printed(wharf, wharf.finding("1-4"))
