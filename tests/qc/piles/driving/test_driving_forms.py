"""Driving records as sites keep them."""

import random
from datetime import date, time

import pytest

from qc.demo.quality import CRITERION
from qc.models import Burst, DrivingRecord, PileReading
from tests.support import files
from tests.support.driving_forms import summary_form
from tests.support.site_forms import on_a_fine_grid, send

_ = None


@pytest.fixture
def site(wharf):
    """Toes are designed at −44 m. A pile passes at −43.9, or at a set of 3 mm from −42.5."""
    wharf.enter("stop-criteria", **CRITERION)
    return wharf


def records():
    listed = DrivingRecord.objects.order_by("id")
    return {one.pile.name: (one.found_toe_m, one.stopping["set_mm"], one.verdict) for one in listed}


def upload(site, rows, *replies):
    return send(site.engineer, "driving", files.xlsx(rows), *replies)


LINES = [
    [
        1,
        1,
        date(2026, 3, 4),
        "P031",
        "钢管桩",
        "Φ1000",
        46,
        "直桩",
        -44,
        -43.2,
        -12.3,
        30.9,
        5.5,
        1200,
        "上游",
        30,
        "海侧",
        45,
        "0.4%",
    ],
    [
        _,
        2,
        "〃",
        date(2026, 1, 9),
        "PHC",
        "Φ800",
        47,
        "4:1",
        -44,
        -44.1,
        -10.7,
        33.4,
        8,
        900,
        "下游",
        160,
        "岸侧",
        20,
        "4.1:1",
    ],
    [_, 3, _, _, "PHC", "Φ800", 47, "4:1", -44, *[_] * 10, "未施打"],
]


@pytest.mark.parametrize("write", [files.xlsx, files.ods, files.docx, lambda rows, merges: files.text(rows)])
def test_the_summary_form_gives_records_and_offsets(site, write):
    assert send(site.engineer, None, write(*summary_form(LINES)), "+A", "+B").found.kind == "driving"
    assert records() == {"1-1": (-43.2, 5.5, "over"), "1-2": (-44.1, 8, "within")}
    first, second = DrivingRecord.objects.order_by("id")
    assert (first.casting_number, second.cast_on, second.barge, second.hammer) == (
        "P031",
        date(2026, 1, 9),
        "桩1",
        "D100",
    )
    verdicts = [site.verdict(name) for name in ("1-1", "1-2")]
    assert [(v.offset_a_mm, v.offset_b_mm, v.verticality_mm_per_m, v.verdict, v.provisional) for v in verdicts] == [
        (30, -45, 4, "within", False),
        (-160, 20, None, "over", False),
    ]


def test_the_records_can_be_saved_before_the_sides_are_known_and_the_offsets_after(site):
    content = files.xlsx(*summary_form(LINES))
    first = send(site.engineer, "driving", content)
    assert "offsets are saved only if" in str(first.found.account) and len(records()) == 2
    assert not PileReading.objects.exists()
    assert send(site.engineer, "driving", content, "+A", "+B").found != first.found and PileReading.objects.count() == 2


def log_form(bent, number, toe, last_burst):
    """Form K.8.0.3-2 of JTS 257-2008."""
    head = ["沉桩情况", "桩身读尺(m)", "每阵锤击数", "每阵下沉量(mm)", "每阵平均贯入度(mm)"]
    return [
        ["锤 击 沉 桩 记 录", *[_] * 7, "K.8.0.3-2"],
        ["工程名称：示例码头", *[_] * 5, "沉桩日期：2026年3月4日"],
        ["桩位", bent, "排", number, "号", "桩规格", "Φ800", "制桩日期", "年 月 日", "制桩编号", "P07"],
        [
            "桩尖标高(m)",
            "设计",
            -44,
            "桩身斜度",
            "设计",
            "直桩",
            "最终贯入度(mm/击)",
            "设计",
            3,
            "桩偏位(mm)",
            "纵向",
            "上游",
            20,
        ],
        [_, "实际", toe, _, "实际", "直桩", _, "实际", last_burst[-1], _, "横向", "岸侧", 130],
        ["打桩船(机)", "桩1", "锤型", "D100", "桩垫材料及厚度", "纸垫 20cm", "替打长度", 1.5],
        ["软件/版本", "V2", "测量仪器", "GNSS"],
        ["沉桩时间", "始", time(8, 30), "潮位(m)", "始", 1.2, "打桩班组", "一班", "泥面标高", -8.6],
        [_, "终", time(9, 10), _, "终", 1.6, "测量定位", _, "入土深度", round(-8.6 - toe, 2)],
        [*head, *head],
        ["压锤", 30, _, _, _, "停锤", *last_burst],
        ["锤击", 45, 1500, 15000, 10],
        [_, 46, 200, 1000, 5],
        ["备注", "正常"],
        ["技术负责人：", _, "审核人：", _, "记录人："],
    ]


