"""Tables whose cells are drawn with lines."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise, product
from statistics import median

from wharfsite.intake.containers.dxf.boxes import Box, groups_of_boxes
from wharfsite.intake.containers.dxf.cells import Cells, Position
from wharfsite.intake.containers.dxf.page import Page, Piece, Table, in_lines, level
from wharfsite.intake.containers.dxf.wording import count_words, has_digit, is_figure, is_title_block
from wharfsite.intake.sheets import Merge, put_below

# In text heights.
_SAME_RULE = 0.3
_CLEAR_OF_A_RULE = 0.2
_TALLEST_USUAL_ROW = 6

_SHARE_INSIDE = 0.7
_NEAR_ITS_ALIGNMENT = 0.35  # of a cell's width
_MOST_HEADER_ROWS = 6
_MOST_CAPTION_ROWS = 2


def ruled_tables(page: Page) -> list[Table]:
    """The ruled tables among the page's free texts, which they take. A title block is taken and left out."""
    heights = sorted(piece.height for piece in page.upright)
    tables = []
    for group in groups_of_boxes(page, _SAME_RULE * heights[len(heights) // 4]):
        if len(group) <= 1:
            continue
        grids = [_Grid(band, page) for band in _bands(group)]
        for stack in _stacks(grids, page):
            if _is_table(stack):
                page.take(piece for grid in stack for piece in grid.pieces)
                tables.append(_table(stack))
    return tables


def _bands(boxes: list[Box]) -> list[list[Box]]:
    """Cut at each line across the whole width where the columns above and below have little in common."""
    strips: list[list[Box]] = []
    reach = boxes[0].top
    for box in boxes:
        if box.top >= reach:
            strips.append([])
        strips[-1].append(box)
        reach = max(reach, box.bottom)
    bands: list[list[Box]] = []
    above: set[float] = set()
    for strip in strips:
        borders = set(sorted({box.left for box in strip})[1:])
        fewer = min(len(above), len(borders))
        if not bands or (fewer and len(above & borders) <= fewer / 2):
            bands.append([])
            above = set()
        bands[-1] += strip
        above |= borders
    return bands


class _Grid:
    """Boxes on common rows and columns, and the texts that stand in them."""

    def __init__(self, boxes: list[Box], page: Page) -> None:
        self.effort = page.effort
        self._lay_out(boxes)
        around = page.within(self.ys[0], self.ys[-1], self.xs[0], self.xs[-1])
        self.pieces = [piece for piece in around if self._box_at(piece.x, piece.y) or self._is_in_a_hole(piece)]
        self._lay_out(self._with_unruled_rows(boxes))

    def _lay_out(self, boxes: list[Box]) -> None:
        self.xs = sorted({x for box in boxes for x in (box.left, box.right)})
        self.ys = sorted({y for box in boxes for y in (box.top, box.bottom)})
        self.extents: dict[Box, Merge] = {}
        self.boxes: dict[Position, Box] = {}
        for box in boxes:
            rows = range(bisect_left(self.ys, box.top), bisect_left(self.ys, box.bottom))
            columns = range(bisect_left(self.xs, box.left), bisect_left(self.xs, box.right))
            self.effort.spend(5 * len(rows) * len(columns))
            self.extents[box] = Merge(rows[0], columns[0], rows[-1], columns[-1])
            self.boxes.update(dict.fromkeys(product(rows, columns), box))

    def _position(self, x: float, y: float) -> Position:
        return bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1

    def _box_at(self, x: float, y: float) -> Box | None:
        return self.boxes.get(self._position(x, y))

    def _is_in_a_hole(self, piece: Piece) -> bool:
        """Whether it stands in a cell that a missing line has left open, and not beside a table of uneven outline."""
        row, column = self._position(piece.x, piece.y)
        in_grid = row < len(self.ys) - 1 and column < len(self.xs) - 1
        in_row = sum((row, other) in self.boxes for other in range(len(self.xs) - 1))
        in_column = (row - 1, column) in self.boxes or (row + 1, column) in self.boxes
        self.effort.spend(len(self.xs))
        return in_grid and in_column and 2 * in_row >= len(self.xs) - 1

    def _with_unruled_rows(self, boxes: list[Box]) -> list[Box]:
        """Where only the columns are ruled, a box holds a whole column of values. It is cut between their lines."""
        held = defaultdict(list)
        for piece in self.pieces:
            held[self._box_at(piece.x, piece.y)].append(piece)
        abreast = defaultdict(list)
        for box in boxes:
            abreast[box.top, box.bottom].append(box)
        cut = []
        for (top, bottom), row in abreast.items():
            filled = [held[box] for box in row if held[box]]
            ys = [top, *_cuts_between_lines(filled), bottom]
            cut += [box._replace(top=upper, bottom=lower) for box in row for upper, lower in pairwise(ys)]
        return cut

    def cells(self) -> Cells:
        """Each text in its cell. One that lies across a line puts the empty cells under its corners in doubt too."""
        cells = Cells()
        cells.merges = self._merges()
        unclear = []
        for piece in self.pieces:
            box = self._box_at(piece.x, piece.y)
            if box and _is_clearly_in(piece, box):
                cells.add(self._cell_at(piece.x, piece.y), piece)
            else:
                unclear.append(piece)
        for piece in unclear:
            cells.doubt(self._cell_at(piece.x, piece.y), piece)
            for x, y in product((piece.left, piece.right), (piece.y - piece.height / 2, piece.y + piece.height / 2)):
                if self._box_at(x, y) and cells.is_empty(self._cell_at(x, y)):
                    cells.doubt(self._cell_at(x, y), piece)
        return cells

    def _merges(self) -> list[Merge]:
        """The boxes that take in more than one row or column of the grid."""
        return [merge for merge in self.extents.values() if merge.top != merge.bottom or merge.left != merge.right]

    def _cell_at(self, x: float, y: float) -> Position:
        box = self._box_at(x, y)
        if box is None:
            return self._position(x, y)
        extent = self.extents[box]
        return extent.top, extent.left


def _cuts_between_lines(filled: list[list[Piece]]) -> list[float]:
    """The y between each line of text and the next, if the first box of a row and another each list values."""
    listing = [pieces for pieces in filled if _lists_values(pieces)]
    if len(listing) < 2 or listing[0] is not filled[0]:
        return []
    lines = in_lines(chain.from_iterable(filled))
    levels = [level(line) for line in lines]
    return [(upper + lower) / 2 for upper, lower in pairwise(levels)]


def _lists_values(pieces: list[Piece]) -> bool:
    return len(pieces) > 1 and len(in_lines(piece for piece in pieces if has_digit(piece.text))) > 1


def _is_clearly_in(piece: Piece, box: Box) -> bool:
    """A long text may run over its cell's side, if the end by which it is set is where that cell would have it."""
    if min(piece.y - box.top, box.bottom - piece.y) < _CLEAR_OF_A_RULE * piece.height:
        return False
    inside = min(piece.right, box.right) - max(piece.left, box.left)
    if inside >= _SHARE_INSIDE * (piece.right - piece.left):
        return True
    share_across = (piece.x - box.left) / (box.right - box.left)
    return abs(share_across - piece.label.alignment) <= _NEAR_ITS_ALIGNMENT


def _stacks(grids: list[_Grid], page: Page) -> Iterator[list[_Grid]]:
    """A band stays with the one above it if that is a mere caption, or has as many columns."""
    stack: list[_Grid] = []
    for grid in grids:
        if is_title_block([piece.text for piece in grid.pieces]):
            page.take(grid.pieces)
            continue
        if stack and len(stack[-1].xs) != len(grid.xs) and not _is_caption(stack[-1]):
            yield stack
            stack = []
        stack.append(grid)
    if stack:
        yield stack


def _is_caption(grid: _Grid) -> bool:
    return len(grid.ys) - 1 <= _MOST_CAPTION_ROWS and not any(is_figure(piece.text) for piece in grid.pieces)


def _is_table(stack: list[_Grid]) -> bool:
    """A plan's axes make boxes too, but large ones, with no headings and few plain figures."""
    pieces = [piece for grid in stack for piece in grid.pieces]
    upright = [piece for piece in pieces if piece.upright]
    if len(upright) <= len(pieces) / 2 or max(len(grid.xs) for grid in stack) < 3:
        return False
    return _has_headings(pieces) or _is_compact_with_figures(stack, pieces, upright)


def _has_headings(pieces: list[Piece]) -> bool:
    lines = in_lines(pieces)
    return len(lines) > 1 and any(count_words(piece.text for piece in line) >= 2 for line in lines[:_MOST_HEADER_ROWS])


def _is_compact_with_figures(stack: list[_Grid], pieces: list[Piece], upright: list[Piece]) -> bool:
    row_height = median(lower - upper for grid in stack for upper, lower in pairwise(grid.ys))
    is_compact = row_height <= _TALLEST_USUAL_ROW * median(piece.height for piece in upright)
    return is_compact and len(pieces) > 2 and sum(is_figure(piece.text) for piece in pieces) >= len(pieces) / 4


def _table(stack: list[_Grid]) -> Table:
    parts = [grid.cells().sheet(len(grid.ys) - 1) for grid in stack]
    sheet = parts[0]
    for part in parts[1:]:
        put_below(sheet, part)
    xs = max((grid.xs for grid in stack), key=len)
    text_height = median(piece.height for grid in stack for piece in grid.pieces)
    return Table(
        sheet,
        left=xs[0],
        right=xs[-1],
        top=stack[0].ys[0],
        bottom=stack[-1].ys[-1],
        borders=xs[1:-1],
        text_height=text_height,
    )
