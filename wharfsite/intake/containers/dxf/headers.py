"""The line of headings by which a table with no lines is found."""

import math
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from wharfsite.intake.containers.dxf.page import SAME_LINE, Page, Piece, in_lines, level
from wharfsite.intake.containers.dxf.wording import count_words, has_digit, is_name_heading, is_word

# In text heights.
FIRST_ROW_WITHIN = 12
_SECOND_LINE_WITHIN = 1.3
_HEADER_DEPTH = 5
_ROWS_COMPARED = 30
_NARROW_COLUMN = 8
_WIDEST_COLUMN = 40

_TALLEST_RAISED = 1.3  # times the height of the line's text; a taller one is a title
_SHARE_IN_SAME_ROWS = 0.7
_WIDE_GAP = 2.5  # times the usual step from one heading to the next
_MARGIN = 0.75  # of that step, beyond the first and last headings


@dataclass
class Header:
    """`headings` has one text for each column. `y` is the level of the lowest line of them."""

    headings: list[Piece]
    y: float
    left: float
    right: float

    @property
    def height(self) -> float:
        """Of its text."""
        return median(piece.height for piece in self.headings)


def headers_on(line: list[Piece], page: Page) -> list[Header]:
    """The headers that a line of texts holds: none, one, or those of tables side by side."""
    words = _words(line)
    if not words:
        return []
    y = level(words)
    headings = sorted([*line, *_raised_headings(line, y, page)], key=lambda piece: piece.x)
    if count_words(piece.text for piece in headings) < 2:
        return []
    step = median(piece.x - before.x for before, piece in pairwise(headings))
    headers = _with_margins(_apart(headings, y, step, page), y, step)
    return [
        header for header in headers if _stands_over_figures(header, page) and not _goes_on_below(header, step, page)
    ]


def _with_margins(groups: list[list[Piece]], y: float, step: float) -> list[Header]:
    """A header for each group of headings. Its margins reach no further than halfway to the next group."""
    middles = [-math.inf, *((before[-1].right + group[0].left) / 2 for before, group in pairwise(groups)), math.inf]
    headers = []
    for group, (least, most) in zip(groups, pairwise(middles), strict=True):
        left = max(group[0].left - _MARGIN * step, least)
        right = min(group[-1].right + _MARGIN * step, most)
        headers.append(Header(group, y, left, right))
    return headers


def _words(pieces: list[Piece]) -> list[Piece]:
    return [piece for piece in pieces if is_word(piece.text)]


def _overlap(piece: Piece, other: Piece) -> bool:
    return piece.left - piece.height / 2 <= other.right and other.left <= piece.right + piece.height / 2


def _raised_headings(line: list[Piece], y: float, page: Page) -> list[Piece]:
    """In a header of two lines, the headings that stand higher up and have nothing but values beneath them."""
    height = median(piece.height for piece in line)
    below = page.within(y + SAME_LINE * height, y + _ROWS_COMPARED * height)
    above = _words(page.within(y - _HEADER_DEPTH * height, y - SAME_LINE * height))
    xs = sorted(piece.x for piece in line)
    least_step = min((x - before for before, x in pairwise(xs)), default=0)
    room = min(0.6 * least_step, _NARROW_COLUMN * height)
    raised: list[Piece] = []
    for piece in reversed(above):
        page.effort.spend(len(line) + len(raised) + len(below))
        if piece.height > _TALLEST_RAISED * height:
            continue
        if _has_a_column_to_itself(piece, xs, room, [*line, *raised], below):
            raised.append(piece)
    is_title = len(raised) == len(above) == 1
    return [] if is_title else raised


def _has_a_column_to_itself(
    piece: Piece, xs: list[float], room: float, headings: list[Piece], below: list[Piece]
) -> bool:
    """Whether a text is clear of the headings at `xs`. Between two of them, it must also have values beneath it."""
    if min(abs(piece.x - x) for x in xs) <= room or any(_overlap(piece, other) for other in headings):
        return False
    is_between = xs[0] < piece.x < xs[-1]
    return not is_between or any(_overlap(piece, other) for other in below)


def _apart(headings: list[Piece], y: float, step: float, page: Page) -> list[list[Piece]]:
    """Cut where another table begins. A wide gap alone is no sign of that, since a column may be wide."""
    height = median(piece.height for piece in headings)
    below = page.within(y + SAME_LINE * height, y + _ROWS_COMPARED * height)
    page.effort.spend(len(below) * len(headings))
    groups = [headings[:1]]
    rows = _levels_under(headings[0], below)
    for before, heading in pairwise(headings):
        own_rows = _levels_under(heading, below)
        page.effort.spend(len(own_rows) * len(rows))
        is_far = heading.x - before.x > min(_WIDE_GAP * step, _WIDEST_COLUMN * height)
        if _begins_a_table(heading, groups[-1], is_far, _rows_differ(own_rows, rows, height)):
            groups.append([])
            rows = []
        groups[-1].append(heading)
        rows += own_rows
    return groups


def _levels_under(heading: Piece, below: list[Piece]) -> list[float]:
    return [piece.y for piece in below if _overlap(heading, piece)]


def _rows_differ(own_rows: list[float], rows: list[float], height: float) -> bool:
    """Whether too few of a column's values are level with those of the columns to its left."""
    matched = sum(any(abs(own - row) <= SAME_LINE * height for row in rows) for own in own_rows)
    return matched < _SHARE_IN_SAME_ROWS * len(own_rows)


def _begins_a_table(heading: Piece, group: list[Piece], is_far: bool, rows_differ: bool) -> bool:
    """`group` has the headings of the table to its left."""
    if is_name_heading(heading.text):
        return heading.text == group[0].text or is_far or rows_differ
    is_stray = not is_word(heading.text) or not _words(group)
    return rows_differ and (is_far or is_stray)


def _goes_on_below(header: Header, step: float, page: Page) -> bool:
    """Whether a heading of two lines is centred on this line. The header is then found from the lower of the two."""
    reach = _SECOND_LINE_WITHIN * header.height
    near = page.within(header.y - reach, header.y + reach, header.left - step, header.right + step)
    higher = [piece for piece in near if header.y - piece.y > SAME_LINE * header.height]
    lower = [piece for piece in near if piece.y - header.y > SAME_LINE * header.height and is_word(piece.text)]
    page.effort.spend(len(higher) * len(lower))
    return any(_overlap(piece, other) for piece in lower for other in higher)


def _stands_over_figures(header: Header, page: Page) -> bool:
    words = count_words(piece.text for piece in header.headings)
    if words < 2 or words < len(header.headings) / 3:
        return False
    top = header.y + SAME_LINE * header.height
    below = page.within(top, top + FIRST_ROW_WITHIN * header.height, header.left, header.right)
    first_row = next((line for line in in_lines(below) if len(line) > 1), [])
    figures = sum(has_digit(piece.text) and not is_word(piece.text) for piece in first_row)
    return figures >= max(len(first_row) / 3, 1)


def upper_headings(header: Header, page: Page) -> list[Piece]:
    """The texts that stand over the lowest line of a header of two lines, such as 实测坐标 over X and Y."""
    highest = min(piece.y for piece in header.headings)
    if header.y - highest <= SAME_LINE * header.height:
        return []
    # A heading that is centred on the header's height is as far below its top line as above its bottom one.
    above = page.within(2 * highest - header.y - SAME_LINE * header.height, header.y, header.left, header.right)
    others = in_lines(piece for piece in above if piece not in header.headings)
    return others[-1] if others else []
