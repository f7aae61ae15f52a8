"""Finding the table in a printed form, and telling its columns."""

import pytest

from design.schedule import SCHEDULE, read_schedule
from tests.support import files
from tests.support.files import faults, notes, read, settled
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report

_ = None
HEAD = ["桩号", "X", "Y"]
ONE, TWO = ["1-1", 10.25, 20.5], ["1-2", 15.25, 20.75]
ROWS = [{"pile": name, "x_m": x, "y_m": y} for name, x, y in (ONE, TWO)]


def in_every_container(rows, merges=()):
    return [*(write(rows, merges) for write in (files.xlsx, files.xls, files.ods, files.page)), files.text(rows)]


def test_a_printed_form_with_every_row_accounted_for():
    title = ["沉桩偏位记录表", _, _, _]
    rows = [
        title,
        ["工程名称：示例", _, "日期", _],
        [_, _, _, _],
        ["序号", *HEAD],
        ["①", "②", "③", "④"],
        [1, *ONE],
        ["小计", _, 10.25, 20.5],
        ["第 1 页 共 2 页", _, _, _],
        title,
        ["序号", *HEAD],
        [_, "第二分段", _, _],
        [2, *TWO],
        [3, _, _, _],
        [_, "平均值", 12.75, 20.625],
        ["注：允许偏差按表2.4.2.5，实测值保留0.001或0.0001", _, _, _],
        ["测量", "监理", "日期：2026.3.4", _],
    ]
    for content in in_every_container(rows):
        found, report = read(content)
        assert found == ROWS and not report.blocked
        assert dict(report.rows) == {"data": 2, "heading": 2, "empty": 1}
        assert sorted(remark.place.row for remark in report.skipped) == [1, 2, 5, 7, 8, 9, 11, 13, 14, 15, 16]


@pytest.mark.parametrize(
    "row",
    [[_, 12.5, 20.5], ["1-3", "l2.5", "2O.5"], ["1-3;12.5;20.5", _, _], [_, _, _, 12.5, 20.5], ["测量", 1.5, "x1"]],
)
def test_a_damaged_row_that_looks_like_data_is_never_skipped(row):
    piles = files.schedule("1-1", "1-2", "1-3")
    found, report = files.offsets(files.xlsx([["桩号", "A", "B"], ONE, row, TWO]), piles)
    assert found is None and {fault.place.row for fault in report.faults} == {3}


def test_figures_above_the_header_are_asked_about():
    content = files.text([ONE, HEAD, TWO])
    report = read(content)[1]
    assert read(content, answers=settled(report, "read"))[0] == ROWS
    assert read(content, answers=settled(report, "leave-out"))[0] == ROWS[1:]


@pytest.mark.parametrize("design_first", [True, False])
@pytest.mark.parametrize(
    ("design", "measured"), [("设计坐标", "实测坐标"), ("理论值(m)", "实际值(m)"), ("Design", "As-built")]
)
def test_measured_coordinates_are_taken_in_either_order(design_first, design, measured):
    def line(name, planned, found):
        return [name, *planned, *found] if design_first else [name, *found, *planned]

    rows = [line("桩号", [design, _], [measured, _]), [_, "X", "Y", "X", "Y"], line("1-1", [10.0, 20.0], ONE[1:])]
    for content in in_every_container(rows, [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)]):
        assert read(content)[0] == ROWS[:1]


def test_unmerged_labels_over_the_last_column_of_their_group_do_not_mix_the_groups():
    rows = [[_, "实测坐标", _, "设计坐标", "桩号"], ["Y", "X", "Y", "X", _], [20.5, 10.25, 20.0, 10.0, "1-1"]]
    assert read(files.text(rows))[0] == ROWS[:1]


def test_three_header_rows_with_the_qualifier_underneath():
    rows = [
        ["桩号", "桩顶坐标", _, _, _, "偏位(mm)", _, "桩顶标高", _],
        [_, "X", _, "Y", _, "X", "Y", "设计", "实测"],
        [_, "设计", "实测", "设计", "实测", _, _, "(m)", "(mm)"],
        ["1-1", 10.0, 10.25, 20.0, 20.5, 250, 500, 2.4, 3203],
    ]
    merges = [
        (0, 0, 2, 0),
        (0, 1, 0, 4),
        (0, 5, 0, 6),
        (0, 7, 0, 8),
        (1, 1, 1, 2),
        (1, 3, 1, 4),
        (1, 5, 2, 5),
        (1, 6, 2, 6),
    ]
    for content in in_every_container(rows, merges):
        assert read(content)[0] == [ROWS[0] | {"level_m": 3.203}]


@pytest.mark.parametrize(
    "header",
    [
        [["桩号", "设计X", "设计Y"]],
        [["桩号", "设计坐标", _], [_, "X", "Y"]],
        [[_, "设计坐标", _], HEAD],
        [["桩号", "测站坐标", _], [_, "X", "Y"]],
        [["桩号", "东坐标X", "北坐标Y"]],
    ],
)
def test_coordinates_that_are_not_plainly_the_measured_ones_are_not_taken(header):
    rows, report = read(files.text([*header, ONE]))
    assert not rows and len(report.open_questions) == 2


