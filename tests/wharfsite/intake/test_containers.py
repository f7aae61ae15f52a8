"""Files told by their content, and the limits on them."""

import re
import tracemalloc
from datetime import date, time

import pytest
import xlwt

from tests.support import files
from tests.support.files import faults, notes, read, settled
from tests.support.shared import shared
from tests.support.site import opened
from wharfsite.errors import BadInput
from wharfsite.intake import sheets
from wharfsite.intake.containers import read_sheets
from wharfsite.intake.report import Report
from wharfsite.intake.writing import Listing, write_workbook

TABLE = [["桩号", "X", "Y"], ["0601", 3300010.25, 500020.5], ["1E3", 3300015.125, 500020.75]]
ROWS = [{"pile": name, "x_m": x, "y_m": y} for name, x, y in TABLE[1:]]
SHEET = "xl/worksheets/sheet1.xml"
CSV = files.text(TABLE).decode()


def changed(pattern, replacement, part=SHEET):
    return files.rezipped(files.xlsx(TABLE), part, lambda xml: re.sub(pattern, replacement, xml))


SAME = {
    "xlsx": files.xlsx(TABLE),
    "xlsx with a wrong dimension": changed('<dimension ref="[^"]*"', '<dimension ref="A1"'),
    "xlsx with no cell references": changed(r' r="\w+"', ""),
    "xlsx with prefixed tags": changed(r"<(/?)(\w)", r"<\1x:\2"),
    "xlsx with a million styled rows": changed(
        "</sheetData>", '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    ),
    "xlsx with rich and phonetic text": changed(
        '<c r="A2".*?</c>', '<c r="A2" t="inlineStr"><is><r><t>06</t></r><r><t>01</t></r><rPh><t>x</t></rPh></is></c>'
    ),
    "xlsx with a stored formula": changed('(<c r="B2"[^>]*>)', r"\1<f>1+1</f>"),
    "xls": files.xls(TABLE),
    "ods": files.ods(TABLE),
    "html": files.page(TABLE),
    "docx": files.docx(TABLE),
    "Excel XML": files.excel_xml(TABLE),
    "dxf": files.dxf(TABLE),
    "html with no end tags, in GBK": re.sub("</t[dr]>", "", files.page(TABLE).decode()).encode("gbk"),
    **{name: files.text(TABLE, encoding=name) for name in ("utf-8-sig", "gb18030", "utf-16", "utf-16-be", "utf-16-le")},
    **{repr(ending): files.text(TABLE, ending=ending) for ending in ("\r\n", "\r", "\r\r\n")},
    **{repr(sign): files.text(TABLE, sign) for sign in "\t;|， "},
    "aligned with spaces": CSV.replace(",", "    "),
    "spaces after commas": CSV.replace(",", ", "),
    "commas of both widths": CSV.replace("0601,", "0601，"),
    "semicolons with decimal commas": CSV.replace(",", ";").replace(".", ","),
    "spaces with decimal commas": CSV.replace(",", " ").replace(".", ","),
    "a declared separator": "sep=;\n" + CSV.replace(",", ";"),
    "trailing commas and a DOS end mark": CSV.replace("\n", ",,,\n") + "\x1a",
}


@pytest.mark.parametrize("name", SAME)
def test_the_same_table_in_any_container(name):
    rows, report = read(SAME[name])
    assert rows == ROWS and not report.blocked


def test_cass_has_no_header_and_easting_first():
    rows, report = read("0601,,500020.5,3300010.25,3.2\r\n1E3,ZW,500020.75,3300015.125,3\r\n")
    assert rows == [ROWS[0] | {"level_m": 3.2}, ROWS[1] | {"level_m": 3}] and "CASS" in notes(report)


@pytest.mark.parametrize("name", ["3333.dat", "校园地形图.dat"])
def test_real_cass_files_lose_no_row(name):
    content = shared(f"field-files/cass_dat/{name}").read_bytes()
    rows, report = read(content)
    lines = [line.split(b",") for line in content.splitlines() if line.strip()]
    assert not report.blocked and [(row["y_m"], row["x_m"]) for row in rows] == [
        (float(f[2]), float(f[3])) for f in lines
    ]


def test_a_real_xls_is_opened():
    (sheet, *_) = read_sheets(shared("field-files/traverse/单导线(附和).xls").read_bytes(), Report())
    assert any("点名" in row for row in sheet.rows) and sheet.merges


def test_another_encoding_is_asked_for():
    content, report = "pile,X,Y,remark\n1,2.5,3.5,près du quai é\n".encode("cp1252"), Report()
    with pytest.raises(BadInput, match="not UTF-8"):
        read_sheets(content, report)
    assert read(content, answers=settled(report, "cp1252"))[0][0]["remark"] == "près du quai é"


ODS_HEAD = "".join(
    f'<table:table-cell office:value-type="string"><text:p>{h}</text:p></table:table-cell>'
    for h in ("桩号", "X", "Y", "H")
)
ODS_ROW = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="3"/>'
FOUR = [["桩号", "X", "Y", "H"], ["1-1", 1.5, 2.5]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (files.xlsx([FOUR[0], [*FOUR[1], "#DIV/0!"]]), "error #DIV/0!"),
        (files.xlsx([FOUR[0], [*FOUR[1], "=B2+1"]]), "no stored value"),
        (files.xls(FOUR, adjust=lambda sheet: sheet.row(1).set_cell_error(3, "#REF!")), "error #REF!"),
        (files.xls(FOUR, adjust=lambda sheet: sheet.write(1, 3, xlwt.Formula("B2+1"))), "no stored value"),
        (files.text([FOUR[0], [*FOUR[1], "#N/A"]]), "error #N/A"),
        (files.text([FOUR[0], [*FOUR[1], "########"]]), "error ####"),
        *(
            (
                files.ods_of(
                    f"<table:table-row>{ODS_HEAD}</table:table-row><table:table-row>{ODS_ROW}{cell}</table:table-row>"
                ),
                cause,
            )
            for cell, cause in (
                ('<table:table-cell table:formula="of:=1"/>', "no stored value"),
                (
                    '<table:table-cell office:value-type="string" calcext:value-type="error">'
                    "<text:p>#NUM!</text:p></table:table-cell>",
                    "#NUM!",
                ),
            )
        ),
    ],
    ids=range(8),
)
def test_an_error_or_an_uncalculated_formula_is_not_a_blank(content, cause):
    found = faults(read(content)[1])
    assert "cell D2" in found and cause in found


