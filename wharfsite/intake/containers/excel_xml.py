"""Excel 2003 XML (SpreadsheetML), which many office systems name .xls."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from wharfsite.errors import BadInput
from wharfsite.intake.containers import formats
from wharfsite.intake.containers.archive import TRUE, Attributes, LocalNames, stream_text
from wharfsite.intake.containers.striking import Content, Run, content_of
from wharfsite.intake.report import Place
from wharfsite.intake.sheets import (
    MOST_COLUMNS,
    MOST_ROWS,
    UNCALCULATED,
    Book,
    Cell,
    Merge,
    Sheet,
    damaged,
    error_cell,
    put,
    too_many,
)
from wharfsite.text import T

_local = LocalNames()
_NOT_VALUES = frozenset(("Comment", "PhoneticText"))
_NAMED_FORMATS = {
    **dict.fromkeys(("general date", "long date", "medium date", "short date"), "y-m-d"),
    **dict.fromkeys(("long time", "medium time", "short time"), "h:mm:ss"),
    **dict.fromkeys(("general number", "fixed", "standard", "scientific", "currency", "euro currency"), ""),
    **dict.fromkeys(("yes/no", "true/false", "on/off"), ""),
    "percent": "0%",
}
_DAY_ZERO = datetime(1899, 12, 31)  # a time with no date is written on this day
_DAYS_OF_A_DURATION = 60  # an angle that was typed as hours comes to 15 days at most
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


def is_excel_xml(text: str) -> bool:
    """Whether the root element is a SpreadsheetML workbook."""
    head = re.sub(r"<!--.*?(?:-->|\Z)", "", text[:20_000], flags=re.S)
    root = re.search(r"<(?:\w+:)?(\w+)", head)
    return root is not None and root[1] == "Workbook"


def read_excel_xml(text: str) -> list[Sheet]:
    """Every worksheet, the hidden ones too."""
    reader = _Reader()
    stream_text(text, reader.start, reader.end, reader.chunks.append)
    return reader.book.sheets


class _Style(NamedTuple):
    meaning: Callable[[float], Cell] = formats.plain
    struck: bool = False


def _count(attributes: Attributes, name: str, default: int = 0) -> int:
    count = int(attributes.get(name) or default)
    if count < 0:
        raise damaged()
    return count


def _position(attributes: Attributes, following: int) -> int:
    """Where a row, column or cell is, from 0: at its Index, or else after the one before it."""
    position = _count(attributes, "Index", following + 1) - 1
    if position < following:
        raise damaged()
    return position


class _Reader:
    def __init__(self) -> None:
        self.book = Book()
        self.epoch = formats.EPOCH_1900
        self.styles = {"Default": _Style()}
        self.style_id = ""
        self.table_style = "Default"
        self.column_styles: dict[int, str] = {}
        self.row = 0
        self.column = 0
        self.row_attributes: Attributes = {}
        self.cells: list[Cell] = []
        self.cell: Attributes = {}
        self.merged_until: dict[int, int] = {}  # by column, the last row that a merge covers
        self.kind: str | None = None
        self.chunks: list[str] = []
        self.runs: list[Run] = []
        self.open_strikes = 0
        self.depth_passed_over = 0

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if self.depth_passed_over or tag in _NOT_VALUES:
            self.depth_passed_over += 1
        elif tag == "Cell":
            self.cell = _local.of(attributes)
            self.column = _position(self.cell, self.column)
            self.kind = None
            self.runs = []
        elif tag == "Data":
            self.kind = _local.of(attributes).get("Type", "String")
            self.chunks.clear()
        elif tag == "S":
            self.end_run()
            self.open_strikes += 1
        elif tag == "Row":
            self.row_attributes = _local.of(attributes)
            self.row = _position(self.row_attributes, self.row)
            self.column = 0
            self.cells = []
        elif self.style_id or tag == "Style":
            self.start_in_style(tag, _local.of(attributes))
        else:
            self.start_in_book(tag, _local.of(attributes))

    def start_in_style(self, tag: str, named: Attributes) -> None:
        if tag == "Style":
            if len(self.styles) > MOST_ROWS:
                raise too_many(T("formats"), MOST_ROWS)
            self.style_id = named.get("ID") or "unnamed"
            self.styles[self.style_id] = self.styles.get(named.get("Parent", ""), self.styles["Default"])
        elif tag == "Font":
            struck = named.get("StrikeThrough") in TRUE
            self.styles[self.style_id] = self.styles[self.style_id]._replace(struck=struck)
        elif tag == "NumberFormat":
            code = named.get("Format", "")[:1000]
            meaning = formats.meaning(_NAMED_FORMATS.get(code.lower(), code), self.epoch)
            self.styles[self.style_id] = self.styles[self.style_id]._replace(meaning=meaning)

    def start_in_book(self, tag: str, named: Attributes) -> None:
        if tag == "Worksheet":
            self.book.add_sheet(named.get("Name", ""))
            self.row = 0
            self.column = 0
            self.column_styles = {}
            self.merged_until = {}
        elif tag == "Table":
            self.table_style = named.get("StyleID", "Default")
        elif tag == "Column":
            first = _position(named, self.column)
            self.column = first + _count(named, "Span") + 1
            for column in range(first, min(self.column, MOST_COLUMNS)):
                self.column_styles[column] = named.get("StyleID", "")
        elif tag == "Date1904":
            self.epoch = formats.EPOCH_1904
        elif tag == "Visible":
            self.chunks.clear()

    def end(self, name: str) -> None:
        tag = _local[name]
        if self.depth_passed_over:
            self.depth_passed_over -= 1
        elif tag == "Data":
            self.end_run()
        elif tag == "Cell":
            self.end_cell()
        elif tag == "S":
            self.end_run()
            self.open_strikes -= 1
        elif tag == "Row":
            self.end_row()
        elif tag == "Style":
            self.style_id = ""
        elif tag == "Visible" and "Hidden" in "".join(self.chunks):
            self.book.sheets[-1].hidden = True

    def end_run(self) -> None:
        self.runs.append(Run("".join(self.chunks), self.open_strikes > 0))
        self.chunks.clear()

    def end_row(self) -> None:
        for_rows = _count(self.row_attributes, "Span") + 1
        self.book.put_row(self.row, self.cells)
        if self.cells and self.row_attributes.get("Hidden") in TRUE:
            self.book.sheets[-1].hidden_rows.add(self.row)
        self.row += for_rows

    def end_cell(self) -> None:
        value, struck = self.content()
        if value is not None:
            self.refuse_if_covered()
            put(self.cells, self.column, value)
            if struck:
                self.book.strike(self.row, self.column)
        right = self.column + _count(self.cell, "MergeAcross")
        bottom = self.row + _count(self.cell, "MergeDown")
        if right > self.column or bottom > self.row:
            self.book.merge(Merge(self.row, self.column, bottom, right))
            self.merged_until.update(dict.fromkeys(range(self.column, min(right + 1, MOST_COLUMNS)), bottom))
        self.column = right + 1

    def refuse_if_covered(self) -> None:
        """A writer that leaves out the Index after a merge from above has put the rest of the row in doubt."""
        if self.merged_until.get(self.column, -1) >= self.row:
            place = Place(self.book.sheets[-1].name, self.row + 1, self.column)
            raise BadInput(place.says(T("A value lies under a merged cell, so its column is in doubt.")))

    def style(self) -> _Style:
        name = self.cell.get("StyleID") or self.row_attributes.get("StyleID") or self.column_styles.get(self.column)
        return self.styles.get(name or self.table_style, self.styles["Default"])

    def content(self) -> Content:
        style = self.style()
        text, struck = content_of(self.runs)
        if len(self.runs) <= 1:  # struck runs, where there are any, overrule the cell's font
            struck = style.struck
        if self.kind == "Error":
            return Content(error_cell(str(text or "#")[:20]), struck)
        if text is None and self.cell.get("Formula") and self.kind != "String":
            return Content(UNCALCULATED, struck)
        if isinstance(text, str):
            return Content(self.typed(text, style), struck)
        return Content(text, struck)

    def typed(self, text: str, style: _Style) -> Cell:
        if self.kind == "Number" and _NUMBER.fullmatch(text):
            return style.meaning(float(text))
        if self.kind == "DateTime":
            return self.moment(text, style)
        if self.kind == "Boolean":
            return "TRUE" if text.lower() in TRUE else "FALSE"
        return text

    def moment(self, text: str, style: _Style) -> Cell:
        """A date, or the length of time that a spreadsheet made of a rake or an angle."""
        try:
            moment = datetime.fromisoformat(text).replace(tzinfo=None)
        except ValueError:
            return text
        for day_zero in (_DAY_ZERO, self.epoch):
            length = moment - day_zero
            if timedelta(0) <= length < timedelta(_DAYS_OF_A_DURATION):
                shown_as_date = isinstance(style.meaning(1.0), datetime)
                return moment if shown_as_date and length.days else length
        return moment
