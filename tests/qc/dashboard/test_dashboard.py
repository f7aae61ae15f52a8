import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from qc.demo import wharf as demo
from qc.demo.build import demo_logins
from qc.demo.files import survey_workbook
from qc.listings.findings import findings_of
from qc.models import PileReading
from tests.support.site import Team, opened
from wharfsite.jobs.worker import run_pending
from wharfsite.projects.models import Project


def test_pass_rates_count_only_points_that_have_a_tolerance(wharf):
    wharf.edit("bents", "2", segment="2")
    wharf.edit("piles", "1-2", siting="slipway")
    for pile, offset in (("1-1", 0), ("1-2", 0), ("1-4", 101), ("3-1", 0), ("3-4", 0), ("3-7", 0)):
        wharf.read(pile, offset)
    figures = wharf.api(wharf.viewer)("get", "dashboard/")
    assert (figures["piles"], figures["measured"], figures["pass_rate"], figures["open_findings"]) == (21, 6, 80, 1)
    assert [(row["segment"], row["over"], row["pass_rate"]) for row in figures["segments"]] == [
        ("1", 1, 80),
        ("2", 0, None),
    ]


def test_an_empty_project_has_figures_too(team):
    assert team.api(team.viewer)("get", "dashboard/")["pass_rate"] is None


def test_the_worst_finding_is_the_furthest_past_its_own_limit(wharf):
    for pile, offset in (("1-2", 200), ("1-4", 160), ("1-7", 101)):
        wharf.read(pile, offset)
    assert [finding.pile.name for finding in findings_of(wharf.project)] == ["1-4", "1-2", "1-7"]


def test_the_plan_links_each_pile_and_magnifies_its_offset(wharf):
    pile = wharf.read("1-4", 150, -50).pile
    page = wharf.browser(wharf.viewer).get(wharf.url("dashboard"), {"magnify": 50}).text
    assert f'<a href="{wharf.url("pile", pile.pk)}"><use href="#plan-over" x="1.50" y="12.50">' in page
    assert 'd="M1.50,12.50l7.50,-2.50' in page
    assert len(re.findall('href="#plan-unmeasured"', page)) == 20


def test_queries_do_not_grow_with_the_piles(db):
    def queries(bents):
        team = Team(str(bents))
        team.enter_design(bents)
        offsets = {f"{bent}-4": (150, 0) for bent in range(1, bents + 1)}
        team.upload(team.engineer, "pile-survey", survey_workbook(demo.piles(bents), offsets, timezone.localdate()))
        run_pending()
        client, counts = team.browser(team.supervisor), []
        for page in ("dashboard", "piles", "findings", "bents", "readings", "audit", "edit-piles"):
            with CaptureQueriesContext(connection) as captured:
                assert client.get(team.url(page)).status_code == 200
            counts.append(len(captured))
        return counts

    assert queries(2) == queries(12)


def test_a_list_exports_what_its_filter_shows(wharf):
    wharf.read("1-4", 150, -50)
    response = wharf.browser(wharf.viewer, "zh-hans").get(wharf.url("piles"), {"verdict": "over", "export": "xlsx"})
    headings, row = opened(response.content).active.values
    assert (headings[0], row[:5], row[6]) == ("桩号", ("1-4", "1", 150, -50, 100), "超限")


def test_the_demo_has_a_finding_that_clears_and_one_that_does_not(db, client):
    first, logins = demo_logins(), demo_logins()
    project = Project.objects.get()
    assert project.is_demo and PileReading.objects.exclude(upload=None).count() >= 150
    open_findings = findings_of(project).filter(closed_at=None, recheck_provisional=False)
    assert sorted(finding.recheck_outcome for finding in open_findings) == ["adequate", "not-adequate"]
    assert len({password for _, password in first + logins}) == 10
    for member, password in logins:
        assert member.user.username == f"demo-{member.role}" and client.login(
            username=member.user.username, password=password
        )
    assert "made up" in client.get(f"/projects/{project.pk}/").text
