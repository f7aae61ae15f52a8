"""Where in a file each declared column is read from."""

from dataclasses import dataclass

from wharfsite.intake.headings import Heading
from wharfsite.intake.report import Place
from wharfsite.intake.sheets import Cell


@dataclass(frozen=True)
class Source:
    """Usually one column of the file; three for degrees, minutes and seconds; several for a column that gathers.

    A value that is stated once, above the table or in a heading, has no columns: it is `fixed`, and stands `at` a cell.
    """

    columns: tuple[int, ...]
    unit: str | None = None
    headings: tuple[Heading, ...] = ()  # one for each column, or for each fixed cell
    later: "Source | None" = None  # its figures replace these wherever it has any
    shared: bool = False  # the column is another's, and this value is picked out of its cells
    fixed: tuple[Cell, ...] = ()
    at: Place | None = None

    @property
    def in_turn(self) -> "list[Source]":
        """This, and each that supersedes it."""
        return [self, *self.later.in_turn] if self.later else [self]

    def cells_in(self, row: list[Cell]) -> list[Cell]:
        """One cell for each column, with None beyond the row's end; or the fixed cells, whatever the row."""
        if self.fixed:
            return list(self.fixed)
        return [row[index] if index < len(row) else None for index in self.columns]

    def place(self, sheet: str, row: int) -> Place:
        """Where a fault in a row's value is shown: at the fixed cell, or else in the first column."""
        return self.at or Place(sheet, row, self.columns[0])


Layout = dict[str, Source]


def columns_of(layout: Layout) -> set[int]:
    """Every column of the file that a layout reads."""
    columns: set[int] = set()
    for source in layout.values():
        for one in source.in_turn:
            columns.update(one.columns)
    return columns
