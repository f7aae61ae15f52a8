"""The lines of text just above and below a drawn table: its title, its units, its notes, a row that was added."""

from bisect import bisect_right

from wharfsite.intake.containers.dxf.cells import Cells
from wharfsite.intake.containers.dxf.page import Page, Piece, Table, in_lines, level
from wharfsite.intake.sheets import Sheet, put_below

_NEXT_LINE_WITHIN = 4  # text heights
_MOST_LINES_ABOVE = 4
_MOST_LINES_BELOW = 100


def with_captions(tables: list[Table], page: Page) -> list[tuple[str, Sheet]]:
    """Each table's title and its sheet, from left to right. A line between two tables goes to the lower one."""
    tables = sorted(tables, key=lambda table: (round(table.left / table.text_height / 10), table.top))
    titled = []
    for table in tables:
        above = _lines_beside(table, page, table.top, -_MOST_LINES_ABOVE)[::-1]
        sheet = _as_rows(above, table)
        put_below(sheet, table.sheet)
        largest = max((piece for line in above for piece in line), key=lambda piece: piece.height, default=None)
        title = largest.text if largest else ""
        titled.append((title, sheet))
    for table, (_, sheet) in zip(tables, titled, strict=True):
        put_below(sheet, _as_rows(_lines_beside(table, page, table.bottom, _MOST_LINES_BELOW), table))
    return titled


def _lines_beside(table: Table, page: Page, edge: float, most_down: int) -> list[list[Piece]]:
    """Take the lines that follow closely on an edge, the nearest first. A negative count looks upward."""
    far = edge + most_down * 2 * _NEXT_LINE_WITHIN * table.text_height
    near = page.within(min(edge, far), max(edge, far), table.left - table.text_height, table.right)
    lines = sorted(in_lines(piece for piece in near if piece.upright), key=lambda line: abs(level(line) - edge))
    taken = []
    for line in lines[: abs(most_down)]:
        if abs(level(line) - edge) > _NEXT_LINE_WITHIN * max(table.text_height, line[0].height):
            break
        edge = level(line)
        page.take(line)
        taken.append(line)
    return taken


def _as_rows(lines: list[list[Piece]], table: Table) -> Sheet:
    """A text that is alone on its line begins the row. Several go into the columns that they stand over."""
    cells = Cells()
    for row, line in enumerate(lines):
        for piece in line:
            column = bisect_right(table.borders, piece.x) if len(line) > 1 else 0
            cells.add((row, column), piece)
    return cells.sheet(len(lines))
