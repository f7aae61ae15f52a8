"""Cells that stand for the one above them: ditto marks and merges, and rows that come in design-and-measured pairs."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from wharfsite.intake.columns import Figures
from wharfsite.intake.sheets import Cell, Faulty, Sheet, shown
from wharfsite.intake.spelling import is_blank, squash
from wharfsite.text import T

DITTO_MARKS = frozenset(
    (
        "〃",
        "″",
        '"',
        "＂",
        "”",
        "“",
        "“”",
        "''",
        "’’",
        "′′",
        ",,",
        "々",
        "同上",
        "同前",
        "上同",
        "ditto",
        "Ditto",
        "do.",
        "-do-",
    )
)
_DEGREES = frozenset(("°", "º", "度", "′", "'", "分"))
_NOTHING_ABOVE = T("A ditto mark has no cell above it to repeat.")
_ROW_KINDS = {
    Figures.DESIGN: re.compile("(设计|理论|图纸)(值|坐标|尺寸|位置)?|design(ed)?|nominal"),
    Figures.MEASURED: re.compile(
        "(实测|实际|测量|竣工)(值|坐标|尺寸|位置)?|(本[次期]|实测)?(高程|标高)m?|measured|actual|asbuilt"
    ),
    Figures.DEVIATION: re.compile(
        "(偏差|偏位|差值|较差)值?(mm|m)?|(累计|本[次期])?沉降(量|值|速率)?(mm|mmd)?|deviation|difference|offset"
    ),
}


def has_dittos(cells: list[Cell]) -> bool:
    """Apart from the ″ that heads a column of seconds, after ° and ′."""
    return not DITTO_MARKS.isdisjoint(cells) and _DEGREES.isdisjoint(cells)


def without_dittos(cells: list[Cell], above: list[Cell] | None) -> list[Cell]:
    """The row with each ditto mark replaced by the cell of the row `above`, which has none left itself."""
    if not has_dittos(cells):
        return cells

    def repeated(column: int) -> Cell:
        if above is None or column >= len(above) or above[column] is None:
            return Faulty(_NOTHING_ABOVE, shown(cells[column]))
        return above[column]

    return [repeated(column) if cell in DITTO_MARKS else cell for column, cell in enumerate(cells)]


def with_cell(cells: list[Cell], column: int, cell: Cell) -> list[Cell]:
    """A copy of a row with one cell set, padded with blanks if the row ends before it."""
    return [*cells[:column], *[None] * (column - len(cells)), cell, *cells[column + 1 :]]


def fill_merges(sheet: Sheet, rows: dict[int, list[Cell]], columns: Collection[int]) -> None:
    """Give each of `rows`, which are by their numbers, the cells that are merged down into it from another of them."""
    filled_to: dict[int, int] = {}
    for top, left, bottom, _ in sorted(sheet.merges):
        first = rows.get(top + 1, [])
        if left in columns and left < len(first) and top > filled_to.get(left, -1):
            filled_to[left] = bottom
            for number in range(top + 2, min(bottom + 1, len(sheet.rows)) + 1):
                if number in rows:
                    rows[number] = with_cell(rows[number], left, first[left])


def carry_down(rows: dict[int, list[Cell]], columns: Sequence[int]) -> int:
    """Where the first of `columns` is blank, as when a merge is lost, fill their blanks from above. Gives a count."""
    count = 0
    for number_above, number in pairwise(rows):
        cells = rows[number]
        above = rows[number_above]
        lead = columns[0]
        if lead < len(cells) and cells[lead] is not None:
            continue
        if lead < len(above) and above[lead] is not None:
            count += 1
            rows[number] = _with_blanks_filled(cells, above, columns)
    return count


def _with_blanks_filled(cells: list[Cell], above: list[Cell], columns: Sequence[int]) -> list[Cell]:
    for index in columns:
        is_empty = index >= len(cells) or cells[index] is None
        if is_empty and index < len(above):
            cells = with_cell(cells, index, above[index])
    return cells


def kind_of_lead_row(cell: Cell) -> Figures | None:
    """Whether a row that is named so holds the design values or the limits of all the rows below it."""
    word = squash(shown(cell))
    if re.fullmatch("(允许|容许)偏差值?(mm)?|限值|tolerance|limit", word):
        return Figures.LIMIT
    return Figures.DESIGN if _ROW_KINDS[Figures.DESIGN].fullmatch(word.removesuffix("mm")) else None


def _kind_of_row(cells: list[Cell], column: int) -> Figures | None:
    word = squash(shown(cells[column])) if column < len(cells) else ""
    return next((figures for figures, pattern in _ROW_KINDS.items() if pattern.fullmatch(word)), None)


def pairing_column(sample: Sequence[list[Cell]]) -> int | None:
    """The column that marks rows as 设计, 实测 or 偏差, or as 高程 and 沉降, if a table's rows alternate so."""
    for column in range(max(map(len, sample), default=0)):
        kinds = [_kind_of_row(cells, column) for cells in sample]
        alternates = Figures.MEASURED in kinds and (Figures.DESIGN in kinds or Figures.DEVIATION in kinds)
        if alternates and kinds.count(None) <= len(kinds) / 4:
            return column
    return None


@dataclass
class RowGroup:
    """The rows of one pile or element, by their numbers."""

    numbers: dict[Figures, list[int]] = field(default_factory=dict)


def row_groups(rows: dict[int, list[Cell]], column: int, naming: Collection[int]) -> list[RowGroup]:
    """A group ends where the kind of row that opened it comes again, or where one of the `naming` columns changes."""
    groups: list[RowGroup] = []
    names: dict[int, Cell] = {}  # of the open group, by column
    # This runs for every row of the table, so its steps stay inline.
    for number, cells in rows.items():
        kind = _kind_of_row(cells, column) or Figures.UNSAID
        own = {index: cells[index] for index in naming if index < len(cells) and not is_blank(cells[index])}
        is_renamed = any(names.get(index, cell) != cell for index, cell in own.items())
        opener = next(iter(groups[-1].numbers)) if groups else kind
        if kind == opener or is_renamed or Figures.UNSAID in (kind, opener):
            groups.append(RowGroup())
            names = {}
        names |= own
        groups[-1].numbers.setdefault(kind, []).append(number)
    return groups
