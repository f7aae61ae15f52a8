"""Every route, for every role, an outsider and no login. A route that is not listed here fails the test."""

import re
from itertools import product

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from design.models import Bent, Calculation, Pile, Recheck, Remedy
from qc.calculating.services import keep
from qc.demo import wharf as demo
from qc.demo.control import PLANE, build_control, plane_file
from qc.demo.files import design_workbook, survey_workbook
from qc.models import (
    AgreedLimit,
    Archive,
    DrivingRecord,
    Element,
    Finding,
    Lot,
    LotRevision,
    Measurement,
    MonitorPoint,
    PileReading,
    PileVerdict,
    RuleVersion,
)
from qc.piling.services import agree_limit
from qc.rechecks.remedies import adopt
from qc.registers import REGISTERS
from qc.wharf.register import REGISTER
from survey.control.register import CONTROL
from survey.models import ControlNetwork, Mark, NetworkObservation
from tests.support.quality import fill_quality_file
from tests.support.site import Team, photo
from wharfsite.jobs.models import Job
from wharfsite.jobs.worker import run_pending
from wharfsite.notes.models import Note
from wharfsite.notes.services import add_note
from wharfsite.projects.invitations import invite
from wharfsite.projects.models import AuditEntry, Invitation, Member
from wharfsite.projects.tokens import issue_token
from wharfsite.uploads import services as uploads
from wharfsite.uploads.models import Upload

ALL = {"viewer", "site-engineer", "supervisor", "designer", "admin"}
EDITORS, RECORDERS = {"designer", "admin"}, {"site-engineer", "supervisor", "admin"}
RULE_MAKERS, WRITERS = {"supervisor", "designer", "admin"}, ALL - {"viewer"}
PUBLIC = {"login", "language", "health", "join"}
PERSONAL = {"projects", "logout", "account", "password", "api:schema", "api:docs", "api:projects-list"}
PERSONAL |= {"api:tokens-list", "api:tokens-detail"}

