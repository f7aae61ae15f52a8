"""Getting in: guessing passwords, invitations, the first account, and the health route."""

import base64
import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from wharfsite.jobs.models import Job
from wharfsite.projects import invitations
from wharfsite.projects.models import Invitation, LoginAttempts, Member, User
from wharfsite.projects.services import add_member, set_password, set_role
from wharfsite.projects.verifying import verify

PASSWORD = "tide-gauge-42"
ACCOUNT = {"username": "测量员", "password": PASSWORD, "again": PASSWORD}


@pytest.fixture
def accounts(team):
    for member in (team.viewer, team.engineer):
        set_password(member.user, PASSWORD, None)
    return team


def log_in(name, password=PASSWORD, client=None):
    return (client or Client()).post("/login/", {"username": name, "password": password})


@pytest.mark.parametrize(("wrong", "status"), [(4, 302), (5, 200)])
def test_the_sixth_attempt_waits(accounts, wrong, status):
    for _ in range(wrong):
        log_in("viewer", "guess")
    assert log_in("viewer").status_code == status


def test_guessing_locks_out_neither_the_site_nor_the_owners_own_browser(accounts):
    own = Client()
    log_in("viewer", client=own)
    own.post("/logout/")
    answers = [log_in(name, "guess").text for name in ("viewer", "nobody") for _ in range(6)]
    assert ["Try again in 1 min" in text for text in answers] == ([False] * 5 + [True]) * 2
    basic = base64.b64encode(f"viewer:{PASSWORD}".encode()).decode()
    assert Client().get("/api/v1/tokens/", headers={"Authorization": f"Basic {basic}"}).status_code == 401
    assert log_in("site-engineer").status_code == log_in("viewer", client=own).status_code == 302
    LoginAttempts.objects.update(next_at=timezone.now())
    log_in("viewer", "guess")
    assert "Try again in 2 min" in log_in("viewer").text


def test_an_invitation_lets_one_person_in_with_their_own_password(team):
    page = team.browser(team.admin).post(team.url("invite"), {"role": "supervisor"})
    link, guest = re.search(r"http://testserver(/join/[^<]+)", page.text)[1], Client()
    assert link[6:-1] not in str(list(Invitation.objects.values()))
    for refused in ({"again": "other"}, {"password": "123", "again": "123"}, {"username": "viewer"}):
        assert guest.post(link, ACCOUNT | refused).context["form"].errors
    assert guest.post(link, ACCOUNT, follow=True).request["PATH_INFO"] == team.url("dashboard")
    assert Member.objects.get(user__username="测量员").role == "supervisor" and not verify().faults
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404


def test_an_invitation_ends_when_withdrawn_or_expired_or_its_maker_is_removed(team):
    api, other = team.api(team.admin), add_member(team.admin, "deputy", "admin", PASSWORD)
    withdrawn, expired = (api("post", "invitations/", {"role": "viewer"}, 201) for _ in range(2))
    links = [withdrawn["link"], expired["link"], f"/join/{invitations.invite(other, 'admin')[1]}/"]
    assert [Client().get(link).status_code for link in links] == [200] * 3
    api("delete", f"invitations/{withdrawn['id']}/", expect=204)
    Invitation.objects.filter(pk=expired["id"]).update(expires_at=timezone.now())
    set_role(team.admin, other, None)
    assert [Client().get(link).status_code for link in links] == [404] * 3


def test_the_first_account_needs_the_servers_link_which_then_ends(db, client):
    link = f"/join/{invitations.first_secret()}/"
    assert client.post("/join/first/", ACCOUNT).status_code == 404
    assert client.post(link, ACCOUNT).status_code == 302 and client.get("/").status_code == 200
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404 and User.objects.count() == 1


def test_health_tells_of_jobs_that_nobody_takes_and_of_a_full_disk(team, client, monkeypatch):
    assert client.get("/health/").json() == {"ok": True, "database": True, "disk": True, "jobs": True}
    Job.objects.create(project=team.project, items=[], total=1, created_at=timezone.now() - timedelta(minutes=3))
    monkeypatch.setattr("wharfsite.web.health.LEAST_FREE_BYTES", 2**70)
    answer = client.get("/health/")
    assert (answer.status_code, answer.json()) == (503, {"ok": False, "database": True, "disk": False, "jobs": False})
