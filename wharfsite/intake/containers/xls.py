"""Excel 97-2003 workbooks, which WPS also writes."""

import io
import struct
from collections.abc import Callable
from functools import cache
from typing import Any

from wharfsite.errors import BadInput
from wharfsite.intake.containers import formats
from wharfsite.intake.containers.other_files import NOT_A_TABLE, OLD_WORD, is_old_word
from wharfsite.intake.containers.striking import Content, Run, content_of
from wharfsite.intake.sheets import UNCALCULATED, Book, Cell, Merge, Sheet, damaged, error_cell, text_cell
from wharfsite.text import T

# Record types of [MS-XLS].
_FORMULA = 0x0006
_RECALC_ID = 0x01C1
_EMPTY_TEXT = (b"\x03", b"\xff\xff")  # the first byte and the last two of a formula's result


def read_xls(content: bytes) -> list[Sheet]:
    """Every worksheet, the hidden ones too."""
    locked = BadInput(T("The workbook is protected by a password. Save a copy without one."))
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked
    try:
        return _read(content)
    except BadInput:
        raise
    except Exception as error:  # xlrd meets damage with whatever error the bytes lead to
        if is_old_word(content):
            raise BadInput(OLD_WORD) from error
        if "Can't find workbook" in str(error):
            raise BadInput(NOT_A_TABLE) from error
        if "encrypted" in str(error):
            raise locked from error
        raise damaged() from error


def _never_calculated(stream: bytes) -> bool:
    """Whether a program that cannot calculate wrote the formulas. It stores each as empty text, like a real "".

    So the sign is that no formula has any other result, and that no calculation engine left its RecalcId record.
    """
    position = 0
    formulas = False
    while position + 4 <= len(stream):
        record, length = struct.unpack_from("<HH", stream, position)
        result = stream[position + 10 : position + 18]
        if record == _RECALC_ID or (record == _FORMULA and (result[:1], result[6:]) != _EMPTY_TEXT):
            return False
        position = position + 4 + length
        formulas = formulas or record == _FORMULA
    return formulas


def _mark_struck(book: Book, sheet: Any, row: int, cells: list[Cell], struck_fonts: set[int]) -> None:
    for column, value in enumerate(cells):
        if value is None:
            continue
        font = sheet.book.xf_list[sheet.cell_xf_index(row, column)].font_index
        content = Content(value, font in struck_fonts)
        if changes := sheet.rich_text_runlist_map.get((row, column)):
            content = content_of(_runs(sheet.cell_value(row, column), [(0, font), *changes], struck_fonts))
        cells[column] = content.value
        if content.struck:
            book.strike(row, column)


def _runs(text: str, changes: list[tuple[int, int]], struck_fonts: set[int]) -> list[Run]:
    """Each change gives the place in the text at which a font begins."""
    ends = [start for start, _ in changes[1:]] + [len(text)]
    return [Run(text[start:end], font in struck_fonts) for (start, font), end in zip(changes, ends, strict=True)]


def _meanings(source: Any) -> list[Callable[[float], Cell]]:
    """How a figure is read, by the number of its cell's style."""
    epoch = formats.EPOCH_1904 if source.datemode else formats.EPOCH_1900
    codes = {key: entry.format_str or "" for key, entry in source.format_map.items()}
    codes |= formats.BUILT_IN
    return [formats.meaning(codes.get(style.format_key, ""), epoch) for style in source.xf_list]


def _read(content: bytes) -> list[Sheet]:
    import xlrd

    source = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    styles = _meanings(source)

    @cache
    def is_uncalculated() -> bool:
        """It takes a pass over the whole file, which most files never need."""
        return _never_calculated(source.mem[source.base : source.base + source.stream_len])

    def row_of(sheet: Any, row: int) -> list[Cell]:
        cells: list[Cell] = []
        for column, (kind, stored) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if kind == xlrd.XL_CELL_NUMBER or kind == xlrd.XL_CELL_DATE:
                cells.append(styles[sheet.cell_xf_index(row, column)](float(stored)))
            elif kind == xlrd.XL_CELL_ERROR:
                cells.append(error_cell(xlrd.error_text_from_code.get(stored, "#")))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cells.append("TRUE" if stored else "FALSE")
            elif kind == xlrd.XL_CELL_TEXT and not stored and is_uncalculated():
                cells.append(UNCALCULATED)
            else:
                cells.append(text_cell(stored))
        return cells

    struck_fonts = {number for number, font in enumerate(source.font_list) if font.struck_out}
    book = Book()
    for number in range(source.nsheets):
        sheet = source.sheet_by_index(number)
        hidden_rows = book.add_sheet(sheet.name, hidden=bool(sheet.visibility)).hidden_rows
        hidden_rows.update(index for index, row in sheet.rowinfo_map.items() if row.hidden)
        for index in range(sheet.nrows):
            cells = row_of(sheet, index)
            if struck_fonts:
                _mark_struck(book, sheet, index, cells, struck_fonts)
            book.put_row(index, cells)
        for top, below, left, beyond in sheet.merged_cells:
            book.merge(Merge(top, left, below - 1, beyond - 1))
        source.unload_sheet(number)
    return book.sheets
