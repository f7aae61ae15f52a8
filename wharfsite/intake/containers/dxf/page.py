"""A drawing turned so that text of one direction reads from left to right, with y counted downward."""

import cmath
import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

from wharfsite.errors import BadInput
from wharfsite.intake.containers.dxf.labels import Label
from wharfsite.intake.containers.dxf.shapes import Shapes
from wharfsite.intake.sheets import Sheet
from wharfsite.text import T

SAME_LINE = 0.6  # in text heights
_UPRIGHT_DEGREES = 5
_MOST_STEPS = 20_000_000


class Effort:
    """Bounds the search for tables, which a crowded drawing could draw out."""

    def __init__(self) -> None:
        self._steps = 0

    def spend(self, steps: int) -> None:
        """Count work that is about to be done."""
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise BadInput(T("The drawing is too crowded to search. Copy the table into a drawing of its own."))


@dataclass(eq=False, slots=True)
class Piece:
    """A label on the page. `y` is its mid-height; `x` is a point just inside it, at the end by which it is set."""

    label: Label
    text: str
    x: float
    y: float
    left: float
    right: float
    height: float
    upright: bool


@dataclass
class Table:
    """A table, and where it stands. `borders` are the x of the lines between its columns."""

    sheet: Sheet
    left: float
    right: float
    top: float
    bottom: float
    borders: list[float]
    text_height: float


class Page:
    """`taken` holds the labels that already belong to a table, of this page or of one turned another way."""

    def __init__(self, shapes: Shapes, degrees: float, taken: set[Label], effort: Effort) -> None:
        self.effort = effort
        effort.spend(4 * (len(shapes.labels) + len(shapes.lines)))
        self._taken = taken
        self._turn = cmath.rect(1, -math.radians(degrees))
        self.lines = [(self._turned(start), self._turned(end)) for start, end in shapes.lines]
        self._pieces = sorted((self._piece(label) for label in shapes.labels if label not in taken), key=lambda p: p.y)
        self._ys = [piece.y for piece in self._pieces]
        self.upright = [piece for piece in self._pieces if piece.upright]

    def _turned(self, point: complex) -> complex:
        return (point * self._turn).conjugate()

    def _piece(self, label: Label) -> Piece:
        if abs(cmath.phase(label.direction * self._turn)) > math.radians(_UPRIGHT_DEGREES):
            middle = self._turned(label.anchor + label.direction * label.width * (0.5 - label.alignment))
            x = middle.real  # a slanting text counts as a point at its middle
            return Piece(label, label.text, x, middle.imag, left=x, right=x, height=label.height, upright=False)
        anchor = self._turned(label.anchor)
        left = anchor.real - label.width * label.alignment
        x = anchor.real + min(label.width, label.height) * (0.5 - label.alignment)
        return Piece(label, label.text, x, anchor.imag, left, left + label.width, label.height, upright=True)

    def is_free(self, piece: Piece) -> bool:
        """Whether no table has taken it."""
        return piece.label not in self._taken

    def take(self, pieces: Iterable[Piece]) -> None:
        """Give these to a table."""
        self._taken.update(piece.label for piece in pieces)

    def within(self, top: float, bottom: float, left: float = -math.inf, right: float = math.inf) -> list[Piece]:
        """The free pieces in a rectangle, from the top down."""
        band = self._pieces[bisect_left(self._ys, top) : bisect_right(self._ys, bottom)]
        self.effort.spend(len(band) + 1)
        return [piece for piece in band if left <= piece.x <= right and piece.label not in self._taken]


def in_lines(pieces: Iterable[Piece]) -> list[list[Piece]]:
    """Pieces that stand at about the same height, from the top down and from left to right."""
    lines: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.y):
        if lines and piece.y - lines[-1][-1].y <= SAME_LINE * min(piece.height, lines[-1][-1].height):
            lines[-1].append(piece)
        else:
            lines.append([piece])
    return [sorted(line, key=lambda piece: piece.x) for line in lines]


def level(line: list[Piece]) -> float:
    """The y of a line of pieces."""
    return median(piece.y for piece in line)