# Route: the model that its id names, who may read it, and who may write to it (None if it takes no writes).
PAGES = {
    **dict.fromkeys(("dashboard", "piles", "readings", "findings", "bents", "wharf", "workbook"), (None, ALL, None)),
    **dict.fromkeys(("audit", "jobs", "job-progress", "uploads", "upload-template"), (None, ALL, None)),
    **dict.fromkeys(("upload-file", "upload-marked"), (Upload, ALL, None)),
    **dict.fromkeys(("apply-type", "copy-bent"), (None, EDITORS, EDITORS)),
    **dict.fromkeys(("new-upload", "new-reading"), (None, RECORDERS, RECORDERS)),
    "members": (None, ALL, {"admin"}),
    "member": (Member, {"admin"}, {"admin"}),
    "invite": (None, {"admin"}, {"admin"}),
    "verify": (None, {"supervisor", "admin"}, None),
    "rename-project": (None, {"admin"}, {"admin"}),
    "upload": (Upload, ALL, {"site-engineer"}),
    "pile": (Pile, ALL, None),
    "agree-limit": (Pile, {"designer"}, {"designer"}),
    "withdraw-reading": (PileReading, {"supervisor"}, {"supervisor"}),
    "finding": (Finding, ALL, {"supervisor"}),
    "bent": (Bent, ALL, ALL - {"viewer"}),
    "recheck": (Recheck, ALL, {"designer"}),
    "remedy": (Recheck, ALL, None),
    "room": (Bent, ALL, None),
    **dict.fromkeys(("control", "advice", "conversion", "setting-out"), (None, ALL, None)),
    **dict.fromkeys(("network-file", "observations"), (ControlNetwork, ALL, None)),
    "network": (ControlNetwork, ALL, {"supervisor"}),
    **dict.fromkeys(("quality", "trends", "clearances", "sampling", "measurements", "roll-up"), (None, ALL, None)),
    **dict.fromkeys(("completion", "print"), (None, ALL, None)),
    **dict.fromkeys(("driving", "budget"), (Pile, ALL, None)),
    "driving-record": (DrivingRecord, ALL, None),
    "element": (Element, ALL, {"supervisor"}),
    "measurement": (Measurement, ALL, {"supervisor"}),
    "new-measurement": (None, RECORDERS, RECORDERS),
    "lot": (Lot, ALL, RECORDERS),
    "monitoring-point": (MonitorPoint, ALL, None),
    "rules": (None, ALL, RULE_MAKERS),
    "handover": (None, ALL, WRITERS),
    "archive-file": (Archive, ALL, None),
    "endorse-finding": (Finding, {"designer"}, {"designer"}),
    "add-note": (Pile, WRITERS, WRITERS),
    "photo": (Note, ALL, None),
    **dict.fromkeys(("calculators", "calculations", "calculator"), (None, ALL, None)),
    "calculation": (Calculation, ALL, None),
    "as-loads": (Calculation, EDITORS, EDITORS),
    "new-observation": (ControlNetwork, RECORDERS, RECORDERS),
    "exclude-observation": (NetworkObservation, RECORDERS, RECORDERS),
}
API = {
    **dict.fromkeys(("dashboard", "workbook"), (None, ALL, None)),
    **dict.fromkeys(("apply-type", "copy-bent"), (None, None, EDITORS)),
    **dict.fromkeys(("uploads-file", "uploads-marked"), (Upload, ALL, None)),
    **dict.fromkeys(("uploads-answers", "uploads-save"), (Upload, None, {"site-engineer"})),
    "uploads-list": (None, ALL, RECORDERS),
    "uploads-detail": (Upload, ALL, {"site-engineer"}),
    "projects-detail": (None, ALL, {"admin"}),
    "readings-withdraw": (PileReading, None, {"supervisor"}),
    "findings-close": (Finding, None, {"supervisor"}),
    **dict.fromkeys(("rechecks-confirm", "rechecks-adopt"), (Recheck, None, {"designer"})),
    "rechecks-trial": (Recheck, None, ALL),
    "bents-room": (Bent, ALL, None),
    **dict.fromkeys(("due-dates", "advice", "conversion", "setting-out"), (None, ALL, None)),
    **dict.fromkeys(("observations-exclude", "observations-include"), (NetworkObservation, None, RECORDERS)),
    "adjustments-accept": (ControlNetwork, None, {"supervisor"}),
    **dict.fromkeys(("quality", "roll-up", "clearances", "sampling", "completion", "print"), (None, ALL, None)),
    **dict.fromkeys(("piles-driving", "piles-budget"), (Pile, ALL, None)),
    **dict.fromkeys(("rechecks-file", "rechecks-remedy"), (Recheck, ALL, None)),
    "elements-accept": (Element, None, {"supervisor"}),
    "measurements-withdraw": (Measurement, None, {"supervisor"}),
    "findings-endorse": (Finding, None, {"designer"}),
    "lots-sheet": (Lot, ALL, None),
    "lots-submit": (Lot, None, {"site-engineer", "admin"}),
    "lots-decide": (Lot, None, {"supervisor"}),
    "monitoring-points-series": (MonitorPoint, ALL, None),
    "rule-sets": (None, ALL, RULE_MAKERS),
    "archives-file": (Archive, ALL, None),
    "notes-photo": (Note, ALL, None),
    "calculators": (None, ALL, None),
    "verify": (None, {"supervisor", "admin"}, None),
    "calculator": (None, None, ALL),
    "calculations-as-loads": (Calculation, None, EDITORS),
    "calculations-file": (Calculation, ALL, None),
    "adjustments-file": (ControlNetwork, ALL, None),
}
TABLES = [(table, EDITORS) for table in REGISTER.tables] + [(table, RECORDERS) for table in CONTROL.tables]
TABLES += [
    (table, {"standards": RULE_MAKERS, "monitoring": WRITERS}.get(r.upload, RECORDERS))
    for r in REGISTERS
    for table in r.tables
]
for name, model, may_add, may_change in (
    ("members", Member, {"admin"}, {"admin"}),
    ("invitations", Invitation, {"admin"}, {"admin"}),
    ("audit", AuditEntry, None, None),
    ("jobs", Job, None, None),
    ("readings", PileReading, RECORDERS, None),
    ("verdicts", PileVerdict, None, None),
    ("agreed-limits", AgreedLimit, {"designer"}, {"designer"}),
    ("findings", Finding, None, None),
    ("rechecks", Recheck, ALL - {"viewer"}, None),
    ("remedies", Remedy, None, None),
    ("adjustments", ControlNetwork, None, None),
    ("observations", NetworkObservation, RECORDERS, None),
    ("measurements", Measurement, RECORDERS, None),
    ("lot-revisions", LotRevision, None, None),
    ("rule-versions", RuleVersion, None, None),
    ("archives", Archive, WRITERS, None),
    ("notes", Note, WRITERS, None),
    ("calculations", Calculation, WRITERS, None),
    ("marks", Mark, None, None),
    *((table.name, table.model, editors, editors) for table, editors in TABLES if table.identity),
):
    API |= {f"{name}-list": (None, ALL, may_add), f"{name}-detail": (model, ALL, may_change)}
