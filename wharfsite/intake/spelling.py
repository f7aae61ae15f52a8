"""The many ways of typing the same characters."""

import re
from collections.abc import Sequence
from itertools import pairwise

from wharfsite.intake.sheets import Cell

_FOLDED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_FOLDED |= dict.fromkeys(map(ord, "‐‑‒–—―−﹣﹘─"), ord("-"))
_FOLDED |= dict.fromkeys(map(ord, "\u3000\xa0\u2007\u2009\u202f"), ord(" "))
_FOLDED |= {ord("∶"): ord(":"), ord("﹕"): ord(":"), ord("【"): ord("["), ord("】"): ord("]")}
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]")
_NO_VALUE = frozenset(("", "/", "\\", "-", "--", "---", "无", "未测", "n/a", "na", "null", "none"))
_STEPS = ("施打", "打", "打桩", "打设", "沉", "沉桩", "沉设", "施工", "安装", "观测", "测", "测量", "检测", "实测")
NOT_YET = frozenset(
    (
        *(before + step for before in ("未", "尚未", "暂未", "还未", "待") for step in _STEPS),
        *("缺测", "漏测", "被压", "被挡", "暂无", "not driven", "undriven", "not measured", "not yet"),
    )
)
_NO_VALUE |= NOT_YET
_NUMBER_LIKE = re.compile(r"[-+−－]?\s?[\d.．][\d,，.． '\xa0\u202f]*(?:[eE][-+]?\d+)?\s?(?:[cm]?m|%)?")
ERROR_TEXT = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)|Err:\d+")


def fold(text: str) -> str:
    """Half-width characters, plain dashes and plain spaces. Unlike NFKC, it does not turn ² or ① into digits."""
    return text if text.isascii() else _INVISIBLE.sub("", text.translate(_FOLDED)).strip()


def squash(text: str) -> str:
    """Letters and digits alone, in lower case: the form in which headings and choices are compared."""
    return re.sub(r"[\W_]+", "", fold(text).casefold())


def unquoted(text: str) -> str:
    """Without the ="…" or the apostrophe that keeps a spreadsheet from changing a text."""
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'")


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or says that it has no value, as "/", "n/a" and 未测 do."""
    if not isinstance(cell, str):
        return cell is None
    if len(cell) >= 13 or cell[:1].isdigit():  # most cells of a large table start with a digit
        return False
    return fold(cell).lower() in _NO_VALUE


def is_number_like(cell: Cell) -> bool:
    """Whether a cell looks like a figure, with any separators and perhaps m, cm, mm or % after it."""
    return isinstance(cell, float) or (isinstance(cell, str) and _NUMBER_LIKE.fullmatch(cell) is not None)


def is_serial(cells: Sequence[Cell]) -> bool:
    """Whether cells count rows: whole numbers, each one more than the last, or starting again from 1."""
    texts = [f"{cell:.15g}" if isinstance(cell, float) else cell for cell in cells]
    numbers = [int(text) for text in texts if isinstance(text, str) and re.fullmatch("[0-9]{1,7}", text)]
    if not numbers or len(numbers) < len(cells):
        return False
    return _counts_on(numbers)


def _counts_on(numbers: list[int]) -> bool:
    if numbers[0] != 1 and len(numbers) <= 2:  # too few to tell from readings
        return False
    if len(numbers) > 1 and len(set(numbers)) == 1:
        return False
    return all(after in (before + 1, 1) for before, after in pairwise(numbers))
