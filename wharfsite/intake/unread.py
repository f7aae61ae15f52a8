"""Accounting for each column of a table. One that is not read is asked about, if it could bear on a verdict."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from wharfsite.intake import units
from wharfsite.intake.arranging import Arranger, Panel
from wharfsite.intake.columns import Column, Figures, Kind, TableSpec
from wharfsite.intake.headings import Heading
from wharfsite.intake.ledger import USES, TableEntry, Taken, Use
from wharfsite.intake.mapping import SET_ASIDE, Mapper
from wharfsite.intake.numbers import plain_number
from wharfsite.intake.report import column_letter
from wharfsite.intake.sheets import Cell, Faulty, shown
from wharfsite.intake.sources import Source
from wharfsite.intake.spelling import fold, is_blank, is_number_like, is_serial
from wharfsite.text import T, Text, some

_FOUND_ON_SITE = re.compile("实测|实际|本次|本期|measured|actual|asbuilt|asdriven")
_WORDS_AND_NAMES = re.compile(
    r"序号?|项次|no|sn|item(no)?|serial(no)?|index|id|.*(备注|说明|描述|附注|记事|原因|措施|意见|方法|依据|情况)"
    r"|.*(人|员|者|师|班组|签字|签名|单位|名称|编号|编码|代码|图号|型号|仪器|设备|天气|日期|时间|部位)"
    r"|.*(坐标系|系统|基准|类型|形式|型式|持力层|页码|次数|回数|批次|风力|风速|温度|气温)|第几.|基准点.*"
    r"|segment|row|page|temp(erature)?|wind|datum|weather"
    r"|测量|观测|记录|计算|审核|复核|校核|监理|排架?号?|轴线号?|[分结]构?段号?|点[号名]"
    r"|.*(remarks?|notes?|comments?|description|name|by|surveyor|operator|date|time|code)"
)
_ALIKE_FRACTION = 0.1
_ALIKE_DEVIATIONS_MM = 50.0  # two deviations of one thing may differ by more than either
_LARGEST_DEVIATION_MM = 100  # readings that are all smaller are taken for deviations
_ROWS_COMPARED = 50
_LEAVE = {SET_ASIDE: T("It has no bearing: leave it out")}


def choices_for(spec: TableSpec) -> dict[str, Text]:
    """What a user may say that a column is."""
    columns = {key: column.heading for key, column in spec.readable.items() if ":" not in key}
    return columns | {SET_ASIDE: T("Leave it out")}


def account_for_columns(
    arranger: Arranger, panels: list[Panel], rows: dict[int, list[Cell]], entry: TableEntry
) -> None:
    """Enter every column in the ledger. `rows` are the table's rows of data."""
    for key, source in _sources_read(panels):
        _enter(entry, arranger.spec, key, source)
    unread = []
    for index, heading in enumerate(arranger.header.headings):
        if index in entry.columns:
            continue
        filled = _rows_filled_in(index, rows)
        use = _Unread(arranger, panels, index, filled).settle()
        entry.columns[index] = Taken(use, USES[use])
        if use != Use.OPEN and (filled or heading.text):
            unread.append(f"{column_letter(index)} {heading.text}".strip())
    if unread:
        arranger.report.note(T("Columns not read: {columns}.", columns=some(unread, 12)))


def _rows_filled_in(index: int, rows: dict[int, list[Cell]]) -> dict[int, list[Cell]]:
    return {number: row for number, row in rows.items() if index < len(row) and not is_blank(row[index])}


def _sources_read(panels: list[Panel]) -> Iterator[tuple[str, Source]]:
    for panel in panels:
        for layout in panel.layouts:
            yield from layout.items()


def enter_sure_columns(arranger: Arranger, entry: TableEntry) -> None:
    """While other columns are in question, show those that are not."""
    mapper = Mapper(arranger.sheet, arranger.spec, arranger.header, body=arranger.body)
    for key, (index, *rivals) in mapper.candidates.items():
        if not rivals and arranger.header.headings[index].sure:
            _enter(entry, arranger.spec, key, mapper.plain_source([index]))


def _enter(entry: TableEntry, spec: TableSpec, key: str, source: Source) -> None:
    column = spec.readable[key]
    is_own_answer = key not in spec.by_key and (":" in key or key.startswith("own_"))
    use = Use.COMPARED if is_own_answer else Use.READ
    for one in source.in_turn:
        headings = one.headings + one.headings[:1] * 2  # an angle's minutes and seconds share its heading
        for index, heading in zip(one.columns, headings, strict=False):
            label = column.heading
            if heading.member:
                label = T("{place}: {cause}", place=heading.member[1], cause=column.label)
            entry.columns.setdefault(index, Taken(use, label))


