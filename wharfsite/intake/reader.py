"""Sheets in, typed rows out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from wharfsite.errors import BadFields, WrongState
from wharfsite.intake import numbers, units
from wharfsite.intake.blocks import find_blocks
from wharfsite.intake.columns import Column, Figures, Kind, Parted, TableSpec
from wharfsite.intake.filling import with_cell
from wharfsite.intake.headings import Heading
from wharfsite.intake.panels import Block
from wharfsite.intake.remarks import ask_about_remark, gives_a_figure
from wharfsite.intake.report import Place, Report, column_letter
from wharfsite.intake.sheets import Cell, Faulty, Sheet, shown
from wharfsite.intake.sources import Layout, Source
from wharfsite.intake.spelling import is_blank, squash
from wharfsite.intake.values import FAULT, ColumnReader, spellings_of
from wharfsite.text import T, verbatim


@dataclass(slots=True)
class Row:
    """`values` has a key for each declared column that the file has: a value, None for a blank, or FAULT."""

    sheet: str
    number: int
    layout: Layout
    values: dict[str, Any]
    block: Block | None = None  # None for a row that was typed

    @property
    def faulty(self) -> bool:
        """Whether any of its cells could not be read. The report says why."""
        return FAULT in self.values.values()

    @property
    def cells(self) -> list[Cell]:
        """The whole row as the sheet has it, with merges and ditto marks filled in. Empty for a typed row."""
        return self.block.rows[self.number] if self.block else []

    def place(self, key: str | None = None) -> Place:
        """The cell that a column's value came from, or the whole row if the file has no such column."""
        if key not in self.layout:
            return Place(self.sheet, self.number)
        return self.source(key).place(self.sheet, self.number)

    def source(self, key: str) -> Source:
        """Where this row's value comes from: the last of the columns that supersede one another and are filled in."""
        first, *laters = self.layout[key].in_turn
        filled = [later for later in laters if not all(map(is_blank, later.cells_in(self.cells)))]
        return filled[-1] if filled else first

    def written(self, key: str) -> list[tuple[Heading, Cell]]:
        """The filled cells of a column or an extra as they stand in the file, each with its heading."""
        if key not in self.layout or self.block is None:
            return []
        source = self.source(key)
        pairs = zip(source.headings, source.cells_in(self.cells), strict=False)
        return [(heading, cell) for heading, cell in pairs if not is_blank(cell)]

    def text(self, key: str) -> str:
        """What is written in a column or an extra, as one line to quote."""
        return " ".join(shown(cell) for _, cell in self.written(key))

    def beside(self, key: str, figures: Figures) -> Cell:
        """Where rows alternate, the cell of this column in the design's row or the deviation's."""
        if self.block is None or key not in self.layout:
            return None
        other = self.block.beside.get(self.number, {}).get(figures)
        return self.layout[key].cells_in(other)[0] if other else None

    @contextmanager
    def reported_to(self, report: Report) -> Iterator[None]:
        """A refusal of this row becomes a fault at its cell, and the next row can still be read."""
        try:
            yield
        except (BadFields, WrongState) as refusal:
            for key, cause in refusal.by_field:
                report.problem(self.place(key), cause)


def read_table(sheets: list[Sheet], spec: TableSpec, report: Report) -> list[Row]:
    """Every data row, the faulty ones too, so that the caller can add its own findings to the same report."""
    rows = []
    for _, blocks in groupby(find_blocks(sheets, spec, report), lambda block: id(block.panel)):
        parts = [part for block in blocks for part in _one_figure_to_a_cell(block, spec, report)]
        own = [row for part in parts for row in read_block(part, spec, report)]
        if len(parts) > 1:
            own.sort(key=lambda row: row.number)
        rows += own
    return rows


def read_extra(rows: Sequence[Row], spec: TableSpec, key: str, report: Report) -> list[Any]:
    """An extra as typed values, one for each row. With a report of its own, a fault in it stops nothing."""
    values: list[Any] = []
    for _, run in groupby(rows, lambda row: id(row.block)):
        own = list(run)
        block = own[0].block
        if block is None or key not in block.layout:
            values += [None] * len(own)
            continue
        part = replace(block, rows={row.number: row.cells for row in own})
        texts = [cell for row in own for _, cell in row.written(key) if isinstance(cell, str)]
        sign = numbers.style_shown_by(texts) if numbers.has_comma("".join(texts)) else numbers.POINT
        by_row = dict(zip(part.rows, _column(part, spec, spec.readable[key], sign, report), strict=True))
        values += [by_row[row.number] for row in own]
    return values


