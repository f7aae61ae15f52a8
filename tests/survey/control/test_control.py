"""A control network in a project: entering it, its result, and accepting it."""

import io
from datetime import date, timedelta

import pytest
from django.utils import timezone
from pypdf import PdfReader

from qc.demo.control import MARKS, level_file, plane_file
from qc.demo.wharf import GRID
from survey.control import adjusting
from survey.control.adjusting import analysis_of
from survey.control.marks import stations
from survey.control.services import accept
from survey.control.tables import HEIGHT_DATUMS, INSTRUMENTS, NETWORKS, POINTS, PROJECTION
from survey.models import Mark
from tests.support.networks import read
from tests.support.shared import shared, shared_json
from tests.support.site import opened, save_previewed
from wharfsite.errors import NotAllowed, Refusal, WrongState
from wharfsite.jobs.worker import run_pending

LEVELS = {"method": "levelling", "grade": "fourth-order"}


def with_blunder():
    lines = plane_file(1).splitlines()
    index = next(n for n, line in enumerate(lines) if line.startswith("K3,K4"))
    *rest, length = lines[index].split(",")
    lines[index] = ",".join([*rest, f"{float(length) + 0.05:.4f}"])
    return "\n".join(lines)


def test_from_a_file_to_accepted_marks_through_the_pages(team):
    engineer, supervisor = team.browser(team.engineer), team.browser(team.supervisor)
    values = {"name": "KZ", "measured_on": "2026-03-01", "method": "triangulation", "grade": "first-grade"}
    where = engineer.post(team.url("edit-networks-new"), values)["Location"]
    pk = int(where.split("/")[-2])
    preview = team.send(engineer, with_blunder(), "network", network=pk)
    assert "2 points and 40 observations" in preview.text
    assert save_previewed(engineer, preview).request["PATH_INFO"] == where
    run_pending()

    page = supervisor.get(where)
    (suspect, (first,)), fingerprint = page.context["suspects"][0], page.context["network"].fingerprint
    assert suspect.observation[:3] == ("distance", "K3", "K4") and "Global test failed" in page.text
    assert "Say why it is accepted" in supervisor.post(where, {"fingerprint": fingerprint}).text
    assert engineer.post(team.url("exclude-observation", first), {"reason": ""}).status_code == 200
    engineer.post(team.url("exclude-observation", first), {"reason": "Wrong prism"})
    assert "Adjusted points" not in supervisor.get(where).text
    run_pending()
    page = supervisor.post(where, {"fingerprint": fingerprint})
    assert (
        "has changed since you opened" in page.text
        and "Excluded: Wrong prism" in page.text
        and not stations(team.project)
    )

    supervisor.post(where, {"fingerprint": page.context["network"].fingerprint})
    for name, mark in stations(team.project).items():
        assert (mark.x_m, mark.y_m) == pytest.approx(GRID.to_national(*MARKS[name]), abs=0.004, rel=0)
    assert len(stations(team.project)) == 5


def test_typing_a_network_through_the_api(team):
    api = team.api(team.engineer)
    pk = api("post", "networks/", {"name": "SZ", "measured_on": "2026-03-01", **LEVELS}, 201)["id"]
    api("post", "network-points/", {"network": "SZ", "name": "BM", "z_m": 10, "height": "fixed"}, 201)
    run = {"network": "SZ", "at": "BM", "to": "P", "dh_m": 1.0, "length_km": 1}
    assert api("post", "observations/", run, 201) == api("post", "observations/", run, 201)
    (back,) = api("post", "observations/", run | {"at": "P", "to": "BM", "dh_m": -1.004}, 201)
    api("post", "observations/", run | {"to": "BM"}, 400)
    api("post", "observations/", run | {"network": "none"}, 400)
    assert api("get", f"adjustments/{pk}/")["result"] is None
    team.api(team.supervisor)("post", f"adjustments/{pk}/accept/", {}, 409)

    def height():
        run_pending()
        return api("get", f"adjustments/{pk}/")["result"]["adjustment"]["points"][1]["z"]

    assert height() == pytest.approx(11.002)
    api("post", f"observations/{back['id']}/exclude/", {"reason": "Staff sank"})
    assert height() == pytest.approx(11.0)
    api("post", f"observations/{back['id']}/include/")
    assert height() == pytest.approx(11.002)
    assert team.api(team.supervisor)("post", f"adjustments/{pk}/accept/", {})["accepted_by"] == "supervisor"
    assert [mark["name"] for mark in api("get", "marks/?network=SZ")["results"]] == ["BM", "P"]


