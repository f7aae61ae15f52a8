"""The many ways of typing the same characters."""

import re

from wharfsite.intake.sheets import Cell

_FOLDED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_FOLDED |= dict.fromkeys(map(ord, "‐‑‒–—―−﹣﹘─"), ord("-"))
_FOLDED |= dict.fromkeys(map(ord, "\u3000\xa0\u2007\u2009\u202f"), ord(" "))
_FOLDED |= {ord("∶"): ord(":"), ord("﹕"): ord(":"), ord("【"): ord("["), ord("】"): ord("]")}
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]")
_NO_VALUE = frozenset(("", "/", "\\", "-", "--", "---", "无", "未测", "n/a", "na", "null", "none"))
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
    return cell is None or (isinstance(cell, str) and len(cell) < 5 and fold(cell).lower() in _NO_VALUE)


def is_number_like(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and _NUMBER_LIKE.fullmatch(cell) is not None)
