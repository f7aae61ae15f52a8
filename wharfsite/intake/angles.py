"""Angles and rakes as people and spreadsheets write them. Each parser raises ValueError for what it cannot read."""

import re
from datetime import timedelta

from wharfsite.intake.sheets import Cell, shown
from wharfsite.intake.spelling import fold, squash, unquoted

_FIGURE = r"([0-9]+(?:\.[0-9]+)?)"
_WITH_SYMBOLS = re.compile(
    rf"{_FIGURE}\s*[°º˚度d]\s*(?:{_FIGURE}\s*(?:['′’‘分m]|$)\s*(?:{_FIGURE}\s*(?:[\"″”“秒s]|''|′′|’’)?)?)?"
)
_SPACED = re.compile(rf"([0-9]+)(\s+|\s*-\s*|:){_FIGURE}(?:\2{_FIGURE})?")
_RATIO = re.compile(rf"{_FIGURE}\s*[:/比]\s*{_FIGURE}(?::00)?(?:\s?am)?")
_VERTICAL = frozenset(("直桩", "直", "竖直", "垂直", "铅直", "直樁", "vertical", "plumb", "v"))
DEGREES_PER_GON = 0.9


def _signed(cell: Cell) -> tuple[int, str]:
    """A cell's sign as 1 or -1, and its text without the sign. Kept apart, the sign of -0°30′ is not lost."""
    if isinstance(cell, timedelta):
        sign = -1 if cell < timedelta(0) else 1
        return sign, shown(abs(cell))
    text = f"{cell:.10f}" if isinstance(cell, float) else fold(unquoted(shown(cell))).lower().replace(",", ".")
    sign = -1 if text.startswith("-") else 1
    return sign, text.lstrip("+-").strip()


def from_parts(degrees: float, minutes: float, seconds: float) -> float:
    """Decimal degrees. Only the last part that is not 0 may have a fraction."""
    if (minutes or seconds) and not degrees.is_integer():
        raise ValueError
    if seconds and not minutes.is_integer():
        raise ValueError
    if not (0 <= minutes < 60 and 0 <= seconds < 60):
        raise ValueError
    return degrees + minutes / 60 + seconds / 3600


def is_bare(cell: Cell) -> bool:
    """Whether an angle is only a number, which does not show its notation."""
    return not isinstance(cell, timedelta) and re.fullmatch(_FIGURE, _signed(cell)[1]) is not None


def bare(cell: Cell) -> float:
    """The signed number in a cell that holds nothing else, in whatever notation it was written."""
    sign, text = _signed(cell)
    if not re.fullmatch(_FIGURE, text):
        raise ValueError
    return sign * float(text)


def packed(cell: Cell) -> float:
    """D.MMSS, split as text and padded on the right: 107.483 is 107°48′30″, and 20.2 is exactly 20°20′."""
    sign, text = _signed(cell)
    degrees, _, digits = text.partition(".")
    digits = digits.ljust(4, "0")
    return sign * from_parts(float(degrees), float(digits[:2]), float(f"{digits[2:4]}.{digits[4:]}"))


def spelled_out(cell: Cell) -> float:
    """An angle that shows its own notation: with symbols, spaces, dashes or colons, as a time, or in gon."""
    sign, text = _signed(cell)
    if found := re.fullmatch(rf"{_FIGURE}\s*(?:gon|g|grad)", text):
        return sign * float(found[1]) * DEGREES_PER_GON
    if found := _WITH_SYMBOLS.fullmatch(text):
        return sign * from_parts(*(float(part or 0) for part in found.groups()))
    if found := _SPACED.fullmatch(text):
        return sign * from_parts(float(found[1]), float(found[3]), float(found[4] or 0))
    raise ValueError


def in_degrees(cell: Cell) -> float:
    """An angle typed where the label says degrees: a bare number is decimal."""
    return bare(cell) if is_bare(cell) else spelled_out(cell)


def in_three_columns(degrees: Cell, minutes: Cell, seconds: Cell) -> float:
    """Decimal degrees from a cell for each part. The sign of the degrees is that of the whole angle."""
    sign, text = _signed(degrees)
    unsigned_degrees = bare(text)
    arc_minutes = 0.0 if minutes is None else bare(minutes)
    arc_seconds = 0.0 if seconds is None else bare(seconds)
    return sign * from_parts(unsigned_degrees, arc_minutes, arc_seconds)


def dms(degrees: float, places: int = 1) -> str:
    """An angle written out, such as 107°48′30.0″, rounded before it is split."""
    steps = round(abs(degrees) * 3600 * 10**places)  # counted in the last printed digit of the seconds
    minutes, second_steps = divmod(steps, 60 * 10**places)
    seconds = second_steps / 10**places
    width = places + 3 if places else 2
    written = f"{minutes // 60 % 360}°{minutes % 60:02}′{seconds:0{width}.{places}f}″"
    return f"-{written}" if degrees < 0 and steps else written


def rake(cell: Cell) -> float:
    """Horizontal over vertical. No pile lies flatter than 1:1, so 4:1 and 1:4 are the same rake, and so is 4.

    A spreadsheet turns 4:1 into the time 4:01:00, and 1:3.5 into 0:01:03.5. A bare fraction may be a tangent or
    such a time that has lost its format, so it is refused.
    """
    # This runs for every cell of a column, so its steps stay inline.
    sign, text = _signed(cell)
    if squash(text) in _VERTICAL or text in ("∞", "∞:1", "1:∞"):
        return 0.0
    if sign < 0:
        raise ValueError
    if found := _RATIO.fullmatch(text) or _RATIO.fullmatch(re.sub("^0?0:", "", text)):
        small, large = sorted(map(float, found.groups()))
        if small == 0 and large != 1:  # with a 0 in it, only 0:1 is a rake
            raise ValueError
        if small not in (0, 1) and isinstance(cell, timedelta):  # a real time of day, such as 8:30
            raise ValueError
        return small / large
    if is_bare(cell):
        ratio = bare(cell)
        if ratio == 0:
            return 0.0
        if ratio >= 1:
            return 1 / ratio
    raise ValueError
