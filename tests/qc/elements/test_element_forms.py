"""Element readings as sites keep them."""

import pytest

from qc.elements.register.services import accept
from qc.models import Measurement
from tests.support import files
from tests.support.site_forms import members, on_a_fine_grid, send

_ = None
HEAD = ["构件编号", "构件类型", "检验项目"]
LENGTH = ["XB1", "箱型板", "长度"]
THREE = [("XB1", "length", 3, "within"), ("XB1", "length", 11, "over"), ("XB1", "length", -10, "within")]


def in_containers(rows, merges=()):
    width = max(map(len, rows))
    padded = [[*row, *[_] * (width - len(row))] for row in rows]
    return [write(padded, merges) for write in (files.xlsx, files.ods, files.page)] + [files.text(padded)]


@pytest.mark.parametrize(
    ("header", "merges"),
    [
        ([[*HEAD, "设计值", "实测值"]], [(0, 4, 0, 6)]),
        ([[*HEAD, "设计值", "实测值1", "实测值2", "实测值3"]], []),
        ([[*HEAD, "设计尺寸", "测点1", "测点2", "测点3"]], []),
        ([[*HEAD, "设计值", 1, 2, 3]], []),
        ([[*HEAD, "设计值", "实测值(mm)"], [_, _, _, _, 1, 2, 3]], [(0, 4, 0, 6), *((0, c, 1, c) for c in range(4))]),
        ([[*HEAD, "设计值", "实测值"], [_, _, _, _, "东侧", "中线", "西侧"]], [(0, 4, 0, 6)]),
    ],
    ids=range(6),
)
def test_readings_across_a_row(header, merges):
    for content in in_containers([*header, [*LENGTH, 6000, 6003, 6011, 5990]], merges):
        assert members(content).found == THREE


@pytest.mark.parametrize("cell", ["6003、6011、5990", "6003/6011/5990", "6003，6011，5990", "6003 6011 5990"])
def test_several_readings_in_a_cell_are_asked(cell):
    content = files.xlsx([[*HEAD, "设计值", "实测值"], [*LENGTH, 6000, cell]])
    assert "several readings" in members(content).asked and members(content, "several").found == THREE


def test_a_decimal_comma_is_one_reading():
    assert members(files.xlsx([[*HEAD, "设计值", "实测值"], [*LENGTH, 6000, "6003,2"]])).found == THREE[:1]


ACROSS = [("L1", "length", 4, "within"), ("L1", "height", -9, "over"), ("L1", "bow", 8, "within")]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["编号", "类型", "长度(m)", _, "梁高", _, "弯曲矢高"],
            [_, _, "设计", "实测", "设计", "实测"],
            ["L1", "纵梁", 8, 8.004, 1200, 1191, 8],
        ],
        [
            ["编号", "类型", "设计长度", "实测长度", "设计高度", "实测高度", "侧弯(mm)"],
            ["L1", "梁", 8000, 8004, 1200, 1191, 8],
        ],
        [["预制梁检查记录"], ["梁号", "长", "高", "长度偏差", "高度偏差", "弯曲矢高"], ["L1", 8000, 1200, 4, -9, 8]],
        [
            ["编号", "类型", "项目", "长度", "高度", "弯曲矢高"],
            ["L1", "梁", "设计", 8000, 1200, 0],
            [_, _, "实测", 8004, 1191, 8],
        ],
    ],
    ids=range(4),
)
def test_items_across(rows):
    for content in in_containers(rows):
        assert members(content).found == ACROSS


def test_an_unknown_item_across_is_asked():
    content = files.xlsx([["编号", "类型", "长度偏差", "长", "预埋件位置"], ["L1", "梁", 4, 8000, 25]])
    assert "预埋件位置" in members(content).asked and members(content, "set-aside").found == ACROSS[:1]


@pytest.mark.parametrize(
    "rows",
    [
        [[*HEAD, "单位", "设计值", "实测值"], [*LENGTH, "m", 6, 6.011]],
        [[*HEAD, "设计值", "实测值"], ["XB1", "箱型板", "长度(cm)", 600, 601.1]],
        [["单位：厘米"], [*HEAD, "设计值", "实测值"], [*LENGTH, 600, 601.1]],
        [["单位：m"], [*HEAD, "设计值", "实测值"], [*LENGTH, 60, 60.011]],
        [[*HEAD, "设计值(m)", "实测值"], [*LENGTH, 6, 6.011]],
        [[*HEAD, "设计值", "实测值"], [*LENGTH, "6m", 6011]],
        [["单位：cm"], [*HEAD, "实测偏差"], [*LENGTH, 1.1]],
        [["长度单位mm，高程单位m"], [*HEAD, "设计值", "实测值"], [*LENGTH, 6000, 6011]],
    ],
    ids=range(8),
)
def test_a_unit_counts_wherever_it_is_written(rows):
    assert members(files.xlsx(rows)).found == THREE[1:2]


