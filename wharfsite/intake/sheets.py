"""A grid of cells, whatever file it came from, and the limits on its size."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from wharfsite.errors import BadInput
from wharfsite.text import T, Text

MEGABYTE = 1024 * 1024
MOST_FILE_BYTES = 30 * MEGABYTE
MOST_UNPACKED_BYTES = 150 * MEGABYTE
MOST_SHEETS = 200
MOST_ROWS = 200_000
MOST_COLUMNS = 256
MOST_CELLS = 3_000_000
MOST_CELL_CHARACTERS = 32_767


@dataclass(frozen=True)
class Faulty:
    """An error, a formula with no stored value, or a value that is in doubt. It is never taken for a blank."""

    cause: Text
    shown: str


def error_cell(shown: str) -> Faulty:
    """The cell for a spreadsheet's error, such as #REF!."""
    return Faulty(T("The cell holds the error {error}.", error=shown), shown)


UNCALCULATED = Faulty(T("The cell's formula has no stored value. Open the file in a spreadsheet and save it."), "=?")
Cell = str | float | datetime | timedelta | Faulty | None


class Merge(NamedTuple):
    """Merged cells, counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Rows and columns count from 0. A row ends at its last filled cell, so an empty row is []."""

    name: str = ""
    rows: list[list[Cell]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    first_row: int = 0  # where this part starts, if the sheet holds several tables and was cut between them
    hidden_rows: set[int] = field(default_factory=set)
    delimiter: str | None = None  # of a text file, where a missing or extra one shifts a row's cells
    struck: set[tuple[int, int]] = field(default_factory=set)  # (row, column) of each value that is struck through
    # Of a text file's first rows, those that end in empty cells: the count of cells with the empty ones included.
    stated_widths: dict[int, int] = field(default_factory=dict)


def damaged() -> BadInput:
    """The refusal to raise for a file that breaks the rules of its own format."""
    return BadInput(T("The file is damaged and cannot be read."))


def too_many(what: Text, most: int) -> BadInput:
    """The refusal to raise for a file that passes a limit on its size."""
    return BadInput(T("The file has more than {most} {what}, which is the limit.", most=f"{most:,}", what=what))


class Book:
    """Collects a file's sheets, and refuses the file at the moment when it passes a limit."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = 0
        self._rows = 0

    def add_sheet(self, name: str = "", hidden: bool = False) -> Sheet:
        """Start an empty sheet, to which the rows that follow go."""
        if len(self.sheets) == MOST_SHEETS:
            raise too_many(T("sheets"), MOST_SHEETS)
        self.sheets.append(Sheet(name, hidden=hidden))
        return self.sheets[-1]

    def put_row(self, index: int, cells: list[Cell]) -> None:
        """Store a row of the last sheet. Empty cells and rows count toward a limit only if a value follows them."""
        while cells and cells[-1] is None:
            cells.pop()
        if not cells:
            return
        rows = self.sheets[-1].rows
        if index < len(rows):
            raise damaged()
        self._rows += index + 1 - len(rows)
        if self._rows > MOST_ROWS:
            raise too_many(T("rows"), MOST_ROWS)
        check_column(len(cells) - 1)
        self._spend(len(cells))
        while len(rows) < index:
            rows.append([])
        rows.append(cells)

    def merge(self, merge: Merge) -> None:
        """Record merged cells of the last sheet. Each merge counts as one cell toward the limit."""
        self._spend(1)
        self.sheets[-1].merges.append(merge)

    def strike(self, row: int, column: int) -> None:
        """Record that a value of the last sheet is struck through."""
        self.sheets[-1].struck.add((row, column))

    def add_whole(self, sheet: Sheet) -> None:
        """Take in a sheet that was laid out elsewhere."""
        added = self.add_sheet(sheet.name, sheet.hidden)
        added.struck = sheet.struck
        added.hidden_rows = sheet.hidden_rows
        for index, cells in enumerate(sheet.rows):
            self.put_row(index, cells)
        for merge in sheet.merges:
            self.merge(merge)

    def _spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MOST_CELLS:
            raise too_many(T("cells"), MOST_CELLS)


def check_column(index: int) -> None:
    """Refuse the file if a column, counted from 0, lies beyond the limit."""
    if index >= MOST_COLUMNS:
        raise too_many(T("columns"), MOST_COLUMNS)


def put(cells: list[Cell], column: int, value: Cell) -> None:
    """Set a cell of a row that is being built from left to right."""
    if value is None:
        return
    if column != len(cells) or column >= MOST_COLUMNS:
        check_column(column)
        if column < len(cells):
            raise damaged()
        cells.extend([None] * (column - len(cells)))
    cells.append(value)


def put_below(sheet: Sheet, part: Sheet) -> None:
    """Add the rows of one sheet under those of another."""
    down = len(sheet.rows)
    sheet.rows.extend(part.rows)
    sheet.merges.extend(merge._replace(top=merge.top + down, bottom=merge.bottom + down) for merge in part.merges)
    sheet.struck.update((row + down, column) for row, column in part.struck)
    sheet.hidden_rows.update(row + down for row in part.hidden_rows)


def text_cell(text: str) -> str | None:
    """A text without the space around it, or None if nothing is left. One that is too long refuses the file."""
    if len(text) > MOST_CELL_CHARACTERS:
        raise too_many(T("characters in one cell"), MOST_CELL_CHARACTERS)
    return text.strip().strip("\u200b\ufeff") or None


def shown(cell: Cell) -> str:
    """A cell as text, much as a spreadsheet would show it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:02g}"
    return cell.shown if cell else ""


def row_shown(cells: list[Cell]) -> str:
    """A row's filled cells on one line, cut short to be quoted in a message."""
    return " | ".join(shown(cell) for cell in cells if cell is not None)[:200]
