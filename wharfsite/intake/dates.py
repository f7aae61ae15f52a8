"""Dates in Chinese and Western spellings. Where the order of day and month is in doubt, every reading is returned."""

import re
from datetime import date, datetime, timedelta

from wharfsite.intake.containers.formats import EPOCH_1900
from wharfsite.intake.sheets import Cell, shown
from wharfsite.intake.spelling import fold, unquoted

ORDERS = ("ymd", "dmy", "mdy")
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(
    r"[\st]+(?:上午|下午)?\s*\d\d?[:时]\d\d.*$|\s*\(?(?:星期|周).\)?$|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s"
)
_NUMERALS = str.maketrans("〇○零一二三四五六七八九", "000123456789")
_SERIAL_DAYS = (25_569, 73_051)  # 1970 to 2099


def _digits_for_numerals(text: str) -> str:
    return re.sub(r"(\d?)十(\d?)", lambda ten: (ten[1] or "1") + (ten[2] or "0"), text.translate(_NUMERALS))


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        return None
    return found if 1970 <= found.year < 2100 else None


def readings(cell: Cell) -> dict[str, date]:
    """The date that a cell means under each order of day, month and year. A plain date means the same under all."""
    if isinstance(cell, datetime):
        return dict.fromkeys(ORDERS, cell.date()) if 1970 <= cell.year < 2100 else {}
    text = _TIME.sub("", _digits_for_numerals(fold(unquoted(shown(cell))).lower()))
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and _SERIAL_DAYS[0] <= float(text) < _SERIAL_DAYS[1]:
        return dict.fromkeys(ORDERS, (EPOCH_1900 + timedelta(days=int(float(text)))).date())
    certain = None
    if found := (
        re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
        or re.fullmatch(r"(\d{4})\s*[-/. ]\s*(\d+)\s*[-/. ]\s*(\d+)\.?", text)
        or re.fullmatch(r"(\d+)\s*年\s*(\d+)\s*月\s*(\d+)\s*[日号]?", text)
    ):
        certain = _date(*found.groups())
    elif (word := re.search(r"[a-z]{3,9}", text)) and word[0][:3] in MONTHS:
        if len(figures := re.findall(r"\d+", text)) == 2:
            day, year = reversed(figures) if len(figures[0]) == 4 else figures
            certain = _date(year, str(MONTHS.index(word[0][:3]) + 1), day)
    elif found := re.fullmatch(r"(\d+)[-/.](\d+)[-/.](\d+)", text):
        first, second, third = found.groups()
        dates = (_date(first, second, third), _date(third, second, first), _date(third, first, second))
        return {order: day for order, day in zip(ORDERS, dates, strict=True) if day}
    return dict.fromkeys(ORDERS, certain) if certain else {}
