"""Tables in DXF drawings, written by ezdxf or tag by tag."""

import math
import random
from itertools import product

import pytest
from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.filemanagement import new
from ezdxf.math import Matrix44

from tests.support import files
from tests.support.files import draw_table, saved_drawing
from wharfsite.errors import BadInput
from wharfsite.intake.containers import is_text, read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Faulty

PILES = [
    ["桩号", "桩型", "A(m)", "扭角(°)", "桩顶标高(m)", "备注"],
    ["1-1", "钢管桩", "1.5", None, "2.4"],
    ["1-2", "PHC管桩", "108.25", "288", "-2.45"],
    ["1-3", None, "8", None, "2.4", "试桩"],
    ["10-14", "钢管桩", "12.5", None, "2.4"],
]
POINTS = [["点号", "X", "Y"], ["K1", "10.5", "20.5"], ["K2", "11.5", "21.5"], ["K3", "12.5", "22.5"]]
TITLE_BLOCK = [["设计", "张三", "图号", "S-01"], ["审核", "李四", "比例", "1:200"], ["制图", "王五", "日期", "2026.03"]]
TWO_LINE_HEADER = [
    ["桩号", "设计坐标", None, "实测坐标"],
    [None, "X", "Y", "X", "Y"],
    *[["1-1", "1", "2", "3", "4"]] * 2,
]
TWO_LINE_MERGES = [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)]

either_way = pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "unruled"])


@pytest.fixture
def space():
    return new("R2010").modelspace()


def sheets(space):
    return read_sheets(saved_drawing(space.doc), Report())


def tables(space):
    return [sheet.rows for sheet in sheets(space)]


def write(space, text, x, y, align=Align.MIDDLE_CENTER, height=2.5):
    space.add_text(text, height=height).set_placement((x, y), align=align)


def rule(space, xs, ys):
    for x in xs:
        space.add_line((x, ys[0]), (x, ys[-1]))
    for y in ys:
        space.add_line((xs[0], y), (xs[-1], y))


def draw_plan(space, x, y):
    rule(space, [x + 40 * bent for bent in range(5)], [y - 31 * row for row in range(4)])
    for bent, row in product(range(5), range(4)):
        write(space, f"{bent + 1}-{row + 1}", x + 40 * bent + 2, y - 31 * row + 2, Align.LEFT)
    write(space, "桩位平面图", x + 80, y - 110, height=5)


def tags(*pairs):
    return "".join(f"{code:3}\r\n{value}\r\n" for code, value in zip(pairs[::2], pairs[1::2], strict=True))


def section(name, content):
    return tags(0, "SECTION", 2, name) + content + tags(0, "ENDSEC")


@either_way
@pytest.mark.parametrize(("version", "binary"), [("R12", False), ("R12", True), ("R2000", False), ("R2018", True)])
def test_blank_cells_shift_nothing(version, binary, ruled):
    drawing = new(version)
    draw_table(drawing.modelspace(), PILES, ruled=ruled)
    content = saved_drawing(drawing, binary)
    assert [sheet.rows for sheet in read_sheets(content, Report())] == [PILES]
    assert not is_text(content)


@pytest.mark.parametrize(
    ("code_page", "encoding"), [("ANSI_936", "gbk"), (None, "gbk"), ("ANSI_1252", "gbk"), (None, "utf-8")]
)
def test_an_old_drawing_in_chinese(code_page, encoding):
    header = section("HEADER", tags(9, "$DWGCODEPAGE", 3, code_page)) if code_page else ""
    texts = "".join(
        tags(0, "TEXT", 10, 30 * c, 20, -8 * r, 40, 3.5, 1, text)
        for r, row in enumerate(PILES)
        for c, text in enumerate(row)
        if text
    )
    content = tags(999, "comment") + header + section("ENTITIES", texts) + tags(0, "EOF")
    assert read_sheets(content.encode(encoding), Report())[0].rows == PILES


@pytest.mark.parametrize(
    ("kind", "string", "expected"),
    [
        ("text", "%%c800 %%P0 30%%d %%u5%%%", "Φ800 ±0 30° 5%"),
        ("text", r"\U+6869\M+5BAC5", "桩号"),
        ("text", r"{a}\P", r"{a}\P"),
        ("mtext", r"\A1;{\fSimSun|b0|i0|c134|p2;\C1;\H0.8x;-2}\W0.7;.\L4\l", "-2.4"),
        ("mtext", r"\pxqc;桩径\P(mm)", "桩径\n(mm)"),
        ("mtext", r"1\S1/2;", "1 1/2"),
        ("mtext", r"10\S3^ ;", "10³"),
        ("mtext", r"\C1;" * 70 + "7", "7"),
    ],
    ids=range(8),
)
def test_codes_in_a_text(space, kind, string, expected):
    draw_table(space, [["a", "b"], ["1", None]], height=12)
    if kind == "text":
        write(space, string, 60, -18)
    else:
        space.add_mtext(string, dxfattribs={"char_height": 2.5}).set_location((42, -14), attachment_point=1)
    assert tables(space)[0][1] == ["1", expected]


