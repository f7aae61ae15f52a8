"""What a sheet's notes and section titles say of its figures: how it counts signs, and in which unit."""

import re
from collections.abc import Iterable

from wharfsite.intake.headings import Heading
from wharfsite.intake.own_answers import own_limits
from wharfsite.intake.reader import Row
from wharfsite.intake.report import Place, Report
from wharfsite.intake.sheets import shown
from wharfsite.intake.spelling import fold
from wharfsite.intake.units import lengths_in_title

_REVERSED = (
    r"(设计|理论)(值|坐标|位置|尺寸)?\s*(-|减去?)\s*(实测|实际|竣工)|design\s*(-|minus|less)\s*(measured|actual)"
)
_ON_SIGNS = re.compile(
    _REVERSED + r"|为\s*[“\"]?[正负+-]|[正负]值?[号]?[”\"]?(为|表示)|[+-][”\"]?\s*(为|表示)|positive|negative", re.I
)
_LIMIT_IN_CM = re.compile(r"(允许|容许|限值|tolerance|limit)\D{0,12}[\d.]+\s*(cm|厘米|公分)", re.I)
_SMALL_UNITS = frozenset(("mm", "cm"))


class Statements:
    """The lines outside the tables are gathered once, when all the rows have been read."""

    def __init__(self, rows: Iterable[Row], report: Report) -> None:
        self._last_rows: dict[str, int] = {}
        for row in rows:
            self._last_rows[row.sheet] = max(row.number, self._last_rows.get(row.sheet, 0))
        lines = [(one.place, fold(one.content)) for one in report.skipped]
        self._on_signs = {place.sheet: text for place, text in reversed(lines) if _ON_SIGNS.search(text)}
        self._limits_in_cm = {place.sheet for place, text in lines if _LIMIT_IN_CM.search(text)}
        self._units: list[tuple[Place, set[str]]] = []
        for place, text in lines:
            if named := lengths_in_title(text) & _SMALL_UNITS:
                self._units.append((place, named))

    def on_signs(self, row: Row, heading: Heading) -> str | None:
        """What a heading or a note says of signs, unless it is only that a deviation is measured less design."""
        return heading.text if _ON_SIGNS.search(fold(heading.text)) else self._on_signs.get(row.sheet)

    def units_of(self, row: Row) -> set[str]:
        """The lengths that the titles name. Where sections differ, the last title above the row counts."""
        titled = row.block.title_units & {"m", *_SMALL_UNITS} if row.block else set()
        if not titled >= _SMALL_UNITS:
            return titled
        of_section = self._small_units_of_section(row)
        if of_section is None:
            return titled
        return (titled - _SMALL_UNITS) | of_section

    def _small_units_of_section(self, row: Row) -> set[str] | None:
        """What the last title above the row names. None if there is none, or a footnote may speak for all rows."""
        stated = [(place.row or 0, named) for place, named in self._units if place.sheet == row.sheet]
        last_row = self._last_rows.get(row.sheet, 0)
        above = [named for number, named in stated if number < row.number]
        has_a_footnote = any(number > last_row for number, _ in stated)
        if has_a_footnote or not above:
            return None
        return above[-1]

    def has_limit_in_cm(self, row: Row) -> bool:
        """Whether the sheet or the row gives a limit in cm. Then figures with no unit may well be in cm too."""
        written = (heading.unit == "cm" or "cm" in shown(cell) for heading, cell in own_limits(row))
        return row.sheet in self._limits_in_cm or any(written)