def test_a_formula_that_gave_empty_text_is_a_blank():
    content = files.rezipped(
        files.xlsx(FOUR),
        SHEET,
        lambda xml: xml.replace("</row></sheetData>", '<c r="D2" t="str"><f>""</f><v></v></c></row></sheetData>'),
    )
    assert read(content)[0][0]["level_m"] is None


@pytest.mark.parametrize("from_1904", [False, True])
def test_number_formats_are_part_of_the_value(from_1904):
    def formats(book):
        book.active["A2"].number_format, book.active["D2"].number_format = "0000", "0.00%"
        book.active["B2"].number_format = '[Red]0.000"m"'
        book.active["E2"].number_format = 'yyyy"年"m"月"d"日"'
        book.epoch = book.epoch.replace(1904, 1, 1) if from_1904 else book.epoch

    head = ["桩号", "X", "Y", "垂直度", "日期", "斜度"]
    (row,), _ = read(files.xlsx([head, [601, 1.5, 2.5, 0.008, date(2026, 3, 4), time(4, 1)]], adjust=formats))
    assert list(row.values()) == ["0601", 1.5, 2.5, 0.25, 8, date(2026, 3, 4)]


def test_an_open_quote_does_not_swallow_the_rows_below():
    with pytest.raises(BadInput, match="Row 2: A quotation mark"):
        read('桩号,X,Y,备注\n1-1,1.5,2.5,"6 inch\n1-2,1.5,3.5,\n1-3,1.5,4.5,\n')


@pytest.mark.parametrize(
    "content",
    [
        "桩号,X,Y,H\n1-1,3,300,010.25,500020.5,3.2\n1-2,1.5,2.5,3.5\n",
        "桩号 X Y H 垂直度(%)\n1-1 1.5 2.5 0.5\n1-2 1.5 2.5 3.5 0.5\n",
    ],
)
def test_a_row_whose_cells_have_shifted_is_refused(content):
    assert "Row 2: The row has" in faults(read(content)[1])


