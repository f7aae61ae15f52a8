"""Which column of the file is which declared column. What the headings leave in doubt is asked."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wharfsite.intake import dates, units
from wharfsite.intake.columns import COMPARED, Column, Figures, Headerless, Kind, TableSpec
from wharfsite.intake.finding import Header, has_figures
from wharfsite.intake.headings import BY_PATTERN, Heading, slot_of
from wharfsite.intake.report import LEAVE_OUT, ColumnChoice, Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.intake.sources import Layout, Source
from wharfsite.intake.spelling import is_blank, is_number_like, is_serial, squash
from wharfsite.text import T, Text

__all__ = ["ANSWER_PREFIX", "LATER", "NONE", "SET_ASIDE", "Layout", "Mapper", "Source"]

NONE = "none"
SET_ASIDE = "set-aside"
LATER = "later"
ANSWER_PREFIX = "column:"
_CLOCK = re.compile(r"\d\d?[:：]\d\d([:：][\d.]+)?")
_SUMMARY = re.compile("平均|最大|最小|合计|抽查|mean|average|max|min")


class Mapper:
    """Maps one panel of a header: all of it, one of two like tables side by side, or one item of a table laid across.

    `body` is every row under the header. Without it, only the first rows are looked at.
    """

    def __init__(
        self,
        sheet: Sheet,
        spec: TableSpec,
        header: Header,
        panel: Sequence[int] | None = None,
        body: Sequence[list[Cell]] = (),
        signature: str = "",
    ) -> None:
        self.sheet = sheet
        self.spec = spec
        self.header = header
        self.panel = panel or range(len(header.headings))
        self.body = body
        self.sample = [row for row in sheet.rows[header.bottom + 1 : header.bottom + 50] if has_figures(row, 1)][:20]
        self._filled: dict[int, list[Cell]] = {}
        self.signature = signature or self._signature()
        self.later: dict[str, list[int]] = defaultdict(list)
        self.outranked: set[int] = set()  # columns that the user passed over in choosing another
        self.candidates = self._candidates()

    def _signature(self) -> str:
        """Names the layout, so that answers can be remembered for it."""
        layout = "|".join(squash(self.header.headings[i].text) or str(self.holds_numbers(i)) for i in self.panel)
        start = self.panel[0] if self.panel else 0
        return hashlib.sha256(f"{self.spec.name}|{start}|{layout}".encode()).hexdigest()[:8]

    def answer_key(self, column: Column) -> str:
        """Answered with the letter of the file's column that holds a declared one."""
        return f"{ANSWER_PREFIX}{self.signature}:{column.key}"

    @property
    def column_key(self) -> str:
        """With a column's letter after it, answered with what that column of the file is."""
        return f"{ANSWER_PREFIX}{self.signature}:@"

    @property
    def place(self) -> Place:
        return Place(self.sheet.name, max(self.header.bottom + 1, self.header.top + 1))

    def is_complete(self, report: Report) -> bool:
        """Whether each needed column has a candidate, by its heading or by the user's word."""
        known = {c.key for c in self.spec.columns if self.answer_key(c) in report.answers or self.host(c) is not None}
        known |= self.candidates.keys() | self.header.stated
        needed = {column.key for column in self.spec.columns if column.required}
        return needed <= known and (not self.spec.one_of or any(set(keys) <= known for keys in self.spec.one_of))

    def layout(self, report: Report, may_leave_out: bool) -> Layout | str | None:
        """The layout; or LEAVE_OUT if the user says that this is another table; or None while questions are open."""
        given = self._given(report)
        if LEAVE_OUT in given.values():
            return LEAVE_OUT
        if self.header.bottom < self.header.top:
            self._take_headerless(report)
        chosen = self._chosen_set(given)
        unused = {key for keys in self.spec.one_of if not self.spec.any_of for key in keys} - set(chosen)
        figures = [k for k in chosen if k in self.candidates and self.spec.readable[k].kind == Kind.NUMBER]
        headings = [self.header.headings[self.candidates[key][0]] for key in figures if key in self.spec.by_key]
        mixed = len({heading.figures for heading in headings if not heading.chosen}) > 1
        taken = {self._index(letter) for letter in given.values() if letter != NONE}
        layout: Layout = {}
        settled = True
        for column in self.spec.columns:
            needed = column.required or column.key in chosen
            needed = needed and column.key not in self.header.stated and self.host(column) is None
            found = [] if column.key in unused else [i for i in self.candidates.get(column.key, []) if i not in taken]
            answer = given.get(column.key)
            if answer is None or (needed and answer == NONE):
                if doubt := self._doubt(column, found, needed, mixed and column.key in chosen):
                    report.ask(self.answer_key(column), doubt, self.options(needed, may_leave_out), self.place)
                    settled = False
                    found = []
            else:
                self.outranked.update(found, self.later.pop(column.key, ()))
                found = [] if answer == NONE else [self._index(answer)]
            if found and column.key not in unused:
                layout[column.key] = self._source(column, found)
            key = self.answer_key(column)
            letter = column_letter(found[0]) if found else NONE
            report.columns[key] = ColumnChoice(key, column.heading, letter, self.options(False, False))
        if not settled or not self._is_sound(layout, given, report):
            return None
        return layout | self._shared(layout) | self._extras(taken) | self._compared(unused, taken)

    def _extras(self, taken: set[int]) -> Layout:
        layout = {}
        for extra in self.spec.extras:
            found = [i for i in self.candidates.get(extra.key, []) if i not in taken and self._is_sure(i, extra)]
            if found and (len(found) == 1 or extra.gathers or self._are_parts(found, extra)):
                layout[extra.key] = self._source(extra, found)
        return layout

    def _compared(self, unused: set[str], taken: set[int]) -> Layout:
        """The columns of a set that is not read, if the table compares them with the set that is."""
        layout = {}
        for key in sorted(unused):
            found = [index for index in self.candidates.get(key, []) if index not in taken]
            extra = self.spec.readable.get(key + COMPARED)
            if extra and len(found) == 1 and self._is_sure(found[0], extra):
                layout[extra.key] = self.plain_source(found)
        return layout

    def _shared(self, layout: Layout) -> Layout:
        """Values that have no column of their own and stand in another's, as the size does in "Φ800 PHC"."""
        hosts = {column.key: self.host(column) for column in self.spec.columns if column.key not in layout}
        return {
            key: Source((index,), headings=(self.header.headings[index],), shared=True)
            for key, index in hosts.items()
            if index is not None
        }

    def host(self, column: Column) -> int | None:
        """The column of the file that a declared one can be picked from, if it has none of its own."""
        if column.pick is None or column.key in self.candidates:
            return None
        for index in (index for key in column.within for index in self.candidates.get(key, [])[:1]):
            if any(column.pick(shown(cell)) for cell in self.cells(index)):
                return index
        return None

    def _given(self, report: Report) -> dict[str, str]:
        """The user's choice of a column for each key, unless a later word on that key or that column replaces it."""
        options = self.options(False, True)
        numbers = {key: number for number, key in enumerate(report.answers, start=1)}
        given = {}
        for column in self.spec.columns:
            answer = report.answers.get(self.answer_key(column))
            if answer is None or answer not in options:
                continue
            rivals = [*self.candidates.get(column.key, []), *{self._index(answer)} - {-1}]
            if all(self.header.headings[index].chosen < numbers[self.answer_key(column)] for index in rivals):
                given[column.key] = answer
        return given

    def _index(self, letter: str) -> int:
        return next((index for index in self.panel if column_letter(index) == letter), -1)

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
        cells = self._sampled(index)
        return sum(map(is_number_like, cells)) > len(cells) / 2

    def _rank(self, index: int, column: Column) -> tuple[object, ...]:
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

    def _slot(self, index: int) -> str | None:
        heading = self.header.headings[index]
        if heading.unit in (units.MINUTES, units.SECONDS):
            return None
        if not heading.chosen and not (heading.key and heading.sure) and heading.figures != Figures.DESIGN:
            for extra in (extra for extra in self.spec.extras if extra.cells and self.cells(index)):
                if all(re.fullmatch(extra.cells, squash(shown(cell))) for cell in self.cells(index)):
                    return extra.key
        key = slot_of(heading, self.spec)
        return self._date_or_time(index, key) if key and not heading.chosen and self.cells(index) else key

    def _date_or_time(self, index: int, key: str) -> str | None:
        """时间 may head either, so the cells decide."""
        column = self.spec.readable[key]
        if column.kind == Kind.TIME and all(map(dates.readings, self.cells(index))):
            return next(iter(column.within), key)
        if column.kind != Kind.DATE or any(map(dates.readings, self.cells(index))):
            return key
        is_a_clock = all(_CLOCK.fullmatch(shown(cell)) for cell in self.cells(index))
        is_optional = self.header.headings[index].synonym == BY_PATTERN and not column.required
        if is_a_clock:
            return next((other.key for other in self.spec.columns if other.kind == Kind.TIME), None)
        return None if is_optional else key

    def _candidates(self) -> dict[str, list[int]]:
        """For each declared column, the file's columns that tie as its best match."""
        found: dict[str, list[int]] = defaultdict(list)
        for index in self.panel:
            heading = self.header.headings[index]
            if (key := self._slot(index)) is None:
                continue
            column = self.spec.readable[key]
            merged_on = index > self.panel[0] and heading.text and heading == self.header.headings[index - 1]
            if merged_on and (column.kind == Kind.ANGLE or not self.cells(index)):
                continue
            (self.later if heading.revised and column.kind != Kind.TEXT else found)[key].append(index)
        for key in self.later.keys() - found.keys():
            found[key] = self.later.pop(key)
        candidates = {}
        for key, indices in found.items():
            ranks = {index: self._rank(index, self.spec.readable[key]) for index in indices}
            candidates[key] = [index for index in indices if ranks[index] == max(ranks.values())]
            if self.header.headings[candidates[key][0]].chosen and len(candidates[key]) == 1:
                self.outranked.update(set(indices) - set(candidates[key]))
        for key, indices in found.items():
            if f"{key}:design" in self.spec.readable and f"{key}:design" not in candidates:
                twins = [index for index in indices if self.is_twin(index, candidates[key][0])]
                candidates |= {f"{key}:design": twins} if twins else {}
        return candidates

    def is_twin(self, index: int, read: int) -> bool:
        """Whether a column is 桩尖标高 beside 实际桩尖标高, and so holds the figures that the other departs from."""
        heading = self.header.headings[index]
        other = self.header.headings[read]
        is_plain = heading.sure and heading.figures == Figures.UNSAID and not heading.revised
        return is_plain and other.figures == self.spec.figures != Figures.UNSAID and not other.chosen

    def headerless(self) -> Headerless | None:
        """The layout without headings that the columns fit, if any. Its last cell may be empty throughout."""
        for layout in self.spec.headerless:
            numeric = [key is not None and self.spec.by_key[key].numeric for key in layout.keys]
            fits = all(self.holds_numbers(i) or not self._sampled(i) for i, number in enumerate(numeric) if number)
            short = len(layout.keys) == len(self.panel) + 1 and layout.keys[1] is None and not self._sampled(1)
            if fits and (len(layout.keys) == len(self.panel) or short):
                return layout
        return None

    def _take_headerless(self, report: Report) -> None:
        if layout := self.headerless():
            usual = zip(self.panel, layout.keys, strict=False)
            unchosen = {key: [index] for index, key in usual if key and not self.header.headings[index].chosen}
            self.candidates = unchosen | self.candidates
            report.note(T("The file has no headings. It was read as {layout}.", layout=layout.name))

    def _chosen_set(self, given: dict[str, str]) -> tuple[str, ...]:
        def merit(keys: tuple[str, ...]) -> tuple[int, float, bool, bool, int]:
            found = [self.candidates[key][0] for key in keys if key in self.candidates and given.get(key) != NONE]
            headings = [self.header.headings[index] for index in found]
            answered = sum(given.get(key, NONE) != NONE for key in keys)
            named = sum(heading.figures == self.spec.figures for heading in headings)
            is_filled = any(map(self.cells, found))
            return answered, len(found) / len(keys), is_filled, keys[0] in self.spec.by_key, named

        return max(self.spec.one_of, key=merit, default=())

    def _doubt(self, column: Column, found: list[int], needed: bool, mixed: bool) -> Text | None:
        if not found:
            return T("No column is headed “{column}”. Which one holds it?", column=column.heading) if needed else None
        is_a_tie = len(found) > 1 and not (column.repeats or self._are_parts(found, column))
        if is_a_tie or mixed or (column.numeric and not self._is_sure(found[0], column)):
            return T(
                "“{column}” may be column {letters}, but the headings do not make that certain. Which is it?",
                column=column.heading,
                letters=[column_letter(index) for index in found],
            )
        return None

    def _are_parts(self, found: list[int], column: Column) -> bool:
        words = {self.header.headings[index].words for index in found}
        is_parted = column.parted is not None and all(re.search(column.parted.words, one) for one in words)
        return is_parted and len(words) == len(found)

    def describe(self, index: int) -> Text:
        """A column by its letter, its heading and its first cell."""
        heading = " · ".join(filter(None, (self.header.headings[index].text, *map(shown, self.cells(index)[:1]))))
        return T("Column {letter}: {heading}", letter=column_letter(index), heading=heading[:80])

    def options(self, needed: bool, may_leave_out: bool) -> dict[str, Text]:
        columns = [index for index in self.panel if self.header.headings[index].text or self.cells(index)]
        options = {column_letter(index): self.describe(index) for index in columns}
        if not needed:
            options[NONE] = T("Not in this file")
        if may_leave_out:
            options[LEAVE_OUT] = T("This is another table: leave it out")
        return options

    def _source(self, column: Column, found: list[int]) -> Source:
        if len(found) > 1:
            return self.plain_source(found)
        index = found[0]
        heading, *following = self.header.headings[index : index + 3]
        if column.kind == Kind.ANGLE and len(following) == 2:
            labelled = [other.unit for other in following] == [units.MINUTES, units.SECONDS]
            unlabelled = all(other.text in ("", heading.text) for other in following) and self.holds_numbers(index + 1)
            if labelled or (unlabelled and heading.text):
                return Source((index, index + 1, index + 2), headings=(heading,))
        if column.kind == Kind.ANGLE and following and following[0].unit == units.MINUTES:
            return Source((index, index + 1), headings=(heading,))
        return self.plain_source(found)

    def plain_source(self, columns: Sequence[int]) -> Source:
        headings = tuple(self.header.headings[index] for index in columns)
        return Source(tuple(columns), headings[0].unit, headings)

    def with_later_figures(self, layout: Layout, column_key: str, report: Report) -> Layout:
        """Ask whether a column such as 变更后A replaces the one that it follows."""
        layout = dict(layout)
        options = {LATER: T("Yes: use it wherever it is filled in"), SET_ASIDE: T("No: leave it out")}
        for key, indices in self.later.items():
            used = []
            for index in (index for index in indices if key in layout and self.cells(index)):
                cause = T(
                    "{column} seems to supersede “{earlier}”. Do its figures count?",
                    column=self.describe(index),
                    earlier=self.spec.readable[key].label,
                )
                place = replace(self.place, column=index)
                answer = report.ask(column_key + column_letter(index), cause, options, place, like="superseding")
                if answer == SET_ASIDE:
                    self.outranked.add(index)
                elif answer:
                    used.append(index)
            if used and self.spec.readable[key].gathers:
                layout[key] = replace(layout[key], later=self.plain_source(used))
            elif used:
                layout[key] = _superseded(layout[key], [self.plain_source([index]) for index in used])
        return layout

    def _is_sound(self, layout: Layout, given: dict[str, str], report: Report) -> bool:
        """Refuse one column used twice, and say which columns were picked among others."""
        used = [index for source in layout.values() for index in source.columns]
        if twice := sorted({column_letter(index) for index in used if used.count(index) > 1}):
            report.problem(Place(self.sheet.name), T("Column {letters} is chosen for two things.", letters=twice))
            return False
        for key, source in layout.items():
            column = self.spec.by_key[key]
            heading: Heading = source.headings[0]
            rivals = sum(self.header.headings[index].key == key for index in self.panel)
            if key in given or (rivals > 1 and not column.repeats) or not heading.sure:
                where = self.describe(source.columns[0])
                report.note(T("“{column}” was read from {where}.", column=column.heading, where=where))
        return True


def _superseded(source: Source, laters: list[Source]) -> Source:
    """Each of `laters` supersedes all before it."""
    return replace(source, later=_superseded(laters[0], laters[1:])) if laters else source