@pytest.mark.parametrize(
    ("cells", "deviation"),
    [
        (["面层", "码头面", "顶面标高", 178.5, 178.6], 100),
        (["面层", "码头面", "码头面高程", 1250, 1250.032], 32),
        (["面层", "码头面", "高程", 5, 5.02], 20),
        ([*LENGTH, 60, 60.6], 600),
    ],
)
def test_metres_of_any_size_are_asked(cells, deviation):
    content = files.xlsx([[*HEAD, "设计值", "实测值"], cells])
    assert "does not look like mm" in members(content).asked and members(content, "m").found[0][2:] == (
        deviation,
        "over",
    )


@pytest.mark.parametrize(
    "rows",
    [
        [[*HEAD, "单位", "设计值", "实测值"], [*LENGTH, "公厘", 6000, 6011]],
        [[*HEAD, "设计值", "实测值(丝米)"], [*LENGTH, 6000, 6011]],
    ],
)
def test_a_unit_that_is_not_understood_is_asked(rows):
    assert "not understood" in members(files.xlsx(rows)).asked and members(files.xlsx(rows), "mm").found == THREE[1:2]


def test_a_bare_small_reading_with_no_design_value_is_asked():
    content = files.xlsx([[*HEAD, "长", "实测值"], [*LENGTH, 6000, 11]])
    assert "its deviation?" in members(content).asked and members(content, "deviation").found == THREE[1:2]


@pytest.mark.parametrize(("measured", "asked"), [(3001, False), (3000, True), (9000, True)])
def test_a_deviation_as_large_as_the_element(measured, asked):
    assert (
        "as large as" in members(files.xlsx([[*HEAD, "设计值", "实测值"], [*LENGTH, 6000, measured]])).asked
    ) == asked


@pytest.mark.parametrize(("count", "asked"), [(5, False), (6, True)])
def test_readings_that_all_equal_the_design(count, asked):
    content = files.xlsx([[*HEAD, "设计值", "实测值"], *[[*LENGTH, 6000, 6000]] * count])
    assert ("equals the design's" in members(content).asked) == asked


@pytest.mark.parametrize(
    ("heading", "agrees", "differs", "fault"),
    [
        ("偏差(mm)", 11, 4, "deviation of 4"),
        ("允许偏差", "±10", "+10，-15", "limit is +10，-15"),
        ("允许偏差(mm)", "L/500", 15, "limit is 15"),
        ("是否合格", "×", "√", "The sheet says"),
    ],
)
def test_the_sheets_own_answers_are_compared(heading, agrees, differs, fault):
    def read(cell, *replies):
        rows = [[*HEAD, "设计值", "实测1", "实测2", "实测3", heading], [*LENGTH, 6000, 6003, 6011, 5990, cell]]
        return members(files.xlsx(rows), *replies)

    assert read(agrees).found == read(differs, "ours").found == THREE and fault in read(differs).asked


@pytest.mark.parametrize(
    ("kind", "name", "key", "verdict"),
    [
        ("码头面", "码头面平整度(用2m直尺检查)", "deck-flatness", "over"),
        ("码头面", "板块伸缩缝顺直差(每20m) 横缝", "deck-joint-straightness", "within"),
        ("码头面", "伸缩缝顺直差（纵缝）", "deck-joint-straightness", "over"),
        ("码头面", "相邻浇筑面层顶面高差", "deck-step", "over"),
        ("板", "长度（端头凿毛）", "length", "within"),
        ("板", "宽度（侧面无凿毛）", "width", "over"),
        ("梁", "轴线位置", "installed-axis", "over"),
        ("靠船构件", "顶面标高", "installed-level", "within"),
    ],
)
def test_the_codes_own_item_names(kind, name, key, verdict):
    assert members(files.xlsx([[*HEAD, "偏差值"], ["E1", kind, name, 12]])).found == [("E1", key, 12, verdict)]


def test_an_unknown_item_and_a_missing_condition_are_asked():
    content = files.xlsx([[*HEAD, "偏差值"], ["B1", "板", "厚薄", 6]])
    assert members(content, "height").found is None
    assert members(content, "height", "smooth").found == [("B1", "height", 6, "over")]


