"""Cutting a file into blocks of data rows, each under one layout, and accounting for every other row."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from wharfsite.intake.columns import TableSpec
from wharfsite.intake.containers.text import SPACES
from wharfsite.intake.finding import Finder, Header, has_figures
from wharfsite.intake.furniture import Sorter, holds_a_whole_row
from wharfsite.intake.mapping import Layout, Mapper
from wharfsite.intake.report import LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Cell, Sheet, row_shown
from wharfsite.intake.units import lengths_in_title
from wharfsite.text import T, Text, some, verbatim

ALL_SHEETS = "*"


@dataclass
class Block:
    """Data rows that share a sheet and a layout, by their row numbers. Merged cells are filled down."""

    sheet: str
    layout: Layout
    title_units: set[str]
    rows: dict[int, list[Cell]] = field(default_factory=dict)


def holds_table(sheet: Sheet, spec: TableSpec, report: Report) -> bool:
    return any(Mapper(sheet, spec, header).is_complete(report) for header in Finder(sheet, spec).headers())


def pass_over(sheet: Sheet, report: Report) -> None:
    if count := sum(map(bool, sheet.rows)):
        report.note(T("Sheet “{sheet}” was not read. Rows with content: {count}.", sheet=sheet.name, count=count))


def find_blocks(sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Block]:
    chosen = _choose_sheets(sheets, spec, report)
    for sheet in sheets:
        if not any(sheet is other for other, _ in chosen):
            pass_over(sheet, report)
    return [block for sheet, headers in chosen for block in _SheetCutter(sheet, spec, report).cut(headers)]


def _choose_sheets(sheets: list[Sheet], spec: TableSpec, report: Report) -> list[tuple[Sheet, list[Header]]]:
    """Sheets with a whole header; failing that, those with figures under any header or none. Hidden ones come last."""
    ranked = []
    for sheet in sheets:
        finder = Finder(sheet, spec)
        headers = [header for header in finder.headers() if _heads_a_table(sheet, spec, header, report)]
        if not headers and (guess := finder.guessed_header()):
            headers = [guess]
        if headers:
            complete = any(Mapper(sheet, spec, header).is_complete(report) for header in headers)
            filled = any(map(bool, sheet.rows[headers[0].bottom + 1 :]))
            ranked.append(((complete and filled, complete, not sheet.hidden), sheet, headers))
    if not ranked:
        needed = [c.heading for c in spec.columns if c.required or (spec.one_of and c.key in spec.one_of[0])]
        report.problem(Place(), T("No table was found. It needs the columns {columns}.", columns=needed))
        return []
    best = max(rank for rank, _, _ in ranked)
    chosen = [(sheet, headers) for rank, sheet, headers in ranked if rank == best or _runs_on(sheet, headers[0])]
    if len(chosen) > 1:
        options = {sheet.name: verbatim(sheet.name) for sheet, _ in chosen} | {ALL_SHEETS: T("All of them")}
        cause = T("Several sheets hold such a table: {sheets}. Which should be read?", sheets=some(list(options)[:-1]))
        answer = report.ask(f"sheet:{spec.name}", cause, options)
        chosen = [(sheet, headers) for sheet, headers in chosen if answer in (sheet.name, ALL_SHEETS)]
    return chosen


def _runs_on(sheet: Sheet, header: Header) -> bool:
    """Whether a sheet starts with measured figures under no header, as a table's second page may."""
    return not sheet.hidden and header.bottom < header.top and holds_a_whole_row(row_shown(sheet.rows[header.top]))


def _heads_a_table(sheet: Sheet, spec: TableSpec, header: Header, report: Report) -> bool:
    below = next((row for row in sheet.rows[header.bottom + 1 : header.bottom + 4] if row), [])
    return has_figures(below) or Mapper(sheet, spec, header).is_complete(report)


