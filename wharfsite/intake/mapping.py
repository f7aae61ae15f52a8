"""Which column of the file is which declared column. What the headings leave in doubt is asked."""

import hashlib
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from wharfsite.intake import units
from wharfsite.intake.columns import Column, Figures, Headerless, Kind, TableSpec
from wharfsite.intake.finding import Header, has_figures
from wharfsite.intake.headings import Heading
from wharfsite.intake.report import LEAVE_OUT, ColumnChoice, Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.intake.spelling import is_blank, is_number_like, squash
from wharfsite.text import T, Text, some

NONE = "none"
ANSWER_PREFIX = "column:"


@dataclass(frozen=True)
class Source:
    """Where a declared column is read from: one column of the file, or three for degrees, minutes and seconds."""

    columns: tuple[int, ...]
    unit: str | None = None


Layout = dict[str, Source]


class Mapper:
    """Maps one panel of a header. A printed form may set two like tables side by side, each a panel."""

    def __init__(self, sheet: Sheet, spec: TableSpec, header: Header, panel: range | None = None) -> None:
        self.sheet, self.spec, self.header = sheet, spec, header
        self.panel = panel or range(len(header.headings))
        self.sample = [row for row in sheet.rows[header.bottom + 1 : header.bottom + 50] if has_figures(row, 1)][:20]
        layout = "|".join(squash(header.headings[i].text) or str(self._holds_numbers(i)) for i in self.panel)
        self.signature = hashlib.sha256(f"{spec.name}|{self.panel.start}|{layout}".encode()).hexdigest()[:8]
        self.candidates = self._candidates()

    def panels(self) -> "list[Mapper]":
        headings = self.header.headings
        names = self.candidates.get(self.spec.columns[0].key, [])
        if len(names) > 1:
            period = names[1] - names[0]
            lead = next(n for n in range(min(names[0], period - 1), -1, -1) if _alike(headings, names, n))
            edges = [*(name - lead for name in names), len(headings)]
            panels = [Mapper(self.sheet, self.spec, self.header, range(*pair)) for pair in pairwise(edges)]
            if all(panel.is_complete(Report()) for panel in panels):
                return panels
        return [self]

    def answer_key(self, column: Column) -> str:
        return f"{ANSWER_PREFIX}{self.signature}:{column.key}"

    def is_complete(self, report: Report) -> bool:
        """Whether each needed column has a candidate, by its heading or by the user's word."""
        known = {c.key for c in self.spec.columns if c.key in self.candidates or self.answer_key(c) in report.answers}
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
        figures = [k for k in chosen if k in self.candidates and self.spec.by_key[k].kind == Kind.NUMBER]
        mixed = len({self.header.headings[self.candidates[key][0]].figures for key in figures}) > 1
        taken = {self._index(letter) for letter in given.values() if letter != NONE}
        layout: Layout = {}
        settled = True
        for column in self.spec.columns:
            needed = column.required or column.key in chosen
            options = self._options(needed, may_leave_out)
            found = [] if column.key in unused else [i for i in self.candidates.get(column.key, []) if i not in taken]
            answer = given.get(column.key)
            if answer is None or (needed and answer == NONE):
                doubt = self._doubt(column, found, needed, mixed and column.key in chosen)
                if doubt:
                    place = Place(self.sheet.name, max(self.header.bottom + 1, self.header.top + 1))
                    report.ask(self.answer_key(column), doubt, options, place)
                    settled = False
                answer = column_letter(found[0]) if found and not doubt else NONE
            if answer != NONE and column.key not in unused:
                layout[column.key] = self._source(column, self._index(answer))
            key = self.answer_key(column)
            report.columns[key] = ColumnChoice(key, column.heading, answer, self._options(False, False))
        return layout if settled and self._is_sound(layout, given, report) else None

    def _given(self, report: Report) -> dict[str, str]:
        options = self._options(False, True)
        answers = {column.key: report.answers.get(self.answer_key(column)) for column in self.spec.columns}
        return {key: answer for key, answer in answers.items() if answer is not None and answer in options}

    def _index(self, letter: str) -> int:
        return next((index for index in self.panel if column_letter(index) == letter), -1)

    def _cells(self, index: int) -> list[Cell]:
        return [row[index] for row in self.sample if index < len(row) and not is_blank(row[index])]

    def _holds_numbers(self, index: int) -> bool:
        cells = self._cells(index)
        return sum(map(is_number_like, cells)) > len(cells) / 2

    def _rank(self, heading: Heading, column: Column) -> tuple[bool, bool, int]:
        by_name = column.kind in (Kind.NAME, Kind.REFERENCE)
        return heading.figures == self.spec.figures and not by_name, heading.sure, -heading.synonym if by_name else 0

    def _candidates(self) -> dict[str, list[int]]:
        """For each declared column, the file's columns that tie as its best match."""
        ranked: dict[str, dict[int, tuple[bool, bool, int]]] = defaultdict(dict)
        for index in self.panel:
            heading = self.header.headings[index]
            if heading.key is None or heading.unit in (units.MINUTES, units.SECONDS):
                continue
            column = self.spec.by_key[heading.key]
            merged_on = index > self.panel.start and heading == self.header.headings[index - 1]
            if merged_on and (column.kind == Kind.ANGLE or not self._cells(index)):
                continue
            if not column.numeric or heading.figures in (Figures.UNSAID, self.spec.figures):
                ranked[heading.key][index] = self._rank(heading, column)
        return {key: [i for i, rank in found.items() if rank == max(found.values())] for key, found in ranked.items()}

    def headerless(self) -> Headerless | None:
        """The layout without headings that the columns fit, if any. Its last cell may be empty throughout."""
        for layout in self.spec.headerless:
            numeric = [key is not None and self.spec.by_key[key].numeric for key in layout.keys]
            fits = all(self._holds_numbers(i) or not self._cells(i) for i, is_number in enumerate(numeric) if is_number)
            short = len(layout.keys) == len(self.panel) + 1 and layout.keys[1] is None and not self._cells(1)
            if fits and (len(layout.keys) == len(self.panel) or short):
                return layout
        return None

    def _take_headerless(self, report: Report) -> None:
        if layout := self.headerless():
            self.candidates = {key: [index] for index, key in zip(self.panel, layout.keys, strict=False) if key}
            report.note(T("The file has no headings. It was read as {layout}.", layout=layout.name))

    def _chosen_set(self, given: dict[str, str]) -> tuple[str, ...]:
        def merit(keys: tuple[str, ...]) -> tuple[int, float, int]:
            found = [key for key in keys if key in self.candidates and given.get(key) != NONE]
            named = sum(self.header.headings[self.candidates[key][0]].figures == self.spec.figures for key in found)
            return sum(given.get(key, NONE) != NONE for key in keys), len(found) / len(keys), named

        return max(self.spec.one_of, key=merit, default=())

    def _doubt(self, column: Column, found: list[int], needed: bool, mixed: bool) -> Text | None:
        if not found:
            return T("No column is headed “{column}”. Which one holds it?", column=column.heading) if needed else None
        if len(found) > 1 or mixed or (column.numeric and not self.header.headings[found[0]].sure):
            return T(
                "“{column}” may be column {letters}, but the headings do not make that certain. Which is it?",
                column=column.heading,
                letters=[column_letter(index) for index in found],
            )
        return None

    def _options(self, needed: bool, may_leave_out: bool) -> dict[str, Text]:
        options = {
            column_letter(index): T(
                "Column {letter}: {heading}",
                letter=column_letter(index),
                heading=" · ".join(filter(None, (self.header.headings[index].text, *map(shown, cells[:1]))))[:80],
            )
            for index in self.panel
            if (cells := self._cells(index)) or self.header.headings[index].text
        }
        if not needed:
            options[NONE] = T("Not in this file")
        if may_leave_out:
            options[LEAVE_OUT] = T("This is another table: leave it out")
        return options

    def _source(self, column: Column, index: int) -> Source:
        heading, *following = self.header.headings[index : index + 3]
        if column.kind == Kind.ANGLE and len(following) == 2:
            labelled = [other.unit for other in following] == [units.MINUTES, units.SECONDS]
            unlabelled = all(other.text in ("", heading.text) for other in following) and self._cells(index + 1)
            if labelled or (unlabelled and heading.text):
                return Source((index, index + 1, index + 2))
        if column.kind == Kind.ANGLE and following and following[0].unit == units.MINUTES:
            return Source((index, index + 1))
        return Source((index,), heading.unit)

    def _is_sound(self, layout: Layout, given: dict[str, str], report: Report) -> bool:
        """Refuse one column used twice, and say which columns were picked among others or not read."""
        used = [index for source in layout.values() for index in source.columns]
        if twice := sorted({column_letter(index) for index in used if used.count(index) > 1}):
            report.problem(Place(self.sheet.name), T("Column {letters} is chosen for two things.", letters=twice))
            return False
        for key, source in layout.items():
            heading, label = self.header.headings[source.columns[0]], self.spec.by_key[key].heading
            if key in given or sum(other.key == key for other in self.header.headings) > 1 or not heading.sure:
                where = self._options(True, False).get(column_letter(source.columns[0]), "")
                report.note(T("“{column}” was read from {where}.", column=label, where=where))
        unread = [i for i in self.panel if i not in used and (self._cells(i) or self.header.headings[i].text)]
        if unread:
            names = (f"{column_letter(i)} {self.header.headings[i].text}".strip() for i in unread)
            report.note(T("Columns not read: {columns}.", columns=some(names, 12)))
        return True


def _alike(headings: tuple[Heading, ...], names: list[int], lead: int) -> bool:
    """Whether each panel has the same `lead` headings before its name column."""
    return len({headings[name - lead : name] for name in names}) == 1