def could_bear(heading: Heading, spec: TableSpec) -> list[Column]:
    """The columns that share a stem with a heading, unless it is known to be something else."""
    if spec.others and re.fullmatch(spec.others, heading.words):
        return []
    return [column for column in spec.readable.values() if column.stems and re.search(column.stems, heading.words)]


def is_figure(cell: Cell) -> bool:
    """A number, with or without a few words such as a unit or a side, or an error in its place."""
    if isinstance(cell, str):
        return is_number_like(cell) or re.fullmatch(r"[\u4e00-\u9fff]{0,3}[-+]?[\d.:]+\D{0,4}", fold(cell)) is not None
    return isinstance(cell, float | Faulty)


class _Unread:
    """One column that was not read. `rows` are those in which it is filled."""

    def __init__(self, arranger: Arranger, panels: list[Panel], index: int, rows: dict[int, list[Cell]]) -> None:
        self.arranger = arranger
        self.spec = arranger.spec
        self.index = index
        self.cells = [row[index] for row in rows.values()]
        self.first_row = next(iter(rows), None)
        self.first_rows = [(row, row[index]) for row in islice(rows.values(), _ROWS_COMPARED)]
        self.heading = arranger.header.headings[index]
        self.mappers: list[Mapper] = [mapper for panel in panels for mapper in panel.mappers]
        self.read = dict(_sources_read(panels))

    def settle(self) -> Use:
        """What became of the column. If it could bear on a verdict, the user is asked."""
        report = self.arranger.report
        key = self.arranger.whole.column_key + column_letter(self.index)
        if key in report.questions and report.questions[key].answer is None:
            return Use.OPEN
        if any(self.index in mapper.outranked for mapper in self.mappers):
            return Use.SET_ASIDE
        is_set_aside = bool(self.heading.chosen) and self.heading.key is None
        suspected = self._suspected() if self.cells else None
        if suspected is None and not is_set_aside:
            return Use.FURNITURE
        return self._ask(key, suspected or [])

    def _ask(self, key: str, suspected: list[Column]) -> Use:
        options = {column.key: T("Read it as “{column}”", column=column.heading) for column in suspected}
        cause = T(
            "{column} was not read, and could bear on a verdict. What is it?",
            column=self.mappers[0].describe(self.index),
        )
        place = replace(self.arranger.whole.place, column=self.index)
        if not self.heading.text:
            place = replace(place, row=self.first_row or place.row)
        answer = self.arranger.report.ask(key, cause, options | _LEAVE, place, like="unread")
        return Use.SET_ASIDE if answer == SET_ASIDE else Use.OPEN

    def _suspected(self) -> list[Column] | None:
        """What the column might be, or None if it can have no bearing. An empty list is still asked about."""
        if self.heading.words in ("单位", "unit", "units") and all(map(_is_unit, self.cells)):
            return []
        if self._is_known():
            return None
        named = self._named()
        if stemmed := could_bear(self.heading, self.spec):
            return list(dict.fromkeys([*named, *stemmed]))
        figures = [cell for cell in self.cells if is_figure(cell)]
        if not figures:
            return None
        if self._is_headed_as_found_on_site():
            return named or self._judged()
        return self._suspected_by_figures(named, figures)

    def _is_headed_as_found_on_site(self) -> bool:
        return bool(self.heading.member or self.heading.revised or _FOUND_ON_SITE.search(self.heading.words))

    def _named(self) -> list[Column]:
        """The numeric column that the heading names, if it names one."""
        if self.heading.key and self.spec.readable[self.heading.key].numeric:
            return [self.spec.readable[self.heading.key]]
        return []

    def _suspected_by_figures(self, named: list[Column], figures: list[Cell]) -> list[Column] | None:
        """For a column whose heading does not say that it was found on site."""
        if named and any(column.stems for column in self.spec.columns):
            return named
        if is_serial(self.cells) or len(figures) < len(self.cells) / 2:
            return None
        if self._may_be_any_reading():
            return self._judged()
        return self._fitting(figures) or self._rivalled() or None

    def _may_be_any_reading(self) -> bool:
        """Whether it is headed as measured, or not at all, or stands in a table that is laid out across."""
        if self.heading.figures == Figures.MEASURED or not self.heading.text:
            return True
        return any(other.member for other in self.arranger.header.headings)

    def _is_known(self) -> bool:
        """Whether it is recognised as something that this table does not need."""
        heading = self.heading
        header = self.arranger.header
        if header.bottom < header.top and self.index < len(self.arranger.whole.panel):  # the file has no headings
            return self.arranger.whole.headerless() is not None or not any(map(is_figure, self.cells))
        if self._is_headed_as_no_quantity():
            return True
        if any(column.figures == Figures.LIMIT for column in could_bear(heading, self.spec)):
            return False
        if heading.revised:
            return False
        return self._is_limit_or_design() or self._is_spare_of_a_column()

    def _is_headed_as_no_quantity(self) -> bool:
        """Whether the heading is one of names, dates or remarks, or one that the table lists as having no bearing."""
        heading = self.heading
        if _WORDS_AND_NAMES.fullmatch(heading.words) and not (heading.member and heading.key):
            return True
        return bool(self.spec.others and re.fullmatch(self.spec.others, heading.words))

    def _is_limit_or_design(self) -> bool:
        """Whether it holds limits, or design figures in a table of other ones."""
        if self.heading.figures == Figures.DESIGN:
            return self.spec.figures != Figures.DESIGN
        return self.heading.figures == Figures.LIMIT

    def _is_spare_of_a_column(self) -> bool:
        """Whether it surely names a declared column, in a form that the table has no use for."""
        heading = self.heading
        spec = self.spec
        if not heading.key or not heading.sure:
            return False
        source = self.read.get(heading.key)
        if source is None:
            is_on_the_other_grid = any(heading.key in keys for keys in spec.one_of)
            return is_on_the_other_grid and heading.figures != Figures.DEVIATION
        if not source.columns:
            return False
        is_other_figures = heading.figures in (Figures.EARLIER, Figures.MEASURED) and heading.figures != spec.figures
        is_twin = self.mappers[0].is_twin(self.index, source.columns[0])
        return is_other_figures or is_twin or not spec.readable[heading.key].numeric

    def _judged(self) -> list[Column]:
        """The quantities on which a verdict rests, or every numeric column if the table marks none so."""
        numeric = [column for key, column in self.spec.readable.items() if column.numeric and ":" not in key]
        return [column for column in numeric if column.stems or column.fits] or numeric

    def _rivalled(self) -> list[Column]:
        """The judged quantities whose figures are so like these that the wrong column may have been read."""
        rivalled = []
        for key, source in self.read.items():
            column = self.spec.readable[key]
            is_judged = column.stems or column.required or column.repeats
            if not is_judged or column.kind != Kind.NUMBER or len(source.columns) != 1:
                continue
            if _are_alike_but_not_equal(self._figures_beside(source), column):
                rivalled.append(column)
        return rivalled

    def _figures_beside(self, source: Source) -> list[tuple[float, float]]:
        """This column's figure and the one that was read, for each of the first rows that has both."""
        pairs = [(_number(cell), _number(source.cells_in(row)[0])) for row, cell in self.first_rows]
        return [(own, read) for own, read in pairs if own is not None and read is not None]

    def _fitting(self, figures: Iterable[Cell]) -> list[Column]:
        """The judged quantities that the table lacks, and that these figures could be."""
        values = [value for value in map(_number, figures) if value is not None]
        if not values:
            return []
        lacking = [column for key, column in self.spec.readable.items() if key not in self.read]
        return [column for column in lacking if _all_fit(values, self.heading.unit, column)]


def _all_fit(values: list[float], unit: str | None, column: Column) -> bool:
    """Whether figures lie in the range that a column `fits`. With no known unit, they are taken to be in its own."""
    if not column.fits:
        return False
    low, high = column.fits
    scale = units.factor(unit, column.unit) if unit and not unit.startswith(units.UNKNOWN) else 1.0
    if not scale:
        return False
    return all(low <= value * scale <= high for value in values)


def _are_alike_but_not_equal(pairs: list[tuple[float, float]], column: Column) -> bool:
    """`pairs` are each an unread figure and the one that was read as `column`."""
    are_deviations = column.repeats and all(abs(read) < _LARGEST_DEVIATION_MM for _, read in pairs)
    least_margin = _ALIKE_DEVIATIONS_MM if are_deviations else 0.0
    is_alike = all(abs(own - read) <= max(_ALIKE_FRACTION * abs(read), least_margin) for own, read in pairs)
    return is_alike and any(own != read for own, read in pairs)


def _number(cell: Cell) -> float | None:
    return plain_number(fold(shown(cell)).rstrip("%‰"))


def _is_unit(cell: Cell) -> bool:
    return units.unit_named(shown(cell)) is not None
