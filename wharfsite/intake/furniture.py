"""Telling a form's furniture (titles, totals, page numbers, signatures) from its data.

A row is furniture only on positive signs. Whatever is left is data, and is read or refused as such.
"""

import re

from wharfsite.intake.columns import TableSpec
from wharfsite.intake.finding import has_figures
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
    def __init__(self, spec: TableSpec, layouts: list[Layout], titles: list[list[Cell]]) -> None:
        sources = {
            (key, index): None
            for layout in layouts
            for key, source in layout.items()
            for index in source.columns[: None if spec.readable[key].gathers else 1]
        }
        needed = {key for keys in spec.one_of for key in keys}
        columns = [(spec.readable[key], index) for key, index in sources if key in spec.by_key or key in needed]
        self.name_column = columns[0][1] if columns else 0
        self.number_columns = list(dict.fromkeys(index for column, index in columns if column.numeric))
        self.word_columns = list({index for column, index in columns if column.required and not column.numeric})
        needs_figures = bool(spec.one_of or spec.measures) or any(
            column.numeric and column.required for column in spec.columns
        )
        self.needs_figures = needs_figures and not spec.bare_names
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
        """`cells` is a row with something in it."""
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
        if cells in self.titles:
            return T("A title")
        words = [fold(cell).lower() for cell in filled if isinstance(cell, str) and not is_number_like(cell)]
        measures = [shown(cells[index]) for index in self.number_columns if index < len(cells)]
        signs = bool(words) and _FOOTER.search(words[0]) and (self.needs_figures or is_blank(name) or ":" in words[0])
        if signs and not any(map(_DECIMAL.fullmatch, measures)):
            return T("A footer, note or signature line")
        if name_like or figures or has_figures(filled) or any(map(holds_a_whole_row, words)):
            return None
        if is_blank(name):
            mistyped = len(filled) > 1 and any(re.search(r"\d", text) for text in measures)
            return None if named or mistyped else T("No name and no figures")
        return T("A title") if len(filled) == 1 and self.needs_figures and isinstance(name, str) else None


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
    return len(filled) >= 4 and all(
        fold(shown(cell)).strip("()") in (str(number), chr(0x245F + number)) for number, cell in enumerate(filled, 1)
    )
