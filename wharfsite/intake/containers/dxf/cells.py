"""The texts that fall in each cell of a drawn table, made into values."""

from collections import defaultdict
from itertools import pairwise

from wharfsite.intake.containers.dxf.page import Piece, in_lines
from wharfsite.intake.containers.dxf.wording import has_digit
from wharfsite.intake.containers.striking import Content, Run, content_of
from wharfsite.intake.sheets import MOST_CELLS, Faulty, Merge, Sheet, check_column, put, too_many
from wharfsite.text import T

_TOUCHING = 0.6  # in text heights: the widest gap between two parts of one word

Position = tuple[int, int]


class Cells:
    """A table's cells by (row, column), while texts are put into them."""

    def __init__(self) -> None:
        self.merges: list[Merge] = []
        self._pieces: dict[Position, list[Piece]] = defaultdict(list)
        self._doubtful: dict[Position, Piece] = {}

    def add(self, position: Position, piece: Piece) -> None:
        """Put a text into its cell."""
        self._pieces[position].append(piece)

    def doubt(self, position: Position, piece: Piece) -> None:
        """Make a cell faulty, because this text may or may not belong to it."""
        self._doubtful[position] = piece

    def is_empty(self, position: Position) -> bool:
        """Whether no text has been put there."""
        return position not in self._pieces

    def sheet(self, rows: int) -> Sheet:
        """The values, in a sheet of so many rows."""
        positions = sorted(self._pieces.keys() | self._doubtful.keys())
        columns = max((column for _, column in positions), default=0) + 1
        check_column(columns - 1)
        if rows * columns > MOST_CELLS:
            raise too_many(T("cells"), MOST_CELLS)
        sheet = Sheet(rows=[[] for _ in range(rows)], merges=self.merges)
        for position in positions:
            if position in self._doubtful:
                value, struck = Content(_unplaced(self._doubtful[position].text))
            else:
                value, struck = _content(self._pieces[position])
            row, column = position
            put(sheet.rows[row], column, value)
            if struck:
                sheet.struck.add(position)
        return sheet


def _unplaced(text: str) -> Faulty:
    return Faulty(T("The drawing does not show clearly which cell “{text}” belongs to.", text=text[:40]), text)


def _content(pieces: list[Piece]) -> Content:
    """A cell's texts joined in reading order, or a fault if two of them are rival values."""
    if len(pieces) == 1:
        return content_of(pieces[0].label.runs)
    runs: list[Run] = []
    for line in map(_without_copies, in_lines(pieces)):
        runs += line[0].label.runs
        for before, piece in pairwise(line):
            if _are_rivals(before, piece):
                both = f"{before.text} | {piece.text}"
                cause = T("The drawing has more than one value in this cell: {texts}.", texts=both[:80])
                return Content(Faulty(cause, both))
            if piece.left - before.right > _TOUCHING * piece.height and (before.text + piece.text).isascii():
                runs.append(Run(" ", struck=False))
            runs += piece.label.runs
        runs.append(Run("\n", struck=False))
    return content_of(runs)


def _without_copies(line: list[Piece]) -> list[Piece]:
    """A text that was pasted onto itself is seen once."""
    kept = line[:1]
    for piece in line[1:]:
        if piece.text != kept[-1].text or piece.x - kept[-1].x > piece.height / 4:
            kept.append(piece)
    return kept


def _are_rivals(before: Piece, piece: Piece) -> bool:
    """Whether two texts on a line are two values, or one lies over the other, so that they are not parts of one."""
    overlap = min(before.right, piece.right) - max(before.left, piece.left)
    shorter = min(before.right - before.left, piece.right - piece.left)
    return (has_digit(before.text) and has_digit(piece.text)) or overlap > 0.7 * shorter > 0
