"""Word's rows and cells, laid out on their table's grid (ECMA-376 Part 1, 17.4)."""

from dataclasses import dataclass, field
from itertools import accumulate

from wharfsite.intake.containers.docx.paragraphs import Paragraph
from wharfsite.intake.containers.striking import Content, Run, content_of
from wharfsite.intake.sheets import Cell, Faulty, Merge, Sheet, put, put_below, shown
from wharfsite.text import T

_SLIVER_TWIPS = 300  # about 5 mm, which is too narrow for a character and a cell's margins
_HOLDS_TABLE = Faulty(T("The cell holds a table of its own instead of a value."), "▦")

Block = Paragraph | Sheet


@dataclass
class TableCell:
    blocks: list[Block] = field(default_factory=list)
    span: int = 1
    starts_down: bool = False
    continues_above: bool = False
    continues_left: bool = False

    @property
    def tables(self) -> list[Sheet]:
        """The tables inside this cell."""
        return [block for block in self.blocks if isinstance(block, Sheet)]


@dataclass
class TableRow:
    cells: list[TableCell] = field(default_factory=list)
    columns_before: int = 0
    hidden: bool = False


def content_of_paragraphs(blocks: list[Block]) -> Content:
    """The text of a cell's paragraphs, each on a line of its own."""
    paragraphs = [block for block in blocks if isinstance(block, Paragraph)]
    runs: list[Run] = []
    for paragraph in paragraphs:
        runs += [*paragraph.runs, Run("\n", struck=False)]
    content = content_of(runs)
    doubt = next((paragraph.doubt for paragraph in paragraphs if paragraph.doubt), None)
    if doubt:
        return Content(Faulty(doubt, shown(content.value) or "?"), content.struck)
    return content


def add_block(sheet: Sheet, block: Block) -> None:
    """Add a table's rows to a sheet, or a paragraph as a row of one cell."""
    if isinstance(block, Sheet):
        put_below(sheet, block)
        return
    value, struck = content_of(block.runs)
    if struck:
        sheet.struck.add((len(sheet.rows), 0))
    if value is not None:
        sheet.rows.append([value])


class Table:
    """A table that is being read. Those that lie inside its rows of data are added to `inner_tables`."""

    def __init__(self, inner_tables: list[Sheet]) -> None:
        self.widths_twips: list[float] = []
        self.row = TableRow()
        self._inner_tables = inner_tables
        self._sheet = Sheet()
        self._above: dict[int, Merge] = {}  # by its left column, each cell that reaches down to the last row
        self._merges: dict[tuple[int, int], Merge] = {}
        self._is_frame = False

    def end_row(self) -> None:
        """Lay out the row that has just ended. One that only frames a table gives way to what it holds."""
        cells = _joined_across(self.row.cells)
        filled = [cell for cell in cells if cell.blocks]
        if len(filled) == 1 and filled[0].tables:
            for block in filled[0].blocks:
                add_block(self._sheet, block)
            self._above = {}
            self._is_frame = True
        else:
            self._lay_out(cells)
        self.row = TableRow()

    def _lay_out(self, cells: list[TableCell]) -> None:
        """Add a row to the sheet, with each cell in its grid column and merged as it says."""
        # The loop runs for every cell, so its steps stay inline.
        row = len(self._sheet.rows)
        column = self.row.columns_before
        values: list[Cell] = []
        reaching: dict[int, Merge] = {}
        for cell in cells:
            value, struck = self._content(cell)
            extent = Merge(row, column, row, column + cell.span - 1)
            above = self._above.get(column)
            if cell.continues_above and above and above.right == extent.right:
                extent = extent._replace(top=above.top)  # Word does not show the text of such a cell
            else:
                put(values, column, value)
                if struck:
                    self._sheet.struck.add((row, column))
            if extent.top < row or cell.span > 1:
                self._merges[extent.top, column] = extent
            if cell.starts_down or cell.continues_above:
                reaching[column] = extent
            column += cell.span
        self._above = reaching
        self._sheet.rows.append(values)
        if self.row.hidden and values:
            self._sheet.hidden_rows.add(row)

    def _content(self, cell: TableCell) -> Content:
        if not cell.tables:
            return content_of_paragraphs(cell.blocks)
        self._inner_tables.extend(cell.tables)
        return Content(_HOLDS_TABLE)

    def finish(self) -> Sheet:
        """The table's rows and merges."""
        self._sheet.merges.extend(self._merges.values())
        slivers = set() if self._is_frame else self._slivers()
        if not slivers:
            return self._sheet
        return _without_columns(self._sheet, slivers, len(self.widths_twips))

    def _slivers(self) -> set[int]:
        """Word adds a thin grid column wherever the borders of two rows do not quite meet. It is no column of data."""
        narrow = min(_SLIVER_TWIPS, max(self.widths_twips, default=0) / 3)
        slivers = {column for column, width in enumerate(self.widths_twips) if width < narrow}
        for row, cells in enumerate(self._sheet.rows):
            for column in [column for column in slivers if column < len(cells) and cells[column] is not None]:
                merge = self._merges.get((row, column))
                if merge is None or slivers.issuperset(range(column, merge.right + 1)):
                    slivers.discard(column)
        return slivers


def _joined_across(cells: list[TableCell]) -> list[TableCell]:
    joined: list[TableCell] = []
    for cell in cells:
        if cell.continues_left and joined:
            joined[-1].span += cell.span
        else:
            joined.append(cell)
    return joined


def _without_columns(sheet: Sheet, dropped: set[int], count: int) -> Sheet:
    """The sheet with some of its `count` columns taken out. A value in one moves to the next that is kept."""
    dropped_before = [0, *accumulate(int(column in dropped) for column in range(count))]

    def moved(column: int) -> int:
        return column - dropped_before[min(column, count)]

    narrowed = Sheet(hidden_rows=sheet.hidden_rows, struck={(row, moved(column)) for row, column in sheet.struck})
    for cells in sheet.rows:
        narrowed.rows.append([])
        for column, value in enumerate(cells):
            put(narrowed.rows[-1], moved(column), value)
    for top, left, bottom, right in sheet.merges:
        merge = Merge(top, moved(left), bottom, moved(right + 1) - 1)
        if merge.right > merge.left or (merge.right == merge.left and bottom > top):
            narrowed.merges.append(merge)
    return narrowed
