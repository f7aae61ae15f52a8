"""The panels of a header: like tables side by side, items or points across, and several readings in one row."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.intake.detection import Header
from wharfsite.intake.headings import Heading
from wharfsite.intake.mapping import SET_ASIDE, Mapper
from wharfsite.intake.report import Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Sheet
from wharfsite.intake.sources import Layout, Source
from wharfsite.intake.spelling import is_number_like, is_serial
from wharfsite.text import T


@dataclass(frozen=True)
class Panel:
    """One table of a header. Each of its rows gives a typed row for each of `layouts` that it has figures for."""

    columns: Sequence[int]
    layouts: list[Layout]
    mappers: list[Mapper]


class Arranger:
    """`body` is every row under the header. `whole` maps the header as it is written, and names the layout."""

    def __init__(self, sheet: Sheet, spec: TableSpec, header: Header, body: list[list[Cell]], report: Report) -> None:
        self.sheet = sheet
        self.spec = spec
        self.body = body
        self.report = report
        self.whole = Mapper(sheet, spec, header, body=body)
        self.header = header
        self.header = self._as_answered(self._with_spare_columns(self._widened(header)))

    def _mapper(self, panel: Sequence[int] | None = None, signature: str = "") -> Mapper:
        return Mapper(self.sheet, self.spec, self.header, panel, self.body, signature)

    def _widened(self, header: Header) -> Header:
        """With a blank heading over each column of cells that lies right of the last heading."""
        stated = (self.sheet.stated_widths.get(index, 0) for index in range(header.top, header.bottom + 1))
        width = max([len(header.headings), *stated])
        if self.sheet.delimiter in (None, "\t"):  # elsewhere a cell too many means that the row has shifted
            width = max([width, *map(len, self.body)])
        spare = width - len(header.headings)
        if spare and header.bottom >= header.top and self._repeats_itself(header, spare):
            return replace(header, headings=header.headings + self._again(header, spare))
        return replace(header, headings=header.headings + (Heading(),) * spare)

    def _again(self, header: Header, spare: int) -> tuple[Heading, ...]:
        """Headings for the spare columns, if after a gap of empty ones they repeat the table."""
        width = len(header.headings)
        gap = next(gap for gap in range(spare + 1) if gap == spare or self.whole.cells(width + gap))
        return (Heading(),) * gap + header.headings * ((spare - gap) // width)

    def _repeats_itself(self, header: Header, spare: int) -> bool:
        """Whether the cells right of the last heading are the table going on, as the user must confirm."""
        width = len(header.headings)
        again = self._again(header, spare)
        # The last repeat lies `spare` columns to the right of the table.
        holds_numbers = self.whole.holds_numbers
        alike = all(holds_numbers(index) == holds_numbers(index + spare) for index in range(width))
        if len(again) != spare or not any(heading.text for heading in again) or not alike:
            return False
        answer = self.report.ask(
            f"{self.whole.column_key}beyond",
            T("Cells stand right of the last heading, laid out like the table. Are they more of it?"),
            {"read": T("Yes: read them"), SET_ASIDE: T("No: ask about each column")},
            Place(self.sheet.name, header.bottom + 2, width),
        )
        return answer != SET_ASIDE

    def _with_spare_columns(self, header: Header) -> Header:
        """Where merges are lost, the unheaded columns after 实测值 or 纵向 are theirs."""
        headings = list(header.headings)
        for index, heading in enumerate(header.headings):
            column = self.spec.readable.get(heading.key or "")
            if column is None:
                continue
            if column.kind == Kind.NAME and self._is_numbered_before_its_words(header, index):
                headings[index + 1] = heading
            if (column.repeats or column.gathers) and heading.sure:
                end = _next_headed(headings, index)
                if self._takes_in_spare(column, index, end, is_last=end == len(headings)):
                    headings[index + 1 : end] = [heading] * (end - index - 1)
        return replace(header, headings=tuple(headings))

    def _takes_in_spare(self, column: Column, index: int, end: int, is_last: bool) -> bool:
        """Whether the unheaded columns after `index` and before `end` belong to the heading at `index`."""
        spare = [other for other in range(index + 1, end) if self.whole.cells(other)]
        is_a_side = column.gathers and not column.repeats and spare == [index + 1]
        if is_a_side:
            return True
        has_figures = all(any(map(is_number_like, self.whole.cells(other))) for other in spare)
        is_bounded = not is_last or self.sheet.delimiter is not None
        return has_figures and (is_bounded or len(spare) > 1)

    def _is_numbered_before_its_words(self, header: Header, index: int) -> bool:
        """Whether a heading stands over row numbers, and the words that it means are in the unheaded column after."""
        is_unheaded = index + 1 < len(header.headings) and not header.headings[index + 1].text
        words = self.whole.cells(index + 1) if is_unheaded else []
        return bool(words) and not any(map(is_number_like, words)) and is_serial(self.whole.cells(index))

    def _as_answered(self, header: Header) -> Header:
        """With each column as the user has said that it is."""
        headings = list(header.headings)
        columns = {self.whole.column_key + column_letter(index): index for index in range(len(headings))}
        across = next((heading.member[0] for heading in headings if heading.member), None)
        for number, (key, answer) in enumerate(self.report.answers.items(), start=1):
            if key in columns and (answer == SET_ASIDE or answer in self.spec.readable):
                index = columns[key]
                headings[index] = self._answered_heading(headings[index], answer, number, across)
        return replace(header, headings=tuple(headings))

    def _answered_heading(self, heading: Heading, answer: str, number: int, across: str | None) -> Heading:
        """`number` is the answer's place among the user's, and `across` the key that is laid out across, if any."""
        key = None if answer == SET_ASIDE else answer
        said = replace(heading, key=key, figures=Figures.UNSAID, sure=True, revised=False, chosen=number)
        if across and heading.text and not heading.member and answer in self.spec.measures:
            return replace(said, member=(across, heading.text))  # one more item, point or date
        return said

    def leave_unread(self, index: int) -> None:
        """Keep a column from being taken for any declared one, whatever its heading says."""
        headings = list(self.header.headings)
        headings[index] = Heading(headings[index].text)
        self.header = replace(self.header, headings=tuple(headings))

    def panels(self, may_leave_out: bool) -> list[Panel] | str | None:
        """The panels; or LEAVE_OUT if the user says that this is another table; or None while questions are open."""
        panels = []
        for columns, mappers in self._parts():
            layouts = []
            for mapper, member in mappers:
                layout = mapper.layout(self.report, may_leave_out)
                if not isinstance(layout, dict):
                    return layout
                layout = mapper.with_later_figures(layout, self.whole.column_key, self.report)
                layouts += self._each_reading(layout | member)
            panels.append(Panel(columns, layouts, [mapper for mapper, _ in mappers]))
        if len(panels) > 1:
            self.report.note(T("{count} tables stand side by side, and all were read.", count=len(panels)))
        return panels

    def _parts(self) -> list[tuple[Sequence[int], list[tuple[Mapper, Layout]]]]:
        """Each panel's columns and mappers. With a mapper goes the value that its heading gives, if any."""
        whole = self._mapper(signature=self.whole.signature)
        if members := self._members():
            return [(whole.panel, members)]
        return [(mapper.panel, [(mapper, {})]) for mapper in whole.panels()]

    def _members(self) -> list[tuple[Mapper, Layout]]:
        """A mapper for each item, point or date across, over its own columns and those that all share."""
        groups: dict[tuple[str, str] | None, list[int]] = defaultdict(list)
        for index, heading in enumerate(self.header.headings):
            groups[heading.member].append(index)
        members = []
        for member, own in groups.items():
            if member is None:
                continue
            mapper = self._mapper(sorted([*groups.get(None, []), *own]), self.whole.signature)
            if any(set(mapper.candidates.get(key, ())) & set(own) for key in self.spec.measures):
                key, value = member
                heading = self.header.headings[own[0]]
                at = Place(self.sheet.name, self.header.bottom + 1, own[0])
                members.append((mapper, {key: Source((), headings=(heading,), fixed=(value,), at=at)}))
        return members

    def _each_reading(self, layout: Layout) -> list[Layout]:
        """A layout for the first of the columns that repeat, one for the second, and so on."""
        repeated = {key: one for key, one in layout.items() if self.spec.readable[key].repeats and len(one.columns) > 1}
        common = {key: source for key, source in layout.items() if key not in repeated}
        count = max((len(source.columns) for source in repeated.values()), default=1)
        return [common | _one_reading(repeated, number) for number in range(count)]


def _one_reading(repeated: Layout, number: int) -> Layout:
    """Each source cut down to one of its columns, counted from 0, if it has so many."""
    layout = {}
    for key, source in repeated.items():
        if number < len(source.columns):
            heading = source.headings[number]
            unit = heading.unit or source.unit
            layout[key] = replace(source, columns=(source.columns[number],), unit=unit, headings=(heading,))
    return layout


def _next_headed(headings: list[Heading], index: int) -> int:
    """The first column after `index` that has a heading, or the width of the header if none does."""
    return next((other for other in range(index + 1, len(headings)) if headings[other].text), len(headings))
