"""What a spreadsheet stores beside a value: strikes, drawings, errors and marks of recalculation."""

import re

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.support import files
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import UNCALCULATED, error_cell

SHEET = "xl/worksheets/sheet1.xml"


def first_sheet(content):
    return read_sheets(files.as_bytes(content), Report())[0]


# Each writer gives one row: a struck figure, a plain one, struck runs, a corrected figure, corrected words,
# and a struck blank.
def struck_xlsx():
    def strike(book):
        book.active["A1"].font = book.active["F1"].font = Font(strike=True)
        book.active["B1"].font = Font(strike=False)

    def rich(old, *new):
        return CellRichText(TextBlock(InlineFont(strike=True), old), *new)

    return files.xlsx([[1, 2, rich("3"), rich("4", " 5"), rich("钢管桩", "方桩")]], adjust=strike)


def struck_xlsx_with_shared_strings():
    strings = []

    def share(found):
        strings.append(f"<si>{found[1]}</si>")
        return f't="s"><v>{len(strings) - 1}</v>'

    parts = files.unzipped(struck_xlsx())
    parts[SHEET] = re.sub('t="inlineStr"><is>(.*?)</is>', share, parts[SHEET].decode())
    assert len(strings) == 3
    link = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
    parts["xl/_rels/workbook.xml.rels"] = parts["xl/_rels/workbook.xml.rels"].replace(b"</Relationships>", link)
    return files.zipped(parts | {"xl/strings.xml": f"<sst>{''.join(strings)}</sst>"})


def struck_xls():
    def write(sheet):
        style = xlwt.easyxf("font: struck_out on")
        struck = xlwt.easyfont("struck_out on")
        plain = xlwt.easyfont("")
        sheet.write(0, 0, 1, style)
        sheet.write_rich_text(0, 2, [("3", struck)])
        sheet.write_rich_text(0, 3, ["4", (" 5", plain)], style)
        sheet.write_rich_text(0, 4, [("钢管桩", struck), ("方桩", plain)])
        sheet.write(0, 5, None, style)

    return files.xls([[None, 2]], adjust=write)


def struck_ods():
    def style(family, name, line):
        properties = f'<style:text-properties style:text-line-through-style="{line}"/>'
        return f'<style:style style:family="{family}" style:name="{name}">{properties}</style:style>'

    def cell(text, style=""):
        named = f'table:style-name="{style}"' if style else ""
        return f'<table:table-cell {named} office:value-type="string"><text:p>{text}</text:p></table:table-cell>'

    span = '<text:span text:style-name="{}">{}</text:span>'.format
    cells = [cell(1), cell(2, "Default"), cell(span("T1", 3)), cell("4" + span("T2", " 5"), "ce1")]
    cells += [cell(span("T1", "钢管桩") + "方桩"), '<table:table-cell table:style-name="ce1"/>']
    content = (
        '<r><style:style style:family="table-cell" style:name="ce1" style:parent-style-name="Void"/>'
        f"{style('text', 'T1', 'solid')}{style('text', 'T2', 'none')}<table:table>"
        '<table:table-column table:default-cell-style-name="ce1" table:number-columns-repeated="2"/>'
        f"<table:table-row>{''.join(cells)}</table:table-row></table:table></r>"
    )
    return files.zipped({"content.xml": content, "styles.xml": style("table-cell", "Void", "solid")})


def struck_page():
    return (
        "<html><style><!-- /* rows */ .xl65, p.other {color:red; text-decoration: line-through} --></style><table><tr>"
        "<td class='a XL65'>1<td class=other>2<td> <del>3</del> <td><s>4</s> 5"
        "<td><span style='TEXT-DECORATION:line-through'>钢管桩</span>方桩<td class=xl65>&nbsp;</table>"
    )


@pytest.mark.parametrize("write", [struck_xlsx, struck_xlsx_with_shared_strings, struck_xls, struck_ods, struck_page])
def test_struck_cells_are_recorded(write):
    sheet = first_sheet(write())
    *figures, corrected, words = sheet.rows[0]
    assert sheet.struck == {(0, 0), (0, 2)}
    assert list(map(float, figures)) == [1, 2, 3]
    assert str(corrected.cause).startswith("Part of “4 5” is struck through")
    assert words == "方桩"


