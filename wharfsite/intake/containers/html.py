"""Web pages with tables, which many office systems name .xls. The page is one sheet, as a spreadsheet shows it."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from wharfsite.intake.containers.css import Look, StyleSheet
from wharfsite.intake.containers.striking import Run, content_of
from wharfsite.intake.sheets import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Book,
    Cell,
    Merge,
    Sheet,
    check_column,
    damaged,
    put,
    text_cell,
    too_many,
)
from wharfsite.text import T

_UNSEEN = frozenset(("script", "style", "title", "xml"))
_LINE_ENDS = frozenset(("p", "div", "caption", "h1", "h2", "h3", "h4", "table", "br"))
_DRAWINGS = frozenset(("svg", "shape", "textbox"))
_TABLE_PARTS = frozenset(("table", "tr", "td", "th"))
_STRIKING_OR_DRAWING_TAG = re.compile(r"<(?:s|strike|del|svg|v:\w+)[\s>]")
_STRIKING_OR_DRAWING_STYLES = ("line-through", "vglayout", "absolute")


def read_html(text: str) -> list[Sheet]:
    """The page's tables and paragraphs, from top to bottom."""
    from lxml import etree

    lowered = text.lower()
    for tag, what, most in (("<tr", T("rows"), MOST_ROWS), ("<td", T("cells"), MOST_CELLS)):
        if lowered.count(tag) > most:
            raise too_many(what, most)
    styled = any(style in lowered for style in _STRIKING_OR_DRAWING_STYLES) or _STRIKING_OR_DRAWING_TAG.search(lowered)
    del lowered
    reader: Any = _StyledReader() if styled else _Reader()
    parser = etree.HTMLParser(target=reader, encoding="utf-8", no_network=True, huge_tree=True)
    try:
        etree.fromstring(text.encode(), parser)
    except etree.LxmlError as error:
        raise damaged() from error
    if parser.error_log.filter_from_fatals():  # the parser gave up part of the way through
        raise damaged()
    reader.end_row()
    return reader.book.sheets


def _span(text: str | None) -> int:
    return max(int(text), 1) if text and text.isdecimal() and len(text) < 7 else 1


class _Reader:
    """An lxml parser target, so that no tree is built."""

    def __init__(self) -> None:
        self.book = Book()
        self.book.add_sheet()
        self.row = 0
        self.column = 0
        self.cells: list[Cell] = []
        self.chunks: list[str] = []
        self.data: Callable[[str], None] = self.chunks.append
        self.span: tuple[int, int] | None = None  # the open cell's rows and columns, or None outside a cell
        self.taken_until: dict[int, int] = {}  # by column, the last row that a merge covers
        self.in_row = False
        self.seen = 0  # how many chunks came before a script or the like, whose own text is dropped

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == "td" or tag == "th":
            if self.chunks or self.span:
                self.end_cell()
            self.in_row = True
            self.span = (_span(attributes.get("rowspan")), _span(attributes.get("colspan"))) if attributes else (1, 1)
        elif tag == "tr":
            self.end_row()
            self.in_row = True
        elif tag in _UNSEEN:
            self.seen = len(self.chunks)
        elif tag in _LINE_ENDS:
            self.end_line()

    def end(self, tag: str) -> None:
        if tag == "td" or tag == "th":
            self.end_cell()
        elif tag == "tr" or tag == "table":
            self.end_row()
        elif tag in _UNSEEN:
            del self.chunks[self.seen :]
        elif tag in _LINE_ENDS:
            self.end_line()

    def close(self) -> None:
        """lxml calls this even after an error, so the last row is ended by the caller."""

    def end_line(self) -> None:
        if self.span:
            self.chunks.append(" ")
        elif not self.in_row:
            self.end_row()

    def end_cell(self) -> None:
        self.place(text_cell(" ".join("".join(self.chunks).split())))

    def place(self, value: Cell, struck: bool = False) -> None:
        span = self.span
        self.chunks.clear()
        self.span = None
        if span is None and value is None:
            return
        down, across = span or (1, 1)
        while self.taken_until.get(self.column, -1) >= self.row:
            self.column += 1
        put(self.cells, self.column, value)
        if struck:
            self.book.strike(self.row, self.column)
        if down > 1 or across > 1:
            across = min(across, MOST_COLUMNS)
            check_column(self.column // 4)
            self.book.merge(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
            self.taken_until.update(dict.fromkeys(range(self.column, self.column + across), self.row + down - 1))
        self.column += across

    def end_row(self) -> None:
        if self.chunks or self.span:
            self.end_cell()
        if self.cells or self.in_row:
            self.book.put_row(self.row, self.cells)
            self.row += 1
        self.column = 0
        self.cells = []
        self.in_row = False


class _StyledReader(_Reader):
    """The slower reader, for a page that may hold struck text or drawings."""

    def __init__(self) -> None:
        super().__init__()
        self.data = self.add_text
        self.styles = StyleSheet()
        self.looks = [Look()]
        self.struck_chunks: set[int] = set()
        self.depth_in_drawing = 0

    def add_text(self, chunk: str) -> None:
        if self.depth_in_drawing:
            return
        if self.looks[-1].struck and chunk.strip():
            self.struck_chunks.add(len(self.chunks))
        self.chunks.append(chunk)

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if self.depth_in_drawing:
            self.depth_in_drawing += 1
            return
        look = self.styles.look(tag, attributes, self.looks[-1])
        if tag in _DRAWINGS or tag.startswith("v:") or (look.floats and self.span and tag not in _TABLE_PARTS):
            self.depth_in_drawing = 1
            return
        self.looks.append(look)
        if not (look.under_drawing and tag in _TABLE_PARTS):
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if self.depth_in_drawing:
            self.depth_in_drawing -= 1
            return
        look = self.looks.pop() if len(self.looks) > 1 else Look()
        if tag == "style":
            self.styles.add("".join(self.chunks[self.seen :]))
        if tag in _UNSEEN:
            self.struck_chunks.difference_update(range(self.seen, len(self.chunks)))
        if not (look.under_drawing and tag in _TABLE_PARTS):
            super().end(tag)

    def end_cell(self) -> None:
        if not self.struck_chunks:
            super().end_cell()
            return
        runs = [Run(chunk, index in self.struck_chunks) for index, chunk in enumerate(self.chunks)]
        self.struck_chunks.clear()
        value, struck = content_of(runs)
        self.place(" ".join(value.split()) if isinstance(value, str) else value, struck)
