"""Which columns of a file could be each declared column, going by their headings and cells. Nothing is asked here."""

import re
from collections import defaultdict
from collections.abc import Sequence

from wharfsite.intake import dates, units
from wharfsite.intake.columns import Column, Figures, Headerless, Kind, TableSpec
from wharfsite.intake.detection import Header, has_figures
from wharfsite.intake.headings import BY_PATTERN, slot_of
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.intake.spelling import is_blank, is_number_like, is_serial, squash

_CLOCK = re.compile(r"\d\d?[:：]\d\d([:：][\d.]+)?")
_SUMMARY = re.compile("平均|最大|最小|合计|抽查|mean|average|max|min")
_ROWS_SEARCHED = 50
_ROWS_SAMPLED = 20


class Matcher:
    """Matches the columns of one panel to the declared ones. Columns are given by their index in the sheet."""

    def __init__(
        self, sheet: Sheet, spec: TableSpec, header: Header, panel: Sequence[int] | None, body: Sequence[list[Cell]]
    ) -> None:
        self.sheet = sheet
        self.spec = spec
        self.header = header
        self.panel = panel or range(len(header.headings))
        self.body = body
        first_rows = sheet.rows[header.bottom + 1 : header.bottom + _ROWS_SEARCHED]
        self.sample = [row for row in first_rows if has_figures(row, 1)][:_ROWS_SAMPLED]
        self._filled: dict[int, list[Cell]] = {}
        self.later: dict[str, list[int]] = defaultdict(list)  # by key, columns such as 变更后A that may supersede it
        self.outranked: set[int] = set()  # columns that the user passed over in choosing another
        self.candidates = self._candidates()

    def _sampled(self, index: int) -> list[Cell]:
        return [row[index] for row in self.sample if index < len(row) and not is_blank(row[index])]

    def cells(self, index: int) -> list[Cell]:
        """Some of a column's cells. There are none only if all of it is blank."""
        if index not in self._filled:
            self._filled[index] = self._sampled(index) or [
                row[index] for row in self.body if index < len(row) and not is_blank(row[index]) and has_figures(row, 1)
            ]
        return self._filled[index]

    def holds_numbers(self, index: int) -> bool:
        """Whether more than half of a column's first filled cells look like figures."""
        cells = self._sampled(index)
        return sum(map(is_number_like, cells)) > len(cells) / 2

    def _candidates(self) -> dict[str, list[int]]:
        """For each declared column, the file's columns that tie as its best match."""
        found = self._columns_by_key()
        candidates = {key: self._best_of(indices, self.spec.readable[key]) for key, indices in found.items()}
        for key, indices in found.items():
            design_key = f"{key}:design"
            if design_key in self.spec.readable and design_key not in candidates:
                twins = [index for index in indices if self.is_twin(index, candidates[key][0])]
                if twins:
                    candidates[design_key] = twins
        return candidates

    def _columns_by_key(self) -> dict[str, list[int]]:
        """Every column that names a key. One with revised figures goes to `later`, unless the key has no other."""
        found: dict[str, list[int]] = defaultdict(list)
        for index in self.panel:
            key = self._slot(index)
            if key is None:
                continue
            column = self.spec.readable[key]
            if self._is_under_a_wide_heading(index, column):
                continue
            if self.header.headings[index].revised and column.kind != Kind.TEXT:
                self.later[key].append(index)
            else:
                found[key].append(index)
        for key in self.later.keys() - found.keys():
            found[key] = self.later.pop(key)
        return found

    def _is_under_a_wide_heading(self, index: int, column: Column) -> bool:
        """Whether a column only continues the one before: it is empty, or holds an angle's minutes or seconds."""
        heading = self.header.headings[index]
        if index <= self.panel[0] or not heading.text or heading != self.header.headings[index - 1]:
            return False
        return column.kind == Kind.ANGLE or not self.cells(index)

    def _best_of(self, indices: list[int], column: Column) -> list[int]:
        """Those of the highest rank. If that is the one which the user chose, the rest are `outranked`."""
        ranks = {index: self._rank(index, column) for index in indices}
        highest = max(ranks.values())
        best = [index for index in indices if ranks[index] == highest]
        if len(best) == 1 and self.header.headings[best[0]].chosen:
            self.outranked.update(set(indices) - set(best))
        return best

    def _slot(self, index: int) -> str | None:
        """The key under which a column would be read, if any."""
        heading = self.header.headings[index]
        if heading.unit in (units.MINUTES, units.SECONDS):  # part of the angle to its left
            return None
        is_settled = heading.chosen or (heading.key and heading.sure) or heading.figures == Figures.DESIGN
        if not is_settled and (extra := self._extra_known_by_cells(index)):
            return extra.key
        key = slot_of(heading, self.spec)
        if key and not heading.chosen and self.cells(index):
            return self._date_or_time(index, key)
        return key

    def _extra_known_by_cells(self, index: int) -> Column | None:
        """The extra whose pattern all of a column's cells fit, as 合格 and 不合格 fit a verdict's."""
        for extra in self.spec.extras:
            if not extra.cells or not self.cells(index):
                continue
            if all(re.fullmatch(extra.cells, squash(shown(cell))) for cell in self.cells(index)):
                return extra
        return None

    def _date_or_time(self, index: int, key: str) -> str | None:
        """时间 may head either, so the cells decide."""
        column = self.spec.readable[key]
        if column.kind == Kind.TIME and all(map(dates.readings, self.cells(index))):
            return next(iter(column.within), key)
        if column.kind != Kind.DATE or any(map(dates.readings, self.cells(index))):
            return key
        if all(_CLOCK.fullmatch(shown(cell)) for cell in self.cells(index)):
            return self._key_of_time()
        is_optional = self.header.headings[index].synonym == BY_PATTERN and not column.required
        return None if is_optional else key

    def _key_of_time(self) -> str | None:
        return next((column.key for column in self.spec.columns if column.kind == Kind.TIME), None)

    def _rank(self, index: int, column: Column) -> tuple[object, ...]:
        """How well a column of the file matches. Ranks compare place by place, and the greatest wins."""
        heading = self.header.headings[index]
        if column.repeats or column.gathers:
            return (self._is_sure(index, column),)
        if column.kind in (Kind.NAME, Kind.REFERENCE):
            counts_rows = self.sample and is_serial(self._sampled(index))
            return heading.chosen, heading.sure, -heading.synonym, bool(self.cells(index)), not counts_rows
        is_named = heading.synonym < BY_PATTERN or column.parted is not None
        return heading.chosen, heading.figures == self.spec.figures, heading.sure, is_named

    def _is_sure(self, index: int, column: Column) -> bool:
        """A reading may have any label of its own, such as 左端, beneath one heading for them all."""
        heading = self.header.headings[index]
        return heading.sure or (column.repeats and len(heading.parts) > 1 and not _SUMMARY.search(heading.words))

    def is_twin(self, index: int, read: int) -> bool:
        """Whether a column is 桩尖标高 beside 实际桩尖标高, and so holds the figures that the other departs from."""
        heading = self.header.headings[index]
        other = self.header.headings[read]
        is_plain = heading.sure and heading.figures == Figures.UNSAID and not heading.revised
        return is_plain and other.figures == self.spec.figures != Figures.UNSAID and not other.chosen

    def host(self, column: Column) -> int | None:
        """The column of the file that a declared one can be picked from, if it has none of its own."""
        if column.pick is None or column.key in self.candidates:
            return None
        for key in column.within:
            indices = self.candidates.get(key)
            if indices and any(column.pick(shown(cell)) for cell in self.cells(indices[0])):
                return indices[0]
        return None

    def headerless(self) -> Headerless | None:
        """The layout without headings that the columns fit, if any. Its last cell may be empty throughout."""
        for layout in self.spec.headerless:
            if self._has_numbers_for(layout) and self._has_width_of(layout):
                return layout
        return None

    def _has_numbers_for(self, layout: Headerless) -> bool:
        numeric = [index for index, key in enumerate(layout.keys) if key is not None and self.spec.by_key[key].numeric]
        return all(self.holds_numbers(index) or not self._sampled(index) for index in numeric)

    def _has_width_of(self, layout: Headerless) -> bool:
        """A file may be one column short only if it shows the layout by its blank second column."""
        if len(layout.keys) == len(self.panel) + 1:
            return layout.keys[1] is None and not self._sampled(1)
        return len(layout.keys) == len(self.panel)
