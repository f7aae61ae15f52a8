"""Cutting a sheet into blocks of data rows, each under one layout, and accounting for every other row."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from wharfsite.intake.arranging import Arranger
from wharfsite.intake.choosing import ALL_SHEETS, choose_sheets, holds_table, pass_over
from wharfsite.intake.columns import Kind, TableSpec
from wharfsite.intake.containers.text import SPACES
from wharfsite.intake.detection import Header
from wharfsite.intake.fields import FieldReader, is_form_label, layout_of, named_by_sheet
from wharfsite.intake.filling import pairing_column, without_dittos
from wharfsite.intake.furniture import Sorter, is_signed
from wharfsite.intake.ledger import TableEntry, Taken, Use
from wharfsite.intake.panels import Block, PanelRows
from wharfsite.intake.report import AT_YOUR_WORD, LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Cell, Sheet, row_shown
from wharfsite.intake.sources import Layout
from wharfsite.intake.units import lengths_in_title, unit_named
from wharfsite.intake.unread import account_for_columns, choices_for, enter_sure_columns
from wharfsite.text import T, Text, some

__all__ = ["ALL_SHEETS", "Block", "find_blocks", "holds_table", "pass_over"]

_DATE_ALONE = re.compile(r"20\d\d\s*[-.年]\s*\d\d?\s*[-.月]\s*\d\d?\s*日?")
_MOST_TITLES = 50


def find_blocks(sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Block]:
    """All of a file's rows of data for one kind of table. Every other row is accounted for in `report`."""
    chosen = choose_sheets(sheets, spec, report)
    return [block for sheet, headers in chosen for block in _SheetCutter(sheet, spec, report).cut(headers)]


@dataclass
class _Table:
    """All that stands under one set of headings, which a sheet may repeat on each page."""

    arranger: Arranger
    entry: TableEntry
    panels: list[PanelRows] = field(default_factory=list)  # none while its columns are in question
    left_out: bool = False
    last_row: list[Cell] | None = None