ENTITIES = '<!DOCTYPE r [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">]>'
REPEATED = (
    '<table:table-row table:number-rows-repeated="{}"><table:table-cell table:number-columns-repeated="{}" '
    'office:value-type="float" office:value="1"/></table:table-row>'
)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"1" * (sheets.MOST_FILE_BYTES + 1), "larger than 30 MB"),
        (lambda: files.zipped({"content.xml": b" " * (sheets.MOST_UNPACKED_BYTES + 1)}), "unpacks to more than 150 MB"),
        (lambda: changed("^", ENTITIES), "entities"),
        (lambda: changed("^", ENTITIES, "xl/workbook.xml"), "entities"),
        (lambda: files.zipped({"content.xml": ENTITIES + "<r/>"}), "entities"),
        (lambda: changed('r="C3"', 'r="XFD3"'), "256 columns"),
        (lambda: changed('<row r="3"', '<row r="1048576"'), "200,000 rows"),
        (lambda: files.ods_of(REPEATED.format(1, 10**9)), "256 columns"),
        (lambda: files.ods_of(REPEATED.format(10**9, 200)), "3,000,000 cells"),
        (lambda: b"1," * 3_000_000 + b"1", "256 columns"),
        (lambda: b"1 " * 3000, "256 columns"),
        (lambda: b"\n" * 3_000_000 + b"1,2", "200,000 rows"),
        (lambda: b"a,b\n" + b"x" * 40_000, "characters in one cell"),
        (lambda: files.xlsx(TABLE)[:-40], "damaged"),
        (lambda: files.xls(TABLE)[:700], "damaged"),
        (lambda: files.zipped({"word/document.xml": ""}), "damaged"),
        (lambda: files.rezipped(files.docx(TABLE), "word/document.xml", lambda xml: ENTITIES + xml), "entities"),
        (lambda: files.docx([[1] * 257]), "256 columns"),
        (lambda: files.docx([["x" * 40_000]]), "characters in one cell"),
        (lambda: files.docx_of("<w:tbl><w:tr><w:tc>" * 100), "damaged"),
        (lambda: files.excel_xml(TABLE).replace(b"<Workbook", ENTITIES.encode() + b"<Workbook"), "entities"),
        (lambda: files.excel_xml(TABLE).replace(b'Index="3"', b'Index="257"'), "256 columns"),
        (lambda: files.excel_xml(TABLE[:1]).replace(b"<Row", b'<Row ss:Index="200001"'), "200,000 rows"),
        (lambda: files.excel_xml(TABLE)[:-40], "damaged"),
        (lambda: files.dxf([["a"] * 257, [1] * 257]), "256 columns"),
        (lambda: files.dxf(TABLE).partition(b"1E3")[0], "damaged"),
    ],
)
def test_past_a_limit_the_file_is_refused_in_bounded_memory(make, cause):
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(BadInput, match=cause):
            read_sheets(content, Report())
        assert tracemalloc.get_traced_memory()[1] < 80 * sheets.MEGABYTE
    finally:
        tracemalloc.stop()


def test_on_the_limits_it_is_read():
    (sheet,) = read_sheets(b"\n" * (sheets.MOST_ROWS - 1) + b"1," * (sheets.MOST_COLUMNS - 1) + b"1", Report())
    assert (len(sheet.rows), len(sheet.rows[-1])) == (200_000, 256)
    with pytest.raises(BadInput):
        read_sheets(b"1," * sheets.MOST_COLUMNS + b"1", Report())


def test_exported_text_is_never_a_formula():
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "#N/A", "bell\x07"]
    heading, row = opened(write_workbook([Listing("a/b", texts, [[*texts, -1]])])).active
    assert [cell.value for cell in row] == [*texts[:5], "bell ", -1]
    assert {cell.data_type for cell in (*heading[:6], *row[:6])} == {"s"} and all(cell.quotePrefix for cell in row[:4])


@pytest.mark.parametrize("sign", ",;\t|")
def test_empty_cells_at_the_end_of_a_text_row_are_counted(sign):
    content = "a,b,c,\n1,2,3,4\n\n5,6, ,\r\n7,8,,,\n\n".replace(",", sign)
    (sheet,) = read_sheets(content.encode(), Report())
    assert sheet.stated_widths == {0: 4, 3: 4, 4: 5}
    assert sheet.rows[4] == ["7", "8"]


def test_widths_are_kept_for_the_first_200_rows():
    (sheet,) = read_sheets(b"1,2,\n" * 300, Report())
    assert sheet.stated_widths == dict.fromkeys(range(200), 3)
