"""A page of a sheet as the preview shows it: each cell with what became of it, and each fault in its place."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from wharfsite.intake.ledger import USES, TableEntry, Taken, Use
from wharfsite.intake.report import Place, Question, Report, column_letter
from wharfsite.intake.sheets import Sheet, shown
from wharfsite.text import Text

PAGE_ROWS = 40
_LONGEST_SHOWN = 80
_MOST_REPEATED_HEADINGS = 4
_MOST_FAULTS_IN_A_ROW = 5


@dataclass(frozen=True)
class GridCell:
    """`control` is the key of its column's choice, if it is a heading."""

    cell: str
    text: str
    use: Use
    is_faulty: bool
    is_struck: bool
    across: int = 1
    control: str = ""


@dataclass(frozen=True)
class GridColumn:
    """Answering `key` with one of `options` changes what the column is taken for."""

    letter: str
    use: Use
    taken_for: Text
    key: str
    options: Mapping[str, Text]


@dataclass(frozen=True)
class GridRow:
    """`columns` are those of a table that starts at this row."""

    number: int
    cells: list[GridCell]
    faults: list[Text]
    columns: list[GridColumn]


@dataclass(frozen=True)
class Grid:
    """One page. `sheet` indexes the names in `sheets`, and `page` counts from 1 to `pages`."""

    sheet: int
    sheets: list[str]
    page: int
    pages: int
    letters: list[str]
    rows: list[GridRow]


def grid_of(sheets: list[Sheet], report: Report, sheet: int | None = None, page: int | None = None) -> Grid:
    """Sheets count from 0 and pages from 1. Without them, it opens at the first fault, or else at the first table."""
    names = [one.name for one in sheets]
    faults = [fault.place for fault in report.faults if fault.place.row and fault.place.sheet in names]
    if sheet is None or not 0 <= sheet < len(sheets):
        sheet = _opening_sheet(names, faults, report.ledger.tables)
    shown_sheet = sheets[sheet]
    row_count = len(shown_sheet.rows)
    pages = max(math.ceil(row_count / PAGE_ROWS), 1)
    if page is None:
        page = _opening_page(shown_sheet.name, faults)
    page = min(max(page, 1), pages)
    indices = range((page - 1) * PAGE_ROWS, min(page * PAGE_ROWS, row_count))
    drawer = _Drawer(shown_sheet, report, indices)
    letters = [column_letter(index) for index in range(drawer.width)]
    return Grid(sheet, names, page, pages, letters, drawer.rows())


def _opening_sheet(names: list[str], faults: list[Place], tables: list[TableEntry]) -> int:
    if faults:
        return names.index(faults[0].sheet)
    if tables:
        return names.index(tables[0].sheet)
    return 0


def _opening_page(sheet: str, faults: list[Place]) -> int:
    first_fault = next((place.row for place in faults if place.sheet == sheet), None)
    return ((first_fault or 1) - 1) // PAGE_ROWS + 1


class _Drawer:
    """Draws the rows at `indices`, under the first table's headings if those are on an earlier page."""

    def __init__(self, sheet: Sheet, report: Report, indices: range) -> None:
        self.sheet = sheet
        self.ledger = report.ledger
        self.tables = [table for table in report.ledger.tables if table.sheet == sheet.name]
        self.indices = [*self._headings_before(indices.start), *indices]
        self.width = max((len(sheet.rows[index]) for index in self.indices), default=0)
        self.faults: dict[int, list[Text]] = defaultdict(list)  # by row number
        self.faulty: set[tuple[int, int | None]] = set()  # (row number, column), with None for the whole row
        self._take_faults(report)
        self.spans: dict[tuple[int, int], int] = {}
        self.covered: set[tuple[int, int]] = set()
        self._take_merges()

    def _headings_before(self, start: int) -> list[int]:
        """The indices of the first header's rows that lie above the page."""
        if not self.tables:
            return []
        numbers = self.tables[0].heading_rows
        return [number - 1 for number in numbers if number <= start and number < numbers[0] + _MOST_REPEATED_HEADINGS]

    def _take_faults(self, report: Report) -> None:
        for fault in report.faults:
            place = fault.place
            if place.sheet != self.sheet.name or not place.row:
                continue
            self.faults[place.row].append(fault.cause)
            is_about_a_column = isinstance(fault, Question) and place.column is None
            if not is_about_a_column:
                self.faulty.add((place.row, place.column))

    def _take_merges(self) -> None:
        """Across only. A cell that is merged down is drawn once, so that notes can stand between the rows."""
        drawn = set(self.indices)
        for top, left, _, right in self.sheet.merges:
            if top not in drawn:
                continue
            right = min(right, self.width - 1)
            is_empty = all(cell is None for cell in self.sheet.rows[top][left + 1 : right + 1])
            if (
                right > left
                and is_empty
                and self.covered.isdisjoint((top, column) for column in range(left, right + 1))
            ):
                self.spans[top, left] = right - left + 1
                self.covered.update((top, column) for column in range(left + 1, right + 1))

    def rows(self) -> list[GridRow]:
        rows = []
        introduced: set[int] = set()
        for index in self.indices:
            number = index + 1
            table = next((one for one in self.tables if number in one.heading_rows or number in one.rows), None)
            is_first = table is not None and id(table) not in introduced
            introduced.add(id(table))
            cells = [
                self._cell(index, column, table) for column in range(self.width) if (index, column) not in self.covered
            ]
            columns = self._columns(table) if table and is_first else []
            rows.append(GridRow(number, cells, self.faults[number][:_MOST_FAULTS_IN_A_ROW], columns))
        return rows

    def _cell(self, index: int, column: int, table: TableEntry | None) -> GridCell:
        cells = self.sheet.rows[index]
        number = index + 1
        text = shown(cells[column])[:_LONGEST_SHOWN] if column < len(cells) else ""
        is_faulty = not self.faulty.isdisjoint(((number, column), (number, None)))
        use = self.ledger.use_of(self.sheet.name, number, column)
        control = table.key + column_letter(column) if table and number in table.heading_rows else ""
        across = self.spans.get((index, column), 1)
        is_struck = (index, column) in self.sheet.struck
        return GridCell(f"{column_letter(column)}{number}", text, use, is_faulty, is_struck, across, control=control)

    def _columns(self, table: TableEntry) -> list[GridColumn]:
        columns = []
        for index in range(self.width):
            taken = table.columns.get(index, Taken(Use.OPEN, USES[Use.OPEN]))
            letter = column_letter(index)
            columns.append(GridColumn(letter, taken.use, taken.label, table.key + letter, table.options))
        return columns
