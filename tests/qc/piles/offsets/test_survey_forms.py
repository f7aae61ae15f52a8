"""Pile surveys as sites keep them."""

from dataclasses import replace
from datetime import date

import pytest
from openpyxl.styles import Font

from qc.models import PileReading
from tests.support import files
from tests.support.site_forms import send, survey
from wharfsite.jobs.worker import run_pending

_ = None
PILES = files.schedule("1-1", "1-2", "2-1")  # at A = 10, 15, 20 and B = 20
OFFSETS = {"1-1": (25, -40, "within"), "1-2": (-10, 120, "over"), "2-1": (100, 35, "within")}
POINTS = [["1-1", 10.025, 19.96], ["1-2", 14.99, 20.12], ["2-1", 20.1, 20.035]]
RAKED = files.schedule("1-1", "1-2", "2-1", rake=0.25)


def with_columns(headings, *cells):
    return files.xlsx(
        [["桩号", "A", "B", *headings], *([*point, *own] for point, own in zip(POINTS, cells, strict=True))]
    )


def table(head, *cells, above=()):
    return files.xlsx([*above, ["桩号", *head], *([name, *own] for name, own in zip(OFFSETS, cells, strict=True))])


@pytest.mark.parametrize(
    ("content", "replies"),
    [
        (table(["纵向偏位(mm)", "横向偏位(mm)"], [25, -40], [-10, 120], [100, 35]), ()),
        (table(["ΔB/cm", "△A/cm"], [-4, 2.5], [12, -1], [3.5, 10]), ()),
        (table(["Offset along A (m)", "Offset along B (m)"], [0.025, -0.04], [-0.01, 0.12], [0.1, 0.035]), ()),
        (table(["纵向", "横向"], [2.5, -4], [-1, 12], [10, 3.5], above=[["桩顶偏位表 单位：cm"]]), ()),
        (table(["纵向偏差", "横向偏差"], [2.5, -4], [-1, 12], [10, 3.5]), ("cm",)),
        (table(["ΔX(mm)", "ΔY(mm)"], [40, 25], [-120, -10], [-35, 100]), ("national",)),
        (table(["dx(mm)", "dy(mm)"], [25, -40], [-10, 120], [100, 35]), ("construction",)),
        (
            table(["纵向(mm)", "横向(mm)"], ["上游25", "海侧 40"], ["10下游", "向岸120"], ["上游 100", "岸侧35"]),
            ("+A", "+B"),
        ),
        (
            table(
                ["纵向(mm)", _, "横向(mm)", _], ["下游", 25, 40, "岸"], ["上游", 10, 120, "江"], ["下游", 100, 35, "江"]
            ),
            ("-A", "-B"),
        ),
        (
            table(["偏东(mm)", "偏西(mm)", "偏南(mm)", "偏北(mm)"], [25, _, _, 40], [_, 10, 120], [100, "/", 35, 0]),
            ("true",),
        ),
        (table(["桩顶偏位(mm)"], ["偏东25 偏北40"], ["西10，南120"], ["东100、南35"]), ("true",)),
        (
            table(
                ["方向", "纵向(mm)", "方向", "横向(mm)"],
                ["上游", 25, "海", 40],
                ["下游", 10, "岸", 120],
                ["上游", 100, "岸", 35],
            ),
            ("+A", "+B"),
        ),
        (
            table(
                ["纵向(mm)", "横向(mm)", "备注"], [25, 40, "偏海 偏上游"], [10, 120, "下游，岸侧"], [100, 35, "海侧"]
            ),
            ("+A", "+B"),
        ),
    ],
    ids=range(13),
)
def test_offsets_alone(content, replies):
    assert bool(survey(content, PILES).asked) == bool(replies)
    assert (
        survey(content, PILES, *replies).found
        == survey(content, RAKED, *replies).found | {"1-2": OFFSETS["1-2"]}
        == OFFSETS
    )


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ([25, _], "one offset along"),
        (["上游", 30], "is not an offset"),
        (["上游-25", 30], "is not an offset"),
        ([25, "约30"], "cell C2: “约30” is not an offset"),
        ([0, 0], "exactly on"),
    ],
)
def test_offsets_that_cannot_be_used(cells, fault):
    assert fault in survey(table(["纵向(mm)", "横向(mm)"], cells, [-10, 120], [100, 35]), PILES, "+A").asked


