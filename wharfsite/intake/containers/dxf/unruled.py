"""Tables with no lines between their cells. Rows and columns are told from where the texts stand."""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import chain, pairwise
from statistics import median_low

from wharfsite.intake.containers.dxf.cells import Cells, Position
from wharfsite.intake.containers.dxf.columns import Column, borders_of, columns_of
from wharfsite.intake.containers.dxf.headers import FIRST_ROW_WITHIN, Header, headers_on, upper_headings
from wharfsite.intake.containers.dxf.page import SAME_LINE, Page, Piece, Table, in_lines, level
from wharfsite.intake.containers.dxf.wording import (
    count_words,
    has_digit,
    is_figure,
    is_name_heading,
    is_title_block,
    is_word,
)
from wharfsite.intake.sheets import Merge

# In row pitches.
_NEXT_ROW_WITHIN = 1.8
_SHORT_ROW_WITHIN = 3.5
_ROW_AFTER_BLANKS_WITHIN = 10
_ON_A_ROW = 0.25
_BETWEEN_ROWS = 0.7

_SHARE_IN_COLUMNS = 0.75
_SHORTEST_NOTE = 8  # characters

Line = list[Piece]


def unruled_tables(page: Page) -> list[Table]:
    """The tables that stand under a line of headings among the page's free texts, which they take."""
    tables = []
    tried: set[Piece] = set()
    for word in page.upright:
        if word in tried or not page.is_free(word) or not is_word(word.text):
            continue
        near = page.within(word.y - SAME_LINE * word.height, word.y + SAME_LINE * word.height)
        line = [piece for piece in near if 0.5 <= piece.height / word.height <= 2]
        tried.update(line)
        for header in headers_on(line, page):
            if table := _table(header, page):
                tables.append(table)
    return tables


def _table(header: Header, page: Page) -> Table | None:
    lines = _body(header, page)
    upper = upper_headings(header, page)
    pieces = [*upper, *header.headings, *chain.from_iterable(lines)]
    if not lines or is_title_block([piece.text for piece in pieces]):
        return None
    columns = columns_of(header.headings, _without_notes(lines))
    if sum(column.heading is not None and len(column.pieces) > 1 for column in columns) < 2:
        return None
    page.take(pieces)
    cells = Cells()
    header_rows = _put_header(cells, columns, upper, header)
    rows = _put_body(cells, columns, lines, header_rows)
    top = min(piece.y for piece in pieces) - header.height / 2
    bottom = level(lines[-1]) + header.height / 2
    return Table(cells.sheet(rows), header.left, header.right, top, bottom, borders_of(columns), header.height)


def _without_notes(lines: list[Line]) -> list[Piece]:
    """A note runs across the columns, and would join them."""
    return [piece for line in lines if not _is_note(line) for piece in line]


def _is_note(line: Line) -> bool:
    return len(line) == 1 and len(line[0].text) >= _SHORTEST_NOTE and sum(map(str.isalpha, line[0].text)) > 3


def _body(header: Header, page: Page) -> list[Line]:
    """The lines under a header, down to a wide gap or another header."""
    below = page.within(header.y + SAME_LINE * header.height, float("inf"), header.left, header.right)
    lines: list[Line] = []
    last_y = header.y
    pitch = 0.0
    for line in in_lines(below):
        gap = level(line) - last_y
        if lines:
            if gap > _NEXT_ROW_WITHIN * pitch:
                page.effort.spend(len(line) * sum(map(len, lines[-3:])))
            if _ends_table(line, gap / pitch, header, lines):
                break
        elif gap > FIRST_ROW_WITHIN * header.height:
            break
        if len(lines) < 2:  # the first two gaps set the pitch
            pitch = max(pitch, gap)
        lines.append(line)
        last_y += gap
    while lines and _is_lone_text(lines[-1]):
        lines.pop()
    return lines


def _is_lone_text(line: Line) -> bool:
    """Whether a line is one word or note, which at a table's foot is a caption and no row."""
    return len(line) == 1 and (is_word(line[0].text) or _is_note(line))


def _ends_table(line: Line, pitches_below: float, header: Header, above: list[Line]) -> bool:
    """Whether a line is another header, or comes after a gap and is unlike the rows `above`."""
    texts = [piece.text for piece in line]
    if is_name_heading(texts[0]) and count_words(texts) >= 2:
        return True
    if pitches_below <= _NEXT_ROW_WITHIN:
        return False
    is_full = len(line) >= len(header.headings) / 2
    is_row = any(map(has_digit, texts)) and (is_full or pitches_below < _SHORT_ROW_WITHIN)
    if not is_row or pitches_below > _ROW_AFTER_BLANKS_WITHIN:
        return True
    return _is_unlike(line, header, above)


