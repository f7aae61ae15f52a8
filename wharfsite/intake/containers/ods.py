"""OpenDocument spreadsheets. Repeated rows and cells are counted before they are made."""

import re
from datetime import datetime, timedelta

from wharfsite.intake.containers.archive import Archive, Attributes, LocalNames
from wharfsite.intake.containers.formats import plain
from wharfsite.intake.containers.ods_styles import Styles
from wharfsite.intake.containers.striking import Run, content_of
from wharfsite.intake.sheets import MOST_COLUMNS, UNCALCULATED, Book, Cell, Merge, Sheet, error_cell, put, text_cell

_local = LocalNames()
_SPACES = frozenset(("s", "tab", "line-break"))
# Comments, records of changes and links, and every drawing shape that can hold text.
_NOT_VALUES = {
    *("annotation", "tracked-changes", "dde-links"),
    *("shapes", "frame", "text-box", "custom-shape", "g", "caption", "connector", "measure"),
    *("rect", "line", "polyline", "polygon", "regular-polygon", "path", "circle", "ellipse"),
}
_ERROR = re.compile(r"#[^\d\s#.,+-]|(?:Err|错误|錯誤)\s?[:：]\s?\d")
_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")


def is_ods(archive: Archive) -> bool:
    """Whether this is an OpenDocument file that does not call itself a text, a drawing or the like."""
    kind = archive.head("mimetype", 100)
    return "content.xml" in archive and (b"opendocument" not in kind or b"spreadsheet" in kind)


def read_ods(archive: Archive) -> list[Sheet]:
    """Every sheet, the hidden ones too."""
    styles = Styles()
    if "styles.xml" in archive:
        archive.stream("styles.xml", styles.start)
    reader = _Reader(styles)
    archive.stream("content.xml", reader.start, reader.end, reader.chunks.append)
    return reader.book.sheets


def _with_line(text: str, line: str) -> str:
    return text_cell(f"{text}\n{line}") or ""


class _Names:
    """The full names under which a cell has its attributes. Each is empty if the cell lacks that attribute."""

    def __init__(self, names: tuple[str, ...]) -> None:
        # LibreOffice gives a second value-type, with a prefix of its own, and marks an error only in that.
        kinds = [name for name in names if _local[name] == "value-type"] or [""]
        self.kind = kinds[0]
        self.extended_kind = kinds[-1]
        full = {_local[name]: name for name in names}
        self.value = full.get("value", "")
        self.date = full.get("date-value", "")
        self.time = full.get("time-value", "")
        self.formula = full.get("formula", "")
        self.style = full.get("style-name", "")
        self.repeats = full.get("number-columns-repeated", "")
        self.rows_spanned = full.get("number-rows-spanned", "")
        self.columns_spanned = full.get("number-columns-spanned", "")
        self.is_spread = bool(self.repeats or self.rows_spanned or self.columns_spanned)


class _KnownNames(dict[tuple[str, ...], _Names]):
    """A file's cells have few sets of attributes between them, so each set is looked through once."""

    def __missing__(self, names: tuple[str, ...]) -> _Names:
        found = _Names(names)
        if len(self) < 1000:
            self[names] = found
        return found