def test_typing_a_shot_and_planning_one_on_the_page(team):
    client = team.browser(team.engineer)
    real, planned = team.network("real"), team.network("plan", planned=True)
    for name, x, role in (("A", 0, "fixed"), ("P", 1000, "unknown")):
        for network in (real, planned):
            team.control(POINTS, network=network.name, name=name, x_m=x, y_m=0, plane=role)
    shot = {"at": "A", "to": "P"}
    assert (
        "is not an angle" in client.post(team.url("new-observation", real.pk), shot | {"azimuth_deg": "90 61 0"}).text
    )
    answer = client.post(team.url("new-observation", real.pk), shot | {"azimuth_deg": "90 00 00", "distance_m": 50})
    assert answer["Location"].endswith("?at=A")
    client.post(team.url("new-observation", planned.pk), shot | {"planned": ["azimuth", "distance"]})
    run_pending()
    real.refresh_from_db(), planned.refresh_from_db()
    assert analysis_of(real).adjustment.points[1][1:3] == pytest.approx((0, 50), abs=1e-6)
    assert analysis_of(planned).adjustment.points[1][4:6] == pytest.approx((2 + 2, 2e6 / 206_264.8))
    with pytest.raises(WrongState, match="pre-analysis"):
        accept(team.supervisor, planned, "anyway")


@pytest.mark.parametrize("name", ["Ghilani_GNSS_Baselines", "LotherStrehle_Direction7", "Hoepke_Distance_free"])
def test_a_stored_network_is_the_one_in_its_file(team, name):
    content, expected = (
        shared(f"reference/networks/{name}.gkf").read_bytes(),
        shared_json(f"reference/networks/{name}.expected.json"),
    )
    made = analysis_of(team.network("N", content, method="spatial")).adjustment
    assert made.degrees_of_freedom == expected["degrees_of_freedom"] and expected["axes_xy"] == "en"
    found = {point.name: point for point in made.points}
    for point, figures in expected["points"].items():
        assert found[point][1:3] == pytest.approx((figures["y"], figures["x"]), abs=1e-4, rel=0)


def test_a_file_sent_twice_adds_nothing(team):
    network = team.network("KZ", plane_file(1))
    page = team.send(team.browser(team.engineer), plane_file(1) + "\n", "network", network=network.pk)
    assert "0 points and 0 observations" in page.text and "Already on record: 40" in page.text


def test_a_file_that_contradicts_a_known_point_is_refused(team):
    network = team.network("SZ", level_file(), **LEVELS)
    page = team.send(team.browser(team.engineer), "BM1,4.3\nBM1,Z,1,1\n", "network", network=network.pk)
    assert "BM1 is given twice" in page.text and network.observations.count() == 10


def test_a_failure_is_explained_and_cannot_be_accepted(team):
    network = team.network("SZ", level_file() + "X,Y,1,1\n", **LEVELS)
    page = team.browser(team.supervisor, "zh-hans").get(team.url("network", network.pk))
    assert "不连通：X、Y" in page.text and "平差成果" not in page.text.replace("最新的平差成果", "")
    with pytest.raises(WrongState):
        accept(team.supervisor, network, "anyway")
    team.api(team.viewer)("get", f"adjustments/{network.pk}/file/", expect=409)


def test_nobody_accepts_their_own_measurements(team):
    network = team.network("KZ")
    team.upload(team.supervisor, "network", plane_file(1), network=str(network.pk))
    run_pending()
    with pytest.raises(NotAllowed, match="their own"):
        accept(team.supervisor, network)


def test_an_accepted_network_is_frozen_and_a_draft_follows_its_instrument(team):
    instrument, datum = team.control(INSTRUMENTS, name="DL"), team.control(HEIGHT_DATUMS, name="85", offset_m=1.87)
    kept, draft = (team.network(name, level_file(), instrument="DL", height_datum="85", **LEVELS) for name in "AB")
    accept(team.supervisor, kept)
    assert Mark.objects.get(name="BM1").z_m == pytest.approx(4.215 + 1.87)
    api, point, one = team.api(team.engineer), kept.points.get().pk, kept.observations.first().pk
    for method, path, body in (
        ("patch", f"networks/{kept.pk}/", {"grade": "mapping"}),
        ("delete", f"networks/{kept.pk}/", None),
        ("patch", f"network-points/{point}/", {"z_m": 1}),
        ("patch", f"network-points/{point}/", {"network": "B", "name": "new"}),
        ("patch", f"network-points/{draft.points.get().pk}/", {"network": "A", "name": "new"}),
        ("delete", f"network-points/{point}/", None),
        ("post", "network-points/", {"network": "A", "name": "new"}),
        ("post", "observations/", {"network": "A", "at": "K1", "to": "K2", "dh_m": 1}),
        ("post", f"observations/{one}/exclude/", {"reason": "x"}),
    ):
        assert "cannot be changed" in str(api(method, path, body, 409)), (method, path)

    before, ratio = kept.result, analysis_of(draft).adjustment.sigma0_ratio
    team.control(INSTRUMENTS, instrument.pk, level_mm_per_root_km=2.5)
    team.control(HEIGHT_DATUMS, datum.pk, offset_m=2.0)
    run_pending()
    kept.refresh_from_db(), draft.refresh_from_db()
    assert kept.result == before and analysis_of(draft).adjustment.sigma0_ratio == pytest.approx(2 * ratio)
    assert "no valid calibration" in str(analysis_of(draft).notes[0])
    api("delete", f"networks/{draft.pk}/", expect=204)