def lot_form(spot_checks=_):
    """Form B.0.0.1 of JTS 257-2008."""
    rows = [
        ["（预制箱型板）检验批质量检验记录表", *[_] * 12, "表B.0.0.1"],
        ["单位工程", _, _, "码头"],
        ["分部工程", _, _, "上部结构"],
        ["分项工程", _, _, "预制箱型板", *[_] * 4, "检验部位", _, _, "XB1"],
        ["施工单位", _, _, "某局", *[_] * 4, "项目负责人"],
        ["质量检验标准名称及编号", _, _, "JTS 257-2008"],
        ["质量标准规定", _, _, _, "施工单位检验记录", *[_] * 9, "监理单位检验记录"],
        ["主要检验项目", 1, "混凝土强度", _, "符合要求"],
        ["一般检验项目", 1, "外观", _, "符合要求"],
        [_, 2],
        [_, "允许偏差项目", _, "允许偏差值（mm）", "实测偏差值（mm）", *[_] * 9, "抽查实测值（mm）"],
        [_, _, _, _, *range(1, 11)],
        [_, 1, "长度", "±10", 3, 11, -10, *[_] * 7, spot_checks],
        [_, 2, "宽度", "±10", 1, 2, 3, 4],
        [_, 3],
        [_, _, "允许偏差项目共检测 7 点，合格 6 点，合格率 85.7 %"],
        ["施工单位检验结果", _, "合格 分项工程技术负责人： 质量检查员： 年 月 日"],
        ["监理单位检验结论", _, "监理工程师： 年 月 日"],
        ["注：①对于不划分检验批的分项工程，可直接采用本表；"],
    ]
    merges = [(8, 0, 15, 0), (10, 1, 11, 2), (10, 3, 11, 3), (10, 4, 10, 13), (10, 14, 11, 14), (15, 2, 15, 14)]
    return in_containers(rows, merges)


def test_the_lot_form():
    expected = [*THREE, *(("XB1", "width", deviation, "within") for deviation in (1, 2, 3, 4))]
    for content in lot_form():
        assert members(content).found == expected
    assert "抽查实测值" in members(lot_form(spot_checks=12)[0]).asked


def installation_form(title, last_headings, *lines):
    """Forms K.9.0.3-1 and -2 of JTS 257-2008."""
    is_of_beams = len(last_headings) == 2
    first = ["安装位置", _, "构件规格型号", "预制编号", *["轴线位置偏差(mm)"] * is_of_beams]
    rows = [
        [title],
        ["工程名称：示例码头"],
        [*first, "搁置长度", _, "顶面标高", _, *last_headings, "备注"],
        [*[_] * len(first), "长度(mm)", "偏差(mm)", "标高(m)", "偏差(mm)"],
        *lines,
        ["监理工程师：", _, "质量检查员：", _, "技术负责人："],
    ]
    start = len(first)
    down = [*range(2, start), *range(start + 4, len(rows[2]))]
    merges = [(2, 0, 3, 1), (2, start, 2, start + 1), (2, start + 2, 2, start + 3), *((2, c, 3, c) for c in down)]
    return in_containers(rows, merges)


def test_the_installation_form_of_slabs():
    lines = [[1, "A", "YB-1", "B01", 200, 18, 5.216, 16, 4], [2, "A", "YB-1", "B02", 132, -18, 5.2, -3, "/"]]
    for content in installation_form("板类构件安装综合记录", ["边板外边沿线平直偏差(mm)"], *lines):
        assert members(content, "first-tier").found == [
            ("B01", "installed-bearing", 18, "within"),
            ("B01", "installed-level", 16, "over"),
            ("B01", "installed-edge", 4, "within"),
            ("B02", "installed-bearing", -18, "over"),
            ("B02", "installed-level", -3, "within"),
        ]


def test_the_installation_form_of_beams_is_uploaded_as_it_is(wharf):
    accept(wharf.supervisor, wharf.made_beam("L1"))
    line = [1, "A", "ZL-1", "L1", -11, 245, -5, 4.512, 12, 14, 10]
    content = installation_form("梁类构件安装综合记录", ["竖向倾斜偏差(mm)", "外沿端头位置偏差(mm)"], line)[0]
    upload = send(wharf.engineer, None, content).found
    assert list(
        Measurement.objects.filter(upload=upload).order_by("id").values_list("item", "deviation", "verdict")
    ) == [
        ("installed-axis", -11, "over"),
        ("installed-bearing", -5, "within"),
        ("installed-level", 12, "within"),
        ("installed-tilt", 14, "within"),
        ("installed-edge", 10, "within"),
    ]


