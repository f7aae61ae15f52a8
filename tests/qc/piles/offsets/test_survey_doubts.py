"""Where a pile survey stops being believed: on each bound that docs/files.md gives, and just past it."""

import math
from dataclasses import replace

import pytest

from qc.pile_reading import Reading
from qc.piles.offsets.columns import stage_in
from qc.piles.offsets.frames import Frame, choose_frame
from qc.piles.offsets.screening import surely_beyond, surely_within
from survey.grid import Grid
from tests.support import files
from tests.support.site_forms import SITE, survey
from wharfsite.intake.report import Report

PLUMB = files.schedule("1-1", "1-2", "2-1")  # at A = 10, 15, 20 and B = 20, cut off at 2 m
RAKED = files.schedule("1-1", "1-2", "2-1", rake=0.25)  # toward +B


def one_pile(headings, cells, piles=PLUMB, *replies):
    """It is 25 mm out along A and −40 mm along B."""
    return survey(f"桩号,A,B,{headings}\n1-1,10.025,19.96,{cells}\n", piles, *replies)


@pytest.mark.parametrize(
    ("piles", "headings", "believed", "doubted"),
    [
        (PLUMB, "垂直度(mm/m)", "100", "100.1"),
        (RAKED, "H,斜度", "2,3.08:1", "2,3.06:1"),  # 3.95° and 4.06° flatter
        (RAKED, "H,斜度", "2,5.64:1", "2,5.66:1"),  # 3.98° and 4.02° steeper
        (RAKED, "H,Measured direction (°)", "2,105", "2,105.1"),
        (RAKED, "H,Measured direction (°)", "2,75", "2,74.9"),
        (RAKED, "H,Measured direction (°)", "2,-285", "2,-285.1"),
    ],
)
def test_an_axis_that_is_hard_to_believe(piles, headings, believed, doubted):
    assert not one_pile(headings, believed, piles).asked
    assert one_pile(headings, doubted, piles).found is None
    assert one_pile(headings, doubted, piles, "measured").found["1-1"][:2] == (25, -40)


def test_a_doubted_axis_may_give_way_to_the_designs():
    assert one_pile("H,斜度", "2.4,2:1", RAKED, "design").found == {"1-1": (25, 60, "within")}
    assert one_pile("H,斜度", "2.4,2:1", RAKED, "measured").found == {"1-1": (25, 160, "over")}


@pytest.mark.parametrize(("level_m", "asked"), [(12, False), (12.01, True), (-8, False), (-8.01, True)])
def test_a_level_over_ten_metres_from_cut_off(level_m, asked):
    steep = files.schedule("1-1", rake=0.02)
    assert bool(one_pile("H", level_m, steep).asked) == asked


@pytest.mark.parametrize(("design_a", "asked"), [(10.0099, False), (10.0105, True), (19.9, True)])
def test_a_sheets_design_position_may_differ_by_ten_millimetres(design_a, asked):
    assert bool(one_pile("设计A,设计B", f"{design_a},20").asked) == asked


@pytest.mark.parametrize(
    ("headings", "agreeing", "differing"),
    [
        ("ΔA(mm),ΔB(mm)", "26,-39", "28,-40"),
        ("ΔA(mm),ΔB(mm)", "-25,40", "40,25"),
        ("ΔA(mm),ΔB(mm)", "25,-40", "2.5,-4.0"),
        ("ΔA,ΔB", "2.5,-4.0", "3.5,-4.0"),
        ("ΔA,ΔB", "0.025,-0.040", "9.035,-0.040"),
        ("ΔA(cm),ΔB(cm)", "2.5,-4.0", "2.5,-4.3"),
        ("ΔX(mm),ΔY(mm)", "40,25", "40,28"),
        ("ΔX(mm),ΔY(mm)", "25,-40", "43,-40"),
        ("偏位(mm)", "47", "50"),
        ("允许偏差(mm)", "100", "101"),
        ("允许偏差(cm)", "10", "100"),
        ("允许偏差", "10", "11"),
        ("允许偏差", "0.1", "1"),
        ("是否合格", "合格", "不合格"),
    ],
)
def test_a_sheets_own_answers_may_differ_from_ours_only_by_rounding(headings, agreeing, differing):
    assert one_pile(headings, agreeing).found == {"1-1": (25, -40, "within")}
    assert one_pile(headings, differing).found is None


@pytest.mark.parametrize(("own", "asked"), [(26, False), (26.3, True)])
def test_coordinates_in_centimetres_allow_a_sheets_offset_five_millimetres_more(own, asked):
    assert bool(survey(f"桩号,A,B,ΔA(mm),ΔB(mm)\n1-1,10.02,19.96,{own},-40\n", PLUMB).asked) == asked


@pytest.mark.parametrize(("own", "found"), [("44,-17", {"1-1": (25, -40)}), ("-4,-47", None)])
def test_a_sheets_offsets_to_north_and_east_are_turned_by_the_wharfs_azimuth(own, found):
    """With cos α = 0.8 and sin α = 0.6, ΔX = 25 × 0.8 + 40 × 0.6 and ΔY = 25 × 0.6 − 40 × 0.8."""
    site = replace(SITE, grid=Grid(3_300_000, 500_000, math.degrees(math.atan2(3, 4))))
    assert files.offsets(f"桩号,A,B,ΔX(mm),ΔY(mm)\n1-1,10.025,19.96,{own}\n", PLUMB, site=site)[0] == found


@pytest.mark.parametrize("own", ["25,60", "25,-40"])
def test_a_sheet_may_give_a_raked_piles_offsets_projected_or_not(own):
    assert one_pile("H,ΔA(mm),ΔB(mm)", f"2.4,{own}", RAKED).found == {"1-1": (25, 60, "within")}