class _SheetCutter:
    """Goes down one sheet. A row's `index` counts from 0, and its number in a report from 1."""

    def __init__(self, sheet: Sheet, spec: TableSpec, report: Report) -> None:
        self.sheet = sheet
        self.spec = spec
        self.report = report
        self.title_units: set[str] = set()
        self.titles: list[list[Cell]] = []
        self.hidden: list[int] = []
        self.fields = FieldReader(sheet, spec)
        self.stated: Layout = named_by_sheet(sheet, spec)  # what the fields above the current row say

    def cut(self, headers: list[Header]) -> list[Block]:
        rows = self.sheet.rows
        self.titles = [row for row in rows[: headers[0].top] if row][:_MOST_TITLES]
        extents = self._with_ends(headers)
        bodies = self._bodies(extents)
        tables: dict[object, _Table] = {}
        for header, end in extents:
            if header.headings not in tables:
                tables[header.headings] = self._table(header, bodies[header.headings], may_leave_out=len(headers) > 1)
            table = tables[header.headings]
            table.entry.heading_rows += range(header.top + 1, header.bottom + 2)
            self.report.rows["heading"] += header.bottom + 1 - header.top
            if header is headers[0]:
                self._preamble(header, table)
            self._take_rows(header.bottom + 1, end, table)
        if self.hidden:
            self.report.note(T("Hidden rows were read like the others: {rows}.", rows=some(self.hidden)))
        return [block for table in tables.values() if table.panels for block in self._blocks(table)]

    def _with_ends(self, headers: list[Header]) -> list[tuple[Header, int]]:
        """Each header with the index at which its rows end: that of the next header, or the end of the sheet."""
        ends = [header.top for header in headers[1:]] + [len(self.sheet.rows)]
        return list(zip(headers, ends, strict=True))

    def _bodies(self, extents: list[tuple[Header, int]]) -> dict[object, list[list[Cell]]]:
        """All the rows under each set of headings, wherever it is repeated."""
        bodies: dict[object, list[list[Cell]]] = defaultdict(list)
        for header, end in extents:
            bodies[header.headings] += self.sheet.rows[header.bottom + 1 : end]
        return bodies

    def _take_rows(self, start: int, end: int, table: _Table) -> None:
        for index in self._filled(start, end):
            if table.panels:
                self._sort(index, table)
            elif table.left_out:
                self._skip(index, AT_YOUR_WORD)

    def _filled(self, start: int, end: int) -> Iterator[int]:
        """The indices of the rows that have anything in them. The empty ones are counted on the way."""
        for index in range(start, end):
            if self.sheet.rows[index]:
                yield index
            else:
                self.report.rows["empty"] += 1

    def _table(self, header: Header, body: list[list[Cell]], may_leave_out: bool) -> _Table:
        arranger = Arranger(self.sheet, self.spec, header, body, self.report)
        table = _Table(arranger, TableEntry(self.sheet.name, arranger.whole.column_key, choices_for(self.spec)))
        self.report.ledger.tables.append(table.entry)
        pairing = pairing_column(arranger.whole.sample)
        if pairing is not None:
            arranger.leave_unread(pairing)
        panels = arranger.panels(may_leave_out)
        table.left_out = panels == LEAVE_OUT
        if panels is None:
            enter_sure_columns(arranger, table.entry)
        if not isinstance(panels, list):
            return table
        for panel in panels:
            sorter = Sorter(self.spec, panel.layouts, self.titles)
            table.panels.append(PanelRows(self.sheet, self.spec, panel, sorter, pairing, self.report))
        return table

    def _skip(self, index: int, reason: Text, is_preamble: bool = False) -> None:
        """What a title or a field says holds for the rows below it. A date beside a signature is not theirs."""
        cells = self.sheet.rows[index]
        content = row_shown(cells)
        self.title_units |= lengths_in_title(content)
        may_state = reason != AT_YOUR_WORD and (is_preamble or not is_signed(content))
        stated = layout_of(self.fields.row(index), self.spec) if may_state else {}
        if stated and not is_preamble:
            reason = T("A title")
        self.report.skip(Place(self.sheet.name, index + 1), reason, content)
        if stated:
            self._take_stated(stated, is_preamble)

    def _take_stated(self, stated: Layout, is_preamble: bool) -> None:
        """Above the first header, what a title holds does not replace a labelled field."""
        updated = dict(self.stated)  # a new one, because the rows above keep theirs
        for key, source in stated.items():
            is_from_a_title = not source.headings[0].text
            was_labelled = key in self.stated and self.stated[key].headings[0].text
            if not (is_preamble and is_from_a_title and was_labelled):
                updated[key] = source
        self.stated = updated

    def _preamble(self, header: Header, table: _Table) -> None:
        """Rows above the first header are titles and fields, unless they hold figures where the table does."""
        for index in self._filled(self.sheet.first_row, header.top):
            cells = self.sheet.rows[index]
            has_figures = any(panel.sorter.figures_in(cells) >= 2 for panel in table.panels)
            if not has_figures or self._is_fields(index):
                self._skip(index, T("A title"), is_preamble=True)
                continue
            answer = self.report.ask(
                f"above:{self.sheet.name}".rstrip(":"),
                T("Rows with figures stand above the headings, such as “{row}”. Are they data?", row=row_shown(cells)),
                {"read": T("Yes: read them"), LEAVE_OUT: T("No: leave them out")},
                Place(self.sheet.name, index + 1),
            )
            if answer == "read":
                self._sort(index, table)
            elif answer:
                self._skip(index, AT_YOUR_WORD)

    def _is_fields(self, index: int) -> bool:
        """Whether a row starts with a form's label, or has two figures that each follow a label of their own."""
        first = next(cell for cell in self.sheet.rows[index] if cell is not None)
        fields = FieldReader(self.sheet, self.spec).row(index)
        labels = {one.heading.text for one in fields if one.heading.understood}
        return is_form_label(first) or len(labels) >= 2

    def _dates_what_follows(self, row: list[Cell], table: _Table) -> bool:
        """Whether a row is nothing but a date, in a table that has no column for one."""
        if len(row) > 1 or not isinstance(row[0], str) or not _DATE_ALONE.fullmatch(row[0]):
            return False
        dates = [column for column in self.spec.columns if column.kind == Kind.DATE and column.above]
        return any(column.key not in table.arranger.header.keys for column in dates)

    def _sort(self, index: int, table: _Table) -> None:
        """Give a row to each panel for which it is data, or else account for it as furniture."""
        # This runs for every row of the table, so its steps stay inline.
        row = without_dittos(self.sheet.rows[index], table.last_row)
        if self._dates_what_follows(row, table):
            self._skip(index, T("A title"))
            return
        reason = None
        kept = 0
        for panel in table.panels:
            cells = row
            if len(table.panels) > 1:
                start = panel.columns[0]
                stop = panel.columns[-1] + 1
                cells = [*[None] * start, *row[start:stop]]  # this panel's cells, still in their own columns
                if not any(cell is not None for cell in cells):
                    continue
            # Heading rows count from 1, so the number of the last is the index of the row under it.
            is_under_header = index in table.entry.heading_rows[-1:]
            if why := panel.sorter.why_not_data(cells, is_under_header):
                reason = why
            else:
                kept += 1
                if not self._is_shifted(index, table, panel.sorter):
                    panel.add(index + 1, cells, self.stated)
        self.report.rows["data"] += kept
        if not kept:
            self._skip(index, reason or T("No name and no figures"))
            return
        table.last_row = row
        if index in self.sheet.hidden_rows:
            self.hidden.append(index + 1)

    def _is_shifted(self, index: int, table: _Table, sorter: Sorter) -> bool:
        """In a text file, a stray delimiter or a missing value moves every cell after it into the wrong column."""
        count = len(self.sheet.rows[index])
        width = len(table.arranger.header.headings)
        too_many = count > width
        too_few = self.sheet.delimiter == SPACES and 1 < count <= max(sorter.number_columns, default=0)
        too_few = too_few and sorter.figures_in(self.sheet.rows[index]) > 0
        if too_many or too_few:
            cause = T(
                "The row has {count} cells under {width} headings, so its columns cannot be told.",
                count=count,
                width=width,
            )
            self.report.problem(Place(self.sheet.name, index + 1), cause)
        return too_many or too_few

    def _blocks(self, table: _Table) -> list[Block]:
        rows = {number: self.sheet.rows[number - 1] for panel in table.panels for number in panel.rows}
        table.entry.rows = set(rows)
        self._take_unit_column(table, list(rows.values()))
        account_for_columns(table.arranger, [panel.panel for panel in table.panels], rows, table.entry)
        titles = " ".join(map(row_shown, self.titles))
        return [block for panel in table.panels for block in panel.blocks(table.entry, self.title_units, titles)]

    def _take_unit_column(self, table: _Table, rows: list[list[Cell]]) -> None:
        """A 单位 column that says the same in every row is as good as a title."""
        for index, heading in enumerate(table.arranger.header.headings):
            if heading.key is None and heading.words in ("单位", "unit", "units"):
                found = {unit_named(str(row[index])) for row in rows if index < len(row) and row[index] is not None}
                if len(found) == 1 and (unit := found.pop()):
                    self.title_units.add(unit)
                    table.entry.columns[index] = Taken(Use.READ, T("Unit"))
