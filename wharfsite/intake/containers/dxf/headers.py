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
    words = [piece for piece in line if is_word(piece.text)]
    if not words:
        return []
    y = level(words)
    headings = sorted([*line, *_raised_headings(line, y, page)], key=lambda piece: piece.x)
    if count_words(piece.text for piece in headings) < 2:
        return []
    step = median(piece.x - before.x for before, piece in pairwise(headings))
    groups = _apart(headings, y, step, page)
    middles = [-math.inf, *((before[-1].right + group[0].left) / 2 for before, group in pairwise(groups)), math.inf]
    headers = []
    for group, (least, most) in zip(groups, pairwise(middles), strict=True):
        left = max(group[0].left - _MARGIN * step, least)
        right = min(group[-1].right + _MARGIN * step, most)
        header = Header(group, y, left, right)
        if _stands_over_figures(header, page) and not _goes_on_below(header, step, page):
            headers.append(header)
    return headers


def _overlap(piece: Piece, other: Piece) -> bool:
    return piece.left - piece.height / 2 <= other.right and other.left <= piece.right + piece.height / 2


def _raised_headings(line: list[Piece], y: float, page: Page) -> list[Piece]:
    """In a header of two lines, the headings that stand higher up and have nothing but values beneath them."""
    height = median(piece.height for piece in line)
    below = page.within(y + SAME_LINE * height, y + _ROWS_COMPARED * height)
    above = page.within(y - _HEADER_DEPTH * height, y - SAME_LINE * height)
    above = [piece for piece in above if is_word(piece.text)]
    xs = sorted(piece.x for piece in line)
    least_step = min((x - before for before, x in pairwise(xs)), default=0)
    raised: list[Piece] = []
    for piece in reversed(above):
        page.effort.spend(len(line) + len(raised) + len(below))
        if piece.height > 1.3 * height:
            continue
        has_room = min(abs(piece.x - x) for x in xs) > min(0.6 * least_step, _NARROW_COLUMN * height)
        if has_room and not any(_overlap(piece, other) for other in (*line, *raised)):
            beneath = [other for other in below if _overlap(piece, other)]
            if beneath or not xs[0] < piece.x < xs[-1]:
                raised.append(piece)
    is_title = len(raised) == 1 and len(above) == 1
    return [] if is_title else raised


def _apart(headings: list[Piece], y: float, step: float, page: Page) -> list[list[Piece]]:
    """Cut where another table begins. A wide gap alone is no sign of that, since a column may be wide."""
    height = median(piece.height for piece in headings)
    below = page.within(y + SAME_LINE * height, y + _ROWS_COMPARED * height)
    page.effort.spend(len(below) * len(headings))
    groups = [headings[:1]]
    rows = [piece.y for piece in below if _overlap(headings[0], piece)]
    for before, heading in pairwise(headings):
        own_rows = [piece.y for piece in below if _overlap(heading, piece)]
        page.effort.spend(len(own_rows) * len(rows))
        matched = sum(any(abs(own - row) <= SAME_LINE * height for row in rows) for own in own_rows)
        rows_differ = matched < 0.7 * len(own_rows)
        is_far = heading.x - before.x > min(_WIDE_GAP * step, _WIDEST_COLUMN * height)
        begins = is_name_heading(heading.text)
        repeats = begins and heading.text == groups[-1][0].text
        is_stray = not is_word(heading.text) or not any(is_word(piece.text) for piece in groups[-1])
        if repeats or (is_far and begins) or (rows_differ and (is_far or begins or is_stray)):
            groups.append([])
            rows = []
        groups[-1].append(heading)
        rows += own_rows
    return groups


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
