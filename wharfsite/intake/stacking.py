"""Files that hold tables of several kinds, on separate sheets or one below another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from wharfsite.intake.choosing import pass_over
from wharfsite.intake.columns import TableSpec
from wharfsite.intake.detection import Finder, has_figures
from wharfsite.intake.mapping import Mapper
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import Cell, Sheet
from wharfsite.text import T


class _Match(NamedTuple):
    """A kind of table that a header fits."""

    spec: TableSpec
    top: int  # the header's first row, counted from 0
    column_count: int  # how many of the table's columns the header names


def split_tables(sheets: list[Sheet], specs: Sequence[TableSpec], report: Report) -> Iterator[tuple[TableSpec, Sheet]]:
    """Each table as a sheet of its own, with its row numbers kept. If no header is known, the user says what it is."""
    parts = [(sheet, _parts(sheet, specs, report)) for sheet in sheets]
    for sheet, found in parts:
        if not found and len(sheets) == 1:
            found = _as_headerless(sheet, specs)
        if found:
            yield from found
        elif not sheet.hidden and any(map(has_figures, sheet.rows)):
            yield from _as_answered(sheet, specs, report)
        else:
            pass_over(sheet, report)


def _as_headerless(sheet: Sheet, specs: Sequence[TableSpec]) -> list[tuple[TableSpec, Sheet]]:
    """The sheet as the first kind of table that it fits without headings, if any."""
    fitting = [(spec, sheet) for spec in specs if _is_headerless(sheet, spec)]
    return fitting[:1]


def _as_answered(sheet: Sheet, specs: Sequence[TableSpec], report: Report) -> list[tuple[TableSpec, Sheet]]:
    """The sheet as the kind of table that the user says it is. Nothing while that is open, or if it is none."""
    options = {spec.name: spec.title for spec in specs} | {"none": T("This is another table: leave it out")}
    cause = T("The headings do not say what kind of table this is. Which is it?")
    answer = report.ask(f"table:{sheet.name}".rstrip(":"), cause, options, Place(sheet.name))
    found = [(spec, sheet) for spec in specs if spec.name == answer]
    if answer is not None and not found:
        pass_over(sheet, report)
    return found


def _is_headerless(sheet: Sheet, spec: TableSpec) -> bool:
    header = Finder(sheet, spec).guessed_header()
    return header is not None and header.bottom < header.top and Mapper(sheet, spec, header).headerless() is not None


def _parts(sheet: Sheet, specs: Sequence[TableSpec], report: Report) -> list[tuple[TableSpec, Sheet]]:
    """The sheet cut wherever a header of another kind of table begins."""
    if sheet.hidden:
        return []
    starts = _starts(sheet, _best_matches(sheet, specs, report))
    ends = [start for start, _ in starts[1:]] + [len(sheet.rows)]
    parts = []
    for (start, spec), end in zip(starts, ends, strict=False):
        merges = [merge for merge in sheet.merges if start <= merge.top < end]
        rows: list[list[Cell]] = [[]] * start + sheet.rows[start:end]  # empty rows above keep the row numbers
        parts.append((spec, replace(sheet, rows=rows, merges=merges, first_row=start)))
    return parts


def _best_matches(sheet: Sheet, specs: Sequence[TableSpec], report: Report) -> list[_Match]:
    """For each whole header from the top down, the kind of table of which it names the most columns."""
    by_bottom: dict[int, _Match] = {}
    for spec in specs:
        for header in Finder(sheet, spec).headers():
            mapper = Mapper(sheet, spec, header)
            rival = by_bottom.get(header.bottom)
            to_beat = rival.column_count if rival else 0
            if mapper.is_complete(report) and len(mapper.candidates) > to_beat:
                by_bottom[header.bottom] = _Match(spec, header.top, len(mapper.candidates))
    return [by_bottom[bottom] for bottom in sorted(by_bottom)]


def _starts(sheet: Sheet, matches: list[_Match]) -> list[tuple[int, TableSpec]]:
    """The first row and the kind of each table. A header of the same kind as the last starts no new one."""
    if not matches:
        return []
    starts = [(0, matches[0].spec)]
    for match in matches[1:]:
        last_start, last_spec = starts[-1]
        if match.spec is last_spec:
            continue
        top = match.top
        while top - 1 > last_start and _is_caption(sheet, top - 1):
            top -= 1
        starts.append((top, match.spec))
    return starts


def _is_caption(sheet: Sheet, index: int) -> bool:
    """A row of words just above a header goes with it. A lone short name is the last row of the table before."""
    cells = [cell for cell in sheet.rows[index] if cell is not None]
    return (
        all(isinstance(cell, str) for cell in cells)
        and not has_figures(cells, 1)
        and (not cells or len(str(cells[0])) > 3)
    )
