"""What a text in a drawing looks like: a figure, a heading, or a field of the title block."""

import re
from collections.abc import Iterable

_FIGURE = re.compile(r"[-+−±]?\d[\d.,]*")
_BRACKETED = re.compile(r"[(（][^()（）]*[)）]")
_NAME_HEADING = re.compile(
    r"(?:桩|桩位|桩编|点|测点|序|编)号|(?:点|桩)名|名称|(?:pile|point)?(?:no\.?|id|name)|pile|point"
)
_TITLE_BLOCK_FIELDS = {
    *("设计", "制图", "绘图", "校核", "校对", "复核", "审核", "审定", "比例", "图号", "图名", "图别", "版次", "阶段"),
    *("designed", "drawn", "checked", "approved", "scale", "drawingno", "dwgno", "sheet", "revision"),
}
_FEWEST_FIELDS = 3


def has_digit(text: str) -> bool:
    """Whether a digit stands anywhere in it."""
    return any(map(str.isdigit, text))


def is_figure(text: str) -> bool:
    """Whether it is a number and nothing else."""
    return _FIGURE.fullmatch(text) is not None


def is_word(text: str) -> bool:
    """Whether it has letters or is a unit such as (°), and has no digit outside brackets."""
    is_unit = _BRACKETED.fullmatch(text) is not None and not has_digit(text)
    return (is_unit or any(map(str.isalpha, text))) and not has_digit(_BRACKETED.sub("", text))


def is_name_heading(text: str) -> bool:
    """Whether it is a heading with which a table usually begins."""
    return _NAME_HEADING.fullmatch("".join(text.lower().split())) is not None


def is_title_block(texts: list[str]) -> bool:
    """Whether these texts are those of the box that says who drew the sheet, and at what scale."""
    fields = {re.sub(r"[\W_]", "", text.lower()) for text in texts} & _TITLE_BLOCK_FIELDS
    return len(fields) >= _FEWEST_FIELDS and sum(map(is_figure, texts)) <= len(fields)


def count_words(texts: Iterable[str]) -> int:
    """How many of them could be headings."""
    return sum(map(is_word, texts))
