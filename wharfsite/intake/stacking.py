"""Files that hold tables of several kinds, on separate sheets or one below another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from wharfsite.intake.choosing import pass_over
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.finding import Finder, has_figures
from wharfsite.intake.mapping import Mapper
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import Sheet
from wharfsite.text import T


def split_tables(sheets: list[Sheet], specs: Sequence[TableSpec], report: Report) -> Iterator[tuple[TableSpec, Sheet]]:
    """Each table as a sheet of its own, with its row numbers kept. If no header is known, the user says what it is."""
    parts = [(sheet, [] if sheet.hidden else list(_parts(sheet, specs, report))) for sheet in sheets]
    for sheet, found in parts:
        found = found or [(spec, sheet) for spec in specs if len(sheets) == 1 and _is_headerless(sheet, spec)][:1]
        if not found and not sheet.hidden and any(map(has_figures, sheet.rows)):
            options = {spec.name: spec.title for spec in specs} | {"none": T("This is another table: leave it out")}
            cause = T("The headings do not say what kind of table this is. Which is it?")
            answer = report.ask(f"table:{sheet.name}".rstrip(":"), cause, options, Place(sheet.name))
            if answer is None:
                continue
            found = [(spec, sheet) for spec in specs if spec.name == answer]
        if not found:
            pass_over(sheet, report)
        yield from found


def _is_headerless(sheet: Sheet, spec: TableSpec) -> bool:
    header = Finder(sheet, spec).guessed_header()
    return header is not None and header.bottom < header.top and Mapper(sheet, spec, header).headerless() is not None


def _parts(sheet: Sheet, specs: Sequence[TableSpec], report: Report) -> Iterator[tuple[TableSpec, Sheet]]:
    best: dict[int, tuple[int, int, TableSpec]] = {}
    for spec in specs:
        for header in Finder(sheet, spec).headers():
            mapper = Mapper(sheet, spec, header)
            if mapper.is_complete(report) and len(mapper.candidates) > best.get(header.bottom, (0,))[0]:
                best[header.bottom] = len(mapper.candidates), header.top, spec
    starts: list[tuple[int, TableSpec]] = []
    for _, (_, top, spec) in sorted(best.items()):
        if not starts or spec is not starts[-1][1]:
            while starts and top - 1 > starts[-1][0] and _is_caption(sheet, top - 1):
                top -= 1
            starts.append((top if starts else 0, spec))
    for (start, spec), end in zip(starts, [*(start for start, _ in starts[1:]), len(sheet.rows)], strict=False):
        merges = [merge for merge in sheet.merges if start <= merge.top < end]
        yield spec, replace(sheet, rows=[[]] * start + sheet.rows[start:end], merges=merges, first_row=start)


def _is_caption(sheet: Sheet, index: int) -> bool:
    """A row of words just above a header goes with it. A lone short name is the last row of the table before."""
    cells = [cell for cell in sheet.rows[index] if cell is not None]
    return (
        all(isinstance(cell, str) for cell in cells)
        and not has_figures(cells, 1)
        and (not cells or len(str(cells[0])) > 3)
    )
