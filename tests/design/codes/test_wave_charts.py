"""The stand-ins for the lost wave charts against the tables that they were typed from, and reading between entries."""

import re
from itertools import pairwise

import pytest
from pytest import approx

from design.codes.lookup import across, between, step_for
from design.codes.temporary_works.wave_charts import suggested
from tests.support.shared import shared


def printed(caption):
    """Each cell of the table under a caption, as (row heading, d/L, figure or None)."""
    text = shared("sources/supplement.md").read_text(encoding="utf-8")
    table = text.partition(f"\n{caption}")[2].split("\n\n")[1]
    heading, _, *rows = (re.findall(r"\| ([^|]+) ", line) for line in table.splitlines())
    return [
        (row[0], float(depth), float(cell) if cell[0].isdigit() else None)
        for row in rows
        for depth, cell in zip(heading[1:], row[1:], strict=True)
    ]


@pytest.mark.parametrize(("symbol", "caption", "count"), [("α", "α, on", 63), ("β", "β, on", 63), ("η", "ηmax/H.", 56)])
def test_each_entry_for_drag_and_the_crest(symbol, caption, count):
    cells = printed(caption)
    assert len(cells) == count
    for steepness, depth, figure in cells:
        height_m = 8 * float(steepness)
        expected = figure and approx(figure * (height_m if symbol == "η" else 1))
        assert suggested(symbol, height_m, 8, 8 / depth) == expected, (steepness, depth)


def test_each_entry_for_inertia_is_raised_to_one():
    cells = printed("γP on")
    assert len(cells) == 16
    for symbol, depth, figure in cells:
        assert suggested(symbol, 2, 8, 8 / depth) == approx(max(figure, 1)), (symbol, depth)


@pytest.mark.parametrize(("symbol", "caption", "row"), [("γM", "γP on", "γM"), ("α", "α, on", "0.3")])
def test_halfway_between_two_columns_is_the_mean_of_their_entries(symbol, caption, row):
    cells = [(depth, figure) for heading, depth, figure in printed(caption) if heading == row]
    halfway = [((one[0] + other[0]) / 2, (one[1] + other[1]) / 2) for one, other in pairwise(cells)]
    assert [suggested(symbol, 2.4, 8, 8 / depth) for depth, _ in halfway] == approx([max(x, 1) for _, x in halfway])


def test_nothing_is_suggested_for_a_wave_higher_than_the_last_row():
    assert suggested("α", 5.6, 8, 200) == approx(2.74)
    assert suggested("α", 5.61, 8, 200) is None


def test_a_bed_deeper_than_half_a_wave_is_not_felt():
    assert suggested("η", 4, 100, 40) == approx(0.59 * 4)


def test_between_entries_and_beyond_the_ends():
    assert [between({1: 10, 3: 30}, x) for x in (0, 1.5, 9)] == [10, 15, 30]


def test_a_table_in_two_directions_is_bilinear_and_has_no_answer_next_to_a_blank():
    rows, columns = {1: (10, 20, None), 3: (30, 60, 90)}, (10, 20, 30)
    assert across(rows, columns, 1.5, 12) == approx(1.5 * 12)
    assert across(rows, columns, 1, 20) == approx(20)
    assert across(rows, columns, 2.99, 20.1) is None


def test_a_step_includes_its_upper_bound():
    assert [step_for({0.3: "", 5: ""}, x) for x in (0.1 + 0.2, 0.3001)] == [0.3, 5]