def test_a_total_offset_alone_is_not_enough():
    assert "one offset along" in survey(table(["偏位(mm)"], [47], [120], [106]), PILES).asked


@pytest.mark.parametrize(("count", "asked"), [(5, False), (6, True)])
def test_offsets_with_no_signs_are_asked(count, asked):
    piles = files.schedule(*(f"1-{n}" for n in range(count)))
    content = files.text([["桩号", "纵向(mm)", "横向(mm)"], *([name, 30, 20] for name in piles)])
    assert ("sign or a side" in survey(content, piles).asked) == asked


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (["ΔA(mm)", "ΔB(mm)"], ([25, -40], [-10, 120], [100, 35])),
        (["纵向偏位", "横向偏位"], ([-25, 40], [10, -121], [100, 35])),
        (["ΔX(m)", "ΔY(m)"], ([0.04, 0.025], [-0.12, -0.01], [-0.035, 0.1])),
        (["偏位(cm)", "允许偏差(cm)"], ([5, 10], [12, 10], [11, 10])),
        (["允许偏差", "是否合格"], (["±100", "是"], ["≤100", "否"], [100, "√"])),
        (["是否超限", "甲"], (["否", "合格"], ["是", "超限"], ["否", "合格"])),
        (
            ["序号", "测量人", "备注", "桩长(m)", "卫星数", "HRMS"],
            [[n, "甲", "3 号船", 45, 21, 0.01] for n in (1, 2, 3)],
        ),
    ],
)
def test_a_sheet_that_agrees_with_us_asks_nothing(headings, cells):
    assert survey(with_columns(headings, *cells), PILES).found == OFFSETS


@pytest.mark.parametrize(
    ("headings", "cells", "fault"),
    [
        (["ΔA(mm)", "ΔB(mm)"], ([25, -40], [-10, 123], [100, 35]), "Row 3, cell D3: The sheet gives pile 1-2"),
        (["偏位(mm)"], ([47], [120], [160]), "Row 4, cell D4: The sheet gives pile 2-1"),
        (["允许偏差(mm)"], ([150], [150], [150]), "limit is 150, and ours is 100"),
        (["结论"], (["合格"], ["合格"], ["合格"]), "Row 3, cell D3: The sheet says “合格”"),
        (["评定"], (["不合格"], ["不合格"], ["合格"]), "Row 2, cell D2: The sheet says “不合格”"),
    ],
)
def test_a_sheet_that_disagrees_is_asked_once(headings, cells, fault):
    read = survey(with_columns(headings, *cells), PILES)
    assert fault in read.asked and len(read.report.faults) == 1
    assert survey(with_columns(headings, *cells), PILES, "ours").found == OFFSETS


def test_the_sheets_offsets_can_be_taken_instead():
    content = with_columns(["ΔA(mm)", "ΔB(mm)"], [25, -140], [-10, 120], [100, 35])
    assert survey(content, PILES, "sheet").found == OFFSETS | {"1-1": (25, -140, "over")}


@pytest.mark.parametrize(
    "heading", ["桩身倾斜情况值(%)", "实测数(%)", "本次读数(%)", "纠偏后(%)", "i(%)", "Out of true (%)", _]
)
def test_an_unread_column_that_could_bear_is_asked(heading):
    content = with_columns([heading], [1.6], [0.3], [0.5])
    assert "could bear on a verdict" in survey(content, PILES).asked
    assert survey(content, PILES, "set-aside").found == OFFSETS
    assert survey(content, PILES, "verticality_mm_per_m", "%").found["1-1"] == (25, -40, "over")