@either_way
@pytest.mark.parametrize("degrees", [0, 90, 180, 37.5])
def test_any_alignment_on_uneven_baselines_in_any_direction(space, degrees, ruled):
    chance = random.Random(degrees)
    sides = [(2, Align.LEFT, -1.2), (15, Align.TOP_CENTER, 1.2), (28, Align.BOTTOM_RIGHT, -1.7)]
    for r, row in enumerate(PILES):
        for c, text in enumerate(row):
            across, align, up = sides[c % 3] if r else (15, Align.MIDDLE, 0)
            if text:
                write(space, text, 30 * c + across, -7 * r - 3.5 + up + chance.uniform(-0.5, 0.5), align)
    if ruled:
        rule(space, range(0, 181, 30), range(0, -36, -7))
    for entity in space:
        entity.transform(Matrix44.z_rotate(math.radians(degrees)) @ Matrix44.translate(487_200, 3_312_500, 0))
    assert tables(space) == [PILES]


@either_way
def test_a_header_of_two_lines_has_merges(space, ruled):
    draw_table(space, TWO_LINE_HEADER, TWO_LINE_MERGES, ruled=ruled, width=25, height=6)
    (sheet,) = sheets(space)
    assert sheet.rows == TWO_LINE_HEADER
    assert sorted(sheet.merges) == TWO_LINE_MERGES


@pytest.mark.parametrize(
    ("xs", "ys"),
    [(range(40, 201, 40), range(0, -41, -8)), (range(0, 241, 40), (0, -8, -40)), ((), (0, -8, -40))],
    ids=["open sides", "columns only", "three lines"],
)
def test_a_table_that_is_partly_ruled(space, xs, ys):
    draw_table(space, PILES, ruled=False)
    for x in xs:
        space.add_line((x, 0), (x, -40))
    for y in ys:
        space.add_lwpolyline([(0, y), (240, y)])
    assert tables(space) == [PILES]


@either_way
def test_tables_are_told_from_the_plan_the_frame_and_each_other(space, ruled):
    rule(space, (-300, 500), (50, -200))
    draw_plan(space, -280, 12)
    write(space, "桩位表", 120, 6, height=4)
    draw_table(space, PILES, ruled=ruled)
    write(space, "注：单位为m", 0, -46, Align.LEFT)
    draw_table(space, POINTS, at=(300, 1), ruled=ruled, height=10)
    draw_table(space, TITLE_BLOCK, at=(340, -176))
    found = sheets(space)
    assert [sheet.rows for sheet in found] == [[["桩位表"], *PILES, ["注：单位为m"]], POINTS]
    assert [sheet.name for sheet in found] == ["1 桩位表", "2"]


@either_way
@pytest.mark.parametrize("at", [(250, 0), (0, -60)])
def test_a_table_in_two_halves(space, at, ruled):
    draw_table(space, PILES, ruled=ruled)
    draw_table(space, PILES[:3], at=at, ruled=ruled)
    assert tables(space) == [PILES, PILES[:3]]


def test_a_table_that_stands_on_the_title_block(space):
    rule(space, (-300, 240), (100, -64))
    draw_table(space, PILES)
    draw_table(space, TITLE_BLOCK, at=(60, -40), width=45)
    assert tables(space) == [PILES]


def test_blocks_attributes_and_layouts(space):
    row = space.doc.blocks.new("row", base_point=(5, 5))
    rule(row, (5, 25, 45, 65), (5, 1))
    row.add_attdef("X", (27, 2), "default")
    draw_table(space.doc.blocks.new("head"), POINTS[:1], width=20, height=4)
    layout = space.doc.layouts.new("second")
    layout.add_blockref("head", (100, 0), {"xscale": 2, "yscale": 2})
    for r, texts in enumerate(POINTS[1:], start=1):
        inserted = layout.add_blockref("row", (100, -8 * r), {"xscale": 2, "yscale": 2})
        inserted.add_attrib("UNSEEN", "9", (110, -8 * r - 5), {"flags": 1})
        for c, text in enumerate(texts):
            inserted.add_attrib("X", text, (110 + 40 * c, -8 * r - 5), {"height": 2.5})
    draw_table(space.doc.paperspace("Layout1"), PILES)
    assert tables(space) == [PILES, POINTS]


