"""Monitoring readings as sites keep them."""

from datetime import date, datetime

import pytest

from qc.models import MonitorPoint, MonitorReading
from qc.monitoring.series import Epoch, movements
from tests.support import files
from tests.support.site_forms import send

_ = None
FIRST, SECOND = date(2026, 3, 1), date(2026, 3, 11)
SETTLED = {"JC1": (40, "alarm"), "JC2": (2, "normal")}


@pytest.fixture
def site(team):
    for name in SETTLED:
        team.enter("monitoring-points", name=name, place="deck", alarm_settlement_mm=30.0, alarm_displacement_mm=20.0)
    return team


def states(key="settlement_mm"):
    return {point.name: (getattr(point, key), point.state) for point in MonitorPoint.objects.all()}


LAYOUTS = {
    "dates under their rounds": [
        ["点号", "第1次", "第2次"],
        [_, "2026.3.1", "2026.3.11"],
        ["JC1", 5, 4.96],
        ["JC2", 5.1, 5.098],
    ],
    "a row of dates": [["观测日期", "2026.3.1", "2026.3.11"], ["JC1", 5, 4.96], ["JC2", 5.1, 5.098]],
    "a total after the dates": [["点号", FIRST, SECOND, "累计沉降(mm)"], ["JC1", 5, 4.96, 40], ["JC2", 5.1, 5.098, 2]],
    "a row for each quantity": [
        ["点号", "项目", FIRST, SECOND],
        *(["JC1", "高程(m)", 5, 4.96], [_, "本次沉降(mm)", 0, 40], [_, "累计沉降(mm)", 0, 40]),
        *(["JC2", "高程(m)", 5.1, 5.098], [_, "本次沉降(mm)", 0, 2], [_, "累计沉降(mm)", 0, 2]),
    ],
    "points across": [["观测日期", "JC1", "JC2"], [FIRST, 5, 5.1], [SECOND, 4.96, 5.098]],
    "points in headings": [["日期", "JC1高程(m)", "JC2高程(m)"], [FIRST, 5, 5.1], [SECOND, 4.96, 5.098]],
    "dates across": [["点号", FIRST, SECOND], ["JC1", 5, 4.96], ["JC2", 5.1, 5.098]],
    "dates with parts": [
        ["测点", "2026年3月1日", _, "2026年3月11日", _, _],
        [_, "高程(m)", "累计沉降(mm)", "高程(m)", "本次沉降(mm)", "累计沉降(mm)"],
        ["JC1", 5, 0, 4.96, -40, -40],
        ["JC2", 5.1, 0, 5.098, -2, -2],
    ],
    "totals alone": [["测点", "累计沉降量(mm)"], [_, "2026-03-01", "2026-03-11"], ["JC1", 10, 40], ["JC2", 0, 2]],
    "steps alone": [["点名", "日期", "本次沉降(cm)"], ["JC1", FIRST, 1], ["JC1", SECOND, 3], ["JC2", SECOND, 0.2]],
    "dates above": [
        *(["观测日期：2026-03-01"], ["测点", "高程"], ["JC1", 5], ["JC2", 5.1]),
        *(["观测日期：2026-03-11"], ["测点", "高程"], ["JC1", 4.96], ["JC2", 5.098]),
    ],
    "last and this": [
        ["测点", "观测日期", "初始高程", "上次高程", "本次高程", "沉降速率(mm/d)"],
        *(["JC1", FIRST, 5, 5, 5, 0], ["JC2", FIRST, 5.1, 5.1, 5.1, 0]),
        *(["JC1", SECOND, 5, 5, 4.96, 4], ["JC2", SECOND, 5.1, 5.1, 5.098, 0.2]),
    ],
    "form K.15.0.3-2": [
        ["水工建筑物沉降观测记录", *[_] * 8, "表K.15.0.3-2"],
        ["观测日期", "观 测 点 编 号 及 沉 降 值", *[_] * 8, "工程状态描述", "测量", "审核"],
        [_, "（JC1）点", _, _, "（ JC2 ）点", _, _, "（ ）点"],
        [_, *["高程", "沉降值", _] * 3],
        [_, *[_, "本期", "累计"] * 3],
        [FIRST, 5, 0, 0, 5.1, 0, 0, _, _, _, "空载"],
        [SECOND, 4.96, 40, 40, 5.098, 2, 2],
        ["项目技术负责人：", _, _, "技术负责人："],
    ],
}


