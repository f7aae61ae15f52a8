"""Pile schedules as drawings give them."""

import cmath
import math
import random

import pytest

from design.models import Bent, Pile
from design.piles import Siting
from survey.grid_proposal import propose_grid
from survey.models import ConstructionGrid
from tests.support import files
from tests.support.site_forms import schedule, send

_ = None
HEAD = ["桩号", "桩型", "桩径(mm)", "A(m)", "B(m)", "桩顶标高(m)"]


def one_pile(headings, cells, *replies):
    read = schedule(
        files.xlsx([["桩号", *headings, "A", "B", "桩顶标高", "斜度"], ["1-1", *cells, 1.5, 2, 2.4, "直桩"]]), *replies
    )
    return read.found and (read.found["1-1"].kind.value, read.found["1-1"].size_mm)


@pytest.mark.parametrize("heading", ["桩型", "桩径", "桩规格", "规格型号", "桩型及规格"])
@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Φ800×110 PHC(B)", ("concrete-pipe", 800)),
        ("600×600方桩", ("concrete-square", 600)),
        ("PHC-1000(130)AB-C80", ("concrete-pipe", 1000)),
        ("钢管桩φ1200×18 Q345B", ("steel-pipe", 1200)),
        ("C50预应力空心方桩 650*650mm L=42m", ("concrete-square", 650)),
        ("Ø1.2m大管桩", ("concrete-pipe", 1200)),
        ("600×500方桩", None),
        ("Φ1200灌注桩", None),
        ("Φ800/Φ1000 PHC", None),
    ],
)
def test_type_and_size_in_one_cell(heading, cell, expected):
    assert one_pile([heading], [cell]) == expected


def raked(headings, *rows):
    lines = [[f"1-{n}", "PHC", 800, 1.5, 2.0 * n, 2.4, *cells] for n, cells in enumerate(rows, start=1)]
    return files.xlsx([[*HEAD, *headings], *lines])


LAYOUTS = [
    raked(["仰桩斜度", "俯桩斜度", "左扭(°)", "右扭(°)"], ["4:1", _, _, 18], [_, "4:1", 0, 18], [_, "4:1", 20]),
    raked(
        ["斜度", "仰俯", "扭角(°)", "扭向"], ["4:1", "仰", 18, "右"], ["4:1", "俯", 18, "右"], ["4:1", "俯", 20, "左"]
    ),
    raked(["斜度", "扭角"], ["仰4:1", "右18°"], ["4:1(俯)", "18°右"], ["俯 4∶1", "左扭20°"]),
    raked(["斜度"], ["仰4:1 右18°"], ["俯4:1 右18°"], ["俯4:1，左20°"]),
    raked(["斜度", "平面扭角(°)", "备注"], ["4:1", 18, "仰桩"], ["4:1", 18, "俯桩"], ["4:1", -20, "俯桩"]),
    raked(["斜度", "形式", "扭角(°)", _], ["4:1", "仰", 18, "右"], ["4:1", "俯", 18, "右"], ["4:1", "俯", 20, "左"]),
]


@pytest.mark.parametrize("content", LAYOUTS, ids=range(len(LAYOUTS)))
@pytest.mark.parametrize(
    ("replies", "directions"),
    [
        (("-B", "clockwise"), [288, 108, 70]),
        (("+B", "anticlockwise"), [72, 252, 290]),
        (("-B", "first-clockwise"), [288, 72, 110]),
        (("+A", "second-clockwise"), [342, 198, 160]),
    ],
)
def test_lean_and_twist_follow_the_convention_that_is_asked(content, replies, directions):
    (question,) = schedule(content).report.open_questions
    assert all("<svg" in question.pictures[option] for option in question.options)
    piles = schedule(content, *replies).found.values()
    assert [(pile.rake, pile.direction_deg) for pile in piles] == [(0.25, degrees) for degrees in directions]


def test_a_lean_with_no_twist_asks_only_which_way():
    read = schedule(raked(["斜度", "倾向"], ["4:1", "向岸"], ["4:1", "向海"]), "+B")
    assert [pile.direction_deg for pile in read.found.values()] == [90, 270]


def test_whole_directions_beside_the_words_need_no_question():
    read = schedule(raked(["斜度", "仰俯", "扭角(°)"], ["4:1", "仰", 288], ["4:1", "俯", 108]))
    assert [pile.direction_deg for pile in read.found.values()] == [288, 108]


def test_a_pair_that_leans_the_same_way_by_a_small_angle_is_asked():
    content = raked(["斜度", "扭角(°)"], ["4:1", 18], ["4:1", 18])
    assert "only twists" in schedule(content).asked and schedule(content, "whole").found


def test_a_raked_pile_without_its_word_is_refused():
    assert "仰 or 俯" in schedule(raked(["斜度", "扭角(°)"], ["仰4:1", 18], ["4:1", 18]), "-B", "clockwise").asked


@pytest.mark.parametrize("point", [(3_299_998, 500_001.5), (500_001.5, 3_299_998), (3_299_998, 40_500_001.5)])
def test_national_coordinates(point):
    read = schedule(
        files.text([["桩号", "桩型", "桩径", "X坐标", "Y坐标", "桩顶高程"], ["1-1", "PHC", 800, *point, 2.4]])
    )
    assert (read.found["1-1"].a_m, read.found["1-1"].b_m) == (1.5, 2)


def test_coordinates_far_from_the_grid_are_not_taken_unasked():
    head = ["桩号", "桩型", "桩径", "X", "Y", "桩顶高程"]
    assert "20 km" in schedule(files.text([head, ["1-1", "PHC", 800, 3_330_000, 500_000, 2.4]])).asked
    local = files.text([head, ["1-1", "PHC", 800, 1.5, 2, 2.4]])
    assert schedule(local).found is None and schedule(local, "construction").found["1-1"].b_m == 2


