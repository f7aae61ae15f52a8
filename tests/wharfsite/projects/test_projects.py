"""Members, accounts, tokens and the audit trail."""

import base64

import pytest
from django.conf import settings
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from qc.actions.findings import close
from qc.actions.piles import agree_limit, withdraw_reading
from qc.calculations.rechecks.services import confirm
from qc.demo import wharf as demo
from qc.demo.control import build_control, plane_file
from qc.demo.files import survey_workbook
from tests.support.quality import fill_quality_file
from tests.support.site import TABLES
from wharfsite import settings as shipped
from wharfsite.errors import BadInput, NotAllowed, WrongState
from wharfsite.home import secret_key
from wharfsite.jobs.worker import run_pending
from wharfsite.projects import services
from wharfsite.projects.models import AuditEntry, Member, Token, User
from wharfsite.projects.verifying import verify

PASSWORD = "tide-gauge-42"


def test_replaying_the_audit_trail_gives_the_database(wharf):
    """So no change of any kind, bulk or single, by a person or by a job, goes unlogged."""
    wharf.upload(wharf.engineer, "pile-survey", survey_workbook(demo.piles(3), {"1-4": (0, 140)}, timezone.localdate()))
    run_pending()
    wharf.edit("loads", "Q2", down_kN=1000.0)
    run_pending()
    confirm(wharf.designer, wharf.recheck(1), "checked")
    close(wharf.supervisor, wharf.finding("1-4"), "recalculation")
    withdraw_reading(wharf.supervisor, wharf.read("2-1", 300), "typo")
    agree_limit(wharf.designer, wharf.verdict("2-2").pile, "offset", 250, "rock")
    wharf.enter_design(4)
    wharf.api(wharf.designer)("delete", f"piles/{wharf.verdict('4-1').pile_id}/", expect=204)
    fill_quality_file(wharf)
    wharf.edit("bents", "1", segment="9")
    build_control(wharf.engineer, wharf.supervisor, timezone.localdate())
    wharf.api(wharf.engineer)("delete", f"networks/{wharf.network('gone', plane_file(3)).pk}/", expect=204)
    services.set_role(wharf.admin, wharf.viewer, None)
    run_pending()

    found = verify()
    assert not found.faults and found.counts["qc.Measurement"] and found.counts["survey.Mark"]


def test_an_entry_says_who_when_before_and_after(wharf):
    start = timezone.now()
    wharf.edit("loads", "Q2", down_kN=1000.0)
    (entry,) = wharf.api(wharf.viewer)("get", "audit/?model=design.load&action=change")["results"]
    assert (entry["user"], entry["label"], entry["before"], entry["after"]) == (
        "designer",
        "Q2",
        {"down_kN": 1050},
        {"down_kN": 1000},
    )
    assert start <= AuditEntry.objects.get(pk=entry["id"]).at <= timezone.now()


def test_a_role_is_checked_at_the_moment_of_the_change(wharf):
    Member.objects.filter(pk=wharf.engineer.pk).update(role="viewer")
    with pytest.raises(NotAllowed):
        wharf.read("1-1")


def test_an_admin_adds_a_new_account_but_cannot_take_over_an_old_one(team):
    client = team.browser(team.admin)
    for refused in (
        {"username": "new"},
        {"username": "new", "password": "12345678"},
        {"username": "viewer", "password": PASSWORD},
    ):
        assert client.post(team.url("members"), {"role": "viewer"} | refused).context["form"].errors
    client.post(team.url("members"), {"username": "监理甲", "role": "supervisor", "password": PASSWORD})
    assert Client().login(username="监理甲", password=PASSWORD)
    assert User.objects.get(username="监理甲").password not in str(list(AuditEntry.objects.values()))


def test_a_project_keeps_an_admin(team):
    for role in ("viewer", None):
        with pytest.raises(WrongState):
            services.set_role(team.admin, team.admin, role)


def test_demo_accounts_stay_in_the_demo(team):
    user = User.objects.create_user("demo-viewer", is_demo=True)
    with pytest.raises(BadInput):
        services.add_member(team.admin, user.username, "viewer")
    assert services.create_project(user, "Mine").project.is_demo


def test_a_token_is_got_with_a_password_used_and_revoked(team):
    services.set_password(team.viewer.user, PASSWORD, by=None)
    basic = {"Authorization": "Basic " + base64.b64encode(f"viewer:{PASSWORD}".encode()).decode()}
    made = Client(headers=basic).post("/api/v1/tokens/", {"name": "script"}, content_type="application/json").json()
    assert Client(headers=basic).get("/api/v1/projects/").status_code == 401
    program = Client(headers={"Authorization": f"Bearer {made['token']}"})
    assert program.get("/api/v1/projects/").json()["results"][0]["role"] == "viewer"
    assert made["token"] not in str([*Token.objects.values(), *AuditEntry.objects.values()])
    assert team.browser(team.admin).post("/account/", {"revoke": made["id"]}).status_code == 404
    team.browser(team.viewer).post("/account/", {"revoke": made["id"]})
    assert program.get("/api/v1/projects/").status_code == 401


def test_a_changed_password_keeps_its_owner_logged_in(team):
    services.set_password(team.viewer.user, PASSWORD, by=None)
    client = team.browser(team.viewer)
    client.post(
        "/account/password/",
        {"old_password": PASSWORD, "new_password1": "spring-tide-7", "new_password2": "spring-tide-7"},
    )
    assert client.get("/account/").status_code == 200 and Client().login(username="viewer", password="spring-tide-7")


def test_a_password_set_by_command_is_logged(team, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: PASSWORD)
    call_command("changepassword", "viewer")
    entry = AuditEntry.objects.latest("id")
    assert (entry.label, entry.user, list(entry.after)) == ("viewer", None, ["password"])


def test_each_site_makes_its_own_secret_and_debug_is_off(tmp_path):
    (tmp_path / "other").mkdir()
    assert secret_key(tmp_path) == secret_key(tmp_path) != secret_key(tmp_path / "other")
    assert len(settings.SECRET_KEY) > 50
    assert shipped.DEBUG is False


def test_migrations_match_the_models(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_every_stored_field_of_the_design_is_a_column(table):
    fields = {field.name for field in table.model._meta.concrete_fields} - {"id", "project"}
    assert fields == table.spec.by_key.keys() - table.through.keys()