class _SheetCutter:
    def __init__(self, sheet: Sheet, spec: TableSpec, report: Report) -> None:
        self.sheet, self.spec, self.report = sheet, spec, report
        self.title_units: set[str] = set()
        self.blocks: list[Block] = []
        self.hidden: list[int] = []

    def cut(self, headers: list[Header]) -> list[Block]:
        rows = self.sheet.rows
        self.titles = [row for row in rows[: headers[0].top] if row][:50]
        seen: dict[tuple[object, ...], list[tuple[range, Block, Sorter]] | Text | None] = {}
        for header, end in zip(headers, [*(header.top for header in headers[1:]), len(rows)], strict=True):
            if header.headings not in seen:
                seen[header.headings] = self._panels(header, may_leave_out=len(headers) > 1)
            panels = seen[header.headings]
            self.report.rows["heading"] += header.bottom + 1 - header.top
            if header is headers[0]:
                self._preamble(header, panels if isinstance(panels, list) else [])
            for index in self._filled(header.bottom + 1, end):
                if isinstance(panels, list):
                    self._sort(index, header, panels)
                elif panels:
                    self._skip(index, panels)
        self._fill_merges()
        if self.hidden:
            self.report.note(T("Hidden rows were read like the others: {rows}.", rows=some(self.hidden)))
        return self.blocks

    def _filled(self, start: int, end: int) -> Iterator[int]:
        for index in range(start, end):
            if self.sheet.rows[index]:
                yield index
            else:
                self.report.rows["empty"] += 1

    def _panels(self, header: Header, may_leave_out: bool) -> list[tuple[range, Block, Sorter]] | Text | None:
        """The panels under a header; or why its rows are skipped; or None while its columns are in question."""
        panels = []
        for mapper in Mapper(self.sheet, self.spec, header).panels():
            layout = mapper.layout(self.report, may_leave_out)
            if not isinstance(layout, dict):
                return T("Left out at your word") if layout == LEAVE_OUT else None
            block = Block(self.sheet.name, layout, self.title_units)
            panels.append((mapper.panel, block, Sorter(self.spec, layout, self.titles)))
        if len(panels) > 1:
            self.report.note(T("{count} tables stand side by side, and all were read.", count=len(panels)))
        self.blocks += [block for _, block, _ in panels]
        return panels

    def _skip(self, index: int, reason: Text) -> None:
        content = row_shown(self.sheet.rows[index])
        self.title_units |= lengths_in_title(content)
        self.report.skip(Place(self.sheet.name, index + 1), reason, content)

    def _preamble(self, header: Header, panels: list[tuple[range, Block, Sorter]]) -> None:
        """Rows above the first header are titles, unless they hold figures where the table does."""
        for index in self._filled(self.sheet.first_row, header.top):
            cells = self.sheet.rows[index]
            if not any(sorter.figures_in(cells) >= 2 for _, _, sorter in panels):
                self._skip(index, T("A title"))
                continue
            answer = self.report.ask(
                f"above:{self.sheet.name}".rstrip(":"),
                T("Rows with figures stand above the headings, such as “{row}”. Are they data?", row=row_shown(cells)),
                {"read": T("Yes: read them"), LEAVE_OUT: T("No: leave them out")},
                Place(self.sheet.name, index + 1),
            )
            if answer == "read":
                self._sort(index, header, panels)
            elif answer:
                self._skip(index, T("Left out at your word"))

    def _sort(self, index: int, header: Header, panels: list[tuple[range, Block, Sorter]]) -> None:
        row, reason, kept = self.sheet.rows[index], None, 0
        for panel, block, sorter in panels:
            cells = row if len(panels) == 1 else [None] * panel.start + row[panel.start : panel.stop]
            if len(panels) > 1 and not any(cell is not None for cell in cells):
                continue
            if why := sorter.why_not_data(cells):
                reason = why
            else:
                kept += 1
                if not self._is_shifted(index, header, sorter):
                    block.rows[index + 1] = row
        self.report.rows["data"] += kept
        if not kept:
            self._skip(index, reason or T("No name and no figures"))
        elif index in self.sheet.hidden_rows:
            self.hidden.append(index + 1)

    def _is_shifted(self, index: int, header: Header, sorter: Sorter) -> bool:
        """In a text file, a stray delimiter or a missing value moves every cell after it into the wrong column."""
        count, width, delimiter = len(self.sheet.rows[index]), len(header.headings), self.sheet.delimiter
        too_many = count > width and delimiter not in (None, "\t")
        too_few = delimiter == SPACES and 1 < count <= max(sorter.number_columns, default=0)
        if too_many or too_few:
            cause = T(
                "The row has {count} cells under {width} headings, so its columns cannot be told.",
                count=count,
                width=width,
            )
            self.report.problem(Place(self.sheet.name, index + 1), cause)
        return too_many or too_few

    def _fill_merges(self) -> None:
        for block in self.blocks:
            read = {index for source in block.layout.values() for index in source.columns}
            filled_to: dict[int, int] = {}
            for top, left, bottom, _ in sorted(self.sheet.merges):
                first = block.rows.get(top + 1, [])
                if left in read and left < len(first) and top > filled_to.get(left, -1):
                    filled_to[left] = bottom
                    for number in range(top + 2, min(bottom + 1, len(self.sheet.rows)) + 1):
                        if (cells := block.rows.get(number)) is not None:
                            block.rows[number] = [
                                *cells[:left],
                                *[None] * (left - len(cells)),
                                first[left],
                                *cells[left + 1 :],
                            ]