@pytest.mark.parametrize("write", [files.xlsx, files.text])
@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(site, name, write):
    read = send(site.engineer, None, write(LAYOUTS[name]))
    assert states() == SETTLED, read.asked


def test_bare_figures_that_are_no_levels_are_asked(site):
    content = files.text([["日期", "JC1", "JC2"], [FIRST, 0, 0], [SECOND, 40, 2]])
    assert "What are the figures" in send(site.engineer, None, content).asked
    assert send(site.engineer, None, content, "own_settled").found and states() == SETTLED


@pytest.mark.parametrize("heading", ["观测值(m)", "读数"])
def test_a_column_like_the_one_that_was_read_is_asked(site, heading):
    content = files.text([["测点", "日期", "高程", heading], ["JC1", FIRST, 5, 5], ["JC1", SECOND, 5, 4.96]])
    assert heading in send(site.engineer, None, content).asked
    assert send(site.engineer, None, content, "level_m").found and states()["JC1"] == SETTLED["JC1"]


def test_one_sheet_to_a_point(site):
    head = ["日期", "高程(m)"]
    content = files.xlsx(
        [["封面"]], JC1=[head, [FIRST, 5], [SECOND, 4.96]], 二=[["测点编号：JC2"], head, [FIRST, 5.1], [SECOND, 5.098]]
    )
    assert send(site.engineer, "monitoring", content).found and states() == SETTLED


def test_the_displacement_form(site):
    rows = [
        ["水工建筑物位移观测记录"],
        ["观测日期", "观测点编号及位移值（单位：mm）", _, _, _, "工程状态描述"],
        [_, "（JC1）点", _, "（JC2）点"],
        [_, *["对准线距离", "位移"] * 2],
        [FIRST, 150, 0, 200, 0],
        [SECOND, 171, 21, 180, -20],
    ]
    merges = [(1, 0, 3, 0), (1, 1, 1, 4), (2, 1, 2, 2), (2, 3, 2, 4), (1, 5, 3, 5)]
    assert send(site.engineer, None, files.xlsx(rows, merges)).found
    assert states("displacement_mm") == {"JC1": (21, "alarm"), "JC2": (20, "normal")}


@pytest.mark.parametrize(("heading", "cell"), [("累计沉降(mm)", 35), ("初始高程(m)", 5.035)])
def test_a_sheet_that_starts_part_of_the_way_is_asked_and_its_total_is_carried(site, heading, cell):
    content = files.xlsx([["测点", "日期", "本次高程", heading], ["JC1", FIRST, 5, cell]])
    assert "has 35 mm for JC1" in send(site.engineer, "monitoring", content).asked
    assert send(site.engineer, "monitoring", content, "sheet").found
    site.enter("monitoring-readings", point="JC1", read_on=SECOND, level_m=4.995)
    assert states()["JC1"] == (40, "alarm")


@pytest.mark.parametrize(("total", "asked"), [(41.5, False), (41.6, True)])
def test_a_total_may_differ_by_rounding(site, total, asked):
    rows = [["测点", "日期", "高程", "累计沉降"], ["JC1", FIRST, 5, 0], ["JC1", SECOND, 4.9595, total]]
    assert bool(send(site.engineer, "monitoring", files.xlsx(rows)).asked) == asked


