"""What piles take from the control: the footing of readings, setting out, surface points and the grid's fit."""

import cmath
import math
from datetime import timedelta

import pytest
from django.utils import timezone

from design.models import Pile
from qc.acceptance.lots.doubts import doubts_of
from qc.demo.control import MARKS, plane_file
from qc.demo.wharf import GRID
from qc.models import Lot
from qc.tolerances.items import Work
from survey.control.services import accept
from survey.control.tables import HEIGHT_DATUMS, INSTRUMENTS
from survey.models import ConstructionGrid
from tests.support.networks import on_surface, read
from tests.support.site import opened, save_previewed
from wharfsite.jobs.worker import run_pending


@pytest.fixture
def controlled(wharf):
    wharf.control(INSTRUMENTS, name="TS", calibrated_on=timezone.localdate() - timedelta(days=30))
    accept(wharf.supervisor, wharf.network("KZ", plane_file(1)))
    return wharf


def send(team, name, expect=201, **more):
    pile = Pile.objects.get(name=name)
    values = {"pile": name, "a_m": pile.a_m, "b_m": pile.b_m, "level_m": pile.cutoff_level_m, "stage": "after-clamping"}
    return team.api(team.engineer)("post", "readings/", values | more, expect)


def pile_page(team, name):
    return team.browser(team.viewer).get(team.url("pile", Pile.objects.get(name=name).pk)).text


def test_a_reading_with_no_control_is_judged_and_says_so(controlled):
    send(controlled, "1-1")
    send(controlled, "1-4", control="KZ", instrument="TS", marks="K3, K1")
    assert controlled.verdict("1-1").verdict == "within"
    assert "No control network is on record" in pile_page(controlled, "1-1")
    assert "KZ, K3, K1" in pile_page(controlled, "1-4") and "No instrument" not in pile_page(controlled, "1-4")
    listed = controlled.api(controlled.viewer)("get", "verdicts/?control=none")["results"]
    assert [verdict["pile"] for verdict in listed] == ["1-1"]


def test_only_accepted_control_and_its_own_marks_can_be_named(controlled):
    controlled.network("draft", plane_file(3))
    assert "not accepted" in str(send(controlled, "1-1", 400, control="draft"))
    assert "no mark K9" in str(send(controlled, "1-1", 400, control="KZ", marks="K3,K9"))
    assert "draft" not in controlled.browser(controlled.engineer).get(controlled.url("new-reading")).text


def test_a_lapsed_calibration_is_recorded_with_the_reading(controlled):
    controlled.control(INSTRUMENTS, name="old", calibrated_on=timezone.localdate() - timedelta(days=400))
    send(controlled, "1-1", instrument="old")
    assert "old had no valid calibration" in pile_page(controlled, "1-1")


def test_a_moved_mark_flags_the_readings_on_it_through_any_number_of_epochs(controlled):
    team = controlled
    for name, more in (("1-1", {"marks": "K4,K2"}), ("1-4", {"marks": "K3,K1"}), ("1-7", {})):
        send(team, name, control="KZ", **more)
    accept(team.supervisor, team.network("KZ2", plane_file(3), earlier="KZ"))
    assert "has since moved" not in team.browser(team.viewer).get(team.url("dashboard")).text
    accept(team.supervisor, team.network("KZ3", plane_file(4, {"K4": 0.03}), earlier="KZ2"), "Hit by a crane")
    send(team, "2-1", control="KZ3", marks="K4")
    api = team.api(team.viewer)
    assert [verdict["pile"] for verdict in api("get", "verdicts/?control=moved")["results"]] == ["1-1", "1-7"]
    flags = {reading["pile"]: reading["moved_marks"] for reading in api("get", "readings/")["results"]}
    assert flags == {"1-1": ["K4"], "1-4": [], "1-7": ["K4"], "2-1": []}
    assert "K4 moved, so this reading is in doubt" in pile_page(team, "1-1")
    assert "has since moved" in team.browser(team.viewer).get(team.url("dashboard")).text
    doubts = doubts_of(Lot(project=team.project, work=Work.PILING))
    assert "Measured from a control mark that has since moved: 1-1, 1-7." in map(str, doubts)


def test_a_level_on_another_datum_is_brought_to_the_designs(wharf):
    wharf.control(HEIGHT_DATUMS, name="85", offset_m=1.87)
    raked = Pile.objects.filter(rake__gt=0).first()
    send(wharf, raked.name, level_m=raked.cutoff_level_m - 1.87, height_datum="85")
    assert (wharf.verdict(raked.name).offset_a_mm, wharf.verdict(raked.name).offset_b_mm) == (0, 0)