def test_names_in_two_columns_and_what_is_stated_above():
    rows = [["钢管桩桩位表"], ["桩径：Φ1000", _, "桩顶标高(m)：2.4"], ["排架", "桩号", "A", "B"]]
    rows += [[1, 1, 1.5, 2], [_, 2, 1.5, 6], [2, 1, 8.5, 2], [_, 2, 8.5, 6]]
    piles = schedule(files.text(rows)).found
    assert list(piles) == ["1-1", "1-2", "2-1", "2-2"]
    assert {(pile.kind.value, pile.size_mm, pile.cutoff_level_m) for pile in piles.values()} == {
        ("steel-pipe", 1000, 2.4)
    }


@pytest.mark.parametrize("heading", ["变更后桩顶标高", "调整后桩顶高程(m)", "Revised cut-off level"])
def test_a_later_column_counts_where_it_is_filled_if_the_user_says_so(heading):
    content = files.xlsx(
        [[*HEAD, "斜度", heading], ["1-1", "PHC", 800, 1, 2, 2.4, "直桩"], ["1-2", "PHC", 800, 1, 6, 2.4, "直桩", 1.9]]
    )
    assert "supersede" in schedule(content).asked
    for reply, level in (("later", 1.9), ("set-aside", 2.4)):
        assert [pile.cutoff_level_m for pile in schedule(content, reply).found.values()] == [2.4, level]


def test_the_proposed_grid_is_the_one_that_the_piles_were_laid_out_on():
    chance = random.Random(13)
    for _trial in range(40):
        azimuth = chance.uniform(0, 360)
        bents, rows = chance.randint(2, 12), sorted(chance.sample(range(1, 40), chance.randint(2, 6)))
        spacing = chance.choice([6.0, 7.0, 8.5])
        layout = [(bent, complex(spacing * bent, row - rows[0])) for bent in range(bents) for row in rows]
        points = [complex(3_312_500, 487_200) + place * cmath.rect(1, math.radians(azimuth)) for _bent, place in layout]
        grid = propose_grid(
            [(round(p.real, 3), round(p.imag, 3)) for p in points], [str(bent) for bent, _place in layout]
        )
        for (_bent, place), point in zip(layout, points, strict=True):
            assert abs(complex(*grid.to_construction(point.real, point.imag)) - place) < 0.005


def drawn(bents, head=("桩号", "桩型", "X", "Y", "桩顶标高", "斜度")):
    """A points east."""
    lines = [
        [
            f"{bent}-{row}",
            "Φ800 PHC",
            3_300_000 - 5 * (row - 1),
            500_000 + 7 * (bent - 1),
            2.4,
            "仰4:1" if row == 2 else "直桩",
        ]
        for bent in bents
        for row in (1, 2, 3)
    ]
    return files.xlsx([head, *lines])


def test_an_empty_project_is_offered_a_grid_and_bents_and_remembers_its_convention(team):
    assert "3 bents and 3 rows" in send(team.designer, None, drawn([1, 2, 3])).asked
    assert not Pile.objects.exists() and not ConstructionGrid.objects.exists()
    assert send(team.designer, None, drawn([1, 2, 3]), "use", "-B").found.kind == "design"
    grid = ConstructionGrid.objects.get()
    assert (grid.origin_x_m, grid.origin_y_m, grid.azimuth_deg) == (3_300_000, 500_000, 90)
    assert send(team.designer, "design", drawn([4])).found
    pile = Pile.objects.get(name="4-2")
    assert (pile.a_m, pile.b_m, pile.direction_deg, pile.bent.name, Bent.objects.count()) == (21, 5, 270, "4", 4)


def test_an_update_holds_only_a_name_and_what_changes(wharf):
    before = {pile.name: (pile.rake, pile.b_m) for pile in Pile.objects.all()}
    assert send(wharf.designer, "design", "桩号,桩尖标高(m),泥面标高\n1-2,-46.5,\n1-3,,-9.5\n").found
    first, second = Pile.objects.get(name="1-2"), Pile.objects.get(name="1-3")
    assert (first.toe_level_m, first.mudline_m, second.toe_level_m, second.mudline_m) == (-46.5, -10.7, -44, -9.5)
    assert {pile.name: (pile.rake, pile.b_m) for pile in Pile.objects.all()} == before
    assert "required" in send(wharf.designer, "design", "桩号,桩尖标高(m)\n1-2,-47\n1-3,-47\n9-9,-47\n").asked
    assert "No column is headed" in send(wharf.designer, "design", "桩号,桩尖标高(m),A\n9-8,-47,1\n9-9,-47,2\n").asked


def test_a_direction_headed_as_an_azimuth_is_turned_from_north():
    """A points east, so a toe at an azimuth of 108° lies 18° from A toward B."""
    assert schedule(raked(["斜度", "方位角(°)"], ["4:1", 108])).found["1-1"].direction_deg == 18


def test_a_rake_in_the_cell_of_the_type():
    def pile(kind):
        return schedule(files.xlsx([[*HEAD, "扭角(°)"], ["1-1", kind, 800, 1.5, 2, 2.4, 90]]))

    assert pile("PHC斜桩 4:1").found["1-1"].rake == 0.25
    assert "has no rake" in pile("PHC斜桩").asked


def test_a_pile_called_socketed_is_asked():
    content = files.xlsx([[*HEAD, "斜度"], ["1-1", "嵌岩钢管桩", 800, 1.5, 2, 2.4, "直桩"]])
    assert "Which tolerance" in schedule(content).asked
    assert schedule(content, Siting.ROCK_SOCKET.value).found["1-1"].siting == Siting.ROCK_SOCKET
