"""The columns of a table that has no lines, from where its texts overlap."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from wharfsite.intake.containers.dxf.page import Piece, in_lines
from wharfsite.intake.sheets import check_column

_NEAR = 3  # text heights
# The distance to one heading, as a share of that to the heading on the other side.
_FAR_NEARER = 0.35
_CLEARLY_NEARER = 0.6
_NOT_MUCH_FARTHER = 1.2


@dataclass(eq=False)
class Column:
    pieces: list[Piece]
    left: float
    right: float
    heading: Piece | None = None

    def distance(self, other: "Column") -> float:
        """From the middle of this column to that of the other's heading."""
        heading = other.heading or other
        return abs(self.left + self.right - heading.left - heading.right) / 2


def columns_of(headings: list[Piece], values: list[Piece]) -> list[Column]:
    """From left to right. A column that no heading clearly belongs to has none."""
    columns = []
    for column in _overlapping([*headings, *values], lambda piece: (piece.left, piece.right)):
        if _has_two_abreast(column):
            columns += _parted(column)
        else:
            columns.append(column)
    check_column(len(columns) - 1)
    heading_set = set(headings)
    for column in columns:
        column.heading = next((piece for piece in column.pieces if piece in heading_set), None)
    return _paired(columns)


def borders_of(columns: list[Column]) -> list[float]:
    """The x midway between each column and the next."""
    return [(before.right + column.left) / 2 for before, column in pairwise(columns)]


def _overlapping(pieces: list[Piece], extent: Callable[[Piece], tuple[float, float]]) -> list[Column]:
    columns: list[Column] = []
    for piece in sorted(pieces, key=extent):
        left, right = extent(piece)
        if columns and left <= columns[-1].right:
            columns[-1].pieces.append(piece)
            columns[-1].right = max(columns[-1].right, right)
        else:
            columns.append(Column([piece], left, right))
    return columns


def _has_two_abreast(column: Column) -> bool:
    return any(line[-1].x - line[0].x > line[0].height for line in in_lines(column.pieces))


def _parted(column: Column) -> list[Column]:
    """A long text has joined two columns, so only the ends by which the texts are set are compared."""
    return _overlapping(column.pieces, lambda piece: (piece.x - piece.height / 2, piece.x + piece.height / 2))


def _paired(columns: list[Column]) -> list[Column]:
    """A centred heading may miss values that are set to one side. Each pairing that is clear may settle the next."""
    headed = [column for column in columns if column.heading]
    loose = [column for column in columns if not column.heading]
    for column in [*loose, *reversed(loose)]:
        if column not in loose:
            continue
        after = bisect_left(headed, column.left, key=lambda other: other.left)
        if owner := _owner(column, headed[max(after - 1, 0) : after + 1]):
            loose.remove(column)
            owner.pieces += column.pieces
            owner.left = min(owner.left, column.left)
            owner.right = max(owner.right, column.right)
    return sorted([*headed, *loose], key=lambda column: column.left)


def _owner(column: Column, beside: list[Column]) -> Column | None:
    """Values cannot belong to a column that has others in the same rows."""
    possible = [other for other in beside if not _share_a_row(column, other)]
    if not possible:
        return None
    owner = min(possible, key=column.distance)
    rival = next((other for other in beside if other is not owner), None)
    if _is_near_enough(column, owner, rival, rival_is_possible=len(possible) > 1):
        return owner
    return None


def _is_near_enough(column: Column, owner: Column, rival: Column | None, rival_is_possible: bool) -> bool:
    """`rival` is the headed column on the other side. A heading with no values of its own may be farther off."""
    is_bare = len(owner.pieces) == 1
    if rival is None:
        return is_bare or column.distance(owner) < _NEAR * owner.pieces[0].height
    share = column.distance(owner) / (column.distance(rival) or 1)
    if not is_bare:
        return share <= _FAR_NEARER
    if not rival_is_possible and len(column.pieces) > 1:
        return share <= _NOT_MUCH_FARTHER
    return share <= _CLEARLY_NEARER


def _share_a_row(column: Column, other: Column) -> bool:
    return len(in_lines([*column.pieces, *other.pieces])) < len(in_lines(column.pieces)) + len(in_lines(other.pieces))