def test_a_layer_that_is_off_and_a_pasted_copy_are_not_seen(space):
    draw_table(space, POINTS)
    draw_table(space, POINTS)
    space.doc.layers.add("old").off()
    space.add_text("99", dxfattribs={"layer": "OLD", "insert": (58, -13)})
    assert tables(space) == [POINTS]


@pytest.mark.parametrize("has_block", [True, False])
def test_an_acad_table(space, has_block):
    rows = [["控制点"], *POINTS]
    if has_block:
        draw_table(space.doc.blocks.new("*T1"), rows, [(0, 0, 0, 2)])
    table = tags(0, "ACAD_TABLE", 2, "*T1", 10, 50, 20, 70, 11, 0, 21, 1, 91, 5, 92, 3, *(141, 8) * 5, *(142, 40) * 3)
    table += tags(171, 1, 175, 3, 176, 1, 1, "控制点") + tags(171, 1, 173, 1) * 2
    table += "".join(tags(171, 1, 175, 1, 176, 1, 1, text, 302, text) for row in POINTS for text in row)
    content = saved_drawing(space.doc).replace(b"ENTITIES\n", b"ENTITIES\n" + table.encode())
    (sheet,) = read_sheets(content, Report())
    assert (sheet.rows, sheet.merges) == (rows, [(0, 0, 0, 2)])


@either_way
@pytest.mark.parametrize(
    ("x", "y", "headings_in_doubt"),
    [(80, -28, {(3, "桩型")}), (140, -32, {(3, "扭角(°)"), (4, "扭角(°)")}), (101, -12, {(1, "A(m)")})],
    ids=["between columns", "between rows", "over another"],
)
def test_a_text_in_doubt_is_a_fault(space, x, y, headings_in_doubt, ruled):
    draw_table(space, PILES, ruled=ruled)
    write(space, "77", x, y)
    (rows,) = tables(space)
    faulty = {(r, rows[0][c]) for r, row in enumerate(rows) for c, cell in enumerate(row) if isinstance(cell, Faulty)}
    assert faulty >= headings_in_doubt
    assert not any(isinstance(cell, str) and "77" in cell for row in rows for cell in row)


def test_a_line_through_a_row_is_not_read_past(space):
    draw_table(space, POINTS)
    space.add_line((0, -20), (120, -20))
    (rows,) = tables(space)
    assert POINTS[2] not in rows
    assert any(isinstance(cell, Faulty) for row in rows for cell in row)


def test_a_drawing_with_no_table_is_told_so(space):
    draw_plan(space, 0, 0)
    draw_table(space, TITLE_BLOCK, at=(200, -150))
    with pytest.raises(BadInput, match="This is a DXF drawing, and no table"):
        sheets(space)


def test_blocks_that_multiply_or_hold_themselves_are_refused(space):
    block = space.doc.blocks.new("a")
    inserted = space.add_blockref("a", (0, 0)).grid((1000, 1000), (1, 1))
    with pytest.raises(BadInput, match="500,000 drawing objects"):
        sheets(space)
    inserted.grid((1, 1))
    block.add_blockref("a", (0, 0))
    with pytest.raises(BadInput, match="damaged"):
        sheets(space)


@pytest.mark.parametrize("write_table", [files.docx, files.excel_xml, files.dxf])
def test_the_writers_keep_merges(write_table):
    (sheet,) = read_sheets(write_table(TWO_LINE_HEADER, TWO_LINE_MERGES), Report())
    assert (sheet.rows, sorted(sheet.merges)) == (TWO_LINE_HEADER, TWO_LINE_MERGES)


def test_centred_headings_over_values_set_to_the_right(space):
    for r, row in enumerate(POINTS):
        for c, text in enumerate(row):
            write(space, text, 30 * c + (28 if r else 15), -8 * r, Align.RIGHT if r else Align.CENTER)
    assert tables(space) == [POINTS]


@either_way
def test_one_heading_on_two_lines(space, ruled):
    rows = [["点号", "X", "高程\n(m)"], *POINTS[1:]]
    draw_table(space, rows, ruled=False)
    for heading in space.query("MTEXT"):
        heading.dxf.char_height = 2.5
    if ruled:
        rule(space, range(0, 121, 40), range(0, -33, -8))
    (found,) = tables(space)
    assert found[-3:] == POINTS[1:]
    assert "".join(row[2] for row in found[:-3] if len(row) > 2).replace("\n", "") == "高程(m)"


def test_an_empty_row_does_not_end_a_table_without_lines(space):
    draw_table(space, [*PILES[:3], [], [], [], *PILES[3:]], ruled=False)
    assert tables(space) == [PILES]
