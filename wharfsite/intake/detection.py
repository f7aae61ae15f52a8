"""Where the tables are on a sheet: their header rows, and the rows below each header."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import zip_longest

from wharfsite.intake.columns import Figures, Kind, TableSpec
from wharfsite.intake.fields import fields_above, is_form_label, is_known_label, layout_of, named_by_sheet
from wharfsite.intake.filling import has_dittos, pairing_column
from wharfsite.intake.grouping import with_group_labels
from wharfsite.intake.headings import Heading, read_across, read_heading, slot_of
from wharfsite.intake.sheets import Cell, Merge, Sheet, shown
from wharfsite.intake.spelling import fold, is_number_like

_MOST_HEADER_ROWS = 4
_ROWS_SAMPLED = 50


@dataclass(frozen=True)
class Header:
    """Rows `top` to `bottom`, counted from 0. A table with no header has `bottom` just above `top`.

    `stated` are the keys that need no column, because a field above the table or the headings themselves give them.
    """

    top: int
    bottom: int
    headings: tuple[Heading, ...]
    stated: frozenset[str] = frozenset()

    @property
    def keys(self) -> set[str]:
        """Those of the declared columns and extras that its headings name."""
        return {heading.key for heading in self.headings if heading.key}


def has_figures(cells: Sequence[Cell], count: int = 2) -> bool:
    """Whether at least `count` of the cells look like figures."""
    for cell in cells:
        if is_number_like(cell):
            count -= 1
            if not count:
                return True
    return False


def _is_label(cell: Cell) -> bool:
    """A text that could head a column. "Project: North Quay" is a field of the form, and "Date:" awaits one."""
    return isinstance(cell, str) and not is_number_like(cell.lstrip("±≤≥")) and ":" not in fold(cell).partition("(")[0]


def _numbered(cells: list[Cell]) -> set[int]:
    """The columns of each run 1, 2, 3, as forms number the readings of an item."""
    filled = [column for column, cell in enumerate(cells) if cell is not None]
    texts = [shown(cells[column]) for column in filled]
    columns: set[int] = set()
    for start, text in enumerate(texts):
        if text != "1":
            continue
        length = 1
        while start + length < len(texts) and texts[start + length] == str(length + 1):
            length += 1
        if length > 1:
            columns.update(filled[start : start + length])
    return columns


def _heads_a_group(heading: Heading) -> bool:
    """Whether it is a word such as 实测, which names no column but says what the figures below it are."""
    return heading.understood and heading.sure and heading.figures != Figures.UNSAID and not heading.key


def _names_the_column(upper: Heading, under: Heading) -> bool:
    """Whether the upper heading names a column, and the one under it is blank or only adds a unit or the like."""
    if not upper.key or not upper.sure or under.key:
        return False
    return under.understood or not under.text


class Finder:
    """Looks for the headers of one kind of table on one sheet. Rows are given by their index, from 0."""

    def __init__(self, sheet: Sheet, spec: TableSpec) -> None:
        self.sheet = sheet
        self.rows = sheet.rows
        self.spec = spec
        self.takes_numbering = any(column.repeats for column in spec.columns)
        self.merges_from: dict[int, list[Merge]] = defaultdict(list)
        for merge in sheet.merges:
            self.merges_from[merge.top].append(merge)

    def headers(self) -> list[Header]:
        """Every run of rows that names at least two of the declared columns."""
        found: list[Header] = []
        floor = 0  # the first row below the last header found
        for index, cells in enumerate(self.rows):
            if index < floor or not cells or self._has_figures(index) or not self._is_heading_row(index):
                continue
            header = self._around(index, floor)
            if found and header.keys.isdisjoint(self.spec.by_key):
                continue  # a row of data may hold words such as 合格 and 上游, which can also be headings
            if len(header.keys) >= min(2, len(self.spec.columns)) and not self._is_fields(header):
                found.append(replace(header, stated=header.stated | self._stated_above(header, found)))
                floor = header.bottom + 1
        return found

    def _stated_above(self, header: Header, earlier: list[Header]) -> frozenset[str]:
        """The keys that the sheet's name and the fields above a header give."""
        if len(earlier) > 2:  # a header that is repeated on each page has the same fields each time
            return earlier[-1].stated
        fields = fields_above(self.sheet, self.spec, header.top)
        return frozenset(named_by_sheet(self.sheet, self.spec) | layout_of(fields, self.spec))

    def _is_fields(self, header: Header) -> bool:
        """Whether it is a row of boxes such as 桩号 | 1-1 | 日期 | 2026-03-04, where a value follows each label."""
        cells = [cell for cell in self.rows[header.top] if cell is not None]
        labels = [is_known_label(cell, self.spec) for cell in cells]
        has_values = any(any(map(str.isdigit, shown(cell))) for cell in cells[1::2])
        is_across = any(heading.member for heading in header.headings)
        return all(labels[::2]) and not any(labels[1::2]) and has_values and not is_across

    def guessed_header(self) -> Header | None:
        """For a table whose headings are all unknown: the row of words over the first row of figures, if any."""
        first = next((index for index, cells in enumerate(self.rows) if has_figures(cells)), None)
        if first is None:
            return None
        width = max(map(len, self.rows[first : first + _ROWS_SAMPLED]))
        above = next((index for index in range(first - 1, -1, -1) if self.rows[index]), None)
        if above is not None and sum(map(_is_label, self.rows[above])) >= max(2, width / 2):
            headings = self._around(above, 0).headings
            header = Header(above, above, headings + (Heading(),) * (width - len(headings)))
            return replace(header, stated=self._stated_above(header, []))
        return Header(first, first - 1, (Heading(),) * width)

    def _has_figures(self, index: int, count: int = 2) -> bool:
        """Apart from the numbers of readings, which a header may hold. A ditto mark is as good as a figure."""
        # This runs for every row of the sheet, so its steps stay inline.
        cells = self.rows[index]
        if self.takes_numbering and (numbered := _numbered(cells)):
            others = [cell for column, cell in enumerate(cells) if column not in numbered and cell is not None]
            known = sum(read_heading(self.spec, (shown(cell),)).understood for cell in others)
            if 2 * known > len(others) or not others:
                return has_figures(others, count)
        if self._dates_may_head:
            cells = [cell for cell in cells if not self._names_a_date(cell)]
        return has_figures(cells, count) or has_dittos(cells)

    def _labels(self, index: int) -> list[str]:
        """The row's cells as headings, with "" for each that cannot be one."""
        cells = self.rows[index]
        numbered = _numbered(cells) if self.takes_numbering else set()
        labels = [""] * len(cells)
        for column, cell in enumerate(cells):
            if _is_label(cell) or column in numbered or self._names_a_date(cell):
                labels[column] = shown(cell)
        return labels

    @cached_property
    def _dates_may_head(self) -> bool:
        return any(across.split(("2000-01-01",)) for across in self.spec.across)

    def _names_a_date(self, cell: Cell) -> bool:
        if not self._dates_may_head or not isinstance(cell, str | datetime):
            return False
        text = shown(cell)
        return text[:1].isdigit() and (not is_number_like(cell) or text.count(".") == 2)

    def _alone(self, index: int) -> list[Heading]:
        """The headings that a row would give with no other row above or below it."""
        return [read_heading(self.spec, (label,)) for label in self._labels(index) if label]

    def _is_heading_row(self, index: int) -> bool:
        """Two headings must be understood, or one in a short row."""
        headings = self._alone(index)
        understood = sum(heading.understood and heading.sure for heading in headings)
        if understood != 1:
            return understood >= 2
        return len(headings) <= 3 or self._names_anything_across(index, headings)

    def _names_anything_across(self, index: int, headings: list[Heading]) -> bool:
        """Whether a row, or one of sub-headings below it, names an item, point or date of a table laid out across."""
        if not self.spec.across:
            return False
        labels = [heading.parts for heading in headings]
        if index + 1 < len(self.rows) and self._starts_blank(index + 1):
            labels += [(label,) for label in self._labels(index + 1) if label]
        return any(read_across(self.spec, parts) for parts in labels)

    def _starts_blank(self, index: int) -> bool:
        return self.rows[index][:1] == [None]

    def _joined_below(self, index: int) -> bool:
        """Whether a label in this row or just above is merged down into the next row, and no further than a header."""
        for top in range(max(index - _MOST_HEADER_ROWS + 2, 0), index + 1):
            for merge in self.merges_from.get(top, ()):
                if index < merge.bottom < merge.top + _MOST_HEADER_ROWS and self._is_merged_label(merge):
                    return True
        return False

    def _is_merged_label(self, merge: Merge) -> bool:
        """A name that is merged down over rows of figures is no label."""
        cells = self.rows[merge.top]
        if merge.left >= len(cells) or not _is_label(cells[merge.left]):
            return False
        return merge.bottom >= len(self.rows) or not self._has_figures(merge.bottom)

    def _around(self, index: int, floor: int) -> Header:
        """Go down to the header's last row, and then up again for as long as the rows above add to its meaning."""
        bottom = index
        while bottom + 1 < min(len(self.rows), index + _MOST_HEADER_ROWS) and self._continues(index, bottom):
            bottom += 1
        top = bottom
        while top > max(floor, bottom - _MOST_HEADER_ROWS + 1) and self._belongs(top - 1, bottom):
            top -= 1
        return self._turned(Header(top, bottom, self._headings(top, bottom)))

    def _turned(self, header: Header) -> Header:
        """Where no column gives the item, point or date, and the headings do, read those as a table laid out across."""
        if not self.spec.across:
            return header
        turned = [read_across(self.spec, heading.parts) for heading in header.headings]
        plain = self._keys_of_plain_columns(header, turned)
        key = self._key_across(turned, plain)
        has_plain_columns = bool(plain - {None})
        has_several_across = len(set(filter(None, turned))) > 1
        if key is None or not (has_plain_columns or has_several_across):
            return header
        names_lack_a_column = self.spec.columns[0].key not in plain
        headings = tuple(
            self._turned_heading(as_written, across, key, names_lack_a_column)
            for as_written, across in zip(header.headings, turned, strict=True)
        )
        return replace(header, headings=headings, stated=frozenset([key]))

    def _keys_of_plain_columns(self, header: Header, turned: list[Heading | None]) -> set[str | None]:
        """The keys of the columns that cannot be read across, with None if any of them has no key."""
        first_rows = self.rows[header.bottom + 1 : header.bottom + _ROWS_SAMPLED]
        pairing = pairing_column([row for row in first_rows if has_figures(row, 1)])
        unturned = [index for index, heading in enumerate(turned) if heading is None and index != pairing]
        return {slot_of(header.headings[index], self.spec) for index in unturned}

    def _key_across(self, turned: list[Heading | None], plain: set[str | None]) -> str | None:
        """The column whose values the headings give. It must have no column of its own, unless they are dates."""
        members = [heading.member for heading in turned if heading and heading.member]
        keys = set()
        for key, value in members:
            if key not in plain or self._is_date_across(key, value):
                keys.add(key)
        return next((across.key for across in self.spec.across if across.key in keys), None)

    def _is_date_across(self, key: str, value: str) -> bool:
        return self._names_a_date(value) and self.spec.by_key[key].kind == Kind.DATE

    def _turned_heading(
        self, as_written: Heading, across: Heading | None, key: str, names_lack_a_column: bool
    ) -> Heading:
        heading = as_written
        if across and across.member and across.member[0] == key:
            heading = across
        if names_lack_a_column and heading.key == key:  # the label of the row of dates stands over the names
            return replace(heading, key=self.spec.columns[0].key, sure=True)
        return heading

    def _continues(self, first: int, index: int) -> bool:
        """Whether a header that has run from row `first` to row `index` goes on into the next."""
        below = self.rows[index + 1]
        if self._has_figures(index + 1, 1):
            return False
        if self._joined_below(index) or self._divides_groups(first, index + 1) or self._has_dates_below(index):
            return True
        names = sum(isinstance(cell, str) and any(map(str.isdigit, cell)) for cell in below)
        understood = sum(heading.understood for heading in self._alone(index + 1))
        return understood > names and self._is_heading_row(index + 1) and below != self.rows[index]

    def _has_dates_below(self, index: int) -> bool:
        """Whether the next row has dates as sub-headings of this one."""
        if len(self.rows[index]) <= 1 or not self._starts_blank(index + 1):
            return False
        return any(map(self._names_a_date, self.rows[index + 1]))

    def _divides_groups(self, first: int, index: int) -> bool:
        """Whether a row holds only labels, each under a heading of row `first` that is wider than one column."""
        heads = self.rows[first]
        filled = [column for column, cell in enumerate(self.rows[index]) if cell is not None]
        labels = self._labels(index)

        def is_open(column: int) -> bool:
            return column >= len(heads) or heads[column] is None

        if len(filled) < 2 or len(heads) - heads.count(None) < 2:
            return False
        in_groups = all(is_open(column) or is_open(column + 1) for column in filled)
        spills = any(map(is_open, filled))
        return in_groups and spills and all(labels[column] for column in filled)

    def _belongs(self, index: int, bottom: int) -> bool:
        """Whether a row is part of the header that runs from just below it to row `bottom`."""
        below = self._headings(index + 1, bottom)
        if self._has_figures(index) or not any(self._labels(index)):
            return False
        if self._joined_below(index):
            return True
        if self._is_the_form_above(index, bottom) or self._has_form_labels(index):
            return False
        above = self._headings_in(index)
        if any(map(_heads_a_group, above)):
            return True
        if self._is_fields(Header(index, index, ())):
            return False
        pairs = zip_longest(above, below, fillvalue=Heading())
        return any(_names_the_column(upper, under) for upper, under in pairs) or self._tells_apart(index, below)

    def _has_form_labels(self, index: int) -> bool:
        """Whether a row has labels such as 工程名称, and does not start with the name of a column."""
        cells = self.rows[index]
        return any(map(is_form_label, cells)) and not read_heading(self.spec, (shown(cells[0]),)).key

    def _headings_in(self, index: int) -> list[Heading]:
        """One for each cell of a row, which is blank unless the cell is a label."""
        headings = [Heading()] * len(self.rows[index])
        for column, cell in enumerate(self.rows[index]):
            if _is_label(cell):
                headings[column] = read_heading(self.spec, (str(cell),))
        return headings

    def _tells_apart(self, index: int, below: tuple[Heading, ...]) -> bool:
        """Whether a row has several labels, and the headings below it repeat or fall into groups under them."""
        if sum(map(bool, self._labels(index))) < 2:
            return False
        counts = Counter((heading.key, heading.figures, heading.revised) for heading in below if heading.key)
        if any(count > 1 for count in counts.values()):
            return True
        return self._divides_groups(index, index + 1) and self._is_heading_row(index)

    def _is_the_form_above(self, index: int, bottom: int) -> bool:
        """Whether a row holds values, as boxes and numbered checks do, and would only obscure the headings below it."""
        has_values = any(character.isdigit() for cell in self.rows[index] for character in shown(cell))
        pairs = zip(self._headings(index + 1, bottom), self._headings(index, bottom), strict=False)
        return has_values and any(alone.key and not joined.key for alone, joined in pairs)

    def _headings(self, top: int, bottom: int) -> tuple[Heading, ...]:
        """The heading of each column, if rows `top` to `bottom` are the header."""
        indices = range(top, bottom + 1)
        merges = [merge for index in indices for merge in self.merges_from.get(index, ())]
        width = self._width(top, bottom, merges)
        grid = [self._labels(index) + [""] * (width - len(self.rows[index])) for index in indices]
        for merge in merges:
            line = grid[merge.top - top]
            for column in range(merge.left + 1, min(merge.right + 1, width)):
                line[column] = line[merge.left]
        unmerged = [level for level in range(len(grid) - 1) if not self._has_merges_across(top + level)]
        return tuple(read_heading(self.spec, parts) for parts in with_group_labels(grid, unmerged))

    def _width(self, top: int, bottom: int, merges: list[Merge]) -> int:
        """A merged heading may reach past the last filled cell: by two columns, or else as far as the data does."""
        filled_width = max(map(len, self.rows[top : bottom + 1]))
        data_width = max(map(len, self.rows[top : bottom + _ROWS_SAMPLED]))
        width = filled_width
        for merge in merges:
            if merge.left >= filled_width:
                continue
            reach = merge.right + 1
            if reach > filled_width + 2:
                reach = min(reach, data_width)
            width = max(width, reach)
        return width

    def _has_merges_across(self, index: int) -> bool:
        return any(merge.right > merge.left for merge in self.merges_from.get(index, ()))
