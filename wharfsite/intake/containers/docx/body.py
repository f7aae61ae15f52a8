"""The body of a Word document, in one pass over its XML."""

from wharfsite.errors import BadInput
from wharfsite.intake.containers.archive import Attributes, LocalNames
from wharfsite.intake.containers.docx.numbering import Numbering
from wharfsite.intake.containers.docx.paragraphs import Paragraph, ParagraphReader
from wharfsite.intake.containers.docx.styles import Styles, is_on
from wharfsite.intake.containers.docx.tables import Block, Table, TableCell, TableRow, add_block
from wharfsite.intake.containers.striking import Run
from wharfsite.intake.sheets import (
    MOST_CELL_CHARACTERS,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    Sheet,
    check_column,
    damaged,
    too_many,
)
from wharfsite.text import T

_local = LocalNames()
_MOST_NESTED_TABLES = 20
_DELETIONS = frozenset(("del", "moveFrom"))
_NOT_TEXT = {
    *("drawing", "pict", "object", "txbxContent", "Choice"),  # the Fallback after a Choice has the same text
    *("rt", "tabs", "sectPr", "sdtEndPr"),
    *("rPrChange", "pPrChange", "tcPrChange", "trPrChange", "tblPrChange", "tblPrExChange", "tblGridChange"),
}
_TABLE_TAGS = frozenset(("gridCol", "gridBefore", "hidden", "tc", "gridSpan", "vMerge", "hMerge", "cellDel"))


class BodyReader:
    """Collects the document's rows from the elements that the parser hands it."""

    def __init__(self, styles: Styles, numbering: Numbering) -> None:
        self.document = Sheet()
        self.inner_tables: list[Sheet] = []
        self.has_table = False
        self.chunks: list[str] = []
        self._paragraphs = ParagraphReader(styles, numbering)
        self._path: list[str] = []
        self._passed_over_from: int | None = None  # the depth of the element whose content is not being read
        self._placeholder_from: int | None = None
        self._tables: list[Table] = []
        self._mark_deleted = False
        self._rows = 0
        self._cells = 0

    def start(self, name: str, attributes: Attributes) -> None:
        """Take in the start of an element."""
        tag = _local[name]
        self._path.append(tag)
        self.chunks.clear()
        if self._passed_over_from is not None:
            return
        named = _local.of(attributes) if attributes else attributes
        if tag in _NOT_TEXT or (tag == "rPr" and self._path[-2:-1] == ["sdtPr"]):
            self._passed_over_from = len(self._path)
        elif tag in _DELETIONS:
            self._start_deletion()
        elif tag in _TABLE_TAGS:
            self._start_in_table(self._tables[-1], tag, named)
        else:
            self._start_other(tag, named)

    def _start_other(self, tag: str, named: Attributes) -> None:
        if tag == "tbl":
            if len(self._tables) == _MOST_NESTED_TABLES:
                raise damaged()
            self._tables.append(Table(self.inner_tables))
        elif tag == "showingPlcHdr" and is_on(named.get("val", "1")) and self._placeholder_from is None:
            self._placeholder_from = len(self._path) - 2  # the depth of the content control
            self._paragraphs.is_placeholder = True
        elif tag == "altChunk":
            raise BadInput(T("Part of the document is in another format. Open it in Word and save it as docx."))
        else:
            self._paragraphs.start(tag, named)

    def _start_deletion(self) -> None:
        """What a tracked deletion applies to is told by where it stands."""
        if self._path[-3:-1] == ["tr", "trPr"]:
            self._passed_over_from = len(self._path) - 2
            self._tables[-1].row = TableRow()
        elif self._path[-3:-1] == ["pPr", "rPr"]:
            self._mark_deleted = True
        else:
            self._passed_over_from = len(self._path)

    def _start_in_table(self, table: Table, tag: str, named: Attributes) -> None:
        """Take in one of _TABLE_TAGS, with a case for each."""
        value = named.get("val")
        if tag == "tc":
            check_column(len(table.row.cells) // 4)
            table.row.cells.append(TableCell())
        elif tag == "gridCol" and len(table.widths_twips) < MOST_COLUMNS:
            table.widths_twips.append(_width_twips(named.get("w", "")))
        elif tag == "gridBefore":
            table.row.columns_before = _columns(value, least=0)
        elif tag == "hidden":
            table.row.hidden = is_on(value or "1")
        elif tag == "gridSpan":
            table.row.cells[-1].span = _columns(value, least=1)
        elif tag == "vMerge":
            table.row.cells[-1].starts_down = value == "restart"
            table.row.cells[-1].continues_above = value != "restart"
        elif tag == "hMerge":
            table.row.cells[-1].continues_left = value != "restart"
        elif tag == "cellDel":  # it keeps its place, so that no value moves into another column
            self._passed_over_from = len(self._path) - 2

    def end(self, name: str) -> None:
        """Take in the end of an element."""
        # This runs for every element of the document, so its cases stay inline.
        depth = len(self._path)
        tag = self._path.pop()
        if depth == self._placeholder_from:
            self._placeholder_from = None
            self._paragraphs.is_placeholder = False
        if self._passed_over_from is not None:
            if depth == self._passed_over_from:
                self._passed_over_from = None
        elif tag == "p":
            self._end_paragraph()
        elif tag == "tc":
            self._add_paragraph(self._paragraphs.finish())  # what a deleted mark left open
        elif tag == "tr":
            row = self._tables[-1].row
            self._count_row(row.columns_before + sum(cell.span for cell in row.cells))
            self._tables[-1].end_row()
        elif tag == "tbl":
            self._end_table()
        elif depth == 1 and self._paragraphs.open_fields:  # a field that never ends has hidden the text after it
            raise damaged()
        else:
            self._paragraphs.end(tag, self.chunks)

    def _end_paragraph(self) -> None:
        if self._mark_deleted:
            self._paragraphs.pass_deleted_mark()
            self._mark_deleted = False
            return
        is_covered = bool(self._tables) and self._tables[-1].row.cells[-1].continues_above
        self._add_paragraph(self._paragraphs.finish(counted=not is_covered))

    def _add_paragraph(self, paragraph: Paragraph) -> None:
        if paragraph.doubt or any(run.text.strip() for run in paragraph.runs):
            self._add(paragraph)

    def _end_table(self) -> None:
        table = self._tables.pop().finish()
        self.has_table = True
        values = [value for cells in table.rows for value in cells if value is not None]
        if self._tables and len(table.rows) == len(values) == 1 and isinstance(values[0], str):  # a box round a value
            self._add(Paragraph([Run(values[0], bool(table.struck))]))
        elif values:
            self._add(table)

    def _add(self, block: Block) -> None:
        if not self._tables:
            if isinstance(block, Paragraph):
                self._count_row(1)
            add_block(self.document, block)
            return
        blocks = self._tables[-1].row.cells[-1].blocks
        if len(blocks) == MOST_CELL_CHARACTERS:
            raise too_many(T("characters in one cell"), MOST_CELL_CHARACTERS)
        blocks.append(block)

    def _count_row(self, cells: int) -> None:
        self._rows += 1
        self._cells += cells
        if self._rows > MOST_ROWS:
            raise too_many(T("rows"), MOST_ROWS)
        if self._cells > MOST_CELLS:
            raise too_many(T("cells"), MOST_CELLS)


def _columns(value: str | None, least: int) -> int:
    count = max(int(value or least), least)
    check_column(count - 1)
    return count


def _width_twips(value: str) -> float:
    """A width that is not given in twips is taken to be ample."""
    return float(value) if value.isdecimal() and int(value) else 1000