def test_a_column_filled_only_far_down_is_seen():
    piles = files.schedule(*(f"1-{n}" for n in range(80)))
    rows = [[name, pile.a_m + 0.01, 20.0] for name, pile in piles.items()]
    rows[-1] += [_, 1.6]
    assert "Column E" in survey(files.xlsx([["桩号", "A", "B"], *rows]), piles).asked


def test_a_second_sheet_of_measurements_is_not_passed_over():
    content = files.xlsx([["桩号", "A", "B"], *POINTS], 补测=[["桩号", "实测垂直度(%)"], ["1-1", 1.6]])
    assert "补测" in survey(content, PILES).asked and survey(content, PILES, "leave-out").found == OFFSETS


@pytest.mark.parametrize(
    ("heading", "believed", "doubted"),
    [("实测斜度", "3.2:1", "3:1"), ("实测斜度", "5.6:1", "6:1"), ("实测扭角(°)", 105, 106), ("实测扭角(°)", 75, 20)],
)
def test_an_axis_far_from_the_designs(heading, believed, doubted):
    def read(cell, *replies):
        return survey(files.xlsx([["桩号", "A", "B", "H", heading], ["1-1", 10.02, 19.75, 3, cell]]), RAKED, *replies)

    assert read(believed).found and "far from the design" in read(doubted).asked
    assert read(doubted, "design").found == {"1-1": (20, 0, "within")}


@pytest.mark.parametrize(("b_m", "asked"), [(20.0, True), (20.0001, True), (20.0002, False), (20.001, False)])
def test_one_pile_exactly_on_its_design_position(b_m, asked):
    content = files.xlsx([["桩号", "A", "B"], *POINTS[:2], ["2-1", 20.0, b_m]])
    assert ("2-1 is exactly on" in survey(content, PILES).asked) == asked


def test_design_coordinates_rounded_to_the_centimetre_are_seen():
    piles = {name: replace(pile, a_m=pile.a_m + 0.004) for name, pile in PILES.items()}
    assert "design coordinates" in survey(table(["A", "B"], [10, 20], [15, 20], [20, 20]), piles).asked


def test_cut_off_levels_given_as_the_points_are_asked():
    assert "equals the design's" in survey(with_columns(["桩顶标高"], [2], [2], [2]), RAKED).asked
    assert survey(with_columns(["桩顶标高"], [2], [2], [2]), PILES).found == OFFSETS


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("解状态", "固定解", "浮点解"), ("Solution", "RTK Fixed", "Float"), ("定位质量", 4, 5), ("备注", _, "单点解")],
)
def test_a_solution_that_is_not_fixed(heading, good, bad):
    content = with_columns([heading], [good], [bad], [good])
    assert len(survey(content, PILES).report.faults) == 1 and "not a fixed one" in survey(content, PILES).asked
    assert list(survey(content, PILES, "leave-out").found) == ["1-1", "2-1"]


@pytest.mark.parametrize("cells", [["未施打"], ["未沉桩", "未沉桩"], [0, 0], [0, 0, "未打"], ["待打", "/"]])
def test_a_pile_that_is_not_driven(cells):
    assert list(survey(files.xlsx([["桩号", "A", "B", "备注"], *POINTS[:2], ["2-1", *cells]]), PILES).found) == [
        "1-1",
        "1-2",
    ]


def test_rows_that_are_void_or_struck_are_asked_and_one_answer_settles_them():
    def strike(book):
        for cell in ("A2", "C4"):
            book.active[cell].font = Font(strike=True)

    struck = files.xlsx([["桩号", "A", "B"], *POINTS], adjust=strike)
    (for_all,) = survey(struck, PILES).report.like_questions
    assert list(files.offsets(struck, PILES, {for_all.key: "leave-out"})[0]) == ["1-2"]
    assert survey(struck, PILES, "read").found == OFFSETS
    assert "marked “作废”" in survey(with_columns(["备注"], [], ["作废"], []), PILES).asked


