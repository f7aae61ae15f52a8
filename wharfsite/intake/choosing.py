"""Which sheets of a file hold the table, and what becomes of the others."""

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.finding import Finder, Header, has_figures
from wharfsite.intake.furniture import holds_a_whole_row
from wharfsite.intake.headings import read_heading
from wharfsite.intake.ledger import Use
from wharfsite.intake.mapping import Mapper
from wharfsite.intake.report import LEAVE_OUT, Place, Report
from wharfsite.intake.sheets import Sheet, row_shown
from wharfsite.intake.unread import could_bear
from wharfsite.text import T, some, verbatim

ALL_SHEETS = "*"
_ROWS_LOOKED_AT = 30
Chosen = list[tuple[Sheet, list[Header]]]


def holds_table(sheet: Sheet, spec: TableSpec, report: Report) -> bool:
    return any(Mapper(sheet, spec, header).is_complete(report) for header in Finder(sheet, spec).headers())


def pass_over(sheet: Sheet, report: Report, use: Use = Use.FURNITURE) -> None:
    report.ledger.sheets[sheet.name] = use
    if count := sum(map(bool, sheet.rows)):
        report.note(T("Sheet “{sheet}” was not read. Rows with content: {count}.", sheet=sheet.name, count=count))


def may_hold_readings(sheet: Sheet, spec: TableSpec) -> bool:
    """Whether a sheet has figures under a heading that shares a stem with a judged quantity."""
    if sheet.hidden:
        return False
    for index, cells in enumerate(sheet.rows[:_ROWS_LOOKED_AT]):
        headings = [read_heading(spec, (cell,)) for cell in cells if isinstance(cell, str)]
        of_this_kind = [heading for heading in headings if heading.figures in (Figures.MEASURED, Figures.DEVIATION)]
        if spec.figures == Figures.DESIGN:
            of_this_kind = [heading for heading in headings if heading.revised]
        is_a_header = len(headings) > 1 and any(has_figures(row, 1) for row in sheet.rows[index + 1 : index + 4])
        if is_a_header and any(could_bear(heading, spec) for heading in of_this_kind):
            return True
    return False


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
        pass_over(sheet, report, Use.SET_ASIDE if answer else Use.OPEN)
    return answer == "read"


def choose_sheets(sheets: list[Sheet], spec: TableSpec, report: Report) -> Chosen:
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
        elif len(sheets) > 1:
            ask_to_read(sheet, spec, report, can_be_read=False)
    if not ranked:
        needed = [c.heading for c in spec.columns if c.required or (spec.one_of and c.key in spec.one_of[0])]
        report.problem(Place(), T("No table was found. It needs the columns {columns}.", columns=needed))
        return []
    best = max(rank for rank, _, _ in ranked)
    chosen: Chosen = []
    others: Chosen = []
    for rank, sheet, headers in ranked:
        (chosen if rank == best or _runs_on(sheet, headers[0]) else others).append((sheet, headers))
    also = [(sheet, headers) for sheet, headers in others if ask_to_read(sheet, spec, report)]
    return _among(chosen, spec, report) + also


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
            pass_over(sheet, report, Use.SET_ASIDE if answer else Use.OPEN)
    return [(sheet, headers) for sheet, headers in chosen if answer in (sheet.name, ALL_SHEETS)]


def _runs_on(sheet: Sheet, header: Header) -> bool:
    """Whether a sheet starts with measured figures under no header, as a table's second page may."""
    return not sheet.hidden and header.bottom < header.top and holds_a_whole_row(row_shown(sheet.rows[header.top]))


def _heads_a_table(sheet: Sheet, spec: TableSpec, header: Header, report: Report) -> bool:
    below = next((row for row in sheet.rows[header.bottom + 1 : header.bottom + 4] if row), [])
    return has_figures(below) or Mapper(sheet, spec, header).is_complete(report)