@pytest.mark.parametrize(
    "rows",
    [
        [["测点", "日期", "高程"], ["JC1", datetime(2026, 3, 1, 16), 4.96], ["JC1", datetime(2026, 3, 1, 8, 30), 5]],
        [["测点", "日期", "时间", "高程"], ["JC1", FIRST, "16:00", 4.96], ["JC1", FIRST, "8:30", 5]],
        [["测点", "日期", "高程"], ["JC1", "2026年3月1日下午", 4.96], ["JC1", "2026年3月1日上午", 5]],
    ],
)
def test_several_readings_in_a_day_are_taken_in_order_of_time(site, rows):
    upload = send(site.engineer, "monitoring", files.xlsx(rows)).found
    assert states()["JC1"] == (40, "alarm") and send(site.engineer, "monitoring", files.xlsx(rows)).found == upload
    page = site.browser(site.viewer).get(site.url("monitoring-point", MonitorPoint.objects.get(name="JC1").pk))
    assert "4.9600" in page.text and "5.0000" in page.text


@pytest.mark.parametrize(("reply", "levels"), [("both", [5, 4.96]), ("replace", [4.96]), ("leave-out", [5])])
def test_two_readings_of_a_day_with_no_times_are_asked(site, reply, levels):
    content = files.xlsx([["测点", "日期", "高程"], ["JC1", FIRST, 5], ["JC1", FIRST, 4.96]])
    assert "rows 2 and 3" in send(site.engineer, "monitoring", content).asked
    assert send(site.engineer, "monitoring", content, reply).found
    assert [one.level_m for one in MonitorReading.objects.order_by("time")] == levels


def test_a_repeated_row_names_both_rows(site):
    read = send(site.engineer, "monitoring", files.xlsx([["测点", "日期", "高程"], *[["JC1", FIRST, 5]] * 2]))
    assert "Row 3, cell A3: “JC1 2026-03-01” is already in row 2" in read.asked


def test_changes_within_a_day_add_up_to_that_days_rate():
    epochs = [Epoch(FIRST, 5.0, time="08:00"), Epoch(FIRST, 4.998, time="12:00"), Epoch(FIRST, 4.995, time="16:00")]
    assert [move.rate_mm_per_day for move in movements(epochs)] == [None, 2, 5]


def test_a_time_is_checked_in_the_api(site):
    api, reading = site.api(site.engineer), {"point": "JC1", "read_on": "2026-03-01", "level_m": 5}
    assert api("post", "monitoring-readings/", reading | {"time": "8:05"}, expect=201, format="json")["time"] == "08:05"
    api("post", "monitoring-readings/", reading | {"time": "25:00"}, expect=400, format="json")


def levels(*levels_m):
    rows = [["JC1", date(2026, 3, day), level_m] for day, level_m in enumerate(levels_m, start=1)]
    return files.text([["测点", "日期", "高程(m)"], *rows])


@pytest.mark.parametrize(("level_m", "asked"), [(4.9, False), (4.899, True), (5.101, True)])
def test_a_jump_in_level_is_asked(site, level_m, asked):
    assert ("jumps" in send(site.engineer, "monitoring", levels(5, level_m)).asked) == asked


def test_a_mark_that_was_set_anew_goes_on_from_its_last_total(site):
    assert send(site.engineer, "monitoring", levels(5, 4.975, 5.3, 5.285), "reset").found
    assert states()["JC1"] == (40, "alarm")


def test_settlements_written_as_negative_are_down(site):
    content = files.text([["测点", "日期", "累计沉降(mm)"], ["JC1", FIRST, -10], [_, SECOND, -40], ["JC2", SECOND, -2]])
    assert send(site.engineer, "monitoring", content).found and states() == SETTLED


def test_a_change_that_is_not_named_is_asked(site):
    content = files.text([["测点", "日期", "累计变化量(mm)"], ["JC1", SECOND, 40], ["JC2", SECOND, 2]])
    assert "settlement or a displacement" in send(site.engineer, "monitoring", content).asked
    assert send(site.engineer, "monitoring", content, "settlement").found and states() == SETTLED


def test_dates_with_no_year_are_asked(site):
    content = files.text([["测点", "日期", "高程"], ["JC1", "3月1日", 5], ["JC1", "3月11日", 4.96]])
    assert "have no year" in send(site.engineer, "monitoring", content).asked
    last_year = date.today().year - 1
    assert send(site.engineer, "monitoring", content, str(last_year)).found
    assert {one.read_on for one in MonitorReading.objects.all()} == {date(last_year, 3, 1), date(last_year, 3, 11)}
