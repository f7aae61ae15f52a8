"""The fields of a form: what is stated once, outside its table, as "沉桩日期：…" or in labelled boxes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import zip_longest
from typing import NamedTuple

from wharfsite.intake import dates
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.intake.headings import Heading, read_heading, slot_of
from wharfsite.intake.report import Place
from wharfsite.intake.sheets import Cell, Sheet, shown
from wharfsite.intake.sources import Layout, Source
from wharfsite.intake.spelling import fold, is_blank, is_number_like, squash

# Labels that any form may have. They make a row one of fields, whatever the table is.
_FORM_LABEL = re.compile(
    r"(工程|项目|单位工程|分部工程|分项工程|合同段?|标段)(名称|编号|号)|(单位|分部|分项)工程|合同段|标段"
    r"|(施工|承包|监理|建设|设计|测量|检测)单位|(项目|技术)负责人|(工程|施工|检验)部位|质量检验标准.*|仪器(型号|编号)|天气|气温"
    r"|project(name|no)?|contractor|client|contract(no)?|weather"
)
_SUB_LABEL = re.compile("设计|实际|实测|始|终|开始|结束|纵向|横向|design|actual|start|end")
_INLINE_LABEL = re.compile(r"(?:^|[\s,;]+)([^\d\s:,;][^\s:,;]*(?: [a-z]+)?)\s*:")
_SPACED_OUT = re.compile(r"(?<![\u4e00-\u9fff])(?:[\u4e00-\u9fff] +)+[\u4e00-\u9fff](?= *:)")
_ALL_ARE = re.compile(r"均为(?=[-+\dΦφ])")
_GLUE = {"排": True, "号": False, "年": True, "月": True, "日": False}  # whether a figure follows the word too
_UNNAMED_SHEET = re.compile(r"(sheet|工作表|表|table|page)?\s*\d*", re.I)
_MOST_FIELD_ROWS = 60


@dataclass(frozen=True)
class Field:
    """A value of a form with its label, which is read as a column's heading would be."""

    heading: Heading
    cell: Cell
    place: Place


class _Token(NamedTuple):
    """A label or a value. One cell may hold several."""

    column: int
    cell: Cell
    had_colon: bool  # which makes it a label


_END_OF_ROW = _Token(-1, None, False)


def _is_sub_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _SUB_LABEL.fullmatch(squash(cell)) is not None


def is_form_label(cell: Cell) -> bool:
    """Whether a cell is a label that any form may have, such as 工程名称 or "Contractor"."""
    return isinstance(cell, str) and _FORM_LABEL.fullmatch(squash(cell)) is not None


def is_known_label(cell: Cell, spec: TableSpec) -> bool:
    """Whether a cell names one of the table's columns, something known to have no bearing, or a form's box."""
    heading = read_heading(spec, (shown(cell),))
    return bool(heading.key or is_form_label(cell) or (spec.others and re.fullmatch(spec.others, heading.words)))


class FieldReader:
    """Reads a sheet's rows in turn, because a label may stand over two of them: 桩尖标高 with 设计 and 实际."""

    def __init__(self, sheet: Sheet, spec: TableSpec) -> None:
        self.sheet = sheet
        self.spec = spec
        self._label_before: dict[int, str] = {}  # by the column of a sub-label

    def row(self, index: int) -> list[Field]:
        """The fields of one row, counted from 0. A title gives the date or stage that it holds."""
        fields: list[Field] = []
        label: tuple[str, ...] = ()
        awaited = False  # whether the label still lacks its value
        tokens = list(_tokens(self.sheet.rows[index]))
        for token, following in zip_longest(tokens, tokens[1:], fillvalue=_END_OF_ROW):
            place = Place(self.sheet.name, index + 1, token.column)
            if _is_sub_label(token.cell):
                label = self._with_sub_label(label, token, awaited)
                awaited = True
            elif token.had_colon or self._is_label(token.cell, following.cell, awaited):
                label = (shown(token.cell),)
                awaited = True
            elif not label:
                fields += self._in_title(token.cell, place)
            elif awaited or self._gathers(label):
                fields.append(Field(self._heading(label), token.cell, place))
                awaited = False
        return fields

    def _with_sub_label(self, label: tuple[str, ...], token: _Token, awaited: bool) -> tuple[str, str]:
        """A sub-label belongs to the label just before it, or else to the one that an earlier row had there."""
        if len(label) == 1 and awaited:
            self._label_before[token.column] = label[0]
        return self._label_before.get(token.column, ""), shown(token.cell)

    def _heading(self, label: tuple[str, ...]) -> Heading:
        return read_heading(self.spec, tuple(filter(None, label)))

    def _gathers(self, label: tuple[str, ...]) -> bool:
        key = self._heading(label).key
        return key is not None and self.spec.readable[key].gathers

    def _is_label(self, cell: Cell, following: Cell, awaited: bool) -> bool:
        """`awaited` is whether a label before it still lacks its value."""
        if not isinstance(cell, str) or is_number_like(cell):
            return False
        if following is None and not awaited:
            return False
        heading = read_heading(self.spec, (cell,))
        if self._is_a_side(cell, heading):
            return False
        if self._is_recognised(cell, heading):
            return True
        return not awaited and (_is_sub_label(following) or is_number_like(following))

    def _is_a_side(self, text: str, heading: Heading) -> bool:
        """Whether it is a short word such as 上游, which may head a column but here is part of a value."""
        if not heading.key or not self.spec.readable[heading.key].gathers:
            return False
        return len(text) <= 3 and not heading.unit and heading.figures == Figures.UNSAID

    def _is_recognised(self, text: str, heading: Heading) -> bool:
        if is_form_label(text) or (heading.key and heading.sure and not re.search(r"\d", text)):
            return True
        return bool(self.spec.others and re.fullmatch(self.spec.others, heading.words))

    def _in_title(self, cell: Cell, place: Place) -> Iterator[Field]:
        for column in self.spec.readable.values():
            if column.above and (found := _picked_from_title(column, cell)):
                yield Field(Heading(key=column.key), found, place)