def test_a_pile_driven_to_its_setting_out_data_has_no_offset(controlled):
    """Worked on the construction grid, where the marks' true places are known, at 3 m above the cut-off."""
    team, api = controlled, controlled.api(controlled.viewer)
    query = {"station": "K3", "backsight": "K1", "second": "K4", "level_m": 5.2, "bent": "2"}
    lines, marks = api("get", "setting-out/", query)["results"], {name: complex(*ab) for name, ab in MARKS.items()}
    assert len(lines) == 7
    for line in lines:
        places = [
            marks[at]
            + cmath.rect(sight["distance_m"], cmath.phase(marks[back] - marks[at]) + math.radians(sight["angle_deg"]))
            for (at, back), sight in zip((("K3", "K1"), ("K4", "K3")), line["sights"], strict=True)
        ]
        team.read(line["pile"], a_m=places[0].real, b_m=places[0].imag, level_m=5.2)
        verdict = team.verdict(line["pile"])
        assert abs(places[1] - places[0]) < 0.005 and math.hypot(verdict.offset_a_mm, verdict.offset_b_mm) < 5
        assert not line["weak"]
    assert all(line["weak"] for line in api("get", "setting-out/", query | {"second": "K5"})["results"])

    client = team.browser(team.engineer)
    assert "Weak geometry at 7 piles" in client.get(team.url("setting-out"), query | {"second": "K5"}).text
    exported = read(client.get(team.url("setting-out"), query | {"type": "gsi"}).content).points["2-2"]
    assert exported[1:4] == pytest.approx((lines[1]["x_m"], lines[1]["y_m"], 5.2), abs=1e-4, rel=0)
    assert "2-7" in str(list(opened(api("get", "setting-out/", query | {"type": "xlsx"})).worksheets[-1].values))
    assert api("get", "setting-out/", query | {"type": "pdf"}).startswith(b"%PDF")
    assert "not a mark" in str(api("get", "setting-out/", query | {"station": "K9"}, 400))
    api("get", "setting-out/", query | {"backsight": "K3"}, 400)


def test_points_on_a_raked_piles_surface_become_a_reading(wharf):
    pile = Pile.objects.filter(rake__gt=0).first()
    head, lean = complex(pile.a_m + 0.04, pile.b_m - 0.17), cmath.rect(0.27, math.radians(pile.direction_deg + 2))
    square, rows = pile.kind == "concrete-square", ["桩号,X,Y,高程(m)"]
    for turn in (0.1, 0.4, 0.7, 1.0, 1.4, 1.7):
        for down in (-2.5, -1, 0.5):
            a, b, level = on_surface(head, pile.cutoff_level_m, lean, pile.size_mm / 1000, turn, down, square)
            rows.append("{},{:.4f},{:.4f},{:.4f}".format(pile.name, *GRID.to_national(a, b), level))
    client = wharf.browser(wharf.engineer)
    assert "do not fix" in wharf.send(client, "\n".join(rows[:3]), "pile-surface", stage="after-clamping").text
    preview = wharf.send(client, "\n".join(rows), "pile-surface", stage="after-clamping")
    assert "Fitted to 18 surface points" in preview.text
    save_previewed(client, preview)
    verdict = wharf.verdict(pile.name)
    assert (verdict.offset_a_mm, verdict.offset_b_mm, verdict.verdict) == (40, -170, "over")
    assert verdict.reading.rake == pytest.approx(0.27, abs=2e-4)
    assert verdict.reading.direction_deg == pytest.approx(pile.direction_deg + 2, abs=0.05)


def test_fitting_the_grid_shows_residuals_and_asks_about_a_mirrored_one(wharf):
    def common(mirror):
        rows = (f"{name},{3_300_000 - b},{500_000 + a},{a},{mirror * b}" for name, (a, b) in MARKS.items())
        return "\n".join(["点名,X,Y,A,B", *rows])

    client = wharf.browser(wharf.designer)
    assert "B lies clockwise from A" in wharf.send(client, common(-1), "grid-fit").text
    preview = wharf.send(client, common(1), "grid-fit")
    assert "Worst residual 0 mm" in preview.text
    save_previewed(client, preview)
    run_pending()
    grid = ConstructionGrid.objects.get()
    assert (grid.origin_x_m, grid.origin_y_m, grid.azimuth_deg) == (3_300_000, 500_000, 90)