@pytest.mark.parametrize("layout", ["sheets", "stacked", "word"])
def test_one_form_to_a_pile(site, layout):
    first, second = log_form(1, 4, -43.2, [46.1, 40, 100, 2.5]), log_form(2, 4, -43.2, [46.1, 20, 100, 5])
    writers = {"sheets": lambda: files.xlsx(first, 二=second), "stacked": lambda: files.xlsx([*first, [], *second])}
    content = writers.get(layout, lambda: files.docx([*first, *second]))()
    read = send(site.engineer, None, content, "+A", "+B")
    assert records() == {"1-4": (-43.2, 2.5, "within"), "2-4": (-43.2, 5, "over")}, read.asked
    record = DrivingRecord.objects.get(pile__name="2-4")
    assert (record.driven_on, record.follower_m, record.end_tide_m, record.crew, record.remark) == (
        date(2026, 3, 4),
        1.5,
        1.6,
        "一班",
        "正常",
    )
    assert list(Burst.objects.filter(pile=record.pile).order_by("number").values_list("blows", flat=True)) == [
        0,
        1500,
        200,
        20,
    ]
    assert (site.verdict("2-4").offset_b_mm, site.verdict("2-4").provisional) == (130, True)


def test_a_list_of_labels_on_a_sheet_named_after_its_pile(site):
    rows = [["沉桩日期", "2026-03-04"], ["实际桩尖标高(m)", -43.2], ["最终贯入度(cm/击)", 0.4], ["复打贯入度", 2]]
    content = files.xlsx([["封面"]], **{"1-4": rows})
    assert "复打贯入度" in send(site.engineer, "driving", content).asked
    assert send(site.engineer, "driving", content, "set-aside").found and records() == {"1-4": (-43.2, 4, "over")}


@pytest.mark.parametrize(
    ("title", "heading", "cell", "replies"),
    [
        (_, "最终贯入度(cm/击)", 0.4, ()),
        (_, "贯入度(mm/10击)", 40, ()),
        (_, "停锤贯入度 cm/10击", 4, ()),
        (_, "最终贯入度", "40mm/10击", ()),
        ("贯入度单位：cm/击", "最终贯入度", 0.4, ()),
        (_, "最后10击贯入度(mm)", 40, ("mm/10",)),
        (_, "最终贯入度(mm/阵)", 40, ("mm/10",)),
        (_, "e", 4, ("final_set_mm",)),
    ],
)
def test_the_unit_of_the_set(site, title, heading, cell, replies):
    rows = [[title], ["桩号", "沉桩日期", "桩尖标高(m)", heading], ["1-4", "2026-03-04", -43.2, cell]]
    assert bool(upload(site, rows).asked) == bool(replies)
    upload(site, rows, *replies)
    assert records() == {"1-4": (-43.2, 4, "over")}


def test_the_design_toe_is_not_taken_for_the_actual_one(site):
    head = ["桩号", "沉桩日期", "桩尖标高", "贯入度"]
    assert "equals the design's" in upload(site, [head, ["1-4", "2026-03-04", -44, 9]]).asked
    assert (
        "终沉桩底位置"
        in upload(site, [[*head, "终沉桩底位置"], ["1-4", "2026-03-04", -44, 9, -41.2]], "measured").asked
    )
    assert not records()
    assert upload(site, [head, ["1-7", "2026-03-04", -44, 9]], "design").found
    assert records() == {"1-7": (None, 9, "not-enough-data")}