class _Reader:
    """Takes the elements of `content.xml` from the parser.

    `start`, `end` and `value` run for every cell. They test the commonest cases first, and keep them inline for speed.
    """

    def __init__(self, styles: Styles) -> None:
        self.book = Book()
        self.styles = styles
        self.known_names = _KnownNames()
        self.row = 0
        self.column = 0
        self.cells: list[Cell] = []
        self.row_attributes: Attributes = {}
        self.cell: Attributes = {}
        self.chunks: list[str] = []
        self.text: str | None = None  # of the cell's paragraphs so far
        self.depth_passed_over = 0
        self.chunks_kept = 0
        # These are kept only for a file that has a struck style.
        self.column_styles: list[str] = []
        self.struck_columns: list[int] = []
        self.open_spans: list[bool] = []
        self.runs: list[Run] = []
        self.chunks_in_runs = 0

    def start(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        if self.depth_passed_over:
            self.depth_passed_over += 1
        elif tag == "p":
            self.chunks.clear()
            if self.styles.any_struck:
                self.start_struck_paragraph()
        elif tag == "table-cell" or tag == "covered-table-cell":
            self.cell = attributes
            self.text = None
        elif tag == "table-row":
            self.row_attributes = _local.of(attributes) if attributes else attributes
            self.column = 0
            self.cells = []
        else:
            self.start_other(name, attributes)

    def start_other(self, name: str, attributes: Attributes) -> None:
        tag = _local[name]
        named = _local.of(attributes)
        if tag in _SPACES:
            self.chunks.append(" ")
        elif tag in _NOT_VALUES:
            self.depth_passed_over = 1
            self.chunks_kept = len(self.chunks)
        elif tag == "table":
            self.book.add_sheet(named.get("name", ""), hidden=named.get("style-name") in self.styles.hidden_sheets)
            self.row = 0
            self.column_styles = []
        elif tag == "table-column":
            repeats = min(int(named.get("number-columns-repeated", 1)), MOST_COLUMNS - len(self.column_styles))
            self.column_styles += [named.get("default-cell-style-name", "")] * repeats
        elif tag == "span" and self.open_spans:
            self.end_run()
            self.open_spans.append(self.styles.is_struck("text", named.get("style-name", ""), self.open_spans[-1]))
        elif not self.book.sheets:
            self.styles.start(name, attributes)

    def end(self, name: str) -> None:
        tag = _local[name]
        if self.depth_passed_over:
            self.depth_passed_over -= 1
            del self.chunks[self.chunks_kept :]
        elif tag == "p":
            paragraph = "".join(self.chunks)
            self.text = paragraph if self.text is None else _with_line(self.text, paragraph)
            if self.open_spans:
                self.end_run()
                self.open_spans = []
        elif tag == "table-cell":
            names = self.known_names[tuple(self.cell)]
            if names.is_spread or self.styles.any_struck:
                self.end_cells(names, self.value(names))
            else:
                put(self.cells, self.column, self.value(names))
                self.column += 1
        elif tag == "table-row":
            self.end_row()
        elif tag == "covered-table-cell":
            self.end_cells(self.known_names[tuple(self.cell)], None)
        elif tag == "span" and len(self.open_spans) > 1:
            self.end_run()
            self.open_spans.pop()

    def end_row(self) -> None:
        repeats = max(int(self.row_attributes.get("number-rows-repeated", 1)), 1)
        hidden = self.row_attributes.get("visibility", "visible") != "visible"
        if self.cells:
            for index in range(self.row, self.row + repeats):
                self.book.put_row(index, list(self.cells))
                if hidden:
                    self.book.sheets[-1].hidden_rows.add(index)
                for column in self.struck_columns:
                    self.book.strike(index, column)
        self.struck_columns.clear()
        self.row += repeats

    def end_cells(self, names: _Names, value: Cell) -> None:
        """End a cell that may be repeated, merged or struck."""
        repeats = max(int(self.cell.get(names.repeats, 1)), 1)
        down = max(int(self.cell.get(names.rows_spanned, 1)), 1)
        across = max(int(self.cell.get(names.columns_spanned, 1)), 1)
        if down > 1 or across > 1:
            self.book.merge(Merge(self.row, self.column, self.row + down - 1, self.column + across - 1))
        if value is not None:
            for column in range(self.column, self.column + repeats):
                put(self.cells, column, value)
                if self.styles.any_struck:
                    self.mark_struck(column)
        self.runs = []
        self.column += repeats

    def start_struck_paragraph(self) -> None:
        if self.runs:
            self.runs.append(Run("\n", struck=False))
        self.open_spans = [self.cell_is_struck(self.column)]
        self.chunks_in_runs = 0

    def end_run(self) -> None:
        self.runs.append(Run("".join(self.chunks[self.chunks_in_runs :]), self.open_spans[-1]))
        self.chunks_in_runs = len(self.chunks)

    def cell_is_struck(self, column: int) -> bool:
        """A cell with no style takes that of its row, or else of its column."""
        style = self.cell.get(self.known_names[tuple(self.cell)].style)
        style = style or self.row_attributes.get("default-cell-style-name")
        if not style and column < len(self.column_styles):
            style = self.column_styles[column]
        return self.styles.is_struck("table-cell", style or "")

    def mark_struck(self, column: int) -> None:
        struck = self.cell_is_struck(column)
        has_spans = len(self.runs) > 1
        if has_spans:
            value, struck = content_of(self.runs)
            if not struck and any(run.struck and run.text.strip() for run in self.runs):
                self.cells[column] = value
        if struck:
            self.struck_columns.append(column)

    def value(self, names: _Names) -> Cell:
        """The cell that has just ended: its stored value where it has one, and else its text."""
        cell = self.cell
        kind = cell.get(names.kind)
        text = text_cell(self.text) if self.text else None
        if kind == "error" or cell.get(names.extended_kind) == "error":
            return error_cell((text or "#")[:20])
        # Some writers mark an error only by its text. In a cell that was typed as text, that is no error.
        if text and text[0] in "#E错錯" and (names.formula or kind not in (None, "string")) and _ERROR.match(text):
            return error_cell(text[:20])
        if kind == "float" or kind == "currency":
            has_padding_zeros = text and text[0] == "0" and text.isdigit() and text != "0"
            return text if has_padding_zeros else plain(float(cell[names.value]))
        if kind is None and names.formula and self.text is None:
            return UNCALCULATED
        return text if kind == "string" else self.formatted_value(kind, names, text)

    def formatted_value(self, kind: str | None, names: _Names, text: str | None) -> Cell:
        if kind == "date":
            moment = datetime.fromisoformat(self.cell[names.date])
            return moment.replace(tzinfo=None) if moment.tzinfo else moment
        if kind == "percentage":
            return f"{float(self.cell[names.value]) * 100:.12g}%"
        if kind == "time" and (time := _DURATION.fullmatch(self.cell[names.time])):
            length = timedelta(hours=int(time[2]), minutes=int(time[3]), seconds=float(time[4]))
            return -length if time[1] else length
        return text
