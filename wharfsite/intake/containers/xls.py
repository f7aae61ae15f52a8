"""Excel 97-2003 workbooks, which WPS also writes."""

import io

from wharfsite.errors import BadInput
from wharfsite.intake.containers import formats
from wharfsite.intake.sheets import Book, Cell, Merge, Sheet, damaged, error_cell, text_cell
from wharfsite.text import T


def read_xls(content: bytes) -> list[Sheet]:
    locked = BadInput(T("The workbook is protected by a password. Save a copy without one."))
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked
    try:
        return _read(content)
    except BadInput:
        raise
    except Exception as error:  # xlrd meets damage with whatever error the bytes lead to
        raise locked if "encrypted" in str(error) else damaged() from error


def _read(content: bytes) -> list[Sheet]:
    import xlrd

    source = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    epoch = formats.EPOCH_1904 if source.datemode else formats.EPOCH_1900
    codes = {key: entry.format_str or "" for key, entry in source.format_map.items()}
    styles = [
        formats.meaning(formats.BUILT_IN.get(xf.format_key) or codes.get(xf.format_key, ""), epoch)
        for xf in source.xf_list
    ]

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return styles[cell.xf_index](float(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return text_cell(cell.value)

    book = Book()
    for number in range(source.nsheets):
        sheet = source.sheet_by_index(number)
        hidden_rows = book.add_sheet(sheet.name, hidden=bool(sheet.visibility)).hidden_rows
        hidden_rows.update(index for index, row in sheet.rowinfo_map.items() if row.hidden)
        for index in range(sheet.nrows):
            book.put_row(index, [value(cell) for cell in sheet.row(index)])
        for top, below, left, beyond in sheet.merged_cells:
            book.merge(Merge(top, left, below - 1, beyond - 1))
        source.unload_sheet(number)
    return book.sheets