@pytest.mark.parametrize("labels", [[_, _, _, _], ["甲", _, "乙", _], ["设计", _, _, "实测"]])
def test_two_sets_of_coordinates_that_cannot_be_told_apart_are_asked(labels):
    content = files.text([[_, *labels], ["桩号", "X", "Y", "X", "Y"], ["1-1", 10.0, 20.0, 10.25, 20.5]])
    rows, report = read(content)
    assert not rows
    answers = {question.key: letter for question, letter in zip(report.open_questions, "DE", strict=True)}
    assert read(content, answers=answers)[0] == ROWS[:1]


@pytest.mark.parametrize(
    "header",
    [
        ["Pile No.", "Northing (m)", "EASTING [m]"],
        ["桩 号", "北坐标X（ｍ）", "东坐标\nY/m"],
        ["桩位编号", "N", "E"],
        ["pile_id", "x_m", "y_m"],
        ["桩号 Pile", "实测X坐标", "Measured Y"],
        ["点名", "X(N)", "Y(E)"],
    ],
)
def test_synonyms_case_and_spacing(header):
    assert read(files.text([header[::-1], ONE[::-1]]))[0] == ROWS[:1]


def test_a_pile_number_is_preferred_to_a_point_number():
    assert read(files.text([["点号", *HEAD], [7, *ONE]]))[0] == ROWS[:1]


def test_two_tables_side_by_side_are_both_read():
    rows, report = read(files.xlsx([["序号", *HEAD, "序号", *HEAD], [1, *ONE, 2, *TWO]]))
    assert rows == ROWS and "side by side" in notes(report)


def test_a_second_table_below_is_read_by_its_own_header():
    assert read(files.text([HEAD, ONE, [], ["桩号", "Y", "X"], ["1-2", 20.75, 15.25]]))[0] == ROWS


def test_a_second_table_of_another_kind_is_not_read_by_the_first_header():
    content = files.text([HEAD, ONE, ["桩号", "设计X", "设计Y"], TWO])
    report = read(content)[1]
    rows, report = read(content, answers={report.open_questions[0].key: "leave-out"})
    assert rows == ROWS[:1] and not report.blocked and [remark.place.row for remark in report.skipped] == [4]


def test_a_cover_sheet_is_passed_over_and_several_tables_are_asked():
    rows, report = read(files.xlsx([["沉桩记录"], ["编号", 12, 2026]], 记录=[HEAD, ONE]))
    assert rows == ROWS[:1] and "“Sheet” was not read" in notes(report)
    content = files.xlsx([HEAD, ONE], 四月=[HEAD, TWO])
    report = read(content)[1]
    assert read(content, answers=settled(report, "四月"))[0] == ROWS[1:]
    assert read(content, answers=settled(report, "*"))[0] == ROWS


def test_a_sheet_that_goes_on_with_no_header_is_not_dropped():
    content = files.xlsx([HEAD, ONE], 续=[TWO])
    assert "续" in faults(read(content)[1])


def test_hidden_rows_are_read_and_mentioned():
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    rows, report = read(files.xlsx([HEAD, ONE, TWO], adjust=hide))
    assert rows == ROWS and "Hidden rows" in notes(report)


PILES = ["桩号", "排架", "桩型", "桩径", "A", "B", "桩顶标高"]


def test_merged_data_cells_are_filled_down():
    rows = [PILES, ["1-1", 1, "PHC", 800, 1.5, 2, 2.4], ["1-2", _, _, 800, 1.5, 6, 2.4]]
    for content in in_every_container(rows, [(1, 1, 2, 1), (1, 2, 2, 2)])[:4]:
        assert [(row["bent"], row["kind"]) for row in read(content, SCHEDULE)[0]] == [("1", "concrete-pipe")] * 2


@pytest.mark.parametrize(
    ("title", "figures"),
    [
        ("单位：mm", [800, 57500, 12500, 2400]),
        ("单位：m", [0.8, 57.5, 12.5, 2.4]),
        ("单位：m", [800, 57.5, 12.5, 2.4]),
        ("尺寸以毫米计，高程以米计", [800, 57500, 12500, 2.4]),
        ("Pile schedule (mm)", [800, 57.5, 12.5, 2.4]),
    ],
)
def test_a_titles_unit_applies_to_the_columns_that_it_fits(title, figures):
    (row,), report = read(files.xlsx([[title], PILES, ["1-1", 1, "PHC", *figures]]), SCHEDULE)
    assert list(row.values())[3:] == [800, 57.5, 12.5, 2.4] and not report.blocked


def test_a_length_that_could_be_m_or_mm_is_asked():
    content = files.text([PILES, ["1-1", 1, "PHC", 800, 57500, 12.5, 2.4]])
    report = read(content, SCHEDULE)[1]
    assert read(content, SCHEDULE, settled(report, "mm"))[0][0]["a_m"] == 57.5


def test_a_unit_of_the_wrong_kind_is_refused():
    assert "unit, kn, cannot be used" in faults(read("桩号,X(kN),Y\n1-1,1.5,2.5")[1])


def test_an_unknown_heading_is_not_assumed_to_be_no_rake():
    report = Report()
    read_schedule(
        read_sheets(files.text([[*PILES, "n:1"], ["1-1", 1, "PHC", 800, 1.5, 2, 2.4, "4:1"]]), report), report
    )
    assert "No column is headed “Rake”" in faults(report)


def test_a_file_with_no_table_says_what_it_needs():
    assert "It needs the columns Pile, X (m), Y (m)" in faults(read("a letter\nwith no figures\n")[1])
