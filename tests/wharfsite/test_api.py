import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from qc.demo import wharf as demo
from wharfsite.jobs.worker import run_pending


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=str(tmp_path / "schema.yaml"))
    assert "/api/v1/projects/{project_id}/findings/{id}/close/" in (tmp_path / "schema.yaml").read_text(
        encoding="utf-8"
    )


def test_the_main_job_by_api_alone(team):
    designer, engineer, supervisor = map(team.api, (team.designer, team.engineer, team.supervisor))
    for name, rows in demo.design_tables(1).items():
        for row in rows:
            single = name in ("grid", "wharf")
            designer("put" if single else "post", f"{name}/", row, expect=200 if single else 201)

    lines = [
        f"{p['name']},{p['a_m']},{p['b_m'] + (0.14 if p['name'] == '1-4' else 0.01)},2.2,03/04/2026"
        for p in demo.piles(1)
    ]
    file = SimpleUploadedFile("day.csv", "\n".join(["pile,A,B,H,date", *lines]).encode())
    upload = engineer("post", "uploads/", {"kind": "pile-survey", "file": file}, expect=201, format="multipart")
    (question,) = upload["preview"]["questions"]
    assert question["options"] == {"dmy": "2026-04-03", "mdy": "2026-03-04"}
    engineer("post", f"uploads/{upload['id']}/save/", {}, expect=400)
    preview = engineer("post", f"uploads/{upload['id']}/answers/", {"answers": {question["key"]: "mdy"}})["preview"]
    engineer("post", f"uploads/{upload['id']}/save/", {"digest": preview["digest"]})
    run_pending()

    (finding,), (recheck,) = supervisor("get", "findings/")["results"], designer("get", "rechecks/")["results"]
    assert (finding["pile"], finding["verdict"]["offset_b_mm"], finding["recheck_outcome"]) == ("1-4", 140, "adequate")
    supervisor("post", f"findings/{finding['id']}/close/", {"route": "recalculation"}, expect=409)
    designer("post", f"rechecks/{recheck['id']}/confirm/", {})
    closed = supervisor("post", f"findings/{finding['id']}/close/", {"route": "recalculation"})
    assert (closed["closed_by"], closed["recheck"]) == ("supervisor", recheck["id"])
    assert supervisor("get", "readings/?pile=1-4")["results"][0]["measured_on"] == "2026-03-04"


def test_readings_limits_and_verdicts(wharf):
    engineer, designer = wharf.api(wharf.engineer), wharf.api(wharf.designer)
    point = {"pile": "1-1", "a_m": 3.0, "b_m": 2.0}
    (question,) = engineer("post", "readings/", point, expect=400)["questions"]
    reading = engineer("post", "readings/", point | {"answers": {question["key"]: "pile:1-1"}}, expect=201)
    agreed = designer(
        "post", "agreed-limits/", {"pile": "1-1", "item": "offset", "limit": 1500, "reason": "moved"}, expect=201
    )
    (verdict,) = engineer("get", "verdicts/?verdict=within")["results"]
    assert engineer("get", f"verdicts/{verdict['id']}/")["working"]["checks"][0]["value"] == 1500
    designer("delete", f"agreed-limits/{agreed['id']}/", expect=204)
    wharf.api(wharf.supervisor)("post", f"readings/{reading['id']}/withdraw/", {"reason": "typo"})
    assert engineer("get", "verdicts/?pile=1-1")["results"][0]["verdict"] == "unmeasured"


def test_paging(wharf):
    page = wharf.api(wharf.viewer)("get", "piles/?segment=1&page_size=8&page=3")
    assert (page["count"], page["next"], [pile["name"] for pile in page["results"]]) == (
        21,
        None,
        [f"3-{n}" for n in range(3, 8)],
    )


@pytest.mark.parametrize(
    "body",
    [{"down_kn": 5}, {"down_kN": "nan"}, {"down_kN": True}, {"down_kN": 1e9}, {"bent_type": "nowhere"}, {"kind": None}],
)
def test_a_bad_value_is_refused_under_its_key(wharf, body):
    api = wharf.api(wharf.designer)
    (load,) = api("get", "loads/?name=Q2")["results"]
    assert body.keys() <= api("patch", f"loads/{load['id']}/", body, expect=400).keys()
    assert api("get", f"loads/{load['id']}/") == load


def test_a_misspelt_upload_option_is_not_ignored(wharf):
    body = {"kind": "pile-survey", "pasted": "pile\tA\tB\n1-1\t1.5\t2", "stag": "after-driving"}
    assert "stag" in wharf.api(wharf.engineer)("post", "uploads/", body, expect=400)
