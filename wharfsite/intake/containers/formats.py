"""What a stored number means under its number format, in xlsx and xls alike."""

import math
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import lru_cache

from wharfsite.intake.sheets import Cell, error_cell

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_SECONDS_PER_DAY = 86400

# Formats that a file names only by number (ECMA-376 Part 1, 18.8.30), with those of Chinese editions.
BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58), "y-m-d"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56), "h:mm:ss"),
}


def plain(value: float) -> Cell:
    """A number as it is stored, or an error cell if it is infinite or NaN."""
    return value if math.isfinite(value) else error_cell("#NUM!")


def meaning(code: str, epoch: datetime) -> Callable[[float], Cell]:
    """How to read numbers that have this format. Padding zeros and percent signs are kept, as text."""
    # The format for positive numbers, without its literal text, colours and locale.
    bare = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', "", code.split(";")[0].lower())

    def guarded(convert: Callable[[float], Cell]) -> Callable[[float], Cell]:
        @lru_cache(maxsize=256)  # a column of dates repeats a few of them
        def read(value: float) -> Cell:
            try:
                return convert(value)
            except (OverflowError, ValueError):
                return plain(value)

        return read

    if re.search("[yd]", bare) or re.fullmatch("[^hs0#]*m[^hs0#]*", bare):
        return guarded(lambda days: epoch + timedelta(seconds=round(days * _SECONDS_PER_DAY)))
    if re.search("[hs]", bare):
        return guarded(lambda days: timedelta(seconds=round(days * _SECONDS_PER_DAY, 3)))
    if "%" in bare:
        return lambda value: f"{value * 100:.12g}%"
    if re.fullmatch("00+", code):
        return lambda value: f"{value:0{len(code)}.0f}" if value.is_integer() else plain(value)
    return plain