def _is_unlike(line: Line, header: Header, above: list[Line]) -> bool:
    """Whether a line lacks the figures that the last row had, or too few of its texts stand in the columns."""
    if any(is_figure(piece.text) for piece in above[-1]) and not any(is_figure(piece.text) for piece in line):
        return True
    earlier = [*header.headings, *chain.from_iterable(above[-3:])]
    in_columns = sum(
        any(piece.left <= other.right and other.left <= piece.right for other in earlier) for piece in line
    )
    return in_columns < _SHARE_IN_COLUMNS * len(line)


def _put_header(cells: Cells, columns: list[Column], upper: list[Piece], header: Header) -> int:
    """Give the count of the header's rows."""
    lowest = 1 if upper else 0
    for index, column in enumerate(columns):
        if column.heading:
            is_raised = header.y - column.heading.y > SAME_LINE * header.height
            row = 0 if is_raised else lowest
            cells.add((row, index), column.heading)
            if is_raised and upper:
                cells.merges.append(Merge(0, index, 1, index))
    for piece, span in zip(upper, _spans(upper, columns), strict=True):
        cells.add((0, span[0]), piece)
        if len(span) > 1:
            cells.merges.append(Merge(0, span[0], 0, span[-1]))
    return lowest + 1


def _spans(upper: list[Piece], columns: list[Column]) -> list[range]:
    """Where the lower headings repeat (X Y X Y), each upper one has a repeat. Otherwise it has what it stands over."""
    borders = borders_of(columns)
    spans = [range(bisect_right(borders, piece.left), bisect_right(borders, piece.right) + 1) for piece in upper]
    texts = [column.heading.text if column.heading else "" for column in columns]
    for start, end in _repeats(texts):
        over = [index for index, span in enumerate(spans) if span.start < end and span.stop > start]
        if len(over) == 1 and len(set(texts[start:end])) > 1:
            span = spans[over[0]]
            spans[over[0]] = range(min(start, span.start), max(end, span.stop))
    return spans


def _repeats(texts: list[str]) -> list[tuple[int, int]]:
    """The first column of each repeat of the headings, and the column after its last."""
    counts = Counter(texts)
    repeated = [index for index, text in enumerate(texts) if text and counts[text] > 1]
    if not repeated:
        return []
    starts = [index for index in repeated if texts[index] == texts[repeated[0]]]
    return list(pairwise([*starts, repeated[-1] + 1]))


def _put_body(cells: Cells, columns: list[Column], lines: list[Line], first_row: int) -> int:
    """Give the count of all rows. A text between rows or between columns puts the cells beside it in doubt."""
    levels, pitch = _row_levels(lines)
    borders = borders_of(columns)
    column_of = {piece: index for index, column in enumerate(columns) for piece in column.pieces}
    unclear = []
    # The loop runs for every cell, so its steps stay inline.
    for piece in chain.from_iterable(lines):
        column = column_of.get(piece, bisect_right(borders, piece.x))
        below = bisect_left(levels, piece.y)
        near = sorted({max(below - 1, 0), min(below, len(levels) - 1)}, key=lambda row: abs(levels[row] - piece.y))
        nearest = near[0]
        if abs(levels[nearest] - piece.y) > max(_ON_A_ROW * pitch, piece.height / 2):
            unclear.append((piece, [(first_row + row, column) for row in near]))
        elif columns[column].heading is None and piece in column_of:
            beside = [other for other in (column - 1, column + 1) if 0 <= other < len(columns)]
            unclear.append((piece, [(first_row + nearest, other) for other in (column, *beside)]))
        else:
            cells.add((first_row + nearest, column), piece)
    _put_in_doubt(cells, unclear)
    return first_row + len(levels)


def _put_in_doubt(cells: Cells, unclear: list[tuple[Piece, list[Position]]]) -> None:
    """Each text faults its likeliest cell, which is listed first, and any other of its cells that is empty."""
    for piece, positions in unclear:
        for position in positions:
            if position == positions[0] or cells.is_empty(position):
                cells.doubt(position, piece)


def _row_levels(lines: list[Line]) -> tuple[list[float], float]:
    """The y of each row, and the usual distance between rows. A sparse line close to a fuller one is no row."""
    most = max(map(len, lines))
    full = [level(line) for line in lines if len(line) > most / 2]
    gaps = sorted(lower - upper for upper, lower in pairwise(full))
    pitch = median_low(gaps) if gaps else 2 * lines[0][0].height
    levels = list(full)
    for line in lines:
        y = level(line)
        below = bisect_left(full, y)
        if all(abs(other - y) >= _BETWEEN_ROWS * pitch for other in full[max(below - 1, 0) : below + 1]):
            levels.append(y)
    return sorted(levels), pitch
