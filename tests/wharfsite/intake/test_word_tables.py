"""Tables in Word documents, written as ECMA-376 describes them."""

import pytest

from tests.support import files
from wharfsite.errors import BadInput
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.sheets import Faulty


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if '<' in content else run(content)}</w:p>"


def cell(content="", properties=""):
    blocks = content if "<w:p>" in content else paragraph(content)
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{blocks}</w:tc>"


def row(*cells, properties=""):
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(c if '<w:tc>' in c else cell(c) for c in cells)}</w:tr>"


def table(*rows, widths=()):
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return f"<w:tbl><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def sheets(body, **parts):
    return read_sheets(files.docx_of(body, **parts), Report())


def value(content, **parts):
    return sheets(table(row(content, "end")), **parts)[0].rows[0][0]


def field(code, result=None):
    mark = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    shown = "" if result is None else mark("separate") + run(result)
    return f"{mark('begin')}<w:r><w:instrText>{code}</w:instrText></w:r>{shown}{mark('end')}"


def span(columns):
    return f'<w:gridSpan w:val="{columns}"/>'


def test_paragraphs_outside_tables_are_rows():
    (sheet,) = sheets(paragraph("桩位表") + paragraph("") + table(row("a", "", "c")) + paragraph("2026年3月4日"))
    assert sheet.rows == [["桩位表"], ["a", None, "c"], ["2026年3月4日"]]


def test_spans_become_merges_and_offsets():
    (sheet,) = sheets(
        table(
            row(cell("桩号", '<w:vMerge w:val="restart"/>'), cell("坐标", span(2)), "H"),
            row(cell("unseen", "<w:vMerge/>"), cell("X", '<w:hMerge w:val="restart"/>'), cell("", "<w:hMerge/>"), "m"),
            row("1", "2", properties='<w:gridBefore w:val="2"/>'),
        )
    )
    assert sheet.rows == [["桩号", "坐标", None, "H"], [None, "X", None, "m"], [None, None, "1", "2"]]
    assert sorted(sheet.merges) == [(0, 0, 1, 0), (0, 1, 0, 2), (1, 1, 1, 2)]


def test_borders_that_do_not_quite_meet_shift_no_value():
    rows = row(cell("A", span(2)), "B"), row("1", cell("2", span(2)))
    (sheet,) = sheets(table(*rows, widths=(1500, 14, 1500)))
    assert sheet.rows == [["A", "B"], ["1", "2"]]
    assert not sheet.merges


TEXT_BOX = f"<w:txbxContent>{paragraph('9')}</w:txbxContent>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (run("1") + "<w:proofErr/>" + run("2.") + f"<w:hyperlink>{run('5')}</w:hyperlink>", "12.5"),
        (paragraph("桩径") + paragraph("(mm)"), "桩径\n(mm)"),
        (f"<w:sdt><w:sdtPr><w:rPr><w:vanish/></w:rPr></w:sdtPr><w:sdtContent>{run('7')}</w:sdtContent></w:sdt>", "7"),
        (f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{run('单击')}</w:sdtContent></w:sdt>", None),
        (f"<w:del><w:r><w:noBreakHyphen/><w:delText>3</w:delText></w:r></w:del><w:ins>{run('4')}</w:ins>", "4"),
        (f"<w:moveFrom>{run('3')}</w:moveFrom><w:moveTo>{run('4')}</w:moveTo>", "4"),
        (paragraph("1", "<w:rPr><w:del/></w:rPr>") + paragraph("2"), "12"),
        (field("=B2-C2", "18"), "18"),
        (run("5") + field("XE 5"), "5"),
        ('<w:r><w:sym w:font="Symbol" w:char="F046"/><w:t>800</w:t></w:r>', "Φ800"),
        (run("600") + '<w:r><w:sym w:font="Symbol" w:char="F0B4"/></w:r>' + run("600"), "600×600"),
        ('<w:r><w:sym w:font="Symbol" w:char="F02D"/><w:t>2</w:t></w:r>', "-2"),
        ('<w:r><w:sym w:font="Other" w:char="F02D"/><w:t>2</w:t></w:r>', "\ufffd2"),
        (run("F", '<w:rFonts w:ascii="Symbol"/>') + run("800"), "Φ800"),
        ("<w:r><w:noBreakHyphen/><w:t>32.5</w:t></w:r>", "-32.5"),
        (run("10") + run("3", '<w:vertAlign w:val="superscript"/>'), "10³"),
        (run("1") + run("0", "<w:vanish/>") + run("2", '<w:vanish w:val="0"/>'), "12"),
        (paragraph(f"<w:r><w:pict>{TEXT_BOX}</w:pict><w:drawing>{TEXT_BOX}</w:drawing><w:t>1</w:t></w:r>"), "1"),
        (run("1", "<w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>"), "1"),
        (table(row("2.4")) + paragraph(""), "2.4"),
    ],
    ids=lambda given: given if given and len(given) < 12 else "",
)
def test_a_cell_says_what_the_page_shows(content, expected):
    assert sheets(table(row(cell(content), "end")))[0].rows == [[expected, "end"]]