@pytest.mark.parametrize(
    ("point", "asked"), [("10.000,20.000", True), ("10.001,20.000", False), ("10.0001,20", True), ("10.0002,20", False)]
)
def test_a_point_on_its_design_position_to_the_last_figure_given(point, asked):
    assert bool(survey(f"桩号,A,B\n1-1,{point}\n1-2,15.012,20.033\n", PLUMB).asked) == asked


@pytest.mark.parametrize(("offsets", "asked"), [("0,0", True), ("0,1", False), ("1,0", False), ("7,7", False)])
def test_stated_offsets_that_are_both_nothing(offsets, asked):
    assert bool(survey(f"桩号,ΔA(mm),ΔB(mm)\n1-1,{offsets}\n1-2,12,-33\n", PLUMB).asked) == asked


@pytest.mark.parametrize(("size", "asked"), [(15, False), (14, True)])
def test_offsets_with_no_unit_are_millimetres_only_if_too_large_for_centimetres(size, asked):
    assert bool(survey(f"桩号,ΔA,ΔB\n1-1,{size},-{size}\n", PLUMB).asked) == asked


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *(("上游", other) for other in ("下游", "下", "downstream")),
        *((other, "下游") for other in ("上", "upstream")),
        *(("岸", other) for other in ("海", "江", "河", "水", "外", "前", "seaward", "sea")),
        *((other, "海") for other in ("陆", "里", "内", "后", "landward", "shore")),
        ("东", "west"),
        ("east", "西"),
        ("北", "south"),
        ("north", "南"),
        ("左", "右"),
    ],
)
def test_the_answer_for_one_side_settles_its_opposite(first, second):
    content = f"桩号,纵向(mm),横向(mm)\n1-1,{first} 25,-40\n1-2,{second} 110,30\n"
    assert survey(content, PLUMB, "+A").found == {"1-1": (25, -40, "within"), "1-2": (-110, 30, "over")}


def test_small_offsets_are_metres_only_under_a_title_that_says_so():
    table = "桩号,ΔA,ΔB\n1-1,0.025,-0.14\n"
    assert survey(f"桩位偏差表 单位：m\n{table}", PLUMB).found == {"1-1": (25, -140, "over")}
    assert survey(table, PLUMB).found is None
    assert survey("桩位偏差表 单位：m\n桩号,ΔA,ΔB\n1-1,1,-0.14\n", PLUMB).found is None


@pytest.mark.parametrize(("size", "found"), [(10_000, {"1-1": (10_000, -40, "over")}), (10_001, None)])
def test_a_stated_offset_of_over_ten_metres_is_refused(size, found):
    assert survey(f"桩号,ΔA(mm),ΔB(mm)\n1-1,{size},-40\n", PLUMB).found == found


@pytest.mark.parametrize(("reply", "offsets"), [("true", (25, -40)), ("true-back", (-25, 40))])
def test_signs_that_a_note_gives_by_the_compass(reply, offsets):
    """A points east, and B south."""
    content = "桩号,ΔX(mm),ΔY(mm)\n1-1,40,25\n注：偏北、偏东为正\n"
    assert survey(content, PLUMB, reply).found == {"1-1": (*offsets, "within")}


@pytest.mark.parametrize(
    ("title", "stage"),
    [
        ("夹桩后偏位", "after-clamping"),
        ("夹桩前偏位", "after-driving"),
        ("Survey after driving", "after-driving"),
        ("沉桩后及夹桩后偏位", None),
        ("桩位偏差", None),
    ],
)
def test_a_title_gives_the_stage_only_if_it_names_just_one(title, stage):
    assert stage_in(title) == stage


def test_a_name_that_may_be_either_of_two_piles_still_settles_the_frame():
    def distance(pile, reading):
        return math.dist(reading.point(SITE.grid), (pile.a_m, pile.b_m))

    swapped = Reading("", 19.96, 10.025, on_construction_grid=True)
    assert choose_frame([(swapped, [PLUMB["1-1"], PLUMB["1-2"]])], SITE.grid, distance, Report()) == Frame(swapped=True)


def test_noughts_mark_a_pile_that_was_not_measured_unless_it_is_designed_there():
    content = "桩号,A,B\n1-1,0,0\n1-2,15.012,20.033\n"
    assert survey(content, PLUMB).found == {"1-2": (12, 33, "within")}
    at_the_origin = PLUMB | {"1-1": replace(PLUMB["1-1"], a_m=0.2, b_m=0)}
    assert survey(content, at_the_origin).found["1-1"] == (-200, 0, "over")


def test_screening_allows_for_the_projection_of_a_raked_pile():
    """0.3 m out, and 0.25 m more for each metre from cut-off level."""
    near = Reading("1-1", 10.3, 20, 2.79, on_construction_grid=True)
    national = Reading("1-1", *SITE.grid.to_national(10.3, 20), 1.21)
    unsure = [replace(near, level_m=level_m) for level_m in (2.81, 1.19, None)]
    unsure += [replace(near, rake=0.25), replace(near, direction_deg=90)]
    readings = [near, national, *unsure]
    assert surely_within([RAKED["1-1"]] * 7, readings, SITE, 0.5, 10) == [True, True] + [False] * 5
    assert surely_within([RAKED["1-1"]], [near], SITE, 0.5, 0.7) == [False]
    assert [surely_beyond([RAKED["1-1"]], [national], SITE, reach) for reach in (0.299, 0.301)] == [[True], [False]]
