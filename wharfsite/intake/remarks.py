"""Remarks that give a figure for a judged quantity, such as 复测纵向偏位135. No figure is read from a remark."""

import re
from collections.abc import Mapping

from wharfsite.intake.columns import Figures, TableSpec
from wharfsite.intake.headings import Heading
from wharfsite.intake.report import Place, Report, column_letter
from wharfsite.intake.sheets import Cell
from wharfsite.intake.spelling import fold
from wharfsite.text import T, Text

_TOPIC = "remark-figure"

# Patterns are matched against folded text in lower case.
_QUANTITY = (
    "偏[位差移距心]|(?<!纠)偏|位移|[纵横]向|标高|高程|超高|垂直度|倾斜[度率]?|斜[度率]|扭角|贯入[度量]|沉降|下沉|坐标|桩径"
    "|[δ△∆][abxyh]|(?<![a-z])[abxyh](?= ?=)"
    "|(?<![a-z])(?:offset|deviation|level|verticality|rake|set|settlement|displacement)(?![a-z])"
)
_ITEM = (
    "[长宽高厚]度|[梁板][长宽高厚]|尺寸|保护层|平整度|顺直|高差|错台|弯曲|对角线|轴线|轨距|length|width|height|cover"
)
_OF_WHAT = "桩[顶尖底端帽]|泥面|码头面|梁[顶底]|允许|toe |tip |mudline "
_MEASURED_AGAIN = "[实复重补]测|re-?measured|re-?surveyed"
_DESIGN = "(?:设计|理论|design )"

_LINK = r"(?:[^\d,;。、]{0,8}?|[a-z ]{0,20}?)"  # a few words of the same clause
_NO_NUMBERING = r"(?<![\d.a-z#第表图单号系])(?<![\da-z][-/:])(?<!基准)"  # as in BM2, 附表3 or the 4 of 26-4
_COUNTED = "[号#排根次遍年月日时点船机节段轴跨组级天份个层]|(?:国家)?(?:高程|基准)"
_NO_DATE_OR_NAME = rf"(?!\d+(?:[-/]\d|\.\d+\.\d|:\d\d)|20\d{{6}}|[\d.]+ ?(?:{_COUNTED}))"
_FIGURE = rf"{_NO_NUMBERING}{_NO_DATE_OR_NAME}\d"
_MONTH_AND_DAY = r"(?:0?[1-9]|1[0-2])\.[0-3]?\d(?![\d ]*[cm]?m|\d)"

_MEASURED_ALONE = re.compile(rf"(?:{_MEASURED_AGAIN})(?:值|结果|[为是后:= +-])*(?!{_MONTH_AND_DAY}){_FIGURE}")
_FIGURE_FIRST = re.compile(rf"\d ?[cm]m[ 的]?(?:{_QUANTITY})")


def _figure_after(quantities: str) -> re.Pattern[str]:
    return re.compile(rf"(?P<design>{_DESIGN})?(?P<quantity>(?:{_OF_WHAT})?(?:{quantities}))(?={_LINK}{_FIGURE})")


_OF_QUANTITIES = _figure_after(_QUANTITY)
_OF_ITEMS_TOO = _figure_after(f"{_QUANTITY}|{_ITEM}")


def may_head_remarks(heading: Heading) -> bool:
    """A column of design values, limits, criteria or places tells of no measurement."""
    if heading.figures in (Figures.DESIGN, Figures.LIMIT):
        return False
    return re.search("标准|要求|依据|方法|项目|部位|位置|名称|criteri|method|location", heading.words) is None


def gives_a_figure(remark: Cell, spec: TableSpec) -> bool:
    """Whether a remark has a figure that could bear on a verdict of this table.

    A design value among measured ones does not, nor does a quantity that the table knows to have no bearing.
    """
    if not isinstance(remark, str) or not re.search(r"\d", remark):
        return False
    if not any(column.stems for column in spec.columns):  # nothing in the table is judged
        return False
    text = " ".join(fold(remark).lower().split())
    if _MEASURED_ALONE.search(text) or _FIGURE_FIRST.search(text):
        return True
    return _has_judged_quantity(text, spec)


def _has_judged_quantity(text: str, spec: TableSpec) -> bool:
    """Whether a figure follows the name of a quantity that this table could judge."""
    has_items = any(column.repeats for column in spec.columns)
    pattern = _OF_ITEMS_TOO if has_items else _OF_QUANTITIES
    for found in pattern.finditer(text):
        is_design_value = found["design"] and spec.figures != Figures.DESIGN
        has_no_bearing = spec.others and re.fullmatch(spec.others, found["quantity"])
        if not is_design_value and not has_no_bearing:
            return True
    return False


def ask_about_remark(remark: str, place: Place, other_options: Mapping[str, Text], report: Report) -> str | None:
    """The answer, which is "keep" or one of `other_options`."""
    cause = T(
        "The remark “{remark}” gives a figure, which is not read. If it counts, put it in its own column.",
        remark=remark[:80],
    )
    options = {"keep": T("Keep the row as it is"), **other_options}
    key = f"{place.key(_TOPIC)}:{column_letter(place.column or 0)}"
    return report.ask(key, cause, options, place, like=_TOPIC)
