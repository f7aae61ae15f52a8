"""Remarks that give a figure for a judged quantity."""

import pytest

from design.schedule import DRAWN
from qc.elements.readings.site_forms import FORM
from qc.piles.driving.site_forms import EVENT_TABLE, SUMMARY
from qc.piles.offsets.columns import SURVEY
from tests.support import files
from tests.support.site_forms import schedule, survey
from wharfsite.intake.remarks import gives_a_figure

_ = None
PILES = schedule("桩号,桩型,桩径,A,B,桩顶标高\n1-1,PHC,800,1,2,3\n1-2,PHC,800,1,7,3\n1-3,PHC,800,1,12,3\n").found
WITH_FIGURES = """
复测纵向偏位135|实测桩顶标高3.25|纠偏后横向偏位 120mm|复测偏位：１３５|偏位-135|向岸侧偏12cm|偏东120
复测135|复测值为 3.25m
3号船施打，垂直度1.5%|实测斜度3.5:1|ΔA=135|X=3312499.955|截桩后偏位达到135|3月5日复测，横向120|偏位超过100
有135mm的偏位|设计标高3.5，实测3.2m|Offset 135|re-measured 135 mm|head level is now 3.25
"""
ORDINARY = """
正常|已复测|3号船施打|3 号船|2026-03-04|2026年3月4日复测|复测2026.3.4|已复测3.15|复测 3/15|复测20260304
复测3月5日|复测2次|偏位已于3月5日复测|偏位复测 14:30|偏位见附表3|偏位同26-4|纵向第3排|高程引自BM2
1985高程|高程为85国家基准|坐标系2000|斜桩4:1
纠偏2次|桩长45m|贯入度3mm|桩尖标高-32.5|泥面标高-8|设计桩顶标高3.5|偏位合格，潮位2.1|偏海 偏上游|see sheet 3|reset 2
"""


def listed(text):
    return text.strip().replace("\n", "|").split("|")


@pytest.mark.parametrize("remark", listed(WITH_FIGURES))
def test_a_judged_quantity_with_a_figure(remark):
    assert gives_a_figure(remark, SURVEY)


@pytest.mark.parametrize("remark", listed(ORDINARY))
def test_ordinary_remarks(remark):
    assert not gives_a_figure(remark, SURVEY)


@pytest.mark.parametrize(
    ("spec", "asked", "unasked"),
    [
        (DRAWN, "设计桩顶标高改为3.0", "桩尖进入持力层2m"),
        (DRAWN, "允许偏差50", "控制贯入度5mm"),
        (SUMMARY, "复打贯入度8mm", "送桩长度2m"),
        (FORM, "修补后保护层35", "2号台座"),
    ],
)
def test_what_is_judged_depends_on_the_table(spec, asked, unasked):
    assert gives_a_figure(asked, spec)
    assert not gives_a_figure(unasked, spec)


def test_a_table_that_judges_nothing_asks_nothing():
    assert not gives_a_figure("偏位300，补桩", EVENT_TABLE)


def remarked(heading):
    rows = [["1-1", 1.02, 2.03, "复测纵向偏位135"], ["1-2", 1.01, 7.04, "正常"], ["1-3", 1.03, 12.01, "横向偏位 120mm"]]
    return files.xlsx([["桩号", "A", "B", heading], *rows])


@pytest.mark.parametrize("heading", ["备注", "处理情况", "其他", _])
def test_the_row_is_kept_or_left_out(heading):
    report = survey(remarked(heading), PILES).report
    assert [question.place.cell for question in report.open_questions] == ["D2", "D4"]
    (for_all,) = report.like_questions
    assert list(for_all.options) == ["keep", "leave-out"]
    assert survey(remarked(heading), PILES, "keep").found["1-1"] == (20, 30, "within")
    assert list(survey(remarked(heading), PILES, "leave-out").found) == ["1-2"]


def test_a_column_of_requirements_holds_no_remarks():
    assert not survey(remarked("验收标准"), PILES).asked


def test_a_remark_on_the_design_row_of_a_pair():
    rows = [["桩号", "类别", "A", "B", "备注"]]
    rows += [["1-1", "设计", 1, 2, "复测纵向偏位135"], [_, "实测", 1.02, 2.03]]
    rows += [["1-2", "设计", 1, 7], [_, "实测", 1.02, 7.03]]
    assert "gives a figure" in survey(files.xlsx(rows), PILES).asked
