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
_FIRST_YEAR = 1970
_LAST_YEAR = 2099
_FIRST_SERIAL_DAY = 25_569  # a spreadsheet's number for 1970-01-01
_END_SERIAL_DAY = 73_051  # and for 2100-01-01


def _digits_for_numerals(text: str) -> str:
    return re.sub(r"(\d?)十(\d?)", lambda ten: (ten[1] or "1") + (ten[2] or "0"), text.translate(_NUMERALS))


def _date(year: str, month: str, day: str) -> date | None:
    """None if there is no such day in the years that are read. A year of two digits is 20xx."""
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    century = 2000 if len(year) == 2 else 0
    try:
        found = date(int(year) + century, int(month), int(day))
    except ValueError:
        return None
    return found if _FIRST_YEAR <= found.year <= _LAST_YEAR else None


def readings(cell: Cell) -> dict[str, date]:
    """The date that a cell means under each order of day, month and year. A plain date means the same under all."""
    # This runs for every distinct cell of a column, so its steps stay inline.
    if isinstance(cell, datetime):
        return dict.fromkeys(ORDERS, cell.date()) if _FIRST_YEAR <= cell.year <= _LAST_YEAR else {}
    text = _TIME.sub("", _digits_for_numerals(fold(unquoted(shown(cell))).lower()))
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and _FIRST_SERIAL_DAY <= float(text) < _END_SERIAL_DAY:
        return dict.fromkeys(ORDERS, (EPOCH_1900 + timedelta(days=int(float(text)))).date())
    year_first = (
        re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
        or re.fullmatch(r"(\d{4})\s*[-/. ]\s*(\d+)\s*[-/. ]\s*(\d+)\.?", text)
        or re.fullmatch(r"(\d+)\s*年\s*(\d+)\s*月\s*(\d+)\s*[日号]?", text)
    )
    certain = None
    if year_first:
        certain = _date(*year_first.groups())
    elif found := re.fullmatch(r"(\d+)[-/.](\d+)[-/.](\d+)", text):
        first, second, third = found.groups()
        dates = (_date(first, second, third), _date(third, second, first), _date(third, first, second))
        return {order: day for order, day in zip(ORDERS, dates, strict=True) if day}
    elif (word := re.search(r"[a-z]{3,9}", text)) and word[0][:3] in MONTHS:  # "4 mar 2026" or "2026 march 4"
        month = MONTHS.index(word[0][:3]) + 1
        figures = re.findall(r"\d+", text)
        if len(figures) == 2:
            day, year = reversed(figures) if len(figures[0]) == 4 else figures
            certain = _date(year, str(month), day)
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
        if afternoon:
            return "15:00"
        return "09:00" if "上午" in text else None
    hour = int(found[1])
    if afternoon and hour < 12:
        hour += 12
    minute = int(found[2] or found[3] or 0)
    return f"{hour:02}:{minute:02}" if hour < 24 and minute < 60 else None


def without_year(cell: Cell, until: date) -> date | None:
    """The day that a cell such as 3月10日 means, in the twelve months up to `until`."""
    found = re.fullmatch(r"(\d\d?)\s*月\s*(\d\d?)\s*[日号]", _TIME.sub("", fold(shown(cell))))
    if found is None:
        return None
    days = [_date(str(year), found[1], found[2]) for year in (until.year, until.year - 1)]
    return next((day for day in days if day and day <= until), None)
