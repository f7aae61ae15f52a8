"""Monitoring, the completion survey, and the supervisor's page."""

import random
import re
from datetime import timedelta

import pytest
from django.utils import timezone

from qc.acceptance.completion.rails import Station, rail_readings
from qc.dashboard.drift import control_chart
from qc.demo.files import workbook
from qc.demo.quality import beams, factory_readings
from qc.models import Finding, Measurement
from qc.monitoring.series import Epoch, latest, movements, state_of
from tests.support.quality import DAY, STATION, fill_quality_file
from wharfsite.reporting.charts import share_histogram


def test_a_series_worked_by_hand():
    days = [DAY + timedelta(n) for n in (0, 2, 6, 7)]
    epochs = [
        Epoch(days[2], 4.988, 0.009, 0.012),
        Epoch(days[0], 5.0, 0, 0),
        Epoch(days[1], 4.996),
        Epoch(days[3], 4.989),
    ]
    moves = movements(epochs)
    assert [move[1:] for move in moves] == [(0, 0, None), (4, None, 2), (12, 15, 2.5), (11, None, 1)]
    assert latest(moves) == {"settlement_mm": 11, "displacement_mm": 15, "rate_mm_per_day": 1}


@pytest.mark.parametrize(
    ("mm", "state"), [(20, "normal"), (20.1, "warning"), (30, "warning"), (30.1, "alarm"), (-30.1, "alarm")]
)
def test_two_alarm_levels(mm, state):
    assert state_of({"settlement_mm": mm}, {"warning_settlement_mm": 20, "alarm_settlement_mm": 30}) == state
    assert state_of({"displacement_mm": mm}, {"alarm_settlement_mm": 30}) == "no-limit"


def test_an_alarm_shows_as_it_is_typed_and_opens_a_finding(team):
    point = team.enter("monitoring-points", name="AP", place="slope", every_days=7.0, alarm_rate_mm_per_day=2.0)
    team.upload(team.engineer, "monitoring", "点号,观测日期,高程(m)\nAP,2026-03-01,5.000\nAP,2026-03-03,4.996\n")
    client, reading = team.browser(team.engineer), {"point": "AP", "read_on": "2026-03-04", "level_m": 4.9939}
    assert "Alarm" in client.post(team.url("edit-monitoring-readings-new"), reading | {"typing": 1}).text
    assert not Finding.objects.exists()
    team.api(team.engineer)("post", "monitoring-readings/", reading, 201)
    assert "rate 2.1 mm a day" in client.get(team.url("finding", team.last_finding().pk)).text
    assert client.get(team.url("monitoring-point", point.pk)).text.count('class="drawing chart"') == 2
    queue = {task["title"] for task in team.api(team.viewer)("get", "quality/")["queue"]}
    assert queue == {"Monitoring points in alarm", "Monitoring readings overdue", "New findings"}
    admin = team.api(team.admin)
    for pk in point.readings.values_list("pk", flat=True):
        admin("delete", f"monitoring-readings/{pk}/", None, 204)
    assert "rest on it: Finding F1" in admin("delete", f"monitoring-points/{point.pk}/", None, 409)["detail"]


def test_a_rail_station_stays_until_its_readings_are_withdrawn(team):
    team.enter("elements", name="GD", kind="crane-track", width_mm=10_500.0)
    address = f"rail-stations/{team.enter('rail-stations', element='GD', a_m=50.0, **STATION).pk}/"
    assert "still count" in team.api(team.engineer)("delete", address, None, 409)["detail"]
    for pk in Measurement.objects.values_list("pk", flat=True):
        team.api(team.supervisor)("post", f"measurements/{pk}/withdraw/", {"reason": "It is at A = 5"})
    team.api(team.engineer)("delete", address, None, 204)
    assert not Measurement.objects.filter(current=True).exists()


def test_rails_worked_by_hand():
    """The front rail is straight but skewed; the back has a 9 mm kink in its middle."""
    stations = [
        Station(0, 5, 2.0, 5.0, 12.5, 5.0),
        Station(10, 5, 2.004, 5.004, 12.509, 4.999),
        Station(20, 5, 2.008, 5.002, 12.5, 5.0),
    ]
    found = {(row["item"], row["spot"]): row["measured"] for row in rail_readings(stations)}
    assert [found["rail-gauge", f"A={a}"] for a in (0, 10, 20)] == [10_500, 10_505, 10_492]
    assert [found["rail-straightness", f"A={a} {rail}"] for rail in "FB" for a in (0, 10, 20)] == [0, 0, 0, -3, 6, -3]
    assert (found["rail-level", "A=10 B"], found["rail-cross-level", "A=10"], found["rail-gradient", "A=20 F"]) == (
        -1,
        5,
        -0.2,
    )