@pytest.mark.parametrize(
    "content",
    [field("=B2-C2"), field(r"EQ \f(1,4)"), f"<m:oMath><m:f><m:num>{run('1')}</m:num>{run('4')}</m:f></m:oMath>"],
    ids=range(3),
)
def test_what_word_works_out_for_itself_is_a_fault(content):
    assert isinstance(value(content), Faulty)


def test_deleted_rows_are_not_read_and_inserted_ones_are():
    (sheet,) = sheets(
        table(
            row("old", "1", properties="<w:del/>"),
            row("new", "2", properties="<w:ins/>"),
            row(cell("gone", "<w:cellDel/>"), "3"),
        )
    )
    assert sheet.rows == [["new", "2"], [None, "3"]]


def numbering(style, text, start=1):
    level = f'<w:start w:val="{start}"/><w:numFmt w:val="{style}"/><w:lvlText w:val="{text}"/>'
    use = '<w:num w:numId="{}"><w:abstractNumId w:val="0"/>{}</w:num>'.format
    return (
        f'<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0">{level}</w:lvl></w:abstractNum>'
        + use(1, "")
        + use(2, '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="20"/></w:lvlOverride>')
    )


def numbered(text="", list_id=1):
    return paragraph(text, f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{list_id}"/></w:numPr>')


def test_automatic_numbers_are_counted():
    body = table(*(row(numbered(list_id=list_id), "x") for list_id in (1, 1, 0, 2, 2, 1)))
    (sheet,) = sheets(body, numbering=numbering("decimal", "A-%1", start=3))
    assert [cells[0] for cells in sheet.rows] == ["A-3", "A-4", None, "A-20", "A-21", "A-22"]


def test_a_style_can_number_a_paragraph():
    styles = '<w:style w:styleId="n"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    assert (
        value(paragraph("", '<w:pStyle w:val="n"/>'), styles=styles, numbering=numbering("decimalZero", "%1")) == "01"
    )


@pytest.mark.parametrize(
    ("style", "label", "text"), [("decimal", "%1.", "5"), ("bullet", "-", "5"), ("hebrew1", "%1", "")]
)
def test_an_automatic_number_in_doubt_is_a_fault(style, label, text):
    assert "automatic" in str(value(numbered(text), numbering=numbering(style, label)).cause)


def test_a_table_in_a_frame_is_read_in_its_place():
    inner = table(row(cell("桩号", span(2))), row("1-1", "2"))
    (sheet,) = sheets(table(row("工程", "码头"), row(cell(paragraph("实测") + inner + paragraph(""))), row("签字")))
    assert sheet.rows == [["工程", "码头"], ["实测"], ["桩号"], ["1-1", "2"], ["签字"]]
    assert sheet.merges == [(2, 0, 2, 1)]


def test_a_table_in_a_row_of_data_shifts_nothing():
    outer, inner = sheets(table(row("1-1", cell(table(row("7", "8")) + paragraph("")), "3")))
    assert outer.rows[0][::2] == ["1-1", "3"]
    assert isinstance(outer.rows[0][1], Faulty)
    assert inner.rows == [["7", "8"]]


def test_struck_runs_and_styles_are_recorded():
    styles = (
        '<w:style w:styleId="a"><w:rPr><w:dstrike/></w:rPr></w:style>'
        '<w:style w:styleId="b"><w:basedOn w:val="a"/></w:style>'
    )
    cells = (
        run("1", "<w:strike/>"),
        run("2", '<w:strike w:val="false"/>'),
        run("3", '<w:rStyle w:val="b"/>'),
        paragraph("4", "<w:rPr><w:strike/></w:rPr>"),
        run("5", "<w:strike/>") + run("6"),
    )
    (sheet,) = sheets(paragraph("title") + table(row(*cells)), styles=styles)
    assert sheet.struck == {(1, 0), (1, 2)}
    assert "struck through" in str(sheet.rows[1][4].cause)


def test_a_document_with_no_table_is_told_so():
    with pytest.raises(BadInput, match="Word document has no table"):
        sheets(paragraph("1-1 2 3"))
