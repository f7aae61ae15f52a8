"""The fields of a form: what is stated once, outside its table, as "沉桩日期：…" or in labelled boxes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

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
    heading: Heading
    cell: Cell
    place: Place


def is_form_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _FORM_LABEL.fullmatch(squash(cell)) is not None


def is_known_label(cell: Cell, spec: TableSpec) -> bool:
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
        fields = []
        label: tuple[str, ...] = ()
        filled = False
        tokens = list(_tokens(self.sheet.rows[index]))
        for position, (column, cell, is_inline) in enumerate(tokens):
            place = Place(self.sheet.name, index + 1, column)
            following = tokens[position + 1][1] if position + 1 < len(tokens) else None
            if isinstance(cell, str) and _SUB_LABEL.fullmatch(squash(cell)):
                if len(label) == 1 and not filled:
                    self._label_before[column] = label[0]
                label = (self._label_before.get(column, ""), cell)
                filled = False
            elif is_inline or self._is_label(cell, following, awaited=bool(label) and not filled):
                label = (shown(cell),)
                filled = False
            elif label and (not filled or self._gathers(label)):
                fields.append(Field(read_heading(self.spec, tuple(filter(None, label))), cell, place))
                filled = True
            elif not label:
                fields += self._in_title(cell, place)
        return fields

    def _gathers(self, label: tuple[str, ...]) -> bool:
        key = read_heading(self.spec, tuple(filter(None, label))).key
        return key is not None and self.spec.readable[key].gathers

    def _is_label(self, cell: Cell, following: Cell, awaited: bool) -> bool:
        """`awaited` is whether a label before it still lacks its value."""
        if not isinstance(cell, str) or is_number_like(cell) or (following is None and not awaited):
            return False
        heading = read_heading(self.spec, (cell,))
        is_a_side = heading.key and self.spec.readable[heading.key].gathers and len(cell) <= 3 and not heading.unit
        if is_a_side and heading.figures == Figures.UNSAID:
            return False
        if is_form_label(cell) or (heading.key and heading.sure and not re.search(r"\d", cell)):
            return True
        if self.spec.others and re.fullmatch(self.spec.others, heading.words):
            return True
        has_sub_label = isinstance(following, str) and _SUB_LABEL.fullmatch(squash(following)) is not None
        return not awaited and (has_sub_label or is_number_like(following))

    def _in_title(self, cell: Cell, place: Place) -> Iterator[Field]:
        for column in self.spec.readable.values():
            if column.above and (found := _picked_from_title(column, cell)):
                yield Field(Heading(key=column.key), found, place)


def _picked_from_title(column: Column, cell: Cell) -> Cell:
    if column.kind == Kind.DATE and column.pattern:
        return cell if isinstance(cell, datetime) else dates.in_text(shown(cell))
    return column.pick(shown(cell)) if column.pick and column.kind in (Kind.CHOICE, Kind.SIZE) else None


def _tokens(cells: list[Cell]) -> Iterator[tuple[int, Cell, bool]]:
    """Each label or value with its column, and whether it is a label that ended in a colon."""
    for column, cell in _glued(cells):
        if not isinstance(cell, str):
            yield column, cell, False
            continue
        text = _SPACED_OUT.sub(lambda found: found[0].replace(" ", ""), fold(cell[:500]))
        text = _ALL_ARE.sub(":", text)
        for position, piece in enumerate(_INLINE_LABEL.split(text)):
            if piece.strip():
                yield column, piece.strip().rstrip("。;,"), position % 2 == 1


def _glued(cells: list[Cell]) -> list[tuple[int, Cell]]:
    """The filled cells, with 26 | 排 | 5 | 号 and 2026 | 年 | 3 | 月 | 4 | 日 each made one."""
    glued: list[tuple[int, Cell]] = []
    open_ended = False
    for column, cell in enumerate(cells):
        if cell is None:
            continue
        after_figure = bool(glued) and re.search(r"[\dA-Za-z]$", shown(glued[-1][1])) is not None
        is_word = isinstance(cell, str) and cell in _GLUE and after_figure
        if is_word or (open_ended and len(shown(cell)) <= 4):
            glued[-1] = (glued[-1][0], shown(glued[-1][1]) + shown(cell))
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
        if not (whole_form or column.above):
            continue
        earlier = layout.get(key)
        if earlier and column.gathers:
            headings = (*earlier.headings, field.heading)
            layout[key] = replace(earlier, fixed=(*earlier.fixed, field.cell), headings=headings)
        elif earlier is None or _rank(field.heading, spec) >= _rank(earlier.headings[0], spec):
            layout[key] = Source((), field.heading.unit, (field.heading,), fixed=(field.cell,), at=field.place)
    return layout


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