@pytest.mark.parametrize("row", ["<tr class=void>", "<tr style='text-decoration:line-through'>"])
def test_a_row_of_a_page_is_struck_as_a_whole(row):
    style = "<style>tr.void > td {text-decoration-line: line-through}</style>"
    assert first_sheet(f"{style}<table>{row}<td>1<td>2<tr><td>3<td>4</table>").struck == {(0, 0), (0, 1)}


@pytest.mark.parametrize(
    "content",
    [
        "<v:shape><v:textbox><div>9</div></v:textbox></v:shape>2",
        "<!--[if gte vml 1]><v:shape><v:textbox>9</v:textbox></v:shape><![endif]-->2",
        "<div style='position: absolute'>9</div>2",
        "<![if !vml]><span style='mso-ignore:vglayout'><table><tr><td>9</td></tr></table></span><![endif]>"
        "<span style='mso-ignore:vglayout2'><table><tr><td>2</td></tr></table></span>",
    ],
    ids=range(4),
)
def test_a_text_box_on_a_page_is_no_value(content):
    assert first_sheet(f"<table><tr><td>1</td><td>{content}</td><td>3</td></tr></table>").rows == [["1", "2", "3"]]


def ods_row(*cells):
    return first_sheet(files.ods_of(f"<table:table-row>{''.join(cells)}</table:table-row>")).rows[0]


@pytest.mark.parametrize("shape", ["draw:custom-shape", "draw:frame", "draw:line", "office:annotation"])
def test_a_shape_in_an_ods_is_no_value(shape):
    drawn = f"<{shape}><text:p>9</text:p></{shape}>"
    cells = (f"<table:table-cell>{held}</table:table-cell>" for held in (drawn, f"{drawn}<text:p>2</text:p>"))
    assert ods_row(*cells) == [None, "2"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("#DIV/0!", error_cell("#DIV/0!")), ("错误:502", error_cell("错误:502")), ("0.00", 0), ("#0", 0)],
)
def test_an_ods_error_stored_as_zero_is_an_error(text, expected):
    stored = 'table:formula="of:=1" office:value-type="float" office:value="0"'
    assert ods_row(f"<table:table-cell {stored}><text:p>{text}</text:p></table:table-cell>") == [expected]


@pytest.mark.parametrize(
    ("settings", "application", "has_chain", "other_result", "expected"),
    [
        ('fullCalcOnLoad="1"', "Microsoft Excel", False, 0, UNCALCULATED),
        ('fullCalcOnLoad="true"', "Microsoft Excel", False, 25, UNCALCULATED),  # a script gave one of the results
        ('fullCalcOnLoad="1"', "Microsoft Excel", True, 25, UNCALCULATED),  # a script filled in a template
        ('fullCalcOnLoad="1"', "WPS 表格", False, 0, UNCALCULATED),
        ('fullCalcOnLoad="1"', "WPS 表格", False, 25, 0),
        ('calcCompleted="0"', "Microsoft Excel", False, 0, UNCALCULATED),
        ('calcMode="manual" calcOnSave="0"', "Microsoft Excel", False, 0, UNCALCULATED),
        ('calcMode="manual" calcOnSave="0"', "Microsoft Excel", True, 0, 0),
        ('calcId="191029"', "Microsoft Excel", True, 0, 0),
        ('iterateCount="100"', "LibreOffice/7.6", False, 0, 0),
    ],
)
def test_a_stored_zero_counts_only_if_it_was_calculated(settings, application, has_chain, other_result, expected):
    parts = files.unzipped(files.xlsx([[1]]))
    formulas = f"<c><f>A2</f><v>0</v></c><c><v>0</v></c><c><f>A3</f><v>{other_result}</v></c>"
    parts[SHEET] = f"<worksheet><sheetData><row>{formulas}</row></sheetData></worksheet>"
    parts["xl/workbook.xml"] = re.sub("<calcPr[^>]*>", f"<calcPr {settings}/>", parts["xl/workbook.xml"].decode())
    parts["docProps/app.xml"] = f"<Properties><Application>{application}</Application></Properties>"
    if has_chain:
        parts["xl/calcChain.xml"] = "<calcChain/>"
    assert first_sheet(files.zipped(parts)).rows[0][:2] == [expected, 0]