def _cells(block: Block, source: Source, column: Column) -> list[Any]:
    """What a source has in each row of a block, or its one cell if it is fixed."""
    if source.fixed:
        cells: list[Any] = [source.fixed[0]]
    elif len(source.columns) > len(source.headings) and column.kind == Kind.ANGLE:
        cells = [_angle_parts(tuple(source.cells_in(row))) for row in block.rows.values()]
    else:
        index = source.columns[0]
        cells = [row[index] if index < len(row) else None for row in block.rows.values()]
    if column.pick is None:
        return cells
    if source.shared:
        return _picked_from_shared(cells, column.pick)
    return _picked_from_own(cells, column, column.pick)


def _picked_from_shared(cells: list[Any], pick: Callable[[str], str | None]) -> list[Any]:
    """The column is another's, so a cell that holds no part for this one is a blank."""
    picked = {cell: pick(shown(cell)) for cell in set(cells)}
    return [picked.get(cell) or None for cell in cells]


def _picked_from_own(cells: list[Any], column: Column, pick: Callable[[str], str | None]) -> list[Any]:
    """A cell stays whole if no part is picked from it, or if it spells one of the column's choices as it is."""
    picked = {cell: pick(cell) for cell in set(cells) if isinstance(cell, str)}
    if column.choices:
        known = spellings_of(column)
        picked = {cell: part for cell, part in picked.items() if squash(cell) not in known}
    return [picked.get(cell) or cell for cell in cells]


def _angle_parts(parts: tuple[Cell, ...]) -> Any:
    """(degrees, minutes, seconds); or None if all are blank; or the first of them that is faulty."""
    if all(map(is_blank, parts)):
        return None
    return next((part for part in parts if isinstance(part, Faulty)), (*parts, None)[:3])


def _from_source(
    block: Block, spec: TableSpec, column: Column, source: Source, sign: str | None, report: Report
) -> list[Any]:
    """A value for each row of a block. `sign` is its decimal sign."""
    row_numbers = list(block.rows)

    def place(position: int) -> Place:
        return source.place(block.sheet, row_numbers[position])

    if column.parted and len(source.columns) == len(source.headings) > 1:
        parts = [Source((index,), one.unit, (one,)) for index, one in zip(source.columns, source.headings, strict=True)]
        columns = [_from_source(block, spec, column, part, sign, report) for part in parts]
        rows = enumerate(zip(*columns, strict=True))
        return [_joined(column.parted, values, place(position), report) for position, values in rows]
    cells = _cells(block, source, column)
    values = ColumnReader(spec.name, column, source, cells, place, report).read(sign, _units_said(block, column))
    return values * len(row_numbers) if source.fixed else values


def _units_said(block: Block, column: Column) -> set[str]:
    """Those of the titles. For a set, that of the control set beside it is as good."""
    control = block.layout.get(f"{column.key}:design") if column.per_blow else None
    if control and control.unit and control.unit != column.unit and units.factor(control.unit, column.unit):
        return block.title_units | {control.unit}
    return block.title_units


def _joined(parted: Parted, values: tuple[Any, ...], place: Place, report: Report) -> Any:
    """One value from those that a row has in the columns of its parts."""
    filled = [value for value in values if value is not None]
    if not filled:
        return None
    if FAULT in filled:
        return FAULT
    whole = parted.join(filled)
    if whole is None:
        report.problem(place, T("Only one of these columns may be filled in."))
        return FAULT
    return whole


def _column(block: Block, spec: TableSpec, column: Column, sign: str | None, report: Report) -> list[Any]:
    """A field above the table fills a column's blanks, and a later column replaces its figures."""
    sources = block.layout[column.key].in_turn
    stated = block.stated.get(column.key)
    if stated and stated is not sources[0] and column.kind == Kind.DATE:
        sources.insert(0, stated)
    values = _from_source(block, spec, column, sources[0], sign, report)
    for source in sources[1:]:
        later = _from_source(block, spec, replace(column, required=False), source, sign, report)
        values = [old if new is None else new for old, new in zip(values, later, strict=True)]
    return values


def _ask_about_boxed_remark(block: Block, spec: TableSpec, report: Report) -> None:
    """A form of one record has its remark in a box."""
    source = block.layout.get("remark")
    if source and source.at and gives_a_figure(source.fixed[0], spec):
        ask_about_remark(shown(source.fixed[0]), source.at, {}, report)


