"""What holds on every page: its language, its sources, and users' text."""

import re

import pytest

from qc.calculations.calculators.services import keep
from qc.demo.control import plane_file
from tests.support.routes import ALL, PAGES, address, busy
from tests.support.site import photo
from wharfsite.jobs.worker import run_pending
from wharfsite.notes.services import add_note

pytestmark = pytest.mark.usefixtures("quick")


def test_pages_are_chinese_throughout_and_load_nothing_from_elsewhere(db):
    team = busy()
    names = "|".join(
        (*ALL, "Wharfsite|English|Test quay|late|file|xlsx|Excel|Word|MMSS|CASS|GeoPackage|handover|Acor|nbsp")
    )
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