@pytest.mark.parametrize(
    "names",
    [
        ["1排1号", "1排2号", "2排1号"],
        ["ZH1-1", "ZH1-2", "ZH2-1"],
        ["1A", "1B", "2A"],
        ["A1", "B1", "A2"],
        [101, 102, 201],
        ["1-1", "2-1", "1-2"],
        ["1#排架1#桩", "1#排架2#桩", "2#排架1#桩"],
    ],
)
def test_names_spelt_another_way_throughout(names):
    read = survey(
        files.xlsx([["桩号", "A", "B"], *([name, *point[1:]] for name, point in zip(names, POINTS, strict=True))]),
        PILES,
    )
    assert read.found == OFFSETS and read.report.notes


def test_names_that_follow_no_rule_are_asked():
    content = files.xlsx([["点名", "A", "B"], *([f"Pt{n}", *point[1:]] for n, point in enumerate(POINTS))])
    assert len(survey(content, PILES).report.open_questions) == 3


def test_names_in_the_code_of_a_file_with_no_headings():
    content = files.text([[n, name, 500_000 + a, 3_300_000 - b, 2.5] for n, (name, a, b) in enumerate(POINTS, start=1)])
    assert survey(content, PILES).found == OFFSETS


def test_alternate_rows_with_no_merges_and_a_row_of_deviations():
    def content(stated):
        rows = [["桩号", "类别", "A", "B"]]
        for (name, a, b), pile in zip(POINTS, PILES.values(), strict=True):
            rows += [[name, "设计值", pile.a_m, pile.b_m], [_, "实测值", a, b], [_, "偏差", *stated[name][:2]]]
        return files.text(rows)

    assert survey(content(OFFSETS), PILES).found == OFFSETS
    assert "The sheet gives pile 1-2" in survey(content(OFFSETS | {"1-2": (-10, 20)}), PILES).asked


def test_a_date_and_a_stage_above_the_table_apply_to_its_rows(wharf):
    head = ["桩号", "纵向偏位(mm)", "横向偏位(mm)"]
    rows = [["沉桩后偏位记录"], ["工程名称", "示例码头", "测量日期", date(2026, 3, 4)], head, ["1-1", 20, -30]]
    rows += [["测量：", "复核：", "日期：2026年3月9日"], ["2026年3月6日"], ["1-4", 20, -30]]
    rows += [["测量：", "复核：", "日期：2026年3月9日"], ["夹桩后偏位记录"], head, ["1-7", 20, -30]]
    assert send(wharf.engineer, None, files.xlsx(rows)).found
    assert [(one.measured_on.day, one.stage) for one in PileReading.objects.order_by("id")] == [
        (4, "after-driving"),
        (6, "after-driving"),
        (6, "after-clamping"),
    ]


def test_offsets_are_rechecked_as_coordinates_are_and_lapse_when_the_design_moves(wharf):
    offsets = {number: (35, -142) if number == 4 else (5, -5) for number in range(1, 8)}
    wharf.read_bent(1, offsets)
    rows = [[2, number, f"上游{a}", f"海侧{-b}"] for number, (a, b) in offsets.items()]
    assert send(wharf.engineer, None, files.xlsx([["排", "号", "纵向(mm)", "横向(mm)"], *rows]), "+A", "+B").found
    run_pending()
    assert wharf.finding("2-4") and wharf.recheck(2).utilisation == pytest.approx(wharf.recheck(1).utilisation)
    assert send(wharf.engineer, None, "桩号,纵向偏位(mm),横向偏位(mm)\n3-1,下游20,岸侧30\n").found
    assert (wharf.verdict("3-1").offset_a_mm, wharf.verdict("3-1").offset_b_mm) == (-20, 30)
    wharf.edit("piles", "2-4", b_m=12.4)
    assert wharf.verdict("2-4").verdict == "not-enough-data"


