"""Form K.8.0.3-2 of JTS 257-2008: one pile to a page, with its record in labelled boxes above its bursts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from qc.piles.driving.site_forms import BURST_LOG, BURST_TABLE, SUMMARY, TOE_REACHED
from wharfsite.intake.choosing import holds_table
from wharfsite.intake.columns import Figures
from wharfsite.intake.detection import Finder, Header, has_figures
from wharfsite.intake.fields import Field, FieldReader, layout_of, named_by_sheet
from wharfsite.intake.furniture import is_signed
from wharfsite.intake.headings import read_heading
from wharfsite.intake.ledger import Taken, Use
from wharfsite.intake.mapping import SET_ASIDE, Mapper
from wharfsite.intake.panels import Block
from wharfsite.intake.reader import Row, read_block, read_extra, read_table
from wharfsite.intake.report import AT_YOUR_WORD, Place, Report
from wharfsite.intake.sheets import Sheet, row_shown
from wharfsite.intake.sources import Layout
from wharfsite.intake.unread import could_bear, is_figure
from wharfsite.text import T

_BY_SHEET = replace(SUMMARY, sheet_names=True)
_NOT_MEASURED = (Figures.DESIGN, Figures.LIMIT)
_MOST_BOX_ROWS = 40
_MOST_TITLE_ROWS = 3


@dataclass(frozen=True)
class PileLog:
    """One form as it was read: the row of its boxes, and a row for each burst."""

    record: Row
    bursts: list[Row]


def is_pile_log(sheet: Sheet, report: Report) -> bool:
    """Whether a sheet names one pile, and has its bursts or its figures in boxes, with no table of piles."""
    bursts = _burst_headers(sheet, report)
    boxes_end = bursts[0].top if bursts else min(len(sheet.rows), _MOST_BOX_ROWS)
    layout = _boxes(sheet, _fields(sheet, range(boxes_end)))
    if "pile" not in layout:
        return False
    if bursts:
        return not any(read_heading(BURST_TABLE, heading.parts).key == "pile" for heading in bursts[0].headings)
    has_record = not layout.keys().isdisjoint(("toe_level_m", "final_set_mm"))
    return has_record and not holds_table(sheet, SUMMARY, report)


def _burst_headers(sheet: Sheet, report: Report) -> list[Header]:
    return [one for one in Finder(sheet, BURST_LOG).headers() if Mapper(sheet, BURST_LOG, one).is_complete(report)]


def read_pile_logs(sheet: Sheet, report: Report) -> Iterator[PileLog]:
    """Each form on the sheet. A Word file, or a sheet made for printing, holds one after another."""
    for start, end in pairwise([*_starts(sheet), len(sheet.rows)]):
        merges = [merge for merge in sheet.merges if start <= merge.top < end]
        # Blank rows stand for the pages above, so that each row keeps its number.
        page = replace(sheet, rows=[[]] * start + sheet.rows[start:end], merges=merges, first_row=start)
        if log := _read_page(page, report):
            yield log


def _fields(sheet: Sheet, rows: range) -> list[Field]:
    reader = FieldReader(sheet, SUMMARY)
    return [field for index in rows for field in reader.row(index)]


def _boxes(sheet: Sheet, fields: list[Field]) -> Layout:
    return named_by_sheet(sheet, _BY_SHEET) | layout_of(fields, SUMMARY, whole_form=True)


def _starts(sheet: Sheet) -> list[int]:
    """A form starts with the titles over the box that names its pile."""
    worded = [index for index, cells in enumerate(sheet.rows) if re.search("桩[位号]|pile", row_shown(cells), re.I)]
    named = [index for index in worded if "pile" in layout_of(_fields(sheet, range(index, index + 1)), SUMMARY, True)]
    starts = [0]
    for index in named[1:]:
        start = index
        while start > max(index - _MOST_TITLE_ROWS, starts[-1] + 1) and _is_title(sheet, start - 1):
            start -= 1
        starts.append(start)
    return starts


def _is_title(sheet: Sheet, index: int) -> bool:
    text = row_shown(sheet.rows[index])
    return not (has_figures(sheet.rows[index], 1) or is_signed(text) or text.startswith("备注"))


def _read_page(page: Sheet, report: Report) -> PileLog | None:
    """None if the form is blank, or lacks a box that is required."""
    headers = _burst_headers(page, report)
    boxes_end = headers[0].top if headers else len(page.rows)
    fields = _fields_of_form(page, boxes_end)
    layout = _boxes(page, fields)
    for index in range(page.first_row, boxes_end):
        report.ledger.rows[page.name, index + 1] = Taken(Use.HEADING, T("Labelled boxes"))
    bursts = []
    if headers:
        table = replace(page, rows=[[]] * boxes_end + page.rows[boxes_end:], first_row=boxes_end)
        bursts = read_table([table], BURST_LOG, report)
    _account_for(fields, layout, report)
    if not bursts and layout.keys().isdisjoint(SUMMARY.measures):
        return None
    if missing := [column.label for column in SUMMARY.columns if column.required and column.key not in layout]:
        report.problem(Place(page.name, page.first_row + 1), T("Missing: {list}.", list=missing))
        return None
    return PileLog(_record_of(page, layout, bursts, report), bursts)


def _fields_of_form(page: Sheet, boxes_end: int) -> list[Field]:
    """The boxes above the bursts, and the remarks (备注) below them."""
    fields = _fields(page, range(page.first_row, boxes_end))
    for index in range(boxes_end, len(page.rows)):
        if row_shown(page.rows[index]).startswith("备注"):
            fields += _fields(page, range(index, index + 1))
    return fields


def _record_of(page: Sheet, layout: Layout, bursts: list[Row], report: Report) -> Row:
    """The boxes as one row, numbered as that of the pile's name. The last burst may supply the toe level."""
    name_box = layout["pile"].at
    number = (name_box and name_box.row) or page.first_row + 1
    report.rows["data"] += 1
    (record,) = read_block(Block(page.name, layout, set(), {number: []}), SUMMARY, report)
    if bursts and record.values.get("toe_level_m") is None and bursts[-1].written(TOE_REACHED.key):
        record.values["toe_level_m"] = read_extra(bursts[-1:], BURST_LOG, TOE_REACHED.key, report)[0]
    return record


def _account_for(fields: list[Field], layout: Layout, report: Report) -> None:
    """Enter each box that was read in the ledger, and ask about any other that could bear on a verdict."""
    read = {
        (heading, cell): key
        for key, one in layout.items()
        for heading, cell in zip(one.headings, one.fixed, strict=True)
    }
    for field in fields:
        place = field.place
        heading = field.heading
        assert place.row and place.column is not None
        taken = Taken(Use.FURNITURE, T("Not needed"))
        if key := read.get((heading, field.cell)):
            taken = Taken(Use.READ, SUMMARY.readable[key].heading)
        elif is_figure(field.cell) and could_bear(heading, SUMMARY) and heading.figures not in _NOT_MEASURED:
            cause = T(
                "“{label}” was not read, and could bear on a verdict. Change its label, or leave it out.",
                label=heading.text,
            )
            answer = report.ask(
                f"box:{heading.words[:40]}", cause, {SET_ASIDE: T("Leave it out")}, place, like="unread"
            )
            taken = Taken(Use.SET_ASIDE if answer else Use.OPEN, AT_YOUR_WORD)
        report.ledger.cells.setdefault((place.sheet, place.row, place.column), taken)