def test_a_result_overtaken_while_it_ran_is_dropped(team, monkeypatch):
    network, analyse = team.network("KZ"), adjusting._analyse
    team.upload(team.engineer, "network", plane_file(1), network=str(network.pk))

    def overtaken(inputs):
        monkeypatch.undo()
        team.control(NETWORKS, network.pk, grade="fourth-order")
        return analyse(inputs)

    monkeypatch.setattr(adjusting, "_analyse", overtaken)
    run_pending()
    network.refresh_from_db()
    assert {check.limit for check in analysis_of(network).grading.result.checks if check.key == "triangle"} == {9}


def test_reports_say_whether_it_is_accepted_and_points_wait_for_that(team):
    team.control(PROJECTION, central_meridian_deg=123.0)
    network, api = team.network("KZ", plane_file(1)), team.api(team.viewer)

    def file(extension, expect=200):
        return api("get", f"adjustments/{network.pk}/file/?type={extension}", expect=expect)

    assert "DRAFT" in PdfReader(io.BytesIO(file("pdf"))).pages[0].extract_text()
    file("dat", 409)
    accept(team.supervisor, network)
    assert "Accepted by supervisor" in str(list(opened(file("xlsx")).active.values))
    assert read(file("dat")).points.keys() == MARKS.keys() and b"China_2000" in file("gpkg")
    file("exe", 400)


def test_due_dates(team):
    today = timezone.localdate()
    accept(team.supervisor, team.network("KZ", plane_file(1), measured_on=date(2025, 8, 31)))
    for name, days in (("on the day", 0), ("lapsed", 1)):
        due = today - timedelta(days=days)
        team.control(INSTRUMENTS, name=name, calibrated_on=due.replace(year=due.year - 4), valid_months=48)
    team.control(INSTRUMENTS, name="never")
    found = {due["what"]: (due["on"], due["overdue"]) for due in team.api(team.viewer)("get", "due-dates/")["results"]}
    assert found == {
        "Calibration of never": (None, True),
        "Re-survey of KZ": ("2026-02-28", True),
        "Calibration of lapsed": (str(today - timedelta(days=1)), True),
        "Calibration of on the day": (str(today), False),
    }
    accept(team.supervisor, team.network("KZ2", plane_file(3), earlier="KZ"))
    page = team.browser(team.viewer).get(team.url("control")).text
    assert "Re-survey of KZ2" in page and "Re-survey of KZ<" not in page and "Replaced" in page


def test_an_epoch_needs_an_accepted_one_before_it(team):
    first = team.network("KZ", plane_file(1))
    second = team.network("KZ2", plane_file(3), earlier="KZ")
    assert "has not been accepted" in str(adjusting.failure_of(second)[0])
    accept(team.supervisor, first)
    run_pending()
    second.refresh_from_db()
    assert analysis_of(second).congruence.moved == []
    with pytest.raises(Refusal, match="its own earlier epoch"):
        team.control(NETWORKS, second.pk, earlier="KZ2")


def test_the_tools(team):
    api, client = team.api(team.viewer), team.browser(team.viewer)
    assert api("get", "advice/?offshore_m=2500")["levelling"] == "Third order"
    assert "fourth-order triangulation" in client.get(team.url("advice"), {"offshore_m": 2500}).text
    query = {"central_meridian_deg": 120, "latitude_deg": 30, "longitude_deg": 120}
    assert api("get", "conversion/", query)["x_m"] == pytest.approx(3_320_113.398, abs=1e-3, rel=0)
    assert "3320113.39" in client.get(team.url("conversion"), query).text
    api("get", "conversion/", query | {"x_m": 5}, 400)
