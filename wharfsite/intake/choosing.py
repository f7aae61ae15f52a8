"""Which sheets of a file hold the table, and what becomes of the others."""

from typing import NamedTuple

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.detection import Finder, Header, has_figures
from wharfsite.intake.furniture import holds_a_whole_row
from wharfsite.intake.headings import Heading, read_heading
from wharfsite.intake.ledger import Use
from wharfsite.intake.mapping import Mapper
from wharfsite.intake.report import LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Sheet, row_shown
from wharfsite.intake.unread import could_bear
from wharfsite.text import T, Text, some, verbatim

ALL_SHEETS = "*"
_ROWS_LOOKED_AT = 30
Chosen = list[tuple[Sheet, list[Header]]]


class _Rank(NamedTuple):
    """How surely a sheet holds the table. Ranks compare field by field."""

    is_complete_with_rows: bool
    is_complete: bool
    is_visible: bool


def holds_table(sheet: Sheet, spec: TableSpec, report: Report) -> bool:
    """Whether a sheet has a header with every column that the table needs."""
    return any(Mapper(sheet, spec, header).is_complete(report) for header in Finder(sheet, spec).headers())


def pass_over(sheet: Sheet, report: Report, use: Use = Use.FURNITURE) -> None:
    """Account for a sheet that is not read, with a note unless it is empty."""
    report.ledger.sheets[sheet.name] = use
    if count := sum(map(bool, sheet.rows)):
        report.note(T("Sheet “{sheet}” was not read. Rows with content: {count}.", sheet=sheet.name, count=count))


def may_hold_readings(sheet: Sheet, spec: TableSpec) -> bool:
    """Whether a sheet has figures under a heading that shares a stem with a judged quantity."""
    if sheet.hidden:
        return False
    for index, cells in enumerate(sheet.rows[:_ROWS_LOOKED_AT]):
        headings = [read_heading(spec, (cell,)) for cell in cells if isinstance(cell, str)]
        is_a_header = len(headings) > 1 and any(has_figures(row, 1) for row in sheet.rows[index + 1 : index + 4])
        if is_a_header and any(_may_head_readings(heading, spec) for heading in headings):
            return True
    return False


def _may_head_readings(heading: Heading, spec: TableSpec) -> bool:
    """For a table of design figures, only revised ones matter. For any other, measured ones and deviations do."""
    if spec.figures == Figures.DESIGN:
        is_of_this_kind = heading.revised
    else:
        is_of_this_kind = heading.figures in (Figures.MEASURED, Figures.DEVIATION)
    return is_of_this_kind and bool(could_bear(heading, spec))


def ask_to_read(sheet: Sheet, spec: TableSpec, report: Report, can_be_read: bool = True) -> bool:
    """Whether the user wants a sheet read that has no whole table. If not, it is accounted for."""
    if not may_hold_readings(sheet, spec):
        pass_over(sheet, report)
        return False
    cause = T("It holds figures that could bear on a verdict, but its columns were not all recognised.")
    options = {"read": T("Read it: I will choose its columns")} if can_be_read else {}
    options[LEAVE_OUT] = T("Leave it out")
    answer = report.ask(f"unread-sheet:{sheet.name}", cause, options, Place(sheet.name), like="unread-sheet")
    if answer != "read":
        pass_over(sheet, report, _use_if_unread(answer))
    return answer == "read"


def _use_if_unread(answer: str | None) -> Use:
    return Use.SET_ASIDE if answer else Use.OPEN


def choose_sheets(sheets: list[Sheet], spec: TableSpec, report: Report) -> Chosen:
    """Sheets with a whole header; failing that, those with figures under any header or none. Hidden ones come last."""
    headed: Chosen = []
    for sheet in sheets:
        if headers := _headers_of(sheet, spec, report):
            headed.append((sheet, headers))
        elif len(sheets) > 1:
            ask_to_read(sheet, spec, report, can_be_read=False)
    if not headed:
        report.problem(Place(), T("No table was found. It needs the columns {columns}.", columns=_needed(spec)))
        return []
    ranks = [_rank(sheet, headers, spec, report) for sheet, headers in headed]
    best = max(ranks)
    chosen: Chosen = []
    asked_for: Chosen = []
    for rank, (sheet, headers) in zip(ranks, headed, strict=True):
        if rank == best or _runs_on(sheet, headers[0]):
            chosen.append((sheet, headers))
        elif ask_to_read(sheet, spec, report):
            asked_for.append((sheet, headers))
    return _among(chosen, spec, report) + asked_for


def _headers_of(sheet: Sheet, spec: TableSpec, report: Report) -> list[Header]:
    """Those that head a table, or else a guess at one."""
    finder = Finder(sheet, spec)
    headers = [header for header in finder.headers() if _heads_a_table(sheet, spec, header, report)]
    if not headers and (guess := finder.guessed_header()):
        return [guess]
    return headers


def _rank(sheet: Sheet, headers: list[Header], spec: TableSpec, report: Report) -> _Rank:
    is_complete = any(Mapper(sheet, spec, header).is_complete(report) for header in headers)
    has_rows = any(map(bool, sheet.rows[headers[0].bottom + 1 :]))
    return _Rank(is_complete and has_rows, is_complete, not sheet.hidden)


def _needed(spec: TableSpec) -> list[Text]:
    """The headings of the required columns, and of the first set of `one_of`."""
    first_set = spec.one_of[0] if spec.one_of else ()
    return [column.heading for column in spec.columns if column.required or column.key in first_set]


def _among(chosen: Chosen, spec: TableSpec, report: Report) -> Chosen:
    """Sheets that each have a pile or point to themselves are one table. Otherwise the user says which count."""
    name = spec.columns[0].key
    if len(chosen) == 1 or all(name in headers[0].stated - headers[0].keys for _, headers in chosen):
        return chosen
    options = {sheet.name: verbatim(sheet.name) for sheet, _ in chosen} | {ALL_SHEETS: T("All of them")}
    cause = T("Several sheets hold such a table: {sheets}. Which should be read?", sheets=some(list(options)[:-1]))
    answer = report.ask(f"sheet:{spec.name}", cause, options)
    for sheet, _ in chosen:
        if answer not in (sheet.name, ALL_SHEETS):
            pass_over(sheet, report, _use_if_unread(answer))
    return [(sheet, headers) for sheet, headers in chosen if answer in (sheet.name, ALL_SHEETS)]


def _runs_on(sheet: Sheet, header: Header) -> bool:
    """Whether a sheet starts with measured figures under no header, as a table's second page may."""
    return not sheet.hidden and header.bottom < header.top and holds_a_whole_row(row_shown(sheet.rows[header.top]))


def _heads_a_table(sheet: Sheet, spec: TableSpec, header: Header, report: Report) -> bool:
    below = next((row for row in sheet.rows[header.bottom + 1 : header.bottom + 4] if row), [])
    return has_figures(below) or Mapper(sheet, spec, header).is_complete(report)
