"""Numbers written as text. Whether a comma is a decimal sign is settled by the table as a whole, or asked."""

import math
import re
from collections.abc import Iterable

from wharfsite.intake.spelling import fold, unquoted
from wharfsite.intake.units import unit_named

POINT = "point"
COMMA = "comma"
OVER_MARKS = "△▲"  # forms put one before a figure that is over its limit
_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_STYLES = {
    POINT: re.compile(r"[-+]?[1-9][0-9]{0,2}(?:([, '])[0-9]{3})(?:\1[0-9]{3})*(?:\.[0-9]*)?"),
    COMMA: re.compile(
        r"[-+]?(?:[1-9][0-9]{0,2}([. '])[0-9]{3}(?:\1[0-9]{3})*|[0-9]+)(?:,[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?"
    ),
}
_WITH_UNIT = re.compile(r"(.*?[0-9])\s?([^0-9\s.,]{1,4}(?:/[0-9]{1,3}[击锤]|/blow)?)")


def split_unit(text: str) -> tuple[str, str | None]:
    """A cell's figure, and the unit written after it."""
    text = fold(unquoted(text)).lstrip(OVER_MARKS)
    if text[:2] in ("- ", "+ "):
        text = text[0] + text[2:]
    if re.fullmatch(r"±0[.0]*", text):  # as drawings write the datum level
        text = text.replace("±0", "0", 1)
    if (found := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(found[2])):
        return found[1], unit
    return text, None


def plain_number(text: str) -> float | None:
    """The value of a figure such as -1.5 or 2e3. None if it has a comma, a unit or anything else."""
    return float(text) if _PLAIN.fullmatch(text) else None


def readings(text: str) -> dict[str, float]:
    """What a figure means with a decimal point, and with a decimal comma, where it means anything."""
    found = {}
    if _PLAIN.fullmatch(text) or _STYLES[POINT].fullmatch(text):
        found[POINT] = float(re.sub("[, ']", "", text))
    if _STYLES[COMMA].fullmatch(text):
        found[COMMA] = float(re.sub("[. ']", "", text).replace(",", "."))
    return {style: value for style, value in found.items() if math.isfinite(value)}


def has_comma(text: str) -> bool:
    """Half-width or full-width. Figures without either raise no doubt about the decimal sign."""
    return "," in text or "，" in text


def style_shown_by(texts: Iterable[str]) -> str | None:
    """The decimal sign, if the figures that can be read only one way all agree on it."""
    certain: set[str] = set()
    for text in texts:
        digits, _ = split_unit(text)
        by_style = readings(digits)
        if len(by_style) == 1:
            certain.update(by_style)
    return certain.pop() if len(certain) == 1 else None


def several(text: str) -> list[str]:
    """The figures of a cell that may hold more than one, such as "4，9" or "6003/5998". Otherwise none.

    "6003,5" has a decimal comma and "6,003" a thousands separator: readings of one thing are alike in size.
    """
    parts = re.split(r"\s*[,;、/]\s*|\s+(?=[-+0-9])|(?<=[0-9])(?=\+)", fold(text))
    if len(parts) < 2 or not all(map(_PLAIN.fullmatch, parts)) or any(re.match("0[0-9]", part) for part in parts):
        return []
    sizes = [abs(float(part)) for part in parts]
    return parts if max(sizes) < 100 or max(sizes) < 1.2 * min(sizes) else []
