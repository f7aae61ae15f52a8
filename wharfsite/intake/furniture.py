"""Telling a form's furniture (titles, totals, page numbers, signatures) from its data.

A row is furniture only on positive signs. Whatever is left is data, and is read or refused as such.
"""

import re

from wharfsite.intake.columns import TableSpec
from wharfsite.intake.finding import has_figures
from wharfsite.intake.mapping import Layout
from wharfsite.intake.sheets import Cell, Faulty, shown
from wharfsite.intake.spelling import fold, is_blank, is_number_like, squash
from wharfsite.text import T, Text

_TOTAL = re.compile(
    r"(本页)?(合计|小计|总计|共计|总数|平均值?|最[大小]值|合格率)\d*[根点个]?|(grand|sub|page)?totals?|sum|average|mean|max(imum)?|min(imum)?|count"
)
_FOOTER = re.compile(
    r"^(第|共|page\b|p\.\s?\d|sheet\s\d|续表|以下空白|注\d?[:.\s]|说明|备注|notes?\b|remarks?\b|end "
    r"of|generated|exported|printed)"
    r"|^(测量|观测|记录|计算|复核|校核|审核|审批|监理|制表|质检|质量检查|技术负责|项目负责|签字|签名|日期|施工单位|工程名称)"
    r"|^((surveyed|checked|approved|prepared|recorded|signed)( by)?|surveyor|supervisor|signature|date)\b|[^\d]:"
)
_DECIMAL = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")
_BARE_NAME = re.compile(r"[!-~]*\d[!-~]*")


class Sorter:
    def __init__(self, spec: TableSpec, layout: Layout, titles: list[list[Cell]]) -> None:
        columns = [(spec.by_key[key], source.columns[0]) for key, source in layout.items()]
        self.name_column = layout[spec.columns[0].key].columns[0] if spec.columns[0].key in layout else columns[0][1]
        self.number_columns = [index for column, index in columns if column.numeric]
        self.word_columns = [index for column, index in columns if column.required and not column.numeric]
        self.needs_figures = bool(spec.one_of) or any(column.numeric and column.required for column in spec.columns)
        self.titles = titles

    def figures_in(self, cells: list[Cell]) -> int:
        held = [cells[index] for index in self.number_columns if index < len(cells)]
        return sum(is_number_like(cell) or isinstance(cell, Faulty) for cell in held)

    def why_not_data(self, cells: list[Cell]) -> Text | None:
        """`cells` is a row with something in it."""
        name = cells[self.name_column] if self.name_column < len(cells) else None
        if (
            isinstance(name, str)
            and name[-1].isdigit()
            and name.isascii()
            and " " not in name
            and self.figures_in(cells)
        ):
            return T("Column numbers") if name[0] in "123" and _numbers_columns(cells) else None
        filled = [cell for cell in cells if not is_blank(cell)]
        words = [fold(cell).lower() for cell in filled if isinstance(cell, str) and not is_number_like(cell)]
        figures = self.figures_in(cells)
        if _numbers_columns(cells):
            return T("Column numbers")
        named = sum(index < len(cells) and not is_blank(cells[index]) for index in self.word_columns)
        labelled = [squash(shown(cell)) for cell in (*filled[:1], name)]
        name_like = not is_blank(name) and _BARE_NAME.fullmatch(fold(shown(name))) and isinstance(name, str)
        if named <= 1 and not name_like and any(map(_TOTAL.fullmatch, labelled)):
            return T("A total")
        if figures >= 2 or named >= 2 or (name_like and not _FOOTER.search(fold(shown(name)).lower())):
            return None
        if cells in self.titles:
            return T("A title")
        first_word_signs = bool(words) and _FOOTER.search(words[0]) is not None
        if first_word_signs and (self.needs_figures or is_blank(name) or ":" in words[0]):
            return T("A footer, note or signature line")
        if figures or has_figures(filled) or any(len(_DECIMAL.findall(word)) >= 2 for word in words):
            return None
        if is_blank(name):
            mistyped = any(re.search(r"\d", shown(cells[i])) for i in self.number_columns if i < len(cells))
            return None if named or (mistyped and len(filled) > 1) else T("No name and no figures")
        return T("A title") if len(filled) == 1 and self.needs_figures and isinstance(name, str) else None


def _numbers_columns(cells: list[Cell]) -> bool:
    """Whether a row runs 1, 2, 3 or ①, ②, ③ across, as forms number their columns."""
    filled = [cell for cell in cells if cell is not None]
    return len(filled) >= 4 and all(
        fold(shown(cell)).strip("()") in (str(number), chr(0x245F + number)) for number, cell in enumerate(filled, 1)
    )
