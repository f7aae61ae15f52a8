"""The unit of a column's bare figures: from its heading, else from a title that the figures fit, else by asking."""

import re
from collections.abc import Callable
from statistics import median

from wharfsite.intake import units
from wharfsite.intake.columns import Column
from wharfsite.intake.report import Report
from wharfsite.intake.sources import Source
from wharfsite.text import T, Text, verbatim

Ask = Callable[[Text, dict[str, Text]], str | None]
_IN_TEN_BLOWS = {
    "mm": T("mm a blow"),
    "cm": T("cm a blow"),
    "mm/10": T("mm in ten blows"),
    "cm/10": T("cm in ten blows"),
}
_SEVERAL_BLOWS = re.compile(r"(\d+|十)(击|锤|blows)|每阵|一阵")


def unit_options(column: Column, said: str = "") -> dict[str, Text]:
    """`said` may name another count of blows than ten."""
    if column.per_blow:
        counts = sorted(set(re.findall(r"([1-9]\d{1,2})(?:击|锤|blows)", said)) - {"10"})
        options = {
            f"{unit}/{count}": T("{unit} in {count} blows", unit=unit, count=count)
            for count in counts
            for unit in ("mm", "cm")
        }
        return options | _IN_TEN_BLOWS
    return {name: verbatim(name) for name in units.convertible_to(column.unit)}


def unit_of(
    column: Column, source: Source, values: list[float], title_units: set[str], ask: Ask, report: Report
) -> str | None:
    """The unit that the figures are in, or None while that is an open question."""
    unit = source.unit
    heading = source.headings[0].text if source.headings else ""
    is_per_blow = re.search(r"/\s*(击|锤|blow)|平均", heading) is not None
    in_doubt = {name for name in title_units if name.startswith(units.UNKNOWN) or (unit and "/" in name)}
    in_titles = [name.partition("/")[2] + "击" for name in in_doubt]
    said = " ".join([heading, *in_titles])
    counts_blows = column.per_blow and _SEVERAL_BLOWS.search(said) and not is_per_blow and "/" not in (unit or "")
    if not column.unit:
        return "" if unit is None or unit.startswith(units.UNKNOWN) else unit
    if counts_blows or (unit and unit.startswith(units.UNKNOWN)):
        cause = T("The unit in the heading “{heading}” is not understood. Which is it?", heading=heading)
        return ask(cause, unit_options(column, said))
    if unit:
        return unit
    if column.unit in units.SLOPES:
        return ask(_no_unit(column), unit_options(column))
    if column.unit in units.LENGTHS and not column.unit_found_later:
        return _length_unit(column, median(map(abs, values)), title_units - in_doubt, ask, report)
    return ""


def _no_unit(column: Column) -> Text:
    return T("The heading of “{column}” gives no unit. Which is it?", column=column.label)


def _length_unit(column: Column, size: float, title_units: set[str], ask: Ask, report: Report) -> str | None:
    """A title's unit is often meant for some columns only, so it is tested against the figures."""
    allowed = (max(column.low or 0.0, 0.0), column.high or float("inf"))
    title_units = {unit for unit in title_units if column.per_blow or "/" not in unit}

    def fitting(names: set[str], bounds: tuple[float, float]) -> list[str]:
        return sorted(n for n in names if bounds[0] <= size * (units.factor(n, column.unit) or 0) <= bounds[1])

    said = title_units or {column.unit}
    possible = fitting(said | {column.unit, "m", "mm"}, allowed)
    likely = fitting(set(possible), column.usual or allowed)
    if len(possible) == 1:
        return possible[0]
    if size == 0 or not possible or (said == {column.unit} and (column.unit in likely or not likely)):
        return column.unit
    small_units = title_units - {"m"}
    if column.unit == "mm" and len(small_units) == 1 and small_units <= set(likely):
        return small_units.pop()
    if title_units and len(likely) == 1 and likely[0] in title_units | {column.unit}:
        if likely[0] not in title_units:
            report.note(T("“{column}” does not fit the title's unit, and was read in its own.", column=column.heading))
        return likely[0]
    return ask(_no_unit(column), {name: verbatim(name) for name in possible})
