"""Web pages with tables, which many office systems name .xls. The page is one sheet, as a spreadsheet shows it."""

from html.parser import HTMLParser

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

_UNSEEN = ("script", "style", "title", "xml")
_LINE_ENDS = ("p", "div", "caption", "h1", "h2", "h3", "h4", "table", "br")


def read_html(text: str) -> list[Sheet]:
    for tag, what, most in (("<tr", T("rows"), MOST_ROWS), ("<td", T("cells"), MOST_CELLS)):
        if text.count(tag) + text.count(tag.upper()) > most:
            raise too_many(what, most)
    reader = _Reader()
    try:
        reader.feed(text)
        reader.close()
    except AssertionError as error:  # how html.parser refuses a broken declaration
        raise damaged() from error
    reader.end_row()
    return reader.book.sheets


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.book = Book()
        self.book.add_sheet()
        self.row = self.column = 0
        self.cells: list[Cell] = []
        self.chunks: list[str] = []
        self.span: tuple[int, int] | None = None
        self.taken_until: dict[int, int] = {}
        self.in_row = self.unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self.unseen = True
        elif tag == "tr":
            self.end_row()
            self.in_row = True
        elif tag in ("td", "th"):
            self.end_cell()
            spans = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            down, across = (max(int(n), 1) if n.isdecimal() and len(n) < 7 else 1 for n in spans)
            self.span, self.in_row = (down, min(across, MOST_COLUMNS)), True
        elif tag in _LINE_ENDS:
            self.end_line()

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSEEN:
            self.unseen = False
        elif tag in ("td", "th"):
            self.end_cell()
        elif tag in ("tr", "table"):
            self.end_row()
        elif tag in _LINE_ENDS:
            self.end_line()

    def handle_data(self, data: str) -> None:
        if not self.unseen:
            self.chunks.append(data)

    def end_line(self) -> None:
        if self.span:
            self.chunks.append(" ")
        elif not self.in_row:
            self.end_row()

    def end_cell(self) -> None:
        value, span = text_cell(" ".join("".join(self.chunks).split())), self.span
        self.chunks, self.span = [], None
        if span is None and value is None:
            return
        down, across = span or (1, 1)
        while self.taken_until.get(self.column, -1) >= self.row:
            self.column += 1
        check_column(self.column // 4)
        put(self.cells, self.column, value)
        if down > 1 or across > 1:
            self.book.merge(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
        if down > 1:
            self.taken_until.update(dict.fromkeys(range(self.column, self.column + across), self.row + down - 1))
        self.column += across

    def end_row(self) -> None:
        self.end_cell()
        if self.cells or self.in_row:
            self.book.put_row(self.row, self.cells)
            self.row += 1
        self.column, self.cells, self.in_row = 0, [], False
