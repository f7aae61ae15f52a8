"""Repeated requests, and two people editing one record."""

import re

from django.db import OperationalError

from design.models import Load
from qc.models import PileReading
from tests.support.site import photo
from wharfsite.notes.models import Note
from wharfsite.projects.models import Project, Receipt, Token
from wharfsite.projects.tokens import issue_token, revoke_token

READING = {"pile": "1-1", "a_m": 1.52, "b_m": 2.0, "level_m": 2.2, "stage": "after-clamping"}


def form_of(client, address):
    page = client.get(address)
    shown = {field.name: field.value() for field in page.context["form"] if field.value() is not None}
    return shown | {"once": re.search(r'name="once" value="(\w+)"', page.text)[1]}


def test_a_double_click_saves_once_and_lands_on_the_same_page(team):
    client = team.browser(team.viewer)
    typed = form_of(client, "/") | {"name": "二期"}
    first, second = (client.post("/", typed) for _ in range(2))
    assert first["Location"] == second["Location"] and Project.objects.filter(name="二期").count() == 1
    client.post("/", form_of(client, "/") | {"name": "二期"})
    assert Project.objects.filter(name="二期").count() == 2


def test_a_late_repeat_does_not_undo_a_later_reading(wharf, client):
    token, secret = issue_token(wharf.engineer.user, "phone")

    def send(key, **changes):
        headers = {"Authorization": f"Bearer {secret}", "Idempotency-Key": key}
        return client.post(
            f"/api/v1/projects/{wharf.project.pk}/readings/", READING | changes, "application/json", headers=headers
        )

    assert send("a", pile="none").status_code == 400 and not Receipt.objects.exists()
    first, _, again = send("a"), send("b", a_m=1.55), send("a")
    assert (again.status_code, again.json()) == (201, first.json())
    assert PileReading.objects.count() == 2 and wharf.verdict("1-1").offset_a_mm == 50
    revoke_token(token)
    assert send("a").status_code == 401


def test_a_repeat_that_overtakes_the_check_is_stopped_inside_the_transaction(wharf, monkeypatch):
    client, address = wharf.browser(wharf.engineer), wharf.url("add-note", "piles", wharf.verdict("1-1").pile_id)
    for key, text in (("a", "one"), ("b", "two")):
        client.post(address, {"text": text, "photo": photo(), "once": key})
    monkeypatch.setattr("wharfsite.web.once._is_saved", lambda key: False)
    assert client.post(address, {"text": "one", "photo": photo(), "once": "a"}).status_code == 302
    assert Note.objects.exclude(file="").count() == 2


def test_a_secret_is_never_kept_for_a_repeat(team):
    client = team.browser(team.viewer)
    answers = [
        client.post("/api/v1/tokens/", {"name": "x"}, "application/json", headers={"Idempotency-Key": "k"})
        for _ in range(2)
    ]
    assert (
        Token.objects.count() == 1 and "token" in answers[0].json() and "already saved" in answers[1].json()["detail"]
    )
    assert Receipt.objects.get().answer == ""


def test_what_one_user_queued_is_not_saved_under_another(wharf):
    answer = wharf.browser(wharf.supervisor).post(
        wharf.url("new-reading"), READING, headers={"X-Sent-For": str(wharf.engineer.user_id)}
    )
    assert answer.status_code == 401 and not PileReading.objects.exists()


def test_the_second_of_two_editors_is_told_and_keeps_what_they_typed(wharf):
    address = wharf.url("edit-loads-one", Load.objects.get(name="Q2").pk)
    first, second = wharf.browser(wharf.designer), wharf.browser(wharf.admin)
    hers, his = form_of(first, address) | {"down_kN": 1200}, form_of(second, address) | {"b_m": 2.5}
    first.post(address, hers)
    refused = second.post(address, his)
    assert "Force, down (kN) is now “1200”" in refused.text and 'value="2.5"' in refused.text
    assert second.post(address, his | {"delete": ""}) and Load.objects.get(name="Q2").b_m == 2
    second.post(address, his | {"version": refused.context["form"]["version"].value(), "down_kN": 1200})
    assert Load.objects.values_list("b_m", "down_kN").get(name="Q2") == (2.5, 1200)


def test_the_api_refuses_an_outdated_version(wharf):
    api, path = wharf.api(wharf.designer), f"loads/{Load.objects.get(name='Q2').pk}/"
    seen, grid = api("get", path), api("get", "grid/")
    newer = api("patch", path, {"down_kN": 900, "version": seen["version"]})
    api("patch", path, {"down_kN": 800, "version": seen["version"]}, 409)
    api("delete", f"{path}?version={seen['version']}", expect=409)
    api("delete", f"{path}?version={newer['version']}", expect=204)
    api("put", "grid/", grid | {"azimuth_deg": 63})
    api("put", "grid/", grid, 409)


def test_two_admins_do_not_overwrite_a_role_or_a_name(team):
    client = team.browser(team.admin)
    for address, key, values in (
        (team.url("member", team.viewer.pk), "role", ("designer", "supervisor")),
        (team.url("rename-project"), "name", "AB"),
    ):
        forms = [form_of(client, address) | {key: value} for value in values]
        assert [client.post(address, form).status_code for form in forms] == [302, 200]


def test_a_failing_disk_is_reported_and_saves_nothing(wharf, monkeypatch):
    def fail(trail):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr("wharfsite.projects.trail.Trail.flush", fail)
    answer = wharf.browser(wharf.engineer).post(wharf.url("new-reading"), READING)
    assert answer.status_code == 503 and "disk may be full" in answer.text and not PileReading.objects.exists()
