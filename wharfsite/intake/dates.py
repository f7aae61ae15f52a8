"""Dates in Chinese and Western spellings. Where the order of day and month is in doubt, every reading is returned."""

import re
from datetime import date, datetime, timedelta

from wharfsite.intake.containers.formats import EPOCH_1900
from wharfsite.intake.sheets import Cell, shown
from wharfsite.intake.spelling import fold, unquoted

ORDERS = ("ymd", "dmy", "mdy")
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(
    r"(?:[\st]+|(?<=日))(?:上午|下午)?\s*\d\d?(?::\d\d|[时点]).*$|\s*\(?(?:星期.|周.|[上下]午)\)?$"
    r"|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s"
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


def in_text(text: str) -> str | None:
    """The one whole date that a title holds, if it holds just one."""
    found = re.findall(r"(?<![\d.-])20\d\d\s*[-/.年]\s*\d\d?\s*[-/.月]\s*\d\d?(?![\d.-])\s*日?", fold(text))
    is_a_span = re.search(r"[~至到]|日\s*-", fold(text))
    return found[0].strip() if len(found) == 1 and not is_a_span else None


def time_in(text: str) -> str | None:
    """The time of day that a text holds, as "HH:MM". 上午 and 下午 alone stand for 09:00 and 15:00."""
    text = fold(text).lower()
    afternoon = re.search(r"下午|pm\b", text) is not None
    found = re.search(r"(?<![\d:])(\d\d?)(?::(\d\d)|[时点](?:(\d\d?)分?)?)", text)
    if found is None:
        return "15:00" if afternoon else "09:00" if "上午" in text else None
    hour = int(found[1]) + (12 if afternoon and int(found[1]) < 12 else 0)
    minute = int(found[2] or found[3] or 0)
    return f"{hour:02}:{minute:02}" if hour < 24 and minute < 60 else None


def without_year(cell: Cell, until: date) -> date | None:
    """The day that a cell such as 3月10日 means, in the twelve months up to `until`."""
    found = re.fullmatch(r"(\d\d?)\s*月\s*(\d\d?)\s*[日号]", _TIME.sub("", fold(shown(cell))))
    days = [_date(str(year), found[1], found[2]) for year in (until.year, until.year - 1)] if found else []
    return next((day for day in days if day and day <= until), None)
