"""Where the tables are on a sheet: their header rows, and the rows below each header."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.headings import Heading, read_heading
from wharfsite.intake.sheets import Cell, Merge, Sheet
from wharfsite.intake.spelling import fold, is_number_like

_MOST_HEADER_ROWS = 4


@dataclass(frozen=True)
class Header:
    """Rows `top` to `bottom`, counted from 0. A table with no header has `bottom` just above `top`."""

    top: int
    bottom: int
    headings: tuple[Heading, ...]

    @property
    def keys(self) -> set[str]:
        return {heading.key for heading in self.headings if heading.key}


def has_figures(cells: Sequence[Cell], count: int = 2) -> bool:
    for cell in cells:
        if is_number_like(cell):
            count -= 1
            if not count:
                return True
    return False


def _is_label(cell: Cell) -> bool:
    """A text that could head a column. "Project: North Quay" is a field of the form, and "Date:" awaits one."""
    return isinstance(cell, str) and not is_number_like(cell) and ":" not in fold(cell).partition("(")[0]


class Finder:
    def __init__(self, sheet: Sheet, spec: TableSpec) -> None:
        self.rows, self.spec = sheet.rows, spec
        self.merges_from: dict[int, list[Merge]] = defaultdict(list)
        for merge in sheet.merges:
            self.merges_from[merge.top].append(merge)

    def headers(self) -> list[Header]:
        """Every run of rows that names at least two of the declared columns."""
        found: list[Header] = []
        floor = 0
        for index, cells in enumerate(self.rows):
            if index < floor or not cells or has_figures(cells) or not self._is_heading_row(index):
                continue
            header = self._around(index, floor)
            if len(header.keys) >= min(2, len(self.spec.columns)):
                found.append(header)
                floor = header.bottom + 1
        return found

    def guessed_header(self) -> Header | None:
        """For a table whose headings are all unknown: the row of words over the first row of figures, if any."""
        first = next((index for index, cells in enumerate(self.rows) if has_figures(cells)), None)
        if first is None:
            return None
        width = max(map(len, self.rows[first : first + 50]))
        above = next((index for index in range(first - 1, -1, -1) if self.rows[index]), None)
        if above is not None and sum(map(_is_label, self.rows[above])) >= max(2, width / 2):
            headings = self._around(above, 0).headings
            return Header(above, above, headings + (Heading(),) * (width - len(headings)))
        return Header(first, first - 1, (Heading(),) * width)

    def _alone(self, index: int) -> list[Heading]:
        return [read_heading(self.spec, (str(cell),)) for cell in self.rows[index] if _is_label(cell)]

    def _is_heading_row(self, index: int) -> bool:
        headings = self._alone(index)
        understood = sum(heading.understood and heading.sure for heading in headings)
        return understood >= 2 or (understood == 1 and len(headings) <= 3)

    def _joined_below(self, index: int) -> bool:
        """Whether a label in this row or just above is merged down into the next row."""
        return any(
            merge.bottom > index and merge.left < len(self.rows[top]) and _is_label(self.rows[top][merge.left])
            for top in range(max(index - _MOST_HEADER_ROWS + 2, 0), index + 1)
            for merge in self.merges_from.get(top, ())
        )

    def _around(self, index: int, floor: int) -> Header:
        """Go down to the header's last row, and then up again for as long as the rows above add to its meaning."""
        bottom = index
        while bottom + 1 < min(len(self.rows), index + _MOST_HEADER_ROWS) and self._continues(bottom):
            bottom += 1
        top = bottom
        while top > max(floor, bottom - _MOST_HEADER_ROWS + 1) and self._belongs(top - 1, bottom):
            top -= 1
        return Header(top, bottom, self._headings(top, bottom))

    def _continues(self, index: int) -> bool:
        below = self.rows[index + 1]
        if has_figures(below, 1):
            return False
        if self._joined_below(index):
            return True
        names = sum(isinstance(cell, str) and any(map(str.isdigit, cell)) for cell in below)
        understood = sum(heading.understood for heading in self._alone(index + 1))
        return understood > names and self._is_heading_row(index + 1) and below != self.rows[index]

    def _belongs(self, index: int, bottom: int) -> bool:
        cells, below = self.rows[index], self._headings(index + 1, bottom)
        if has_figures(cells) or not any(map(_is_label, cells)):
            return False
        if self._joined_below(index):
            return True
        for column, cell in enumerate(cells):
            heading = read_heading(self.spec, (str(cell),)) if _is_label(cell) else Heading()
            under = below[column] if column < len(below) else Heading()
            groups = heading.understood and heading.sure and heading.figures != Figures.UNSAID and not heading.key
            if groups or (heading.key and heading.sure and not under.key and (under.understood or not under.text)):
                return True
        repeated = any(count > 1 for key, count in Counter(heading.key for heading in below).items() if key)
        return repeated and sum(map(_is_label, cells)) >= 2

    def _headings(self, top: int, bottom: int) -> tuple[Heading, ...]:
        rows = self.rows[top : bottom + 1]
        merges = [merge for index in range(top, bottom + 1) for merge in self.merges_from.get(index, ())]
        width = max(map(len, rows))
        width = max([width, *(merge.right + 1 for merge in merges if merge.left < width > merge.right - 2)])
        grid = [[str(cell) if _is_label(cell) else "" for cell in row] + [""] * (width - len(row)) for row in rows]
        for merge in merges:
            line = grid[merge.top - top]
            for column in range(merge.left + 1, min(merge.right + 1, width)):
                line[column] = line[merge.left]
        unmerged = [
            level
            for level in range(len(grid) - 1)
            if not any(merge.right > merge.left for merge in self.merges_from.get(top + level, ()))
        ]
        return tuple(read_heading(self.spec, parts) for parts in _with_group_labels(grid, unmerged))


Parts = tuple[str, ...]


def _parts(grid: list[list[str]]) -> list[Parts]:
    return [tuple(dict.fromkeys(filter(None, texts))) for texts in zip(*grid, strict=True)]


def _with_group_labels(grid: list[list[str]], levels: list[int]) -> list[Parts]:
    """Where merges are lost, as in CSV, a group's label stands over only its first column, or its last.

    It is given to the rest of the group only if that tells all the like sub-headings apart. Otherwise a measured X
    could be paired with a design Y.
    """
    bare = _parts(grid)
    leaves = Counter(parts[-1] for parts in bare if parts)
    for step in (1, -1):
        lines = [line[::step] for line in grid]
        for level in levels:
            _spread(lines[level], lines[:level], lines[level + 1 :])
        spread = _parts(lines)[::step]
        alike = [parts for parts in spread if parts and leaves[parts[-1]] > 1]
        if len(set(alike)) == len(alike) and all(len(parts) > 1 for parts in alike):
            return spread
    return bare


def _spread(line: list[str], above: list[list[str]], below: list[list[str]]) -> None:
    for column in range(1, len(line)):
        same_group = all(row[column] == row[column - 1] for row in above)
        if not line[column] and same_group and all(any(row[c] for row in below) for c in (column - 1, column)):
            line[column] = line[column - 1]
