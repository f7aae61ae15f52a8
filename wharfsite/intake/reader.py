"""Sheets in, typed rows out."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from wharfsite.errors import BadFields, WrongState
from wharfsite.intake import numbers
from wharfsite.intake.blocks import Block, find_blocks
from wharfsite.intake.columns import Kind, TableSpec
from wharfsite.intake.mapping import Layout, Source
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import Cell, Faulty, Sheet
from wharfsite.intake.spelling import is_blank
from wharfsite.intake.values import FAULT, ColumnReader
from wharfsite.text import T, verbatim


@dataclass(slots=True)
class Row:
    """`values` has a key for each column that the file has: a value, None for a blank, or FAULT."""

    sheet: str
    number: int
    layout: Layout
    values: dict[str, Any]

    @property
    def faulty(self) -> bool:
        return FAULT in self.values.values()

    def place(self, key: str | None = None) -> Place:
        return Place(self.sheet, self.number, self.layout[key].columns[0] if key in self.layout else None)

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
    return [row for block in find_blocks(sheets, spec, report) for row in _read_block(block, spec, report)]


def _cells(block: Block, source: Source) -> list[Any]:
    columns = [[row[index] if index < len(row) else None for row in block.rows.values()] for index in source.columns]
    if len(columns) == 1:
        return columns[0]
    return [_angle_parts(parts) for parts in zip(*columns, strict=True)]


def _angle_parts(parts: tuple[Cell, ...]) -> Any:
    if all(map(is_blank, parts)):
        return None
    return next((part for part in parts if isinstance(part, Faulty)), (*parts, None)[:3])


def _read_block(block: Block, spec: TableSpec, report: Report) -> list[Row]:
    row_numbers = list(block.rows)
    cells = {key: _cells(block, source) for key, source in block.layout.items()}

    def place(key: str, position: int) -> Place:
        return Place(block.sheet, row_numbers[position], block.layout[key].columns[0])

    figures = {key: column for key, column in cells.items() if spec.by_key[key].kind in (Kind.NUMBER, Kind.SIZE)}
    sign = _decimal_sign(figures, place, report)
    values = [
        ColumnReader(spec.name, spec.by_key[key], source, cells[key], partial(place, key), report).read(
            sign, block.title_units
        )
        for key, source in block.layout.items()
    ]
    return [
        Row(block.sheet, number, block.layout, dict(zip(block.layout, row, strict=True)))
        for number, row in zip(row_numbers, zip(*values, strict=True), strict=True)
    ]


def _decimal_sign(columns: dict[str, list[Cell]], place: Any, report: Report) -> str | None:
    """Point or comma; None while that is an open question, or where no figure depends on it."""
    texts = [cell for cells in columns.values() for cell in cells if isinstance(cell, str)]
    if not numbers.has_comma("".join(texts)):
        return numbers.POINT
    if sign := numbers.style_shown_by(texts):
        report.note(
            T("Commas in figures were read as decimal signs.")
            if sign == numbers.COMMA
            else T("Commas in figures were read as thousands separators.")
        )
        return sign
    for key, cells in columns.items():
        for position, cell in enumerate(cells):
            found = numbers.readings(numbers.split_unit(cell)[0]) if isinstance(cell, str) else {}
            if len(set(found.values())) > 1:
                cause = T("The figure {cell} can be read in two ways. Which is it?", cell=cell)
                options = {style: verbatim(f"{value:.15g}") for style, value in found.items()}
                return report.ask("decimal-sign", cause, options, place(key, position))
    return None