def _picked_from_title(column: Column, cell: Cell) -> Cell:
    if column.kind == Kind.DATE and column.pattern:
        return cell if isinstance(cell, datetime) else dates.in_text(shown(cell))
    return column.pick(shown(cell)) if column.pick and column.kind in (Kind.CHOICE, Kind.SIZE) else None


def _tokens(cells: list[Cell]) -> Iterator[_Token]:
    """A row's labels and values from left to right, with each cell split at the labels that end in a colon."""
    for column, cell in _glued(cells):
        if not isinstance(cell, str):
            yield _Token(column, cell, had_colon=False)
            continue
        text = _SPACED_OUT.sub(lambda found: found[0].replace(" ", ""), fold(cell[:500]))
        text = _ALL_ARE.sub(":", text)
        for position, piece in enumerate(_INLINE_LABEL.split(text)):
            if piece.strip():
                yield _Token(column, piece.strip().rstrip("。;,"), had_colon=position % 2 == 1)


def _glued(cells: list[Cell]) -> list[tuple[int, Cell]]:
    """The filled cells, with 26 | 排 | 5 | 号 and 2026 | 年 | 3 | 月 | 4 | 日 each made one."""
    glued: list[tuple[int, Cell]] = []
    open_ended = False
    for column, cell in enumerate(cells):
        if cell is None:
            continue
        last_column, last_cell = glued[-1] if glued else (column, None)
        after_figure = re.search(r"[\dA-Za-z]$", shown(last_cell)) is not None
        is_word = isinstance(cell, str) and cell in _GLUE and after_figure
        if is_word or (open_ended and len(shown(cell)) <= 4):
            glued[-1] = (last_column, shown(last_cell) + shown(cell))
        else:
            glued.append((column, cell))
        open_ended = is_word and _GLUE[str(cell)]
    return glued


def fields_above(sheet: Sheet, spec: TableSpec, row: int) -> list[Field]:
    """The fields from the top of the sheet down to, but not including, a row."""
    reader = FieldReader(sheet, spec)
    first = max(sheet.first_row, row - _MOST_FIELD_ROWS)
    return [field for index in range(first, row) for field in reader.row(index)]


def layout_of(fields: Iterable[Field], spec: TableSpec, whole_form: bool = False) -> Layout:
    """The fields as sources. Unless they are the `whole_form`, only those that may stand above a table are taken."""
    layout: Layout = {}
    for field in fields:
        key = slot_of(field.heading, spec) if field.heading.sure else None
        if key is None or not _is_filled(field.cell, spec.readable[key], strict=whole_form):
            continue
        column = spec.readable[key]
        if whole_form or column.above:
            layout[key] = _source_with(field, layout.get(key), column, spec)
    return layout


def _source_with(field: Field, earlier: Source | None, column: Column, spec: TableSpec) -> Source:
    """A field joins an earlier one of a column that gathers. Otherwise it replaces it, unless it ranks lower."""
    if earlier and column.gathers:
        return replace(earlier, fixed=(*earlier.fixed, field.cell), headings=(*earlier.headings, field.heading))
    if earlier and _rank(field.heading, spec) < _rank(earlier.headings[0], spec):
        return earlier
    return Source((), field.heading.unit, (field.heading,), fixed=(field.cell,), at=field.place)


def _rank(heading: Heading, spec: TableSpec) -> tuple[bool, bool, bool]:
    """A labelled field goes before a title, and a measured figure before one that does not say.

    One such as 复打贯入度 replaces no other unasked.
    """
    return bool(heading.text), not heading.revised, heading.figures == spec.figures


def _is_filled(cell: Cell, column: Column, strict: bool) -> bool:
    """An empty box may hold its printed words, as in "年 月 日". A date above a table must be a whole one."""
    if is_blank(cell) or (isinstance(cell, str) and not squash(cell).strip("排号年月日时分")):
        return False
    return strict or column.kind != Kind.DATE or bool(dates.readings(cell))


def named_by_sheet(sheet: Sheet, spec: TableSpec) -> Layout:
    """Where each pile or point has a sheet to itself, the sheet's name is its name."""
    column = spec.columns[0]
    if not spec.sheet_names or _UNNAMED_SHEET.fullmatch(sheet.name):
        return {}
    return {column.key: Source((), headings=(Heading(),), fixed=(sheet.name,), at=Place(sheet.name))}
