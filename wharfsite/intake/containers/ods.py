"""OpenDocument spreadsheets. Repeated rows and cells are counted before they are made."""

import re
from datetime import datetime, timedelta

from wharfsite.intake.containers.archive import Archive, Attributes, LocalNames
from wharfsite.intake.containers.formats import plain
from wharfsite.intake.sheets import UNCALCULATED, Book, Cell, Merge, Sheet, error_cell, put, text_cell

_local = LocalNames()
_SPREAD_NAMES = ("number-columns-repeated", "number-rows-spanned", "number-columns-spanned")
_SPREADS = frozenset(_SPREAD_NAMES)
_CELLS = ("table-cell", "covered-table-cell")


def read_ods(archive: Archive) -> list[Sheet]:
    reader = _Reader()
    archive.stream("content.xml", reader.start, reader.end, reader.text)
    return reader.book.sheets


class _Reader:
    def __init__(self) -> None:
        self.book = Book()
        self.row = self.column = self.comments = self.paragraphs = 0
        self.cells: list[Cell] = []
        self.chunks: list[str] = []
        self.row_attributes: Attributes = {}
        self.cell: Attributes = {}
        self.hidden_styles: set[str] = set()
        self.style, self.failed = "", False

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if tag == "p":
            self.paragraphs += 1
            self.text("\n")
            return
        named = dict(zip(map(_local.__getitem__, attributes), attributes.values(), strict=True))
        if tag in _CELLS:
            self.cell, self.failed = named, attributes.get("calcext:value-type") == "error"
            self.chunks.clear()
        elif tag == "table-row":
            self.row_attributes, self.column, self.cells = named, 0, []
        elif tag == "table":
            self.book.add_sheet(named.get("name", ""), hidden=named.get("style-name") in self.hidden_styles)
            self.row = 0
        elif tag == "style":
            self.style = named.get("name", "")
        elif tag == "table-properties" and named.get("display") == "false":
            self.hidden_styles.add(self.style)
        elif tag == "annotation":
            self.comments += 1
        elif tag in ("s", "tab", "line-break"):
            self.text(" ")

    def text(self, chunk: str) -> None:
        if self.paragraphs and not self.comments:
            self.chunks.append(chunk)

    def end(self, name: str) -> None:
        tag = _local[name]
        if tag in _CELLS:
            self.end_cell(self.value() if tag == "table-cell" else None)
        elif tag == "table-row":
            repeats = max(int(self.row_attributes.get("number-rows-repeated", 1)), 1)
            for index in range(self.row, self.row + repeats) if self.cells else ():
                self.book.put_row(index, list(self.cells))
                if self.row_attributes.get("visibility", "visible") != "visible":
                    self.book.sheets[-1].hidden_rows.add(index)
            self.row += repeats
        elif tag == "annotation":
            self.comments -= 1
        elif tag == "p":
            self.paragraphs -= 1

    def end_cell(self, value: Cell) -> None:
        if _SPREADS.isdisjoint(self.cell):
            put(self.cells, self.column, value)
            self.column += 1
            return
        repeats, down, across = (max(int(self.cell.get(name, 1)), 1) for name in _SPREAD_NAMES)
        if down > 1 or across > 1:
            self.book.merge(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
        for column in range(self.column, self.column + repeats) if value is not None else ():
            put(self.cells, column, value)
        self.column += repeats

    def value(self) -> Cell:
        kind, text = self.cell.get("value-type"), text_cell("".join(self.chunks))
        if self.failed:
            return error_cell((text or "#")[:20])
        if kind in ("float", "currency"):
            return (
                text if text and text[0] == "0" and text.isdigit() and text != "0" else plain(float(self.cell["value"]))
            )
        if kind == "percentage":
            return f"{float(self.cell['value']) * 100:.12g}%"
        if kind == "date":
            return datetime.fromisoformat(self.cell["date-value"]).replace(tzinfo=None)
        if kind == "time" and (time := re.fullmatch(r"(-?)PT(\d+)H(\d+)M([\d.]+)S", self.cell["time-value"])):
            length = timedelta(hours=int(time[2]), minutes=int(time[3]), seconds=float(time[4]))
            return -length if time[1] else length
        if kind is None and "formula" in self.cell and not self.chunks:
            return UNCALCULATED
        return text