def test_the_lot_form_with_its_checks_straight_above_and_readings_of_uneven_width():
    rows = [
        ["构件类型", "箱型板", "检验部位", "XB1"],
        ["一般检验项目", 1, "表面不应有严重缺陷", "符合要求"],
        [_, "序号", "允许偏差项目", "实测偏差值（mm）"],
        [_, _, _, 1, 2, 3],
        [_, 1, "长度", 3, 11, -10],
    ]
    spread, merges = on_a_fine_grid(rows, [1, 1, 3, 1, 2, 1])
    assert members(files.xlsx(spread, [*merges, (1, 0, 4, 0), (2, 5, 2, 8)])).found == THREE


def test_a_blank_name_or_item_is_the_one_above():
    rows = [[*HEAD, "设计值", "实测值"], [*LENGTH, 6000, 6003], [_, _, _, _, 6011], [_, _, "长度", 6000, 5990]]
    assert members(files.text(rows)).found == THREE


@pytest.mark.parametrize(("limit", "found"), [("±10", THREE), ("±15", None)])
def test_rows_of_design_sizes_and_limits_hold_for_the_rows_below(limit, found):
    rows = [
        ["箱型板检查记录"],
        ["构件编号", "长度偏差(mm)", "宽度偏差(mm)"],
        ["设计尺寸", 6000, 2000],
        ["允许偏差", limit, "±10"],
        *(["XB1", deviation] for deviation in ("+3", "+11", -10)),
    ]
    assert members(files.xlsx(rows)).found == found


@pytest.mark.parametrize(("heading", "note"), [("偏差(设计-实测)", _), ("偏差(mm)", "注：偏差=设计值-实测值")])
def test_a_sheet_that_counts_design_less_measured_is_asked(heading, note):
    content = files.xlsx([[*HEAD, "设计值", heading], *([*LENGTH, 6000, value] for value in (-3, -11, 10)), [note]])
    assert "positive deviation" in members(content).asked and members(content, "smaller").found == THREE


@pytest.mark.parametrize("heading", ["变更后设计值", "设计变更值", "调整后设计值(mm)"])
def test_a_revised_design_value_is_asked(heading):
    content = files.xlsx([[*HEAD, "设计值", heading, "实测值"], [*LENGTH, 6010, 6000, 6011], [*LENGTH, 6000, _, 5990]])
    assert "supersede" in members(content).asked and members(content, "later").found == THREE[1:]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [(["设计值(cm)"], [600]), (["设计值(mm)", "允许偏差(cm)"], [6000, "±1"])],
)
def test_a_deviation_with_no_unit_beside_centimetres_is_asked(headings, cells):
    content = files.xlsx([[*HEAD, *headings, "偏差"], [*LENGTH, *cells, -1]])
    assert "gives no unit" in members(content).asked and members(content, "cm").found == THREE[2:]


@pytest.mark.parametrize(("length", "asked"), [(1499, True), (1500, False)])
def test_a_beam_too_short_for_millimetres_is_asked(length, asked):
    content = files.text([[*HEAD, "设计值", "实测值"], ["L1", "梁", "长度", length, length + 1]])
    assert ("What is its unit" in members(content).asked) == asked


def test_a_footnote_puts_design_values_and_deviations_in_centimetres():
    rows = [[*HEAD, "设计值", "实测偏差"], ["L1", "梁", "长度", 1200, 1.1], ["说明：本表尺寸单位均为cm"]]
    assert members(files.xlsx(rows)).found == [("L1", "length", 11, "over")]


def test_a_column_that_is_said_to_be_measured_is_one_more_item():
    rows = [
        ["编号", "类型", "设计长度", "实测长度", "设计高度", "实测高度", "拱"],
        ["L1", "梁", 8000, 8004, 1200, 1191, 8],
    ]
    assert "is not an item" in members(files.xlsx(rows), "measured").asked
    assert members(files.xlsx(rows), "measured", "bow").found == ACROSS


def test_widths_at_top_and_bottom_are_both_widths():
    rows = [
        ["编号", "类型", "设计长", "实测长", "设计宽", "顶宽", "底宽"],
        ["XB1", "箱型板", 6000, 6003, 900, 902, 915],
    ]
    assert members(files.xlsx(rows)).found == [THREE[0], ("XB1", "width", 2, "within"), ("XB1", "width", 15, "over")]
