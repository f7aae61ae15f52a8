"""Names stay text. They are matched through spacing and dashes, and traced back when a spreadsheet has changed them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from functools import cached_property

from wharfsite.intake import dates
from wharfsite.intake.numbers import plain_number
from wharfsite.intake.sheets import Cell, shown
from wharfsite.intake.spelling import fold, unquoted

_TIDY = re.compile(r"[A-Za-z0-9-]*")
_DATE_LIKE = re.compile(r"月|[a-z]{3}|^20\d\d[-/]")


def tidy(text: str) -> str:
    """A name as it is kept: in half-width characters, with no spaces around a dash."""
    return text if _TIDY.fullmatch(text) else re.sub(r" ?- ?", "-", " ".join(fold(unquoted(text)).split()))


def name_key(text: str) -> str:
    """Two names with the same key are the same name."""
    return text if _TIDY.fullmatch(text) else tidy(text).replace(" ", "").replace("#-", "-").rstrip("#号")


def day_and_month(cell: Cell) -> tuple[int, int] | None:
    """The (month, day) of a cell that a spreadsheet has made out of a name such as 3-4."""
    if isinstance(cell, datetime):
        return cell.month, cell.day
    text = fold(shown(cell)).lower()
    if not _DATE_LIKE.search(text):
        return None
    found = re.fullmatch(r"(?:\d+年)?(\d\d?)月(\d\d?)日", text)
    found = found or re.fullmatch(r"20\d\d[-/](\d\d?)[-/](\d\d?)", text)
    if found:
        return int(found[1]), int(found[2])
    found = re.fullmatch(r"(?P<day>\d\d?)[-. ]+(?P<month>[a-z]{3})", text)
    found = found or re.fullmatch(r"(?P<month>[a-z]{3})[-. ]+(?P<day>\d\d?)", text)
    if found and found["month"] in dates.MONTHS:
        return dates.MONTHS.index(found["month"]) + 1, int(found["day"])
    return None


def _sources(day: date) -> set[tuple[int, ...]]:
    """The figures that a spreadsheet in any locale would turn into this date."""
    year = day.year % 100
    month = day.month
    found = {(month, day.day), (day.day, month), (year, month, day.day), (month, day.day, year), (day.day, month, year)}
    if day.day == 1:  # a month and a year alone become the first of that month
        return found | {(month, year), (year, month)}
    return found


def _figures(name: str) -> tuple[int, ...] | None:
    """The numbers of a name such as 3-4 or 26/3/4, which a spreadsheet may take for a date."""
    return tuple(map(int, re.split("[-/]", name))) if re.fullmatch(r"\d{1,4}([-/]\d{1,4}){1,2}", name) else None


class NameIndex:
    """The names that are already known, for cells to be matched against."""

    def __init__(self, names: Iterable[str]) -> None:
        self._by_key = {name_key(name): name for name in names}
        self._by_value: dict[float, list[str]] = defaultdict(list)
        for key, name in self._by_key.items():
            if (value := plain_number(key)) is not None:
                self._by_value[value].append(name)

    @cached_property
    def _loosely(self) -> dict[object, list[str]]:
        index: dict[object, list[str]] = defaultdict(list)
        for key, name in self._by_key.items():
            index[_figures(key) or key.casefold()].append(name)
        return index

    def match(self, cell: Cell) -> tuple[list[str], bool]:
        """The names that a cell may stand for, and whether it is plainly the one name as typed.

        A figure is plain only if no other name has its value: 1.1 may once have been 1.10, and 601 may have been 0601.
        """
        key = name_key(shown(cell))
        exact = self._by_key.get(key)
        value = plain_number(key) if self._by_value else None
        twins = self._by_value.get(value, []) if value is not None else []
        if exact is not None and (len(twins) < 2 or key != shown(value)):
            return [exact], True
        return sorted({*twins, *self._loose_matches(cell, key)}), False

    def _loose_matches(self, cell: Cell, key: str) -> list[str]:
        """The names that differ from the cell in case or leading zeros, or that a spreadsheet turns into its date."""
        keys: set[object] = {_figures(key) or key.casefold()}
        days = {cell.date()} if isinstance(cell, datetime) else set(dates.readings(cell).values())
        keys.update(*map(_sources, days))
        if parts := day_and_month(cell):
            keys.update((parts, parts[::-1]))
        return [name for loose_key in keys for name in self._loosely.get(loose_key, ())]
