"""Workbooks that we write: templates, exports, and a user's own file with its faults marked."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from wharfsite.intake.columns import Column, Kind, TableSpec
from wharfsite.intake.report import Remark, column_letter
from wharfsite.intake.sheets import MOST_CELL_CHARACTERS, Faulty, Sheet
from wharfsite.text import T, figure

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]")
_TEXT_KINDS = (Kind.NAME, Kind.REFERENCE, Kind.TEXT, Kind.RAKE, Kind.TIME)
_MARK = PatternFill("solid", fgColor="FFC7CE")
_MOST_MARKS = 2000
_MOST_CELLS_REOPENED = 300_000


@dataclass(frozen=True)
class Listing:
    """One sheet to write. With `columns`, it is also a form that can be filled in and uploaded."""

    title: object
    headings: Sequence[object]
    rows: Iterable[Sequence[object]] = ()
    columns: Sequence[Column] = field(default_factory=tuple)


def form_listing(spec: TableSpec, rows: Iterable[Sequence[object]] = ()) -> Listing:
    """A table as its upload declares it, with values spelled so that they read back the same."""
    lines = ([spelled(column, value) for column, value in zip(spec.columns, row, strict=True)] for row in rows)
    return Listing(spec.title, [column.heading for column in spec.columns], lines, spec.columns)


def spelled(column: Column, value: Any) -> object:
    """A value as a form shows it: a choice by its label, and a rake as n:1."""
    if value is not None and column.kind == Kind.CHOICE:
        return column.choices[value][0] if value != "" else None
    if value is not None and column.kind == Kind.RAKE:
        return f"{figure(1 / value, 12)}:1" if value else T("Vertical")
    return value


def _put(cell: Any, value: object) -> Any:
    """Text is stored as text and flagged so, and never becomes a formula, whatever it starts with."""
    if isinstance(value, Faulty):
        value = value.shown
    if isinstance(value, datetime):
        value = value.replace(tzinfo=None)
    if not isinstance(value, Real | date | time | timedelta | None):
        text = _UNWRITABLE.sub(" ", str(value))[:MOST_CELL_CHARACTERS]
        cell.value = text
        cell.data_type = "s"
        if text.lstrip().startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    else:
        cell.value = value
    return cell


def _title(name: object) -> str:
    return re.sub(r"[\\/*?:\[\]]", " ", _UNWRITABLE.sub(" ", str(name)))[:31] or "Sheet1"


def _saved(book: Workbook) -> bytes:
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def write_workbook(listings: Iterable[Listing]) -> bytes:
    """An xlsx file with a sheet for each listing, under bold headings that stay in view."""
    book = Workbook(write_only=True)
    for listing in listings:
        sheet = book.create_sheet(_title(listing.title))
        sheet.freeze_panes = "A2"
        headings = [_put(WriteOnlyCell(sheet), heading) for heading in listing.headings]
        for index, cell in enumerate(headings):
            cell.font = Font(bold=True)
            sheet.column_dimensions[column_letter(index)].width = max(len(cell.value.encode("gb18030")) + 3, 12)
        for index, column in enumerate(listing.columns):
            _prepare(sheet, column_letter(index), column, headings[index])
        sheet.append(headings)
        for row in listing.rows:
            # Numbers go in as they are: making a cell object of each is slow.
            sheet.append([v if v is None or isinstance(v, int | float) else _put(WriteOnlyCell(sheet), v) for v in row])
    return _saved(book)


def _prepare(sheet: Any, letter: str, column: Column, heading: Any) -> None:
    """Keep names and rakes from turning into dates, offer the choices, and explain the column in a comment."""
    if column.kind in _TEXT_KINDS:
        sheet.column_dimensions[letter].number_format = "@"
    choices = [str(names[0]) for names in column.choices.values()]
    listed = ",".join(choice.replace(",", "") for choice in choices)
    if 0 < len(listed) <= 255:
        sheet.data_validations.append(
            DataValidation(type="list", formula1=f'"{listed}"', sqref=f"{letter}2:{letter}20000")
        )
    requirement = T("A value is required.") if column.required else None
    hints = [requirement, column.hint, " / ".join(choices)]
    if hint := "\n".join(map(str, filter(None, hints))):
        heading.comment = Comment(hint, "Wharfsite", height=140, width=320)


def mark_faults(content: bytes, sheets: list[Sheet], faults: list[Remark]) -> bytes:
    """The user's workbook, or its cells if it is no xlsx, with each fault coloured and explained, and all listed."""
    book, pages = _reopened(content, sheets) or _rebuilt(sheets)
    causes: dict[tuple[str, int, int], list[str]] = defaultdict(list)
    for fault in faults[:_MOST_MARKS]:
        if fault.place.row and fault.place.sheet in pages:
            row, column = _merge_corner(pages[fault.place.sheet], fault.place.row, (fault.place.column or 0) + 1)
            causes[fault.place.sheet, row, column].append(_UNWRITABLE.sub(" ", str(fault.cause)))
    for (name, row, column), texts in causes.items():
        cell = pages[name].cell(row, column)
        cell.fill = _MARK
        cell.comment = Comment("\n".join(texts), "Wharfsite", height=120, width=320)
    summary = book.create_sheet(_title(T("Problems")))
    summary.column_dimensions["A"].width = 120
    for row, fault in enumerate(faults, start=1):
        _put(summary.cell(row, 1), fault.text)
    return _saved(book)


def _merge_corner(page: Any, row: int, column: int) -> tuple[int, int]:
    """Of merged cells, only the top left one can take a comment. Rows and columns count from 1."""
    for merged in page.merged_cells.ranges:
        if merged.min_row <= row <= merged.max_row and merged.min_col <= column <= merged.max_col:
            return merged.min_row, merged.min_col
    return row, column


def _reopened(content: bytes, sheets: list[Sheet]) -> tuple[Workbook, dict[str, Any]] | None:
    """openpyxl makes an object of every cell, merged ones included, so only a modest workbook is opened in it."""
    merged = sum((m.bottom - m.top + 1) * (m.right - m.left + 1) for sheet in sheets for m in sheet.merges)
    if merged + sum(len(row) for sheet in sheets for row in sheet.rows) > _MOST_CELLS_REOPENED:
        return None
    try:
        book = load_workbook(io.BytesIO(content), keep_links=False)
    except Exception:  # another format, or an xlsx that only our more lenient reader accepts
        return None
    return book, {page.title: page for page in book.worksheets}


def _rebuilt(sheets: list[Sheet]) -> tuple[Workbook, dict[str, Any]]:
    book = Workbook()
    pages = {}
    book.remove(book.worksheets[0])
    for sheet in sheets:
        pages[sheet.name] = page = book.create_sheet(_title(sheet.name))
        for row, cells in enumerate(sheet.rows, start=1):
            for column, value in enumerate(cells, start=1):
                if value is not None:
                    _put(page.cell(row, column), value)
    return book, pages