def test_rails_have_no_limit_until_the_project_sets_one(team):
    team.enter("elements", name="GD", kind="crane-track", width_mm=10_500.0)
    team.enter("rail-stations", element="GD", a_m=0.0, **STATION | {"back_b_m": 12.506})
    assert set(Measurement.objects.values_list("verdict", flat=True)) == {"no-limit"}
    team.enter("project-rules", name="R", item="轨距", lower=-5.0, upper=5.0)
    team.enter("rail-stations", element="GD", a_m=5.0, **STATION | {"back_b_m": 12.506})
    assert list(Measurement.objects.filter(item="rail-gauge").order_by("id").values_list("deviation", "verdict")) == [
        (6, "no-limit"),
        (6, "over"),
    ]

    def done():
        return [task["title"] for task in team.api(team.viewer)("get", "completion/")["results"] if task["done"]]

    assert not done(), "two stations give no straightness"
    team.enter("rail-stations", element="GD", a_m=10.0, **STATION)
    assert done() == ["Tracks surveyed"]


def test_drift_is_seen_before_a_failure_and_a_steady_run_is_left_alone():
    def run(seed, slope):
        chance = random.Random(seed)
        return [chance.gauss(0.1 + slope * max(0, n - 25), 0.15) for n in range(50)]

    assert sum(control_chart(run(seed, 0)).drifting for seed in range(1000)) <= 10
    early = [run(seed, 0.018) for seed in range(200)]
    assert sum(control_chart(one).drifting and max(one) <= 1 for one in early) >= 180
    assert not control_chart([0.8] * 20 + [0.0] * 20).drifting and control_chart([0.0] * 14) is None


def test_a_value_on_its_limit_is_drawn_inside_it():
    def red(share):
        return any(
            float(h) > 0 for h in re.findall(r'height="([\d.]+)" class="beyond"', share_histogram([share], "", ""))
        )

    assert [red(share) for share in (1, -1, 1.01, -99)] == [False, False, True, True]


def test_a_wearing_mould_and_a_wandering_barge_are_named(team):
    team.enter_design(9)
    cast = beams(9, timezone.localdate())
    cast += [beam | {"name": f"{beam['name']}b", "cast_on": beam["cast_on"] + timedelta(10)} for beam in cast]
    team.upload(team.engineer, "elements", workbook(elements=cast))
    team.upload(team.engineer, "measurements", workbook(measurements=list(factory_readings(cast, 3.6))))
    names = [f"{bent}-{n}" for bent in range(1, 10) for n in (1, 4, 7)]
    team.upload(
        team.engineer,
        "driving",
        workbook(driving_records=[{"pile": n, "driven_on": DAY, "barge": "PB"} for n in names]),
    )
    for index, name in enumerate(names):
        team.read(name, 5, 6 * max(0, index - 13))
    found = team.api(team.viewer)("get", "quality/")
    assert found["drifting"] == ["PB: Offset along B at cut-off level", "M2: Width"] and not Finding.objects.exists()


def test_every_figure_leads_to_its_records(wharf):
    fill_quality_file(wharf)
    (
        wharf.measure("L1", "bow", 9),
        wharf.measure("L1", "bow", 8, uncertainty=1.0),
        wharf.read("1-1", 101),
        wharf.read("1-4", 9),
    )
    client = wharf.browser(wharf.supervisor)
    page = client.get(wharf.url("quality"))
    works = {work["work"]: work for work in wharf.api(wharf.viewer)("get", "quality/")["works"]}
    assert [works["precasting"][key] for key in ("planned", "done", "points", "within", "over")] == [1, 1, 8, 7, 1]
    for row in (*page.context["works"].rows, *page.context["segments"].rows):
        over = row[-2][0]
        assert client.get(over.address).context["page"].paginator.count == over.label
    counted = [task for task in page.context["queue"] if "?" in task.address]
    assert len(counted) == 3
    for task in counted:
        assert client.get(task.address).context["page"].paginator.count == task.count, task.title
