"""Which column of the file is which declared column. What the headings leave in doubt is asked."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from wharfsite.intake import units
from wharfsite.intake.candidates import Matcher
from wharfsite.intake.columns import COMPARED, Column, Kind, TableSpec
from wharfsite.intake.detection import Header
from wharfsite.intake.headings import Heading
from wharfsite.intake.report import LEAVE_OUT, ColumnChoice, Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.intake.sources import Layout, Source
from wharfsite.intake.spelling import squash
from wharfsite.text import T, Text

__all__ = ["ANSWER_PREFIX", "LATER", "NONE", "SET_ASIDE", "Layout", "Mapper", "Source"]

NONE = "none"
SET_ASIDE = "set-aside"
LATER = "later"
ANSWER_PREFIX = "column:"


@dataclass(frozen=True)
class _Choices:
    """What is settled for the panel as a whole, before each declared column is looked for."""

    given: dict[str, str]  # by key, the user's answer: a column's letter, or NONE
    taken: set[int]  # the columns that those answers name
    chosen: tuple[str, ...]  # the set of the table's `one_of` that is read
    unused: set[str]  # the keys of the other sets
    mixed: bool  # the chosen set's headings speak of different figures, as a design X beside a measured Y


class Mapper(Matcher):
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
        super().__init__(sheet, spec, header, panel, body)
        self.signature = signature or self._signature()

    def panels(self) -> "list[Mapper]":
        """One for each of the like tables that stand side by side, or else only this one.

        Like tables repeat their headings column for column or, on a ruled form, with other widths.
        """
        headings = self.header.headings
        declared = [self.candidates[column.key] for column in self.spec.columns if column.key in self.candidates]
        for names in (*declared[:1], *sorted(declared)[:1]):
            edges = [*_left_edges(headings, names), len(headings)]
            panels = [Mapper(self.sheet, self.spec, self.header, range(*pair), self.body) for pair in pairwise(edges)]
            if len(panels) > 1 and all(panel.is_complete(Report()) for panel in panels):
                return panels
        return [self]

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
        """Where questions about the columns are shown: the header's last row, or without one the first of data."""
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
        choices = self._choices(given)
        layout: Layout = {}
        settled = True
        for column in self.spec.columns:
            found = self._settle(column, choices, report, may_leave_out)
            if found is None:
                settled = False
            elif found and column.key not in choices.unused:
                layout[column.key] = self._source(column, found)
            self._offer_change(column, found, report)
        if not settled or not self._is_sound(layout, given, report):
            return None
        shared = self._shared(layout)
        return layout | shared | self._extras(choices.taken) | self._compared(choices.unused, choices.taken)

    def _choices(self, given: dict[str, str]) -> _Choices:
        chosen = self._chosen_set(given)
        unused: set[str] = set()
        if not self.spec.any_of:
            unused = {key for keys in self.spec.one_of for key in keys} - set(chosen)
        taken = {self._index(letter) for letter in given.values() if letter != NONE}
        return _Choices(given, taken, chosen, unused, mixed=self._mixes_figures(chosen))

    def _mixes_figures(self, keys: tuple[str, ...]) -> bool:
        said = set()
        for key in keys:
            if key in self.candidates and key in self.spec.by_key and self.spec.readable[key].kind == Kind.NUMBER:
                heading = self.header.headings[self.candidates[key][0]]
                if not heading.chosen:
                    said.add(heading.figures)
        return len(said) > 1

    def _settle(self, column: Column, choices: _Choices, report: Report, may_leave_out: bool) -> list[int] | None:
        """The columns of the file that hold a declared one, which may be none. None if the user had to be asked."""
        needed = self._is_needed(column, choices.chosen)
        found = [] if column.key in choices.unused else self._free_candidates(column.key, choices.taken)
        answer = choices.given.get(column.key)
        if answer is not None and not (needed and answer == NONE):
            self.outranked.update(found, self.later.pop(column.key, ()))
            return [] if answer == NONE else [self._index(answer)]
        if doubt := self._doubt(column, found, needed, choices.mixed and column.key in choices.chosen):
            report.ask(self.answer_key(column), doubt, self.options(needed, may_leave_out), self.place)
            return None
        return found

    def _is_needed(self, column: Column, chosen: tuple[str, ...]) -> bool:
        """Whether the table must have it, and can get it neither from a field nor out of another column."""
        is_wanted = column.required or column.key in chosen
        return is_wanted and column.key not in self.header.stated and self.host(column) is None

    def _free_candidates(self, key: str, taken: set[int]) -> list[int]:
        return [index for index in self.candidates.get(key, []) if index not in taken]

    def _offer_change(self, column: Column, found: list[int] | None, report: Report) -> None:
        """Record where a declared column was found, for the user to see and change."""
        key = self.answer_key(column)
        letter = column_letter(found[0]) if found else NONE
        options = self.options(needed=False, may_leave_out=False)
        report.columns[key] = ColumnChoice(key, column.heading, letter, options)

    def _extras(self, taken: set[int]) -> Layout:
        """The extras that are beyond doubt. None is asked about here."""
        layout = {}
        for extra in self.spec.extras:
            found = [index for index in self._free_candidates(extra.key, taken) if self._is_sure(index, extra)]
            if found and (len(found) == 1 or extra.gathers or self._are_parts(found, extra)):
                layout[extra.key] = self._source(extra, found)
        return layout

    def _compared(self, unused: set[str], taken: set[int]) -> Layout:
        """The columns of a set that is not read, if the table compares them with the set that is."""
        layout = {}
        for key in sorted(unused):
            found = self._free_candidates(key, taken)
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

    def _given(self, report: Report) -> dict[str, str]:
        """The user's choice of a column for each key, unless a later word on that key or that column replaces it."""
        options = self.options(needed=False, may_leave_out=True)
        numbers = {key: number for number, key in enumerate(report.answers, start=1)}
        given = {}
        for column in self.spec.columns:
            answer = report.answers.get(self.answer_key(column))
            if answer is None or answer not in options:
                continue
            rivals = list(self.candidates.get(column.key, []))
            answered = self._index(answer)
            if answered >= 0:
                rivals.append(answered)
            if all(self.header.headings[index].chosen < numbers[self.answer_key(column)] for index in rivals):
                given[column.key] = answer
        return given

    def _index(self, letter: str) -> int:
        """The column of this panel that has a letter, or -1 for any other answer."""
        return next((index for index in self.panel if column_letter(index) == letter), -1)

    def _take_headerless(self, report: Report) -> None:
        if layout := self.headerless():
            usual = zip(self.panel, layout.keys, strict=False)
            unchosen = {key: [index] for index, key in usual if key and not self.header.headings[index].chosen}
            self.candidates = unchosen | self.candidates
            report.note(T("The file has no headings. It was read as {layout}.", layout=layout.name))

    def _chosen_set(self, given: dict[str, str]) -> tuple[str, ...]:
        """The set of `one_of` to read. The places of its merit count in turn, and the user's word comes first."""

        def merit(keys: tuple[str, ...]) -> tuple[int, float, bool, bool, int]:
            found = [self.candidates[key][0] for key in keys if key in self.candidates and given.get(key) != NONE]
            headings = [self.header.headings[index] for index in found]
            answered = sum(given.get(key, NONE) != NONE for key in keys)
            named = sum(heading.figures == self.spec.figures for heading in headings)
            is_filled = any(map(self.cells, found))
            return answered, len(found) / len(keys), is_filled, keys[0] in self.spec.by_key, named

        return max(self.spec.one_of, key=merit, default=())

    def _doubt(self, column: Column, found: list[int], needed: bool, mixed: bool) -> Text | None:
        """The question to ask, if the columns `found` cannot be taken for a declared one as they are."""
        if not found:
            if needed:
                return T("No column is headed “{column}”. Which one holds it?", column=column.heading)
            return None
        is_a_tie = len(found) > 1 and not (column.repeats or self._are_parts(found, column))
        if is_a_tie or mixed or (column.numeric and not self._is_sure(found[0], column)):
            return T(
                "“{column}” may be column {letters}, but the headings do not make that certain. Which is it?",
                column=column.heading,
                letters=[column_letter(index) for index in found],
            )
        return None

    def _are_parts(self, found: list[int], column: Column) -> bool:
        """Whether the columns are different parts of one value, such as its 纵向 and 横向."""
        words = {self.header.headings[index].words for index in found}
        is_parted = column.parted is not None and all(re.search(column.parted.words, one) for one in words)
        return is_parted and len(words) == len(found)

    def describe(self, index: int) -> Text:
        """A column by its letter, its heading and its first cell."""
        heading = " · ".join(filter(None, (self.header.headings[index].text, *map(shown, self.cells(index)[:1]))))
        return T("Column {letter}: {heading}", letter=column_letter(index), heading=heading[:80])

    def options(self, needed: bool, may_leave_out: bool) -> dict[str, Text]:
        """The answers to "which column holds it?": each column that has anything in it, by its letter."""
        columns = [index for index in self.panel if self.header.headings[index].text or self.cells(index)]
        options = {column_letter(index): self.describe(index) for index in columns}
        if not needed:
            options[NONE] = T("Not in this file")
        if may_leave_out:
            options[LEAVE_OUT] = T("This is another table: leave it out")
        return options

    def _source(self, column: Column, found: list[int]) -> Source:
        if len(found) == 1 and column.kind == Kind.ANGLE:
            return self._angle_source(found[0])
        return self.plain_source(found)

    def _angle_source(self, index: int) -> Source:
        """An angle may run on into a column of minutes, and one of seconds."""
        heading, *following = self.header.headings[index : index + 3]
        following_units = [other.unit for other in following]
        if len(following) == 2:
            labelled = following_units == [units.MINUTES, units.SECONDS]
            unlabelled = all(other.text in ("", heading.text) for other in following) and self.holds_numbers(index + 1)
            if labelled or (unlabelled and heading.text):
                return Source((index, index + 1, index + 2), headings=(heading,))
        if following_units[:1] == [units.MINUTES]:
            return Source((index, index + 1), headings=(heading,))
        return self.plain_source([index])

    def plain_source(self, columns: Sequence[int]) -> Source:
        """These columns, each under its own heading, in the unit of the first."""
        headings = tuple(self.header.headings[index] for index in columns)
        return Source(tuple(columns), headings[0].unit, headings)

    def with_later_figures(self, layout: Layout, column_key: str, report: Report) -> Layout:
        """Ask whether a column such as 变更后A replaces the one that it follows."""
        layout = dict(layout)
        for key, indices in self.later.items():
            if key not in layout:
                continue
            column = self.spec.readable[key]
            used = self._ask_which_supersede(column, indices, column_key, report)
            if used and column.gathers:
                layout[key] = replace(layout[key], later=self.plain_source(used))
            elif used:
                layout[key] = _superseded(layout[key], [self.plain_source([index]) for index in used])
        return layout

    def _ask_which_supersede(self, column: Column, indices: list[int], column_key: str, report: Report) -> list[int]:
        """Those of the later columns whose figures count. An empty one is not asked about."""
        options = {LATER: T("Yes: use it wherever it is filled in"), SET_ASIDE: T("No: leave it out")}
        used = []
        for index in indices:
            if not self.cells(index):
                continue
            cause = T(
                "{column} seems to supersede “{earlier}”. Do its figures count?",
                column=self.describe(index),
                earlier=column.label,
            )
            place = replace(self.place, column=index)
            answer = report.ask(column_key + column_letter(index), cause, options, place, like="superseding")
            if answer == SET_ASIDE:
                self.outranked.add(index)
            elif answer:
                used.append(index)
        return used

    def _is_sound(self, layout: Layout, given: dict[str, str], report: Report) -> bool:
        """Refuse one column used twice, and say which columns were picked among others."""
        used = [index for source in layout.values() for index in source.columns]
        if twice := sorted({column_letter(index) for index in used if used.count(index) > 1}):
            report.problem(Place(self.sheet.name), T("Column {letters} is chosen for two things.", letters=twice))
            return False
        self._note_picked(layout, given, report)
        return True

    def _note_picked(self, layout: Layout, given: dict[str, str], report: Report) -> None:
        for key, source in layout.items():
            column = self.spec.by_key[key]
            heading: Heading = source.headings[0]
            rivals = sum(self.header.headings[index].key == key for index in self.panel)
            if key in given or (rivals > 1 and not column.repeats) or not heading.sure:
                where = self.describe(source.columns[0])
                report.note(T("“{column}” was read from {where}.", column=column.heading, where=where))


def _superseded(source: Source, laters: list[Source]) -> Source:
    """Each of `laters` supersedes all before it."""
    return replace(source, later=_superseded(laters[0], laters[1:])) if laters else source


def _left_edges(headings: tuple[Heading, ...], names: list[int]) -> list[int]:
    """Where each panel begins: as many headings before its name column as are the same in all of them."""
    columns = _where_headings_start(headings)
    places = [columns.index(name) for name in names if name in columns]
    if len(places) < 2:
        return []
    line = tuple(headings[index] for index in columns)
    lead = min(places[0], places[1] - places[0] - 1)
    while len({line[place - lead : place] for place in places}) > 1:
        lead -= 1
    return [columns[place - lead] for place in places]


def _where_headings_start(headings: tuple[Heading, ...]) -> list[int]:
    """The first column of each heading, however many it is merged over."""
    pairs = enumerate(pairwise((Heading(), *headings)))
    return [index for index, (before, heading) in pairs if heading.text and heading != before]
