"""The sheet, remedies, neighbours and the offset budget, as a project's members reach them."""

import json

import pytest

from design.models import Bent, Pile, Recheck, Remedy
from qc.actions.findings import close
from qc.calculations.rechecks.services import confirm
from qc.models import Route
from qc.reports.recheck_sheet import recheck_sheet
from wharfsite.cli import main
from wharfsite.errors import WrongState
from wharfsite.jobs.worker import run_pending

WIDER = {"caps": {"ZM3": {"width_mm": 2080, "As_a_mm2": 6000}}, "beam": {"torsion_kNm": 1200}}


@pytest.fixture
def failed(wharf):
    """Pile 1-4 is an 800 mm fixed pipe under a 2000 mm cap: 320 mm must be left around it."""
    wharf.read_bent(1, {4: (320, 0)})
    return wharf


def post(team, what, body, expect=200):
    return team.api(team.designer)("post", f"rechecks/{team.recheck(1).pk}/{what}/", body, expect, format="json")


def test_a_failed_recheck_offers_a_remedy_and_prints_working_that_can_be_run_again(failed, tmp_path, capsys):
    made, client = failed.recheck(1), failed.browser(failed.viewer)
    proposal = failed.api(failed.viewer)("get", f"rechecks/{made.pk}/remedy/")["proposal"]
    assert {"cap": "ZM3", "key": "width_mm", "value": 2080} in proposal["remedy"]["changes"]
    address = failed.url("recheck", made.pk)
    assert "2080" in client.get(address).text and client.get(f"{address}?type=pdf").content.startswith(b"%PDF")
    printed = " ".join(str(line) for section in recheck_sheet(made).sections for line in section.lines)
    for part in ("2000/2 − 320 − 400 = 280 mm", "earthquake", made.fingerprint, '"offset_a_mm": 320'):
        assert part in printed
    (tmp_path / "in.json").write_bytes(client.get(f"{address}?type=json").content)
    assert main(["check-bent", str(tmp_path / "in.json"), "--json"]) == 0
    again = json.loads(capsys.readouterr().out)["as_built"]["checks"]
    assert [check["value"] for check in again] == [check["value"] for check in made.result["as_built"]["checks"]]


def test_an_adopted_remedy_becomes_the_design_and_the_finding_ends_by_repair(failed):
    assert post(failed, "trial", WIDER)["outcome"] == "adequate" and not Remedy.objects.exists()
    assert "still not" in post(failed, "adopt", {"caps": {"ZM3": {"width_mm": 2070}}}, 409)["detail"]
    first = failed.recheck(1)
    post(failed, "adopt", WIDER | {"comment": "BG-7"}, 201)
    failed.api(failed.designer)("post", f"rechecks/{first.pk}/adopt/", WIDER, 409, format="json")
    run_pending()
    finding, made = failed.finding("1-4"), failed.recheck(1)
    assert (
        made.outcome == "adequate"
        and "BG-7" in failed.browser(failed.viewer).get(failed.url("finding", finding.pk)).text
    )
    with pytest.raises(WrongState, match="not yet confirmed"):
        close(failed.supervisor, finding, Route.REPAIR, "BG-7")
    confirm(failed.designer, made)
    with pytest.raises(WrongState, match="ends by repair"):
        close(failed.supervisor, finding, Route.RECALCULATION)
    close(failed.supervisor, finding, Route.REPAIR, "BG-7")
    post(failed, "adopt", {}, 201)
    run_pending()
    assert failed.recheck(1).outcome == "not-adequate" and failed.finding("1-4").reopens == finding


def test_a_pile_is_added_through_the_page(failed):
    client, address = failed.browser(failed.designer), failed.url("remedy", failed.recheck(1).pk)
    typed = {name: value for name, value in client.get(address).context["form"].initial.items() if value is not None}
    typed |= {"beam.torsion_kNm": 1200, "pile.like": "1-7", "pile.name": "1-3", "pile.a_m": 1.5, "pile.b_m": 20.8}
    assert "exists already" in client.post(address, typed).text
    typed["pile.name"] = "1-8"
    assert "Added, with a cap" in client.post(address, typed).text and not Pile.objects.filter(name="1-8").exists()
    assert client.post(address, typed | {"adopt": ""}).status_code == 302
    run_pending()
    assert failed.verdict("1-8").verdict == "unmeasured" and failed.recheck(1).provisional


@pytest.mark.parametrize("body", [{"caps": {"ZM9": {}}}, {"caps": {"ZM3": {"h0_mm": 1400}}}, {"beam": {"length_m": 3}}])
def test_a_remedy_that_cannot_be_is_refused(failed, body):
    assert post(failed, "trial", body, 400)


def test_a_recheck_follows_the_bents_beside_it_and_no_others(team):
    team.enter_whole_design(4)
    team.read("1-4", 0, 120)
    run_pending()
    made = team.recheck(1)
    keys = {check["key"] for check in made.result["as_built"]["checks"]}
    assert {"long-sagging", "member-together", "cap-eccentric"} <= keys and not made.result["as_built"]["missing"]
    team.read("3-1", 80, 0)
    assert team.recheck(1) == made
    team.read("2-1", 80, 0)
    assert Recheck.objects.get(pk=made.pk).stale
    run_pending()
    assert "support at A = 8.58 m" in team.browser(team.viewer).get(team.url("recheck", team.recheck(1).pk)).text


def test_an_undriven_pile_has_a_budget(wharf):
    api = wharf.api(wharf.viewer)
    budget = api("get", f"piles/{Pile.objects.get(name='2-4').pk}/budget/")
    assert budget["limit_mm"] == 100 and len(budget["edge"]) == 16
    assert all(100 <= max(abs(one["offset_a_mm"]), abs(one["offset_b_mm"])) <= 280 for one in budget["edge"])
    wharf.edit("caps", "ZM3", width_mm=1600.0)
    room = api("get", f"bents/{Bent.objects.get(name='2').pk}/room/")["piles"]
    assert [one["pile"] for one in room if one["stopped_by"]] == ["2-4"]