def test_verticality_along_and_across_is_one_lean():
    def read(*leans):
        return survey(with_columns(["纵向垂直度(%)", "横向垂直度(%)"], leans, [], []), PILES).found["1-1"][2]

    assert (read(0.6, 0.8), read(0.61, 0.8), read(_, 1.1)) == ("within", "over", "over")


def test_sides_answered_along_one_line_are_refused():
    content = table(["桩顶偏位(mm)"], ["上游25 海40"], ["下游10 岸120"], ["上游100 岸35"])
    assert "not at right angles" in survey(content, PILES, "+A").asked


def test_what_a_sheet_says_of_its_signs_is_asked():
    note = [["注：偏位 = 设计值 - 实测值"]]
    content = table(["纵向偏位(mm)", "横向偏位(mm)"], [-25, 40], [10, -120], [-100, -35], above=note)
    assert "if its figure" in survey(content, PILES).asked
    assert survey(content, PILES, "-A", "-B").found == OFFSETS


@pytest.mark.parametrize(("design_a", "asked"), [(10.009, False), (10.011, True)])
def test_the_sheets_design_position_is_compared(design_a, asked):
    rows = [["桩号", "设计A", "设计B", "实测A", "实测B"], ["1-1", design_a, 20, 10.025, 19.96]]
    assert ("from the schedule's" in survey(files.xlsx(rows), PILES).asked) == asked


def test_each_section_has_its_own_unit():
    head = ["桩号", "纵向偏位", "横向偏位"]
    first = [["一、直桩（单位：mm）"], head, ["1-1", 25, -40]]
    second = [["二、其余（单位：cm）"], head, ["1-2", -1, 12], ["2-1", 10, 3.5]]
    assert survey(files.xlsx([*first, *second]), PILES).found == OFFSETS


@pytest.mark.parametrize(("headings", "cells", "note"), [(["允许偏差(cm)"], [10], _), ([], [], "注：允许偏差10cm")])
def test_offsets_with_no_unit_beside_a_limit_in_centimetres_are_asked(headings, cells, note):
    content = files.xlsx([["桩号", "纵向偏位", "横向偏位", *headings], ["1-1", 16, -18, *cells], [note]])
    assert "gives no unit" in survey(content, PILES).asked
    assert survey(content, PILES, "cm").found == {"1-1": (160, -180, "over")}


def test_a_figure_in_brackets_is_not_taken_as_positive():
    assert (
        "is not an offset" in survey(table(["纵向(mm)", "横向(mm)"], [25, "(40)"], [-10, 120], [100, 35]), PILES).asked
    )


@pytest.mark.parametrize(("lean", "verdict"), [(0.6, "within"), (0.7, "over")])
def test_verticality_by_the_compass_is_combined(lean, verdict):
    """0.8 % and 0.6 % make 1 %, which is the limit."""
    rows = [["桩号", "A", "B", "垂直度(%)"], [_, _, _, "南北", "东西"], [*POINTS[0], 0.8, lean]]
    assert survey(files.xlsx(rows, [(0, 3, 0, 4)]), PILES).found == {"1-1": (25, -40, verdict)}


@pytest.mark.parametrize(
    ("headings", "cells", "asked"),
    [
        (["合成偏位(mm)"], [50], False),
        (["合成偏位(mm)"], [53], True),
        (["ΔX(mm)", "ΔY(mm)"], [40, 30], False),
        (["ΔX(mm)", "ΔY(mm)"], [140, 30], True),
    ],
)
def test_further_offsets_are_compared_with_the_two_that_were_read(headings, cells, asked):
    content = files.xlsx([["桩号", "纵向偏位(mm)", "横向偏位(mm)", *headings], ["1-1", 30, -40, *cells]])
    assert ("its other offsets give" in survey(content, PILES).asked) == asked
    assert survey(content, PILES, "ours").found == {"1-1": (30, -40, "within")}