@pytest.mark.parametrize(
    ("heading", "agrees", "differs"),
    [("设计桩尖标高", -44, -43), ("控制贯入度(mm)", 3, 5), ("入土深度(m)", 33.2, 34), ("是否合格", "不合格", "合格")],
)
def test_the_sheets_own_answers_are_compared(site, heading, agrees, differs):
    def rows(cell):
        return [
            ["桩号", "沉桩日期", "实际桩尖标高", "泥面标高", "最终贯入度", heading],
            ["1-4", "2026-03-04", -43.2, -10, 4, cell],
        ]

    assert "The sheet" in upload(site, rows(differs)).asked and not records()
    assert upload(site, rows(agrees)).found and records() == {"1-4": (-43.2, 4, "over")}


def test_a_bursts_own_set_is_compared(site):
    assert "penetration and blows give 5 mm" in upload(site, log_form(1, 4, -43.2, [46.1, 20, 100, 2.5])).asked


def test_an_update_needs_no_date(site):
    upload(site, [["沉桩日期：2026.3.4"], ["桩号", "实际桩尖标高", "最终贯入度"], ["1排4号", -43.2, 4]])
    assert upload(site, [["桩号", "夹桩日期", "最终贯入度"], ["1-4", "2026-03-06", 2]]).found
    assert records() == {"1-4": (-43.2, 2, "within")} and DrivingRecord.objects.get().driven_on == date(2026, 3, 4)


@pytest.mark.parametrize("seed", range(4))
def test_the_log_form_with_boxes_of_any_width(site, seed):
    widths = random.Random(seed).choices([1, 2, 3, 4], k=13)
    content = files.xlsx(*on_a_fine_grid(log_form(1, 4, -43.2, [46.1, 20, 100, 5]), widths))
    read = send(site.engineer, None, content, "+A", "+B")
    assert records() == {"1-4": (-43.2, 5, "over")}, read.asked
    assert Burst.objects.count() == 4


@pytest.mark.parametrize(("toe", "asked"), [(43.2, True), (-53.9, False), (-54.1, True)])
def test_a_toe_that_is_hard_to_believe(site, toe, asked):
    rows = [["桩号", "沉桩日期", "实际桩尖标高", "最终贯入度"], ["1-4", "2026-03-04", toe, 9]]
    assert ("far from the design's" in upload(site, rows).asked) == asked


def test_the_height_above_the_design_level_is_compared_or_gives_the_toe(site):
    head = ["桩号", "沉桩日期", "最终贯入度", "超高(m)"]
    assert "2.8 m high" in upload(site, [[*head, "实际桩尖标高"], ["1-4", "2026-03-04", 2, 2.8, -44.05]]).asked
    assert upload(site, [head, ["1-4", "2026-03-04", 2, 2.8]]).found
    assert records() == {"1-4": (-41.2, 2, "over")}


@pytest.mark.parametrize(
    ("headings", "cells", "note", "replies"),
    [
        (["控制贯入度(cm/击)", "实际贯入度"], [0.3, 0.4], _, ()),
        (["贯入度(mm)"], [40], "注：贯入度为最后10击的总下沉量", ("mm/10",)),
        (["贯入度"], [4], "停锤标准：贯入度最后10击不大于30mm", ("mm",)),
        (["贯入度(mm)"], [4], "注：贯入度取最后10击的平均值", ()),
        (["最后30击贯入量(mm)"], [120], _, ("mm/30",)),
    ],
)
def test_what_else_tells_the_unit_of_the_set(site, headings, cells, note, replies):
    rows = [["桩号", "沉桩日期", "桩尖标高(m)", *headings], ["1-4", "2026-03-04", -43.2, *cells], [note]]
    assert bool(upload(site, rows).asked) == bool(replies)
    upload(site, rows, *replies)
    assert records() == {"1-4": (-43.2, 4, "over")}


def test_a_figure_in_the_remark_of_one_piles_form_is_asked_about(site):
    form = log_form(1, 4, -43.2, [46.1, 40, 100, 2.5])
    form[-2] = ["备注", "复打贯入度8mm"]
    assert "gives a figure" in send(site.engineer, None, files.xlsx(form), "+A", "+B").asked
    assert send(site.engineer, None, files.xlsx(form), "+A", "+B", "keep").found
