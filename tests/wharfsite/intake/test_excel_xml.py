"""Excel 2003 XML, written as Microsoft's XML Spreadsheet Reference describes it."""

from datetime import datetime, timedelta

import pytest

from tests.support import files
from wharfsite.errors import BadInput
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import UNCALCULATED, error_cell


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


def sheet_of(table, **more):
    (sheet,) = read_sheets(files.excel_xml_of(table, **more), Report())
    return sheet


def test_indices_spans_and_merges_place_the_cells():
    merged = cell("a", attributes='ss:MergeAcross="1" ss:MergeDown="1"')
    third = cell("c", attributes='ss:Index="3"')
    sheet = sheet_of(
        f'<Column ss:Index="2" ss:Span="3"/><Row>{merged}{cell("b")}</Row><Row>{third}</Row><Row ss:Span="1"/>'
        f'<Row ss:Hidden="1"><Cell/>{cell("d")}</Row><Row ss:Index="7">{cell("e")}</Row>',
        after="<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>",
    )
    assert sheet.rows == [["a", None, "b"], [None, None, "c"], [], [], [None, "d"], [], ["e"]]
    assert (sheet.merges, sheet.hidden_rows, sheet.hidden) == ([(0, 0, 1, 1)], {4}, True)


def test_a_value_under_a_merge_is_refused():
    merged = cell("a", attributes='ss:MergeDown="1"')
    with pytest.raises(BadInput, match="cell A2: A value lies under a merged cell"):
        sheet_of(f"<Row>{merged}{cell('b')}</Row><Row>{cell('c')}</Row>")


@pytest.mark.parametrize(
    ("kind", "text", "code", "expected"),
    [
        ("Number", "2.4", "Fixed", 2.4),
        ("Number", "2.4", "Standard", 2.4),
        ("Number", "8.0000000000000002E-3", "Percent", "0.8%"),
        ("Number", "601", "0000", "0601"),
        ("Number", "46085", "Short Date", datetime(2026, 3, 4)),
        ("Number", "0.25", "h:mm", timedelta(hours=6)),
        ("Number", "未测", "", "未测"),
        ("String", "0601", "", "0601"),
        ("DateTime", "1899-12-31T04:01:00.000", "Short Time", timedelta(hours=4, minutes=1)),
        ("DateTime", "1900-01-04T11:48:30.000", "[h]:mm:ss", timedelta(hours=107, minutes=48, seconds=30)),
        ("DateTime", "1900-01-02T00:00:00.000", "Short Date", datetime(1900, 1, 2)),
        ("DateTime", "2026-03-04T00:00:00.000", "", datetime(2026, 3, 4)),
        ("Boolean", "0", "", "FALSE"),
        ("Error", "#DIV/0!", "", error_cell("#DIV/0!")),
    ],
)
def test_a_value_is_read_under_its_format(kind, text, code, expected):
    styles = f'<Style ss:ID="a"><NumberFormat ss:Format="{code}"/></Style><Style ss:ID="b" ss:Parent="a"/>'
    assert sheet_of(f'<Column ss:StyleID="b"/><Row>{cell(text, kind)}</Row>', styles=styles).rows == [[expected]]


def test_formulas_comments_and_rich_text():
    comment = "<Comment><ss:Data><S>9</S></ss:Data></Comment>"
    sheet = sheet_of(
        f'<Row><Cell ss:Formula="=RC[1]"/><Cell>{comment}</Cell>'
        f'<Cell><ss:Data ss:Type="String"><B>1</B><Font>-2</Font></ss:Data>{comment}</Cell>'
        '<Cell ss:Formula="=1-1"><Data ss:Type="Number">0</Data></Cell></Row>'
    )
    assert sheet.rows == [[UNCALCULATED, None, "1-2", 0]]


def test_struck_fonts_and_runs_are_recorded():
    plain = cell("2", attributes='ss:StyleID="Default"')
    sheet = sheet_of(
        f'<Row ss:StyleID="s">{cell("1")}{plain}<Cell/></Row><Row>{cell("<S>3</S>")}{cell("<S>4</S> 5")}</Row>',
        styles='<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style>',
    )
    assert sheet.struck == {(0, 0), (1, 0)}
    assert "struck through" in str(sheet.rows[1][1].cause)


@pytest.mark.parametrize("encoding", ["GB2312", "GBK", "Big5", "UTF-16"])
def test_the_declared_encoding_is_used(encoding):
    assert sheet_of(f"<Row>{cell('高程')}</Row>", encoding=encoding).rows == [["高程"]]


def test_html_in_a_cell_does_not_make_it_a_web_page():
    assert sheet_of(f"<Row>{cell('<![CDATA[<td>]]>')}{cell('1')}</Row>").rows == [["<td>", "1"]]
