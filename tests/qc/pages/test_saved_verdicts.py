"""Every save shows its verdict: on the page, in an upload's account, in the API's answer, and to the outbox."""

import pytest
from django.contrib.messages import get_messages

from qc.demo.files import workbook
from qc.models import Finding, MonitorPoint
from tests.support.quality import CRITERION, DAY
from tests.support.site import save_previewed

NEW = "edit-monitoring-readings-new"
PAST_ALARM = {"point": "CJ", "read_on": "2026-03-09", "level_m": 4.9699}


@pytest.fixture
def watched(team):
    levels = {"warning_settlement_mm": 20.0, "alarm_settlement_mm": 30.0, "alarm_displacement_mm": 10.0}
    team.enter("monitoring-points", name="CJ", place="deck", **levels)
    team.enter("monitoring-readings", point="CJ", read_on=DAY, level_m=5.0)
    return team


def said(team, page, typed):
    (message,) = get_messages(team.browser(team.engineer).post(team.url(page), typed).wsgi_request)
    return message.level_tag, str(message)


@pytest.mark.parametrize(
    ("level_m", "tag", "state"),
    [(4.98, "success", "Normal"), (4.97, "warning", "Warning"), (4.9699, "error", "Alarm")],
)
def test_a_monitoring_reading_on_its_levels_and_just_past(watched, level_m, tag, state):
    found, text = said(watched, NEW, PAST_ALARM | {"level_m": level_m})
    assert found == tag and text.startswith(f"Saved. {state} · On 2026-03-09")
    assert ("Findings opened: F1." in text) == (state == "Alarm")
    assert "Not checked, for lack of a reading: Displacement. No alarm level is set for: Rate." in text


def test_the_api_answers_with_the_verdict(watched):
    answer = watched.api(watched.engineer)("post", "monitoring-readings/", PAST_ALARM, 201)
    assert answer["verdict"] == "alarm" and "settlement 30.1 mm" in answer["remarks"][0]


def test_an_alarm_in_the_middle_of_a_file_is_told_and_opens_a_finding(watched):
    client = watched.browser(watched.engineer)
    content = "点号,观测日期,高程(m)\nCJ,2026-03-03,4.9699\nCJ,2026-03-05,4.990\n"
    (message,) = save_previewed(client, watched.send(client, content, "monitoring")).context["messages"]
    assert message.level_tag == "error" and "Monitoring readings, Alarm: 1." in str(message)
    assert MonitorPoint.objects.get().state == "normal" and Finding.objects.get().closed_at is None


def test_the_outbox_is_told_in_its_answer_even_if_the_first_was_lost(watched):
    client = watched.browser(watched.engineer)
    headers = {"X-Sent-For": str(watched.engineer.user_id), "X-From-Outbox": "1"}
    first, again = (client.post(watched.url(NEW), PAST_ALARM | {"once": "k"}, headers=headers) for _ in range(2))
    (told,) = first.json()["told"]
    assert told["tone"] == "danger" and "Alarm" in told["text"] and again.json() == first.json()
    assert not list(client.get(watched.url("quality")).context["messages"])


def test_a_pile_reading(wharf):
    typed = {"pile": "1-4", "a_m": 1.6, "b_m": 12.5, "stage": "after-clamping"}
    assert said(wharf, "new-reading", typed) == ("success", "Saved. 1-4 · Within limit · ΔA 100, ΔB 0 / 100 mm")
    assert said(wharf, "new-reading", typed | {"a_m": 1.601})[0] == "error"
    tag, text = said(wharf, "new-reading", typed | {"stage": "after-driving"})
    assert tag == "error" and "a later reading counts" in text
    answer = wharf.api(wharf.engineer)("post", "readings/", typed | {"a_m": 1.602}, 201)
    assert (answer["verdict"]["verdict"], answer["verdict"]["reading"]) == ("over", answer["id"])


def test_driving_records_tests_and_breaks(wharf):
    wharf.enter("stop-criteria", **CRITERION)
    assert said(wharf, "edit-driving-records-new", {"pile": "1-1", "driven_on": DAY})[0] == "warning"
    broke = {"pile": "1-1", "kind": "break", "happened_on": DAY}
    assert said(wharf, "edit-driving-events-new", broke) == ("warning", "Saved. Findings opened: F1.")
    test = {"pile": "1-1", "kind": "static", "tested_on": "2026-03-03", "passed": True, "soil": "sand"}
    api = wharf.api(wharf.engineer)
    assert api("post", "pile-tests/", test, 201)["verdict"] == "not-enough-data"
    assert api("post", "pile-tests/", test | {"tested_on": "2026-03-04"}, 201)["verdict"] == "within"
    records = [{"pile": "2-1", "driven_on": DAY, "toe_level_m": -30, "final_set_mm": 20}]
    upload = wharf.upload(wharf.engineer, "driving", workbook(driving_records=records))
    summary = api("get", f"uploads/{upload.pk}/")["preview"]["summary"]
    assert summary[-2:] == ["Driving records, Over limit: 1.", "Findings opened: F2."]