def read_block(block: Block, spec: TableSpec, report: Report) -> list[Row]:
    """A block's rows, typed. It is read column by column, so that a doubt is settled once for each."""
    _ask_about_boxed_remark(block, spec, report)
    columns = [spec.by_key[key] for key in block.layout if key in spec.by_key]
    sign = _decimal_sign(block, [column for column in columns if column.kind in (Kind.NUMBER, Kind.SIZE)], report)
    keys = [column.key for column in columns]
    values = [_column(block, spec, column, sign, report) for column in columns]
    return [
        Row(block.sheet, number, block.layout, dict(zip(keys, row, strict=True)), block)
        for number, row in zip(block.rows, zip(*values, strict=True), strict=True)
    ]


def _decimal_sign(block: Block, figures: list[Column], report: Report) -> str | None:
    """Point or comma; None while that is an open question, or where no figure depends on it."""
    columns = {column.key: _cells(block, block.layout[column.key], column) for column in figures}
    texts = [cell for cells in columns.values() for cell in cells if isinstance(cell, str)]
    if not numbers.has_comma("".join(texts)):
        return numbers.POINT
    if sign := numbers.style_shown_by(texts):
        if sign == numbers.COMMA:
            report.note(T("Commas in figures were read as decimal signs."))
        else:
            report.note(T("Commas in figures were read as thousands separators."))
        return sign
    return _ask_decimal_sign(block, columns, report)


def _ask_decimal_sign(block: Block, columns: dict[str, list[Any]], report: Report) -> str | None:
    """Ask at the first figure that has two meanings, if there is one. `columns` are the cells by key."""
    for key, cells in columns.items():
        for number, cell in zip(block.rows, cells, strict=False):
            if not isinstance(cell, str):
                continue
            digits, _ = numbers.split_unit(cell)
            found = numbers.readings(digits)
            if len(set(found.values())) > 1:
                cause = T("The figure {cell} can be read in two ways. Which is it?", cell=cell)
                options = {style: verbatim(f"{value:.15g}") for style, value in found.items()}
                return report.ask("decimal-sign", cause, options, block.layout[key].place(block.sheet, number))
    return None


def _one_figure_to_a_cell(block: Block, spec: TableSpec, report: Report) -> list[Block]:
    """Where the user says that cells such as "4，9" hold several readings, a block for each one's first, second…"""
    columns = [
        source.columns[0] for key, source in block.layout.items() if spec.readable[key].repeats and source.columns
    ]
    split = _cells_of_several_figures(block, columns)
    first = next(((number, index) for number, index in split if index == columns[0]), None)
    if first is None:
        return [block]
    number, index = first
    answer = report.ask(
        f"several:{spec.name}.{column_letter(index)}",
        T("“{cell}” may be several readings in one cell. Is it?", cell=shown(block.rows[number][index])),
        {"several": T("Yes: each figure is a reading"), "one": T("No: it is one figure")},
        Place(block.sheet, number, index),
        like="several",
    )
    if answer == "several":
        return _block_for_each_figure(block, columns, split)
    return [block] if answer else []


def _cells_of_several_figures(block: Block, columns: list[int]) -> dict[tuple[int, int], list[str]]:
    """The figures of each such cell, by its row number and column."""
    split = {}
    for index in columns:
        for number, row in block.rows.items():
            if index < len(row) and (figures := _several(row[index], block.delimiter)):
                split[number, index] = figures
    return split


def _block_for_each_figure(block: Block, columns: list[int], split: dict[tuple[int, int], list[str]]) -> list[Block]:
    """The first of `columns` says how many readings a row has. Another's cell is split only if it has as many."""
    parts = [replace(block, rows={}) for _ in range(max(map(len, split.values())))]
    for number, row in block.rows.items():
        count = len(split.get((number, columns[0]), ())) or 1
        for position, part in enumerate(parts[:count]):
            cells = row
            for index in columns:
                figures = split.get((number, index), [])
                if len(figures) == count:
                    cells = with_cell(cells, index, figures[position])
            part.rows[number] = cells
    return parts


def _several(cell: Cell, delimiter: str | None) -> list[str]:
    """A file that is split by semicolons comes from where the comma is the decimal sign."""
    if not isinstance(cell, str) or (delimiter == ";" and numbers.readings(cell)):
        return []
    return numbers.several(cell)
