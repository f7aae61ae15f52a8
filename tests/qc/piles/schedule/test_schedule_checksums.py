"""A schedule's own limits, and its positions on two grids, compared with ours."""

import pytest

from design.models import Pile
from qc.actions.piles import agree_limit
from qc.piles.readings.verdicts import site_of
from tests.support import files
from tests.support.site_forms import command, schedule, send

_ = None
HEAD = ["桩号", "桩型", "桩径(mm)", "A", "B", "桩顶标高", "斜度", "扭角(°)"]
VERTICAL = ["1-1", "钢管桩", 800, 10, 2, 3.5, "直桩", _]
RAKED = ["1-2", "钢管桩", 800, 10, 7, 3.5, "4:1", 90]


def with_columns(headings, vertical, raked=()):
    return files.xlsx([[*HEAD, *headings], [*VERTICAL, *vertical], [*RAKED, *raked]])


@pytest.mark.parametrize("heading", ["允许偏差(mm)", "桩位允许偏差", "设计允许偏位", "平面位置允许偏差", "Tolerance"])
def test_a_limit_is_asked_about_unless_it_is_ours(heading):
    assert not schedule(with_columns([heading], [100], [150])).asked
    for theirs in (99, 101):
        asked = schedule(with_columns([heading], [theirs], [150])).asked
        assert f"limit is {theirs}, and ours is 100 mm" in asked
        assert "Project rules" in asked
    assert len(schedule(with_columns([heading], [50], [50]), "ours").found) == 2


@pytest.mark.parametrize("cell", ["±100", "≤100", "10cm", 10, 0.1, "0~100", "按规范", "/", _])
def test_limits_that_ask_nothing(cell):
    assert not schedule(with_columns(["允许偏差"], [cell], [150])).asked


@pytest.mark.parametrize("cell", ["10mm", "+100,-50", "D/10", "纵向100 横向50"])
def test_limits_that_are_not_plainly_ours(cell):
    assert "ours is 100 mm" in schedule(with_columns(["允许偏差"], [cell])).asked


def test_each_of_several_columns_of_limits_is_compared():
    by_direction = ["纵向允许偏差(mm)", "横向允许偏差(mm)"]
    assert not schedule(with_columns(by_direction, [100, 100])).asked
    assert "limit is 50," in schedule(with_columns(by_direction, [100, 50])).asked
    by_rake = ["直桩允许偏差(mm)", "斜桩允许偏差(mm)"]
    assert not schedule(with_columns(by_rake, [100, 150], [100, 150])).asked
    assert "ours is 150 mm" in schedule(with_columns(by_rake, [100, 100], [100, 100])).asked


def test_a_limit_above_the_table():
    assert not schedule(files.xlsx([["允许偏差：100mm"], HEAD, VERTICAL])).asked
    assert "ours is 100 mm" in schedule(files.xlsx([["允许偏差：50mm"], HEAD, VERTICAL])).asked


def test_limits_on_other_things_are_not_taken_for_the_offsets():
    for heading in ("桩顶标高允许偏差(mm)", "桩长允许偏差(mm)", "允许承载力(kN)"):
        assert not schedule(with_columns([heading], [50], [50])).asked
    assert "was not read" in schedule(with_columns(["垂直度允许偏差(%)"], [0.5])).asked


def test_the_command_compares_with_the_waters_that_it_is_given(tmp_path):
    (tmp_path / "piles").write_bytes(with_columns(["允许偏差(mm)"], [100], [150]))
    (tmp_path / "survey").write_text("桩号,A,B\n1-1,10.02,2.03\n", encoding="utf-8")
    arguments = ["check-piles", tmp_path / "piles", tmp_path / "survey", "--origin=0,0", "--azimuth=0", "--json"]
    assert command(*arguments, "--waters=sheltered")[0] == 0
    assert command(*arguments, "--waters=exposed-inshore")[0] == 2
    assert command(*arguments, "--waters=exposed-inshore", "--answer=all:own-limit=ours")[0] == 0


def test_with_no_water_area_a_limit_is_not_passed_over(team):
    content = with_columns(["允许偏差(mm)"], [100], [150])
    assert "water area" in send(team.designer, None, content).asked
    assert send(team.designer, None, content, "ours").found.kind == "design"


def test_an_upload_is_compared_with_the_projects_rules_and_agreed_limits(wharf):
    pile = Pile.objects.filter(rake=0).first()

    def asked(limit_mm):
        return send(wharf.designer, "design", f"桩号,泥面标高,允许偏差(mm)\n{pile.name},-9.5,{limit_mm}\n").asked

    assert "limit is 60," in asked(60)
    assert send(wharf.designer, "standards", "name,item,kind,upper\nDrawing 3,offset,pile,60\n").found
    assert not asked(60)
    assert "ours is 60 mm" in asked(50)
    agree_limit(wharf.designer, pile, "offset", 50, "Letter 7")
    assert not asked(50)


def on_both_grids(x_m, y_m, a_m=10.001):
    """A = Y − 500 000 and B = 3 300 000 − X."""
    return files.xlsx([[*HEAD[:7], "X", "Y"], ["1-1", "钢管桩", 800, a_m, 2, 3.5, "直桩", x_m, y_m]])


@pytest.mark.parametrize(
    ("a_m", "y_m", "is_asked"),
    [
        (10.001, 500_010.003, False),
        (10.001, 500_010.004, True),
        (10, 500_010.008, False),
        (10, 500_010.009, True),
        (10, 500_010.01, False),
        (10, 500_010.02, True),
    ],
)
def test_two_grids_may_differ_by_rounding(a_m, y_m, is_asked):
    assert ("from its A and B" in schedule(on_both_grids(3_299_998, y_m, a_m)).asked) == is_asked


@pytest.mark.parametrize("point", [(500_010.001, 3_299_998), (3_299_998, 40_500_010.001), (10.001, 2), (_, _)])
def test_other_ways_of_giving_the_same_position(point):
    assert schedule(on_both_grids(*point)).found["1-1"].a_m == 10.001


def test_the_user_says_which_pair_counts():
    content = on_both_grids(3_299_998, 500_010.5)
    assert schedule(content, "a-and-b").found["1-1"].a_m == 10.001
    assert schedule(content, "x-and-y").found["1-1"].a_m == 10.5
    assert "no rows" in schedule(content, "leave-out").asked


def test_an_unreadable_pair_is_said_not_to_be_compared():
    read = schedule(on_both_grids("见图", 500_010.5))
    assert read.found and any("not compared" in str(note) for note in read.report.notes)


def test_an_update_with_both_pairs_is_compared(wharf):
    pile = Pile.objects.get(name="1-2")
    x_m, y_m = site_of(wharf.project).grid.to_national(pile.a_m + 0.3, pile.b_m)
    update = "桩号,A,B,X,Y\n1-2,{},{},{:.3f},{:.3f}\n"
    assert "from its A and B" in send(wharf.designer, "design", update.format(pile.a_m, pile.b_m, x_m, y_m)).asked
    assert send(wharf.designer, "design", update.format(pile.a_m + 0.3, pile.b_m, x_m, y_m)).found