for table, editors in TABLES:
    name = table.name
    PAGES[f"edit-{name}"] = (None, ALL, None if table.identity else editors)
    if table.identity:
        PAGES |= {f"edit-{name}-new": (None, editors, editors), f"edit-{name}-one": (table.model, ALL, editors)}
    else:
        API[name] = (None, ALL, editors)
ROUTES = PAGES | {f"api:{name}": rule for name, rule in API.items()}
BODY = {"name": "x", "kind": "pile-survey", "username": "x", "role": "viewer"}
BODIES = {"api:uploads-answers": {"answers": {}}, "api:uploads-save": {}, "api:adjustments-accept": {}}
QUERIES = {
    "print": "?record=offsets&type=xlsx",
    "new-measurement": "?element=L1",
    "advice": "?offshore_m=1200",
    "conversion": "?central_meridian_deg=123&x_m=3300000&y_m=500000",
    "setting-out": "?station=K3&backsight=K1&second=K4",
}


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    """Who gets an answer is at stake here, and not the long sums or the typesetting in it."""
    monkeypatch.setattr("design.recheck.budget.DIRECTIONS", 1)
    monkeypatch.setattr("wharfsite.printing.typeset", lambda template, data: b"%PDF")


def route_names(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield prefix + pattern.name


def busy(prefix=""):
    team = Team(prefix)
    team.enter_design(1)
    build_control(team.engineer, team.supervisor, timezone.localdate())
    survey = survey_workbook(demo.piles(1), {"1-4": (0, 140)}, timezone.localdate())
    team.upload(team.engineer, "pile-survey", survey)
    agree_limit(team.designer, Pile.objects.get(project=team.project, name="1-1"), "offset", 200, "rock")
    fill_quality_file(team)
    invite(team.admin, "viewer")
    run_pending()
    adopt(team.designer, team.recheck(1), {"caps": {"ZM3": {"width_mm": 2100.0}}})
    tables = {
        name: rows
        for name, rows in demo.whole_design(1).items()
        if name.startswith(("long-", "frame-", "slabs", "walls", "soil-"))
    }
    team.upload(team.designer, "design", design_workbook(tables))
    run_pending()
    uploads.receive(team.engineer, "pile-survey", "late.csv", b"pile,A,B\n1-1,1.51,2.02\n", {})
    return team


def address(name, team, owner=None):
    model = ROUTES[name][0]
    arguments = [model.objects.filter(project=(owner or team).project).latest("id").pk] if model else []
    arguments = ["piles", *arguments] if name == "add-note" else arguments
    arguments += ["lifting"] * name.endswith("calculator")
    return reverse(
        name, args=[team.project.pk, *arguments, *["pile-survey"] * (name in ("new-upload", "upload-template"))]
    ) + QUERIES.get(name.removeprefix("api:"), "")


def call(client, method, name, where):
    """Make the request, and undo whatever it did."""
    with transaction.atomic():
        options = {"content_type": "application/json"} if name.startswith("api:") else {}
        response = (
            client.get(where) if method == "get" else getattr(client, method)(where, BODIES.get(name, BODY), **options)
        )
        wrote = AuditEntry.objects.count()
        transaction.set_rollback(True)
    return response.status_code, wrote != AuditEntry.objects.count()


def methods(name):
    return ("get", "post", "put", "patch", "delete") if name.startswith("api:") else ("get", "post")


def test_every_route_is_listed():
    assert set(route_names(get_resolver())) == ROUTES.keys() | PUBLIC | PERSONAL


def test_each_role_can_do_just_what_it_should(db):
    team = busy()
    clients = {role: team.browser(team.members[role]) for role in sorted(ALL)}
    for (role, client), (name, (_, readers, writers)) in product(clients.items(), ROUTES.items()):
        where = address(name, team)
        if readers:
            assert call(client, "get", name, where) == (
                403 if role not in readers else 302 if name == "driving-record" else 200,
                False,
            ), name
        answers = [call(client, method, name, where) for method in methods(name)[1:]]
        statuses = {status for status, _ in answers} - {405}
        if writers is None or role not in writers:
            assert not any(wrote for _, wrote in answers), name
        if writers is not None:
            assert statuses and (403 not in statuses if role in writers else statuses == {403}), (name, statuses)


def test_an_outsider_finds_nothing_even_through_their_own_project(db):
    team, other = busy(), busy("other-")
    clients = {role: other.browser(other.members[role]) for role in ("admin", "designer", "supervisor")}
    for (role, client), (name, (model, _, _)) in product(clients.items(), ROUTES.items()):
        theirs, through_ours = address(name, team), address(name, other, team)
        for method in methods(name):
            assert role != "admin" or call(client, method, name, theirs)[0] in (404, 405), (name, method)
            if model:
                assert call(client, method, name, through_ours)[0] in (403, 404, 405), (name, method)


def test_options_and_head_reveal_nothing_and_break_nothing(db):
    team = busy()
    member, outsider = team.browser(team.admin), (other := Team("other-")).browser(other.admin)
    for name in ROUTES:
        where = address(name, team)
        assert member.options(where).status_code < 500, name
        assert {outsider.options(where).status_code, outsider.head(where).status_code} <= {404, 405}, name


def test_a_pile_name_that_two_projects_share_stays_in_its_own(db):
    teams = [Team(), Team("other-")]
    for team in teams:
        team.enter_design(1)
    for team in teams:
        team.read_bent(1, {})
        assert set(PileReading.objects.filter(project=team.project).values_list("pile__project", flat=True)) == {
            team.project.pk
        }


def test_lists_hold_one_projects_records(db):
    team, _ = busy(), busy("other-")
    api = team.api(team.viewer)
    for name in (name.removesuffix("-list") for name in API if name.endswith("-list")):
        own = API[f"{name}-detail"][0].objects.filter(project=team.project).values_list("pk", flat=True)
        listed = {record["id"] for record in api("get", f"{name}/?page_size=1000")["results"]}
        assert listed and listed <= set(own), name
    assert [project["name"] for project in api.client.get("/api/v1/projects/").json()["results"]] == ["Test quay"]
    assert "other-" not in team.browser(team.viewer).get("/").text


def test_another_projects_record_is_refused_inside_a_body(db):
    """Bodies name records, and a name is looked up within the project. The few that take an id are all tried here."""
    theirs, ours = busy(), Team("other-")
    ours.enter_design(1)
    schemas = ours.api(ours.admin).client.get("/api/v1/schema/?format=json").json()["components"]["schemas"]
    numbers = {
        key
        for name, schema in schemas.items()
        for key, field in schema.get("properties", {}).items()
        if name.endswith("Request") and field.get("type") == "integer" and "enum" not in field
    }
    assert numbers == {"record", "verdict"}, "a verdict's id is only compared with its finding's"
    network, pile = theirs.network("THEIRS"), Pile.objects.filter(project=theirs.project).first()
    theirs.edit("bent-types", "HL1", name="THEIRS")
    api, before = ours.api(ours.admin), AuditEntry.objects.count()
    api("post", "notes/", {"about": "piles", "record": pile.pk, "text": "x"}, 404)
    api("post", "uploads/", {"kind": "network", "network": network.pk, "pasted": plane_file(1)}, 400)
    api("post", "network-points/", {"network": "THEIRS", "name": "K9"}, 400)
    api("post", "apply-type/", {"bent_type": "THEIRS", "bents": ["1"]}, 400)
    api("post", "readings/", {"pile": "1-1", "a_m": 1.5, "b_m": 2, "level_m": 2.2, "control": PLANE}, 400)
    client, token = ours.browser(ours.admin), issue_token(theirs.admin.user, "theirs")[0]
    invitation = Invitation.objects.get(project=theirs.project)
    assert client.post(ours.url("invite"), {"withdraw": invitation.pk}).status_code == 404
    assert client.post("/account/", {"revoke": token.pk}).status_code == 404
    assert AuditEntry.objects.count() == before + 1


def test_nothing_but_the_login_page_is_open_without_a_login(db):
    team, client = busy(), Client()
    addresses = {name: address(name, team) for name in ROUTES}
    addresses |= {name: reverse(name, args=[1] * name.endswith("detail")) for name in PERSONAL}
    for name, where in addresses.items():
        for method in methods(name):
            response = getattr(client, method)(where)
            assert response.status_code == 401 or response["Location"].startswith("/login/"), (name, method)
    assert client.get("/login/").status_code == 200


def test_pages_are_chinese_throughout_and_load_nothing_from_elsewhere(db):
    team = busy()
    names = "|".join((*ALL, "Wharfsite|English|Test quay|late|file|xlsx|MMSS|CASS|GeoPackage|handover|Acor|nbsp"))
    for name, (_, readers, _) in PAGES.items():
        response = team.browser(team.members[sorted(readers)[0]], "zh-hans").get(address(name, team))
        if response.status_code == 200 and response["Content-Type"].startswith("text/html") and name != "audit":
            words = re.sub(rf"<[^>]*>|{names}", " ", response.text)
            assert not re.findall("[A-Za-z][a-z]{3,}", words), name
            assert not re.findall(r'(?:src|href)="(?:https?:)?//', response.text), name


def test_users_text_stays_text_on_every_page(db):
    team, nasty = busy(), '<img src=x>"{0}'
    for table, which in (("piles", "1-4"), ("bents", "1"), ("segments", "1"), ("caps", "ZM3"), ("loads", "Q2")):
        team.edit(table, which, name=nasty)
    team.read(nasty, 0, 150, remark=nasty)
    team.enter("project-rules", name=nasty, item=nasty, upper=5.0)
    team.measure(team.beam(nasty, mould=nasty), nasty, 9, remark=nasty, spot=nasty)
    team.enter("lots", name=nasty, work="precasting", unit=nasty)
    team.enter("monitoring-points", name=nasty, place="deck")
    add_note(team.engineer, team.last_finding(), nasty, photo())
    action = {"kind": "crane", "effect": 1, "action": nasty}
    keep(
        team.designer, nasty, "persistent-combination", {"safety_class": 2, "permanent_effect": 1, "variable": [action]}
    )
    team.network(nasty, plane_file(1).replace("K5", nasty.replace('"', "")))
    run_pending()
    shown = 0
    for name, (_, readers, _) in PAGES.items():
        response = team.browser(team.members[sorted(readers)[0]]).get(address(name, team))
        content = b"" if response.get("Content-Disposition", "").startswith("attachment") else response.getvalue()
        assert b"<img src=x" not in content, name
        assert "default-src 'self'" in response["Content-Security-Policy"] and b" style=" not in content, name
        assert (
            content == b"" or name in ("photo", "job-progress") or response["Content-Type"].startswith("text/html")
        ), name
        shown += b"&lt;img src=x&gt;&quot;{0}" in content
    assert shown > 12
