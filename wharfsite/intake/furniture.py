"""Telling a form's furniture (titles, totals, page numbers, signatures) from its data.

A row is furniture only on positive signs. Whatever is left is data, and is read or refused as such.
"""

import re

from wharfsite.intake.columns import Column, TableSpec
from wharfsite.intake.detection import has_figures
from wharfsite.intake.sheets import Cell, Faulty, shown
from wharfsite.intake.sources import Layout
from wharfsite.intake.spelling import fold, is_blank, is_number_like, squash
from wharfsite.text import T, Text

_TOTAL = re.compile(
    r"(本页)?(合计|累计|小计|总计|共计|总数|平均值?|最[大小]值|合格率)\d*[根点个]?|(grand|sub|page)?totals?|sum|average|mean|max(imum)?|min(imum)?|count"
)
_FOOTER = re.compile(
    r"^(第|共|page\b|p\.\s?\d|sheet\s\d|续表|以下空白|注\d?[:.\s]|说明|备注|notes?\b|remarks?\b|end "
    r"of|generated|exported|printed)"
    r"|^(测量|观测|记录|计算|复核|校核|审核|审批|监理|制表|质检|质量检查|技术负责|项目负责|签字|签名|日期|施工单位|工程名称)"
    r"|^(允许偏差项目共|共检测|分项工程|年\s*月\s*日|.*检验结[果论])"
    r"|^((surveyed|checked|approved|prepared|recorded|signed)( by)?|surveyor|supervisor|signature|date)\b|[^\d]:"
)
_SIGNED = re.compile(
    r"(^|[\s|])(测量|观测|记录|计算|复核|校核|审核|制表|监理)[人员者]?\s*(:|\||$)|工程师|负责人|检查员|签[字名]"
    r"|\b(by|surveyor|supervisor)\b"
)
_DECIMAL = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")
_FIRST_NUMBER = frozenset((1.0, "1", "１", "(1)", "（1）", "①"))
_BARE_NAME = re.compile(r"[!-~]*\d[!-~]*")


class Sorter:
    """Sorts the rows of one panel into data and furniture. `titles` are the rows above the sheet's first header."""

    def __init__(self, spec: TableSpec, layout: Layout | list[Layout], titles: list[list[Cell]]) -> None:
        """A panel with several readings in a row has a layout for each."""
        columns = _telling_columns(spec, layout if isinstance(layout, list) else [layout])
        self.name_column = next((index for _, index in columns), 0)
        self.number_columns = list(dict.fromkeys(index for column, index in columns if column.numeric))
        self.word_columns = list({index for column, index in columns if column.required and not column.numeric})
        self.needs_figures = _needs_figures(spec)
        self.titles = titles

    def figures_in(self, cells: list[Cell]) -> int:
        """How many of the numeric columns hold a figure or an error, counting no further than two."""
        count = 0
        for index in self.number_columns:
            if index < len(cells) and (is_number_like(cells[index]) or isinstance(cells[index], Faulty)):
                count += 1
                if count == 2:
                    break
        return count

    def why_not_data(self, cells: list[Cell], is_under_header: bool = True) -> Text | None:
        """What kind of furniture a row is, or None if it is data. `cells` is a row with something in it."""
        # This runs for every row. The tests that settle a usual row of data stay inline, for speed.
        name = cells[self.name_column] if self.name_column < len(cells) else None
        name_like = isinstance(name, str) and _BARE_NAME.fullmatch(fold(name)) is not None
        figures = self.figures_in(cells)
        if is_under_header and _numbers_columns(cells):
            return T("Column numbers")
        if name_like and figures >= 2:
            return None
        filled = [cell for cell in cells if not is_blank(cell)]
        named = sum(index < len(cells) and not is_blank(cells[index]) for index in self.word_columns)
        if named <= 1 and any(_TOTAL.fullmatch(squash(shown(cell))) for cell in (*filled[:1], name)):
            return T("A total")
        if not figures and filled and ":" in fold(shown(filled[0])) and is_signed(shown(filled[0])):
            return T("A footer, note or signature line")
        if figures >= 2 or named >= 2 or (name_like and figures and not is_number_like(name)):
            return None
        return self._why_not_sparse_data(cells, filled, name, name_like or figures > 0, named > 0)

    def _why_not_sparse_data(
        self, cells: list[Cell], filled: list[Cell], name: Cell, has_name_or_figure: bool, has_required_word: bool
    ) -> Text | None:
        """The same for a row that fills too few of the table's columns to be plainly data."""
        # A table of bare names sends every row here, so the commoner tests stay inline too.
        if cells in self.titles:
            return T("A title")
        words = [fold(cell).lower() for cell in filled if isinstance(cell, str) and not is_number_like(cell)]
        measures = [shown(cells[index]) for index in self.number_columns if index < len(cells)]
        if words and _FOOTER.search(words[0]) and self._is_footer(name, words[0], measures):
            return T("A footer, note or signature line")
        if has_name_or_figure or has_figures(filled) or any(map(holds_a_whole_row, words)):
            return None
        return self._why_not_words_alone(filled, name, measures, has_required_word)

    def _is_footer(self, name: Cell, first_word: str, measures: list[str]) -> bool:
        """For a row that starts as a footer does. It is none if it has a decimal figure where the table has them."""
        may_be_a_name = not self.needs_figures and not is_blank(name) and ":" not in first_word
        return not may_be_a_name and not any(map(_DECIMAL.fullmatch, measures))

    def _why_not_words_alone(
        self, filled: list[Cell], name: Cell, measures: list[str], has_required_word: bool
    ) -> Text | None:
        if is_blank(name):
            is_mistyped = len(filled) > 1 and any(re.search(r"\d", text) for text in measures)
            if has_required_word or is_mistyped:
                return None
            return T("No name and no figures")
        if len(filled) == 1 and self.needs_figures and isinstance(name, str):
            return T("A title")
        return None


def _telling_columns(spec: TableSpec, layouts: list[Layout]) -> list[tuple[Column, int]]:
    """The declared columns that show a row to be data, each with its index in the file."""
    in_a_set = {key for keys in spec.one_of for key in keys}
    found = []
    for layout in layouts:
        for key, source in layout.items():
            if key in spec.by_key or key in in_a_set:
                column = spec.readable[key]
                indices = source.columns if column.gathers else source.columns[:1]
                found += [(column, index) for index in indices]
    return list(dict.fromkeys(found))


def _needs_figures(spec: TableSpec) -> bool:
    """Whether a row of this table is incomplete without a figure."""
    if spec.bare_names:
        return False
    return bool(spec.one_of or spec.measures) or any(column.numeric and column.required for column in spec.columns)


def is_signed(text: str) -> bool:
    """Whether a line is one of signatures."""
    return _SIGNED.search(fold(text).lower()) is not None


def holds_a_whole_row(text: str) -> bool:
    """Whether one cell has several figures in it, as when a line was not split at its delimiters."""
    return len(_DECIMAL.findall(text)) >= 2


def _numbers_columns(cells: list[Cell]) -> bool:
    """Whether a row runs 1, 2, 3 or ①, ②, ③ across, as forms number their columns."""
    if _FIRST_NUMBER.isdisjoint(cells[:3]):
        return False
    filled = [cell for cell in cells if cell is not None]
    if len(filled) < 4:
        return False
    for number, cell in enumerate(filled, 1):
        circled = chr(ord("①") + number - 1)
        if fold(shown(cell)).strip("()") not in (str(number), circled):
            return False
    return True
