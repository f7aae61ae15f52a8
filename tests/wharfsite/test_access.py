"""Every route, for every role, an outsider and no login. A route that `support.routes` lacks fails the test."""

from itertools import product

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from design.models import Pile
from qc.demo.control import PLANE, plane_file
from qc.models import PileReading
from tests.support.routes import ALL, API, PERSONAL, PUBLIC, ROUTES, address, busy
from tests.support.site import Team
from wharfsite.projects.models import AuditEntry, Invitation
from wharfsite.projects.tokens import issue_token

pytestmark = pytest.mark.usefixtures("quick")

BODY = {"name": "x", "kind": "pile-survey", "username": "x", "role": "viewer"}
BODIES = {
    "api:uploads-answers": {"answers": {}},
    "api:uploads-options": {},
    "api:uploads-save": {},
    "api:adjustments-accept": {},
}


def route_names(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern, f"{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield prefix + pattern.name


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
