"""What became of each cell of a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from wharfsite.text import T, Text


class Use(StrEnum):
    """What a cell was used for. Furniture is a form's titles, totals and signatures, and any column not needed."""

    READ = "read"
    COMPARED = "compared"
    HEADING = "heading"
    FURNITURE = "furniture"
    SET_ASIDE = "set-aside"
    OPEN = "open"  # nothing has accounted for it yet


USES = {
    Use.READ: T("Read"),
    Use.COMPARED: T("Compared with our figures"),
    Use.HEADING: T("Heading"),
    Use.FURNITURE: T("Not needed"),
    Use.SET_ASIDE: T("Left out at your word"),
    Use.OPEN: T("Not settled"),
}
_STRONGEST_FIRST = (Use.READ, Use.COMPARED, Use.HEADING, Use.SET_ASIDE, Use.FURNITURE, Use.OPEN)


@dataclass(frozen=True)
class Taken:
    """What a column or a cell was taken for."""

    use: Use
    label: Text


@dataclass
class TableEntry:
    """One table of a sheet. Rows count from 1 and columns from 0.

    Answering `key` followed by a column's letter with one of `options` changes what that column is taken for.
    """

    sheet: str
    key: str
    options: Mapping[str, Text]
    heading_rows: list[int] = field(default_factory=list)
    rows: set[int] = field(default_factory=set)
    columns: dict[int, Taken] = field(default_factory=dict)


@dataclass
class Ledger:
    """The use of every cell, kept by table, row or sheet wherever the cells share one."""

    tables: list[TableEntry] = field(default_factory=list)
    cells: dict[tuple[str, int, int], Taken] = field(default_factory=dict)  # fields above a table
    rows: dict[tuple[str, int], Taken] = field(default_factory=dict)  # those that are not data
    sheets: dict[str, Use] = field(default_factory=dict)  # those that were not read

    def use_of(self, sheet: str, row: int, column: int) -> Use:
        """A sheet that is read as two kinds of table gives a cell two uses. The stronger counts."""
        if cell := self.cells.get((sheet, row, column)):
            return cell.use
        skipped = self.rows.get((sheet, row))
        if skipped and skipped.use == Use.SET_ASIDE:
            return Use.SET_ASIDE
        outside_tables = skipped.use if skipped else self.sheets.get(sheet, Use.OPEN)
        uses = {outside_tables}
        for table in self.tables:
            if table.sheet != sheet:
                continue
            if row in table.rows and column in table.columns:
                uses.add(table.columns[column].use)
            elif row in table.heading_rows:
                uses.add(Use.HEADING)
        return min(uses, key=_STRONGEST_FIRST.index)
